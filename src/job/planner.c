/* The planner. It tries a grid of choices on the cost model. */
#include "job/planner.h"

#include <math.h>

/* Handing out a task and getting its result, and the least work that makes that negligible. */
static const double task_latency = 1e5;
static const double least_task = 2e6;

/* With the cofactor's test, the search ends soon after the second largest factor, whose degree is
 * 0.21 n on average. Without it, at 0.35 n. */
slong fqf_expected_search(slong degree, const fqf_job_options *options)
{
    slong expected = (slong)((options->ddf == FQF_DDF_BSGS ? 0.27 : 0.35) * (double)degree) + 1;
    return options->max_degree ? fqf_min(expected, options->max_degree) : expected;
}

static slong run_length(double step)
{
    return (slong)fmax(1, fmin(64, least_task / step));
}

/* Rank 0's time for one task: it copies the modulus and a step out, and adds a result in. */
static double handling(const fqf_costs *costs)
{
    return 1e4 + 0.5 * (double)(fqf_ring_words(costs->ring, costs->degree) * sizeof(fqf_word));
}

static fqf_stride_plan by_table(const fqf_costs *costs, const fqf_resources *resources,
                                fqf_composition_cost cost, slong lanes, slong pieces)
{
    const fqf_workforce *force = &resources->force;
    /* A slice begins with a power of the step, and the last slice's is about the degree. */
    double slice_start = force->largest_domain > 1 ? log2((double)costs->degree) * costs->mul : 0;
    double piece = (cost.apply - cost.stream) / (double)pieces + cost.stream;
    /* With too few joins, the top piece goes through Horner's rule for all the groups below it. */
    if (pieces > 1 && cost.shape.joins > 0) {
        slong groups = fqf_ceil_div(costs->degree, cost.shape.rows * cost.shape.joins);
        piece += (double)fqf_max(0, groups - 2) * costs->sum;
    }
    slong run = pieces == 1 && lanes == 1 ? run_length(piece) : 1;
    double latency = force->workers > 1 ? task_latency + 0.3 * costs->mul : 0;
    double queue = (double)(lanes * pieces - 1) * handling(costs);
    /* Whole steps drift apart, and are then handled while others run. Pieces all come at once. */
    double wave = pieces > 1 ? piece + queue : fmax(piece, queue);
    return (fqf_stride_plan){.shape = cost.shape,
                             .bytes = cost.bytes,
                             .pieces = pieces,
                             .run = run,
                             .setup =
                                 cost.fill / force->largest_domain + slice_start + latency + queue,
                             .step = (wave + latency / (double)run) / (double)lanes};
}

/* `steps` steps in all, `lanes` at a time, on at most that many workers. */
static fqf_stride_plan plan_stride(const fqf_costs *costs, const fqf_resources *resources,
                                   slong steps, slong lanes, slong workers, size_t bytes)
{
    fqf_costs limited = *costs;
    limited.table_bytes = bytes;
    fqf_stride_plan best = {0};
    for (slong pieces = fqf_max(1, workers / lanes); pieces > 0; pieces /= 2) {
        double uses = (double)steps * resources->force.largest_domain / (double)(lanes * pieces);
        fqf_stride_plan plan =
            by_table(costs, resources, fqf_best_composition(&limited, uses, pieces, costs->degree),
                     lanes, pieces);
        if (best.pieces &&
            plan.setup + (double)steps * plan.step >= best.setup + (double)steps * best.step)
            break;
        best = plan;
    }
    return best;
}

fqf_stride_plan fqf_plan_round(const fqf_costs *costs, const fqf_resources *resources, slong steps,
                               slong lanes, size_t bytes)
{
    fqf_stride_plan plan = plan_stride(costs, resources, fqf_round_up(steps, lanes), lanes,
                                       resources->force.workers, bytes);
    plan.run = 1;
    return plan;
}

enum { MOST_LANE_CHOICES = 32, MOST_RADIX = 16 };

/* The numbers of lanes worth trying, which are the workers halved again and again, down to 1. Each
 * has its quickest seeding. This does not depend on a chain's length. */
typedef struct {
    fqf_chain_plan plans[MOST_LANE_CHOICES];
    int count;
} lane_choices;

/* A higher radix builds fewer tables, and shares more compositions out in pieces. */
static fqf_chain_plan plan_seeding(const fqf_costs *costs, const fqf_resources *resources,
                                   slong lanes)
{
    fqf_chain_plan best = {.lanes = lanes, .radix = 2, .seeding = lanes > 1 ? INFINITY : 0};
    for (slong radix = 2; radix < 2 * lanes && radix <= MOST_RADIX; radix *= 2) {
        double time = 0;
        for (slong end = lanes; end > 1; end = fqf_ceil_div(end, radix)) {
            slong stride = fqf_ceil_div(end, radix);
            fqf_stride_plan round =
                fqf_plan_round(costs, resources, end - stride, stride, resources->table_bytes);
            time += round.setup + round.step * (double)fqf_round_up(end - stride, stride);
        }
        if (time >= best.seeding)
            break;
        best.radix = radix;
        best.seeding = time;
    }
    return best;
}

static lane_choices choose_lanes(const fqf_costs *costs, const fqf_resources *resources)
{
    lane_choices choices = {.count = 0};
    for (slong lanes = resources->force.workers; lanes > 0; lanes /= 2)
        choices.plans[choices.count++] = plan_seeding(costs, resources, lanes);
    return choices;
}

static fqf_chain_plan by_powering(const fqf_costs *costs, slong unit)
{
    double step = (double)unit * costs->power_q;
    return (fqf_chain_plan){
        .lanes = 1,
        .stride = {.powering = true, .pieces = 1, .run = run_length(step), .step = step}};
}

/* The time of `steps` steps, if each brings `other` work that any worker can do. */
static double chain_time(const fqf_chain_plan *plan, const fqf_resources *resources, slong steps,
                         double other)
{
    double work = plan->stride.step * (double)(plan->lanes * plan->stride.pieces) + other;
    double each = fmax(plan->stride.step, work / resources->force.workers);
    return plan->seeding + plan->stride.setup + (double)fqf_max(0, steps - plan->lanes + 1) * each;
}

/* For `steps` steps after the first, each `unit` powers of q further. */
static fqf_chain_plan plan_chain(const fqf_costs *costs, const fqf_resources *resources,
                                 const lane_choices *choices, slong steps, slong unit, double other,
                                 size_t bytes)
{
    fqf_chain_plan best = by_powering(costs, unit);
    double least = chain_time(&best, resources, steps, other);
    double previous = INFINITY;
    for (int i = 0; i < choices->count; i++) {
        fqf_chain_plan plan = choices->plans[i];
        double own = INFINITY;
        /* Workers beyond the lanes share compositions, or else do the other work. */
        bool spare = other > 0 && 2 * plan.lanes <= resources->force.workers;
        for (int sharing = !spare; sharing <= 1 && plan.lanes <= steps; sharing++) {
            plan.stride = plan_stride(costs, resources, steps - plan.lanes + 1, plan.lanes,
                                      sharing ? resources->force.workers : plan.lanes, bytes);
            double time = chain_time(&plan, resources, steps, other);
            own = fmin(own, time);
            if (plan.stride.bytes <= bytes && time < least) {
                best = plan;
                least = time;
            }
        }
        if (own > previous)
            break;
        previous = own;
    }
    return best;
}

typedef struct {
    fqf_evaluation_shape shape;
    size_t bytes;
    double setup, step;
} interval_plan;

static interval_plan interval_cost(const fqf_costs *costs, const fqf_resources *resources,
                                   fqf_evaluation_shape shape)
{
    const fqf_backend_costs *unit = &costs->unit;
    double roots = (double)shape.roots;
    double size = (double)shape.part_roots;
    slong parts = fqf_evaluation_parts(shape);
    double part = size * (log2(size) * (unit->forward + costs->sum) + unit->forward) +
                  size * size / 2 * unit->pointwise + 0.25 * size * (double)costs->spectrum_bytes;
    double groups = (double)(parts * fqf_ceil_div(shape.part_roots, shape.powers));
    return (interval_plan){
        shape, (size_t)(shape.roots + parts) * costs->spectrum_bytes,
        part * (double)fqf_ceil_div(parts, resources->force.largest_domain),
        (double)shape.powers * costs->prepared + groups * (costs->sum + unit->forward) +
            (double)parts * (costs->mul - unit->forward) + (roots + groups) * unit->pointwise};
}

static interval_plan plan_interval(const fqf_costs *costs, const fqf_resources *resources,
                                   slong baby_steps, slong giant_steps, size_t bytes)
{
    interval_plan best = {.step = (double)baby_steps * costs->mul};
    double uses = (double)giant_steps / resources->force.workers;
    /* A worker holds the powers, a few spectra more, and some coefficients of a part. */
    slong most_powers = (slong)(resources->private_bytes / costs->spectrum_bytes) - 2;
    for (slong parts = 1; 3 * parts <= baby_steps; parts += 1 + parts / 4) {
        slong size = fqf_ceil_div(baby_steps, parts);
        slong ideal = fqf_max(1, (slong)((double)size / sqrt(1.5 * (double)baby_steps)));
        for (slong groups = ideal; groups <= ideal + 1; groups++) {
            slong powers = fqf_max(1, fqf_min(most_powers, fqf_ceil_div(size, groups)));
            interval_plan plan =
                interval_cost(costs, resources, (fqf_evaluation_shape){baby_steps, size, powers});
            if (plan.bytes <= bytes &&
                plan.setup + uses * plan.step < best.setup + uses * best.step)
                best = plan;
        }
    }
    return best;
}

/* The whole Frobenius matrix, a step at a time. */
static fqf_chain_plan by_whole_matrix(const fqf_costs *costs, const fqf_resources *resources)
{
    fqf_composition_shape shape = {costs->degree, 0};
    fqf_composition_cost cost = fqf_composition_cost_of(costs, shape, costs->degree);
    return (fqf_chain_plan){.lanes = 1, .stride = by_table(costs, resources, cost, 1, 1)};
}

static fqf_giant_plan plan_giant(const fqf_costs *costs, const fqf_resources *resources,
                                 const fqf_job_options *options, const lane_choices *choices,
                                 slong baby_steps, slong giant_steps)
{
    size_t bytes = resources->table_bytes;
    int workers = resources->force.workers;
    interval_plan interval =
        plan_interval(costs, resources, baby_steps, giant_steps, bytes / 3 * 2);
    fqf_giant_plan plan = {.interval = interval.shape, .interval_bytes = interval.bytes};
    if (options->ddf == FQF_DDF_POWER)
        plan.chain = by_powering(costs, baby_steps);
    else if (options->ddf == FQF_DDF_MATRIX)
        plan.chain = by_whole_matrix(costs, resources);
    else
        plan.chain = plan_chain(costs, resources, choices, giant_steps, baby_steps,
                                1.2 * interval.step, bytes - interval.bytes);
    const fqf_stride_plan *stride = &plan.chain.stride;
    plan.matrix_bytes = stride->bytes;
    double work = stride->step * (double)(plan.chain.lanes * stride->pieces) + interval.step;
    /* A long range saves GCDs, and overshoots the end by half its length on one worker. On many,
     * the last range is what they all wait for, unless they share it. */
    plan.range_by_steps = workers > 2 && interval.shape.roots && interval.step > 5 * task_latency;
    double overshoot =
        work / 2 + (workers - 1) * (plan.range_by_steps ? costs->mul : interval.step);
    plan.range_steps = (slong)fmax(1, sqrt((double)giant_steps * costs->gcd / overshoot) + 0.5);
    plan.setup = plan.chain.seeding + stride->setup + interval.setup;
    plan.step = fmax(stride->step, (work + costs->gcd / (double)plan.range_steps) / workers);
    return plan;
}

fqf_giant_plan fqf_plan_giant(const fqf_costs *costs, const fqf_resources *resources,
                              const fqf_job_options *options, slong baby_steps, slong giant_steps)
{
    lane_choices choices = choose_lanes(costs, resources);
    return plan_giant(costs, resources, options, &choices, baby_steps, giant_steps);
}

static fqf_distinct_plan plan_with(const fqf_costs *costs, const fqf_resources *resources,
                                   const fqf_job_options *options, const lane_choices *choices,
                                   slong baby_steps)
{
    slong giant_steps = fqf_ceil_div(fqf_expected_search(costs->degree, options), baby_steps) - 1;
    fqf_distinct_plan plan = {
        baby_steps,
        plan_chain(costs, resources, choices, baby_steps - 1, 1, 0, resources->table_bytes),
        plan_giant(costs, resources, options, choices, baby_steps, fqf_max(1, giant_steps)),
        .time = 0};
    plan.time = chain_time(&plan.baby, resources, baby_steps - 1, 0) +
                (double)baby_steps / 2 * costs->mul / resources->force.workers + costs->gcd;
    if (giant_steps > 0)
        plan.time += plan.giant.setup + (double)giant_steps * plan.giant.step;
    return plan;
}

fqf_distinct_plan fqf_plan_distinct(const fqf_costs *costs, const fqf_resources *resources,
                                    const fqf_job_options *options)
{
    slong search = fqf_expected_search(costs->degree, options);
    lane_choices choices = choose_lanes(costs, resources);
    fqf_distinct_plan best = plan_with(costs, resources, options, &choices, 1);
    if (options->ddf != FQF_DDF_BSGS)
        return best;
    /* Rank 0 keeps the steps, and a task may carry a copy of the baby steps. */
    size_t step_bytes = fqf_ring_words(costs->ring, costs->degree) * sizeof(fqf_word);
    slong most = fqf_min(search, fqf_max(8, (slong)(resources->private_bytes / step_bytes)));
    slong root = (slong)sqrt((double)search);
    for (slong steps = fqf_min(most, fqf_max(2, root / 2)); steps <= fqf_min(most, 8 * root);
         steps += 1 + steps / 7) {
        fqf_distinct_plan plan = plan_with(costs, resources, options, &choices, steps);
        if (plan.time < best.time)
            best = plan;
        else if (steps > 2 * best.baby_steps && best.baby_steps > 1)
            break;
    }
    /* A last wave that leaves lanes empty takes as long as a full one. */
    slong lanes = best.baby.lanes;
    slong whole = (best.baby_steps + lanes / 2) / lanes * lanes;
    if (whole != best.baby_steps && whole <= most)
        best = plan_with(costs, resources, options, &choices, whole);
    /* The cofactor's test is a few compositions modulo about two thirds of the degree. */
    if (resources->force.workers > 2 && !options->max_degree)
        best.test_bytes = fqf_plan_round(costs, resources, 3, 1, resources->table_bytes).bytes / 2;
    return best;
}

size_t fqf_plan_bytes(const fqf_distinct_plan *plan)
{
    size_t giant = plan->giant.matrix_bytes + plan->giant.interval_bytes + plan->test_bytes;
    return giant > plan->baby.stride.bytes ? giant : plan->baby.stride.bytes;
}
