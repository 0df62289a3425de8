/* The model of a stride's steps on many workers. */
#include "job/plan/stride_plan.h"

#include <math.h>

#include "job/stages/distinct_degree/crew.h"

/* The least work that makes a task's latency negligible, and rank 0's time for an empty task. */
static const double least_task = 2e6;
static const double least_handling = 1e4;

/* For each doubling of a crew, from four. A large one's short tasks find little in their caches,
 * and wait for the slowest. A small one's slabs stay in cache better than a whole matrix. */
static const double crew_slowness = 0.13;

static slong run_length(double step)
{
    return (slong)fmax(1, fmin(64, least_task / step));
}

static double poly_bytes(const fqf_costs *costs)
{
    return (double)(fqf_ring_words(costs->ring, costs->degree) * sizeof(fqf_word));
}

double fqf_plan_handling(const fqf_costs *costs)
{
    return least_handling + poly_bytes(costs);
}

/* Rank 0 looks for results between its own products. */
static double latency_of(const fqf_costs *costs, const fqf_resources *resources)
{
    return resources->workforce.workers > 1 ? fqf_task_latency + 0.3 * costs->mul : 0;
}

/* A slice begins with a power of the step, and the last slice's is about the degree. */
static double fill_time(const fqf_costs *costs, const fqf_resources *resources, double fill)
{
    int workers = resources->workforce.largest_domain;
    double start = log2((double)costs->degree) * costs->mul * (1 - 1.0 / workers);
    return fill / workers + start + latency_of(costs, resources);
}

/* With too few joins, the top piece goes through Horner's rule for all the groups below it. */
static double lower_groups(const fqf_costs *costs, fqf_composition_shape shape)
{
    slong blocks = fqf_ceil_div(costs->degree, shape.rows);
    slong groups = shape.joins ? fqf_ceil_div(blocks - 1, shape.joins) : 0;
    return (double)fqf_max(0, groups - 1) * (costs->sum + costs->unit.forward);
}

static fqf_stride_plan by_tasks(const fqf_costs *costs, const fqf_resources *resources,
                                fqf_composition_cost cost, slong lanes, slong pieces)
{
    double piece = (cost.apply - cost.stream) / (double)pieces + cost.stream +
                   (pieces > 1 ? lower_groups(costs, cost.shape) : 0);
    slong run = pieces == 1 && lanes == 1 ? run_length(piece) : 1;
    double queue = (double)(lanes * pieces - 1) * fqf_plan_handling(costs);
    /* Whole steps drift apart, and are then handled while others run. Pieces all come at once. */
    double wave = pieces > 1 ? piece + queue : fmax(piece, queue);
    return (fqf_stride_plan){.shape = cost.shape,
                             .bytes = cost.bytes,
                             .lanes = lanes,
                             .pieces = pieces,
                             .run = run,
                             .setup = fill_time(costs, resources, cost.fill) + queue,
                             .step = (wave + latency_of(costs, resources) / (double)run) /
                                     (double)lanes};
}

static fqf_stride_plan by_crews(const fqf_costs *costs, const fqf_resources *resources,
                                fqf_composition_cost cost, slong lanes, slong pieces, slong hands)
{
    fqf_stride_plan plan = {
        .shape = cost.shape, .lanes = lanes, .pieces = pieces, .hands = hands, .run = 1};
    plan.shape.slab = fqf_round_up(fqf_ceil_div(costs->degree, hands), FQF_SLAB_UNIT);
    slong blocks = fqf_ceil_div(fqf_ceil_div(costs->degree, plan.shape.rows), pieces);
    plan.bench_bytes =
        fqf_crew_bench_bytes(costs->ring, costs->degree, plan.shape.rows, blocks, hands);
    size_t benches =
        (size_t)fqf_ceil_div(lanes * pieces, resources->workforce.crews) * plan.bench_bytes;
    plan.bytes = fqf_composition_bytes(costs->ring, costs->degree, plan.shape) + benches;

    double shared = (cost.apply - cost.stream) / (double)pieces + cost.stream - costs->sum +
                    0.15 * (double)plan.bench_bytes;
    shared *= 1 + crew_slowness * log2((double)hands / 4);
    double each = costs->sum + lower_groups(costs, plan.shape) + 0.5 * costs->unit.forward;
    double adding = 0.1 * (double)hands * poly_bytes(costs);
    double queue =
        (double)(lanes * pieces) * (fqf_plan_handling(costs) + 2 * (double)hands * least_handling);
    double waiting = 2 * latency_of(costs, resources) + 2 * fqf_task_latency;
    double slices = (double)(fqf_min(lanes * pieces, resources->workforce.crews) *
                             resources->workforce.crew_size);
    plan.setup = fill_time(costs, resources, cost.fill + fqf_touch_cost(benches)) +
                 (slices - 1) * fqf_plan_handling(costs);
    plan.step = (shared / (double)hands + each + adding + queue + waiting) / (double)lanes;
    return plan;
}

static double time_of(const fqf_stride_plan *plan, slong steps)
{
    return plan->setup + (double)steps * plan->step;
}

fqf_stride_plan fqf_plan_stride(const fqf_costs *costs, const fqf_resources *resources, slong steps,
                                slong lanes, bool sharing, size_t bytes)
{
    const fqf_workforce *workforce = &resources->workforce;
    fqf_costs limited = *costs;
    limited.table_bytes = bytes;
    /* A table's time is divided by a domain's workers, and a step's by those that share it. */
    double uses = (double)steps * workforce->largest_domain / (double)lanes;
    slong hands = sharing && workforce->crews
                      ? workforce->crew_size / fqf_ceil_div(lanes, workforce->crews)
                      : 0;
    /* Between more than a few pieces, a crew does better. */
    slong most = !sharing ? 1 : fqf_min(workforce->workers / lanes, hands > 4 ? 4 : WORD_MAX);
    fqf_stride_plan best = {0};
    for (slong pieces = fqf_max(1, most); pieces > 0; pieces /= 2) {
        fqf_stride_plan plan =
            by_tasks(costs, resources,
                     fqf_best_composition(&limited, uses / (double)pieces, pieces, costs->degree),
                     lanes, pieces);
        if (best.pieces && time_of(&plan, steps) >= time_of(&best, steps))
            break;
        best = plan;
    }
    limited.table_bytes = bytes / 4 * 3;
    for (slong pieces = fqf_max(1, workforce->crews / lanes); pieces > 0 && hands > 1;
         pieces /= 2) {
        fqf_composition_shape shape =
            fqf_best_composition(&limited, uses / (double)(pieces * hands), 1, costs->degree).shape;
        slong tasks = pieces * hands;
        slong each = (fqf_ceil_div(costs->degree, shape.rows) + tasks / 3) / tasks;
        shape.rows = each ? fqf_ceil_div(costs->degree, each * tasks) : shape.rows;
        /* More joins shorten the task with the top blocks, for which the others wait. */
        for (slong blocks = fqf_ceil_div(costs->degree, shape.rows);; shape.joins *= 2) {
            shape.joins = fqf_min(fqf_max(1, shape.joins), blocks - 1);
            fqf_stride_plan plan =
                by_crews(costs, resources, fqf_composition_cost_of(costs, shape, costs->degree),
                         lanes, pieces, hands);
            if (plan.bytes <= bytes && time_of(&plan, steps) < time_of(&best, steps))
                best = plan;
            if (shape.joins == blocks - 1)
                break;
        }
    }
    return best;
}

fqf_stride_plan fqf_plan_round(const fqf_costs *costs, const fqf_resources *resources, slong steps,
                               slong lanes, size_t bytes)
{
    fqf_stride_plan plan =
        fqf_plan_stride(costs, resources, fqf_round_up(steps, lanes), lanes, true, bytes);
    plan.run = 1;
    return plan;
}

fqf_stride_plan fqf_plan_whole_matrix(const fqf_costs *costs, const fqf_resources *resources)
{
    fqf_composition_shape shape = {.rows = costs->degree};
    return by_tasks(costs, resources, fqf_composition_cost_of(costs, shape, costs->degree), 1, 1);
}

fqf_stride_plan fqf_plan_powering(const fqf_costs *costs, slong unit)
{
    double step = (double)unit * costs->power_q;
    return (fqf_stride_plan){
        .powering = true, .lanes = 1, .pieces = 1, .run = run_length(step), .step = step};
}
