/* The planner. It tries a grid of choices on the cost model. */
#include "job/plan/planner.h"

#include <math.h>

#include "job/plan/constants.h"

slong fqf_expected_search(slong degree, const fqf_job_options *options)
{
    double share = options->ddf == FQF_DDF_BSGS ? fqf_search_with_test : fqf_search_without_test;
    slong expected = (slong)(share * (double)degree) + 1;
    return options->max_degree ? fqf_min(expected, options->max_degree) : expected;
}

/* Those that have workers beside the ones that are kept for GCDs. */
static slong evaluating_domains(const fqf_workforce *workforce)
{
    return workforce->domains - fqf_gcd_workers(workforce->workers) / workforce->largest_domain;
}

static fqf_interval_plan interval_cost(const fqf_costs *costs, const fqf_resources *resources,
                                       slong portions, fqf_evaluation_shape shape)
{
    const fqf_backend_costs *unit = &costs->unit;
    const fqf_workforce *workforce = &resources->workforce;
    double roots = (double)shape.roots;
    double size = (double)shape.part_roots;
    slong parts = fqf_evaluation_parts(shape);
    double part = size * (log2(size) * (unit->forward + costs->sum) + unit->forward) +
                  size * size / 2 * unit->pointwise + 0.25 * size * (double)costs->spectrum_bytes;
    double groups = (double)(parts * fqf_ceil_div(shape.part_roots, shape.powers));
    double evaluation =
        (double)shape.powers * costs->prepared + groups * (costs->sum + unit->forward) +
        (double)parts * (costs->mul - unit->forward) + (roots + groups) * unit->pointwise;
    /* On several workers each product is a task, and one more product joins it to its range. */
    double handing = workforce->workers > 1 ? costs->mul + fqf_task_latency : 0;
    /* To give every worker a product, the steps run that far ahead of the search, and past its end.
     * A step takes a few times its products. */
    double ahead = workforce->workers > 1 ? 2 * (evaluation + handing) : 0;
    const slong copies = evaluating_domains(workforce) / portions;
    return (fqf_interval_plan){
        .portions = portions,
        .copies = copies,
        .shape = shape,
        .bytes = (size_t)(shape.roots + parts) * costs->slot_bytes,
        .setup = part * (double)fqf_ceil_div(parts, workforce->largest_domain) +
                 fqf_link_time(costs, resources, roots) + ahead,
        .work = (evaluation + handing) * workforce->domains / (double)copies};
}

static double interval_time(const fqf_interval_plan *plan, double uses)
{
    return plan->setup + uses * plan->work;
}

static void try_portions(const fqf_costs *costs, const fqf_resources *resources, slong baby_steps,
                         slong portions, double uses, fqf_interval_plan *best)
{
    const slong roots = fqf_ceil_div(baby_steps, portions);
    /* A worker holds the powers, a few spectra more, and some coefficients of a part. */
    const slong most_powers = (slong)(resources->private_bytes / costs->spectrum_bytes) - 2;
    const slong most_roots = fqf_steps_a_task(costs->ring, resources, costs->degree) / 2;
    for (slong parts = 1; 3 * parts <= roots; parts += 1 + parts / 4) {
        slong size = fqf_ceil_div(roots, parts);
        slong ideal = fqf_max(1, (slong)((double)size / sqrt(1.5 * (double)roots)));
        for (slong groups = ideal; groups <= ideal + 1 && size <= most_roots; groups++) {
            slong powers = fqf_max(1, fqf_min(most_powers, fqf_ceil_div(size, groups)));
            fqf_interval_plan plan = interval_cost(costs, resources, portions,
                                                   (fqf_evaluation_shape){roots, size, powers});
            if (plan.bytes <= resources->window_bytes &&
                interval_time(&plan, uses) < interval_time(best, uses))
                *best = plan;
        }
    }
}

/* Without a table, each range's task fetches all the baby steps. Where they are more than a task
 * may hold, that is only a last resort. */
static fqf_interval_plan plan_interval(const fqf_costs *costs, const fqf_resources *resources,
                                       slong baby_steps, slong giant_steps)
{
    const fqf_workforce *workforce = &resources->workforce;
    const double l = (double)baby_steps;
    fqf_interval_plan best = {.work = l * costs->mul + fqf_link_time(costs, resources, l)};
    if (workforce->workers > 1)
        best.setup = 2 * best.work; /* the steps run ahead, as with a table */
    if (baby_steps > fqf_steps_a_task(costs->ring, resources, costs->degree))
        best.setup = 1e3 * best.work * (double)giant_steps;
    double uses = (double)giant_steps / workforce->workers;
    for (slong copies = evaluating_domains(workforce), last = 0; copies > 0;
         copies = copies * 7 / 8) {
        slong portions = evaluating_domains(workforce) / copies;
        if (portions > last)
            try_portions(costs, resources, baby_steps, portions, uses, &best);
        last = portions;
    }
    return best;
}

/* A few compositions modulo about two thirds of the degree. */
static fqf_step_plan plan_test(const fqf_step_planner *planner, size_t bytes)
{
    return fqf_plan_steps(planner, 4, planner->costs->degree, 0, bytes);
}

static fqf_giant_plan plan_giant(const fqf_step_planner *planner, const fqf_job_options *options,
                                 slong baby_steps, slong giant_steps, size_t reserved)
{
    const fqf_costs *costs = planner->costs;
    const fqf_resources *resources = planner->resources;
    fqf_giant_plan plan = {.interval = plan_interval(costs, resources, baby_steps, giant_steps)};
    size_t room = fqf_slab_room(resources, plan.interval.bytes);
    if (options->ddf == FQF_DDF_POWER)
        plan.chain = fqf_plan_powering(costs, resources, baby_steps);
    else if (options->ddf == FQF_DDF_MATRIX)
        plan.chain = fqf_plan_whole_matrix(costs, resources);
    else
        plan.chain = fqf_plan_steps(planner, giant_steps, baby_steps, 1.2 * plan.interval.work,
                                    room > reserved ? room - reserved : 0);
    /* A long range saves GCDs, and overshoots the end by half its length. */
    double overshoot = resources->workforce.workers *
                       fqf_step_pace(&plan.chain, resources, plan.interval.work) / 2;
    plan.range_steps = (slong)fmax(1, sqrt((double)giant_steps * costs->gcd / overshoot) + 0.5);
    const slong gcd_workers = fqf_gcd_workers(resources->workforce.workers);
    if (gcd_workers) {
        double pace =
            (double)gcd_workers * fqf_step_pace(&plan.chain, resources, plan.interval.work);
        double joining = (double)plan.interval.portions * costs->mul;
        plan.range_steps = (slong)ceil(1.1 * costs->gcd / fmax(pace - joining, pace / 2));
    }
    if (plan.interval.portions && resources->workforce.workers > 1)
        plan.range_steps = fqf_min(
            plan.range_steps, fqf_max(1, fqf_steps_a_task(costs->ring, resources, costs->degree) /
                                             plan.interval.portions));
    plan.setup = plan.chain.setup + plan.interval.setup;
    plan.step = fqf_step_pace(&plan.chain, resources,
                              plan.interval.work + costs->gcd / (double)plan.range_steps);
    return plan;
}

/* What is set aside on a node for sharing out the cofactor's test. */
static size_t test_room(const fqf_step_planner *planner, const fqf_job_options *options)
{
    const fqf_resources *resources = planner->resources;
    if (resources->workforce.workers == 1 || options->max_degree || options->ddf != FQF_DDF_BSGS)
        return 0;
    size_t wanted = plan_test(planner, resources->table_bytes).bytes / 2;
    return wanted < resources->test_bytes ? wanted : resources->test_bytes;
}

fqf_giant_plan fqf_plan_giant(const fqf_costs *costs, const fqf_resources *resources,
                              const fqf_job_options *options, slong baby_steps, slong giant_steps)
{
    fqf_step_planner planner;
    fqf_step_planner_init(&planner, costs, resources);
    fqf_giant_plan plan =
        plan_giant(&planner, options, baby_steps, giant_steps, test_room(&planner, options));
    fqf_step_planner_clear(&planner);
    return plan;
}

static fqf_distinct_plan plan_with(const fqf_step_planner *planner, const fqf_job_options *options,
                                   fqf_baby_plan baby, size_t test_bytes)
{
    const fqf_costs *costs = planner->costs;
    slong giant_steps = fqf_ceil_div(fqf_expected_search(costs->degree, options), baby.steps) - 1;
    fqf_distinct_plan plan = {
        .baby_steps = baby.steps,
        .baby = baby,
        .giant = plan_giant(planner, options, baby.steps, fqf_max(1, giant_steps), test_bytes),
        .test_bytes = test_bytes,
        .time = baby.time + costs->gcd +
                (double)baby.steps / 2 * costs->mul / planner->resources->workforce.workers};
    if (giant_steps > 0)
        plan.time += plan.giant.setup + (double)giant_steps * plan.giant.step;
    return plan;
}

static fqf_distinct_plan search_baby_steps(const fqf_step_planner *planner,
                                           const fqf_job_options *options, fqf_distinct_plan best)
{
    const fqf_costs *costs = planner->costs;
    const fqf_resources *resources = planner->resources;
    slong search = fqf_expected_search(costs->degree, options);
    /* Each node stores its share of the steps. */
    size_t step_bytes = fqf_ring_words(costs->ring, costs->degree) * sizeof(fqf_word);
    slong most =
        fqf_min(search, resources->workforce.nodes *
                            fqf_max(fqf_steps_a_task(costs->ring, resources, costs->degree),
                                    (slong)(resources->table_bytes / 4 / step_bytes)));
    slong root = (slong)sqrt((double)search);
    for (slong steps = fqf_min(most, fqf_max(2, root / (resources->workforce.nodes > 1 ? 4 : 2)));
         steps <= fqf_min(most, 8 * root); steps += 1 + steps / 7) {
        fqf_distinct_plan plan =
            plan_with(planner, options, fqf_plan_baby(planner, steps, most), best.test_bytes);
        if (plan.time < best.time)
            best = plan;
        else if (steps > 2 * best.baby_steps && best.baby_steps > 1)
            break;
    }
    return best;
}

fqf_distinct_plan fqf_plan_distinct(const fqf_costs *costs, const fqf_resources *resources,
                                    const fqf_job_options *options)
{
    fqf_step_planner planner;
    fqf_step_planner_init(&planner, costs, resources);
    fqf_distinct_plan best =
        plan_with(&planner, options, fqf_plan_baby(&planner, 1, 1), test_room(&planner, options));
    if (options->ddf == FQF_DDF_BSGS)
        best = search_baby_steps(&planner, options, best);
    const fqf_step_plan test = plan_test(&planner, 2 * best.test_bytes);
    if (!test.powering) {
        best.ending = 0.5 * (test.setup + 4 * test.step) + 3 * costs->gcd;
        best.time += best.ending;
    }
    fqf_step_planner_clear(&planner);
    return best;
}

size_t fqf_baby_plan_bytes(const fqf_baby_plan *plan)
{
    return (size_t)fqf_max((slong)plan->head.bytes, (slong)plan->starts.bytes);
}

size_t fqf_plan_bytes(const fqf_distinct_plan *plan)
{
    size_t giant = plan->giant.chain.bytes + plan->giant.interval.bytes + plan->test_bytes;
    size_t baby = fqf_baby_plan_bytes(&plan->baby);
    return giant > baby ? giant : baby;
}
