/* The planner. It tries a grid of choices on the cost model. */
#include "job/plan/planner.h"

#include <math.h>

/* With the cofactor's test, the search ends soon after the second largest factor, whose degree is
 * 0.21 n on average. Without it, at 0.35 n. */
slong fqf_expected_search(slong degree, const fqf_job_options *options)
{
    slong expected = (slong)((options->ddf == FQF_DDF_BSGS ? 0.27 : 0.35) * (double)degree) + 1;
    return options->max_degree ? fqf_min(expected, options->max_degree) : expected;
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
        part * (double)fqf_ceil_div(parts, resources->workforce.largest_domain),
        (double)shape.powers * costs->prepared + groups * (costs->sum + unit->forward) +
            (double)parts * (costs->mul - unit->forward) + (roots + groups) * unit->pointwise};
}

static interval_plan plan_interval(const fqf_costs *costs, const fqf_resources *resources,
                                   slong baby_steps, slong giant_steps, size_t bytes)
{
    interval_plan best = {.step = (double)baby_steps * costs->mul};
    /* Without a table, rank 0 sends all the baby steps for each range, one range after another. */
    if (resources->workforce.workers > 2)
        best.setup = (double)((giant_steps - 1) * baby_steps) * fqf_plan_handling(costs) / 2;
    double uses = (double)giant_steps / resources->workforce.workers;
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

static fqf_giant_plan plan_giant(const fqf_chain_planner *planner, const fqf_job_options *options,
                                 slong baby_steps, slong giant_steps)
{
    const fqf_costs *costs = planner->costs;
    const fqf_resources *resources = planner->resources;
    size_t bytes = resources->table_bytes;
    int workers = resources->workforce.workers;
    interval_plan interval =
        plan_interval(costs, resources, baby_steps, giant_steps, bytes / 3 * 2);
    fqf_giant_plan plan = {.interval = interval.shape, .interval_bytes = interval.bytes};
    if (options->ddf == FQF_DDF_POWER)
        plan.chain.stride = fqf_plan_powering(costs, baby_steps);
    else if (options->ddf == FQF_DDF_MATRIX)
        plan.chain.stride = fqf_plan_whole_matrix(costs, resources);
    else
        plan.chain = fqf_plan_chain(planner, giant_steps, baby_steps, 1.2 * interval.step,
                                    bytes - interval.bytes);
    const fqf_stride_plan *stride = &plan.chain.stride;
    plan.matrix_bytes = stride->bytes;
    double work = fqf_chain_step_work(&plan.chain) + interval.step;
    /* A long range saves GCDs, and overshoots the end by half its length on one worker. On many,
     * the last range is what they all wait for, unless they share it. */
    plan.range_by_steps =
        workers > 2 && interval.shape.roots && interval.step > 5 * fqf_task_latency;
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
    fqf_chain_planner planner;
    fqf_chain_planner_init(&planner, costs, resources);
    return plan_giant(&planner, options, baby_steps, giant_steps);
}

static fqf_distinct_plan plan_with(const fqf_chain_planner *planner, const fqf_job_options *options,
                                   fqf_baby_plan baby)
{
    const fqf_costs *costs = planner->costs;
    slong giant_steps = fqf_ceil_div(fqf_expected_search(costs->degree, options), baby.steps) - 1;
    fqf_distinct_plan plan = {
        baby.steps, baby, plan_giant(planner, options, baby.steps, fqf_max(1, giant_steps)),
        .time = baby.time + costs->gcd +
                (double)baby.steps / 2 * costs->mul / planner->resources->workforce.workers};
    if (giant_steps > 0)
        plan.time += plan.giant.setup + (double)giant_steps * plan.giant.step;
    return plan;
}

fqf_distinct_plan fqf_plan_distinct(const fqf_costs *costs, const fqf_resources *resources,
                                    const fqf_job_options *options)
{
    slong search = fqf_expected_search(costs->degree, options);
    fqf_chain_planner planner;
    fqf_chain_planner_init(&planner, costs, resources);
    fqf_distinct_plan best = plan_with(&planner, options, fqf_plan_baby(&planner, 1, 1));
    if (options->ddf != FQF_DDF_BSGS)
        return best;
    /* Rank 0 keeps the steps, and a task may carry a copy of the baby steps. */
    size_t step_bytes = fqf_ring_words(costs->ring, costs->degree) * sizeof(fqf_word);
    slong most = fqf_min(search, fqf_max(8, (slong)(resources->private_bytes / step_bytes)));
    slong root = (slong)sqrt((double)search);
    for (slong steps = fqf_min(most, fqf_max(2, root / 2)); steps <= fqf_min(most, 8 * root);
         steps += 1 + steps / 7) {
        fqf_distinct_plan plan = plan_with(&planner, options, fqf_plan_baby(&planner, steps, most));
        if (plan.time < best.time)
            best = plan;
        else if (steps > 2 * best.baby_steps && best.baby_steps > 1)
            break;
    }
    /* The cofactor's test is a few compositions modulo about two thirds of the degree. */
    if (resources->workforce.workers > 2 && !options->max_degree)
        best.test_bytes = fqf_plan_round(costs, resources, 3, 1, resources->table_bytes).bytes / 2;
    return best;
}

size_t fqf_baby_plan_bytes(const fqf_baby_plan *plan)
{
    return (size_t)fqf_max((slong)plan->head.stride.bytes, (slong)plan->seeds.stride.bytes);
}

size_t fqf_plan_bytes(const fqf_distinct_plan *plan)
{
    size_t giant = plan->giant.matrix_bytes + plan->giant.interval_bytes + plan->test_bytes;
    size_t baby = fqf_baby_plan_bytes(&plan->baby);
    return giant > baby ? giant : baby;
}
