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

/* A few compositions modulo about two thirds of the degree. */
static fqf_step_plan plan_test(const fqf_step_planner *planner, size_t bytes)
{
    return fqf_plan_steps(planner, 4, planner->costs->degree, 0, bytes);
}

typedef struct {
    const fqf_step_planner *planner;
    slong baby_steps, giant_steps;
    size_t reserved; /* on each node */
} giant_request;

/* Those that `owners` dedicated owners, and the workers for GCDs, leave. */
static fqf_evaluators evaluators_beside(const fqf_workforce *workforce, slong owners, bool apart)
{
    const slong gcd_workers = fqf_gcd_workers(workforce->workers);
    const slong workers = workforce->workers - gcd_workers - owners;
    const slong spared = gcd_workers / workforce->largest_domain;
    return (fqf_evaluators){.workers = workers,
                            .domains = apart ? workers : workforce->domains - spared,
                            .spared = spared,
                            .apart = apart};
}

static size_t room_beside(const giant_request *request, size_t window_bytes)
{
    const size_t room = fqf_slab_room(request->planner->resources, window_bytes);
    return room > request->reserved ? room - request->reserved : 0;
}

static size_t window_room(const giant_request *request, bool apart)
{
    const fqf_resources *resources = request->planner->resources;
    size_t most = resources->window_bytes;
    if (fqf_may_hold_tables_apart(&resources->workforce))
        most = apart ? room_beside(request, 0) : fqf_window_beside_slabs(resources->table_bytes);
    return most < resources->window_bytes ? most : resources->window_bytes;
}

static double giant_time(const giant_request *request, const fqf_giant_plan *plan)
{
    return plan->setup + (double)request->giant_steps * plan->step;
}

/* A long range saves GCDs, and overshoots the end by half its length. Workers that take only GCDs
 * get as many as they can. `pace` is that of the steps without them. */
static slong range_steps(const giant_request *request, const fqf_giant_plan *plan, double pace)
{
    const fqf_costs *costs = request->planner->costs;
    const fqf_resources *resources = request->planner->resources;
    const slong workers = resources->workforce.workers, portions = plan->interval.portions;
    const double between = (double)fqf_gcd_workers(workers) * pace;
    double steps = sqrt((double)request->giant_steps * costs->gcd / ((double)workers * pace / 2));
    if (between > 0)
        steps = 0.5 + 1.1 * costs->gcd / fmax(between - (double)portions * costs->mul, between / 2);
    if (portions && workers > 1)
        steps = fmin(steps, (double)fqf_steps_a_task(costs->ring, resources, costs->degree) /
                                    (double)portions -
                                0.5);
    return (slong)fmax(1, steps + 0.5);
}

/* What a step adds to its range's closing task. */
static double closing_work(const fqf_costs *costs, const fqf_resources *resources,
                           const fqf_giant_plan *plan)
{
    const slong products = resources->workforce.workers > 1 ? plan->interval.portions : 0;
    return costs->gcd / (double)plan->range_steps + (double)products * costs->mul;
}

/* All workers evaluate, and the few that own the table do so between their stages. */
static fqf_giant_plan plan_in_turns(const giant_request *request, const fqf_job_options *options)
{
    const fqf_costs *costs = request->planner->costs;
    const fqf_resources *resources = request->planner->resources;
    fqf_giant_plan plan = {.interval = fqf_plan_interval(
                               costs, resources, evaluators_beside(&resources->workforce, 0, false),
                               window_room(request, false), request->baby_steps,
                               request->giant_steps)};
    if (options->ddf == FQF_DDF_POWER)
        plan.chain = fqf_plan_powering(costs, resources, request->baby_steps);
    else if (options->ddf == FQF_DDF_MATRIX)
        plan.chain = fqf_plan_whole_matrix(costs, resources);
    else
        plan.chain =
            fqf_plan_steps(request->planner, request->giant_steps, request->baby_steps,
                           1.2 * plan.interval.work, room_beside(request, plan.interval.bytes));
    plan.bytes = plan.chain.bytes + plan.interval.bytes;
    plan.range_steps =
        range_steps(request, &plan, fqf_step_pace(&plan.chain, resources, plan.interval.work));
    plan.setup = plan.chain.setup + plan.interval.setup + plan.interval.delay;
    plan.step = fqf_step_pace(&plan.chain, resources,
                              plan.interval.work + closing_work(costs, resources, &plan));
    return plan;
}

/* Given the chain and the interval polynomial. The steps go at the pace of the slower side. */
static void complete_side_by_side(const giant_request *request, fqf_evaluators evaluators,
                                  fqf_giant_plan *plan)
{
    const fqf_costs *costs = request->planner->costs;
    const fqf_resources *resources = request->planner->resources;
    const slong others = resources->workforce.workers - plan->chain.cut.owners;
    const double pace = fmax(plan->chain.step, plan->interval.work / (double)evaluators.workers);
    const size_t slabs = plan->chain.bytes, window = plan->interval.bytes;
    plan->bytes = !plan->apart ? slabs + window : slabs > window ? slabs : window;
    plan->range_steps = range_steps(request, plan, pace);
    plan->setup = fmax(plan->chain.setup, plan->interval.setup) + plan->interval.delay;
    plan->step =
        fmax(pace, (plan->interval.work + closing_work(costs, resources, plan)) / (double)others);
}

/* Dedicated owners compose, while the other workers evaluate. */
static void try_side_by_side(const giant_request *request, fqf_giant_plan *best)
{
    const fqf_step_planner *planner = request->planner;
    const fqf_resources *resources = planner->resources;
    fqf_giant_plan plan = {0};
    size_t room = 0;
    for (slong i = 0; i < planner->count && fqf_has_dedicated_owners(&planner->choices[i].cut);
         i++) {
        const fqf_step_plan *chain = planner->choices + i;
        const bool apart = chain->cut.adjacent;
        const fqf_evaluators evaluators =
            evaluators_beside(&resources->workforce, chain->cut.owners, apart);
        if (evaluators.workers < fqf_max(1, evaluators.domains) ||
            chain->setup + (double)request->giant_steps * chain->step >= giant_time(request, best))
            continue;
        if (chain->cut.owners != plan.chain.cut.owners) {
            plan.interval = fqf_plan_interval(planner->costs, resources, evaluators,
                                              window_room(request, apart), request->baby_steps,
                                              request->giant_steps);
            room = room_beside(request, apart ? 0 : plan.interval.bytes);
        }
        plan.chain = *chain;
        plan.apart = apart;
        if (chain->bytes > room)
            continue;
        complete_side_by_side(request, evaluators, &plan);
        if (giant_time(request, &plan) < giant_time(request, best))
            *best = plan;
    }
}

static fqf_giant_plan plan_giant(const fqf_step_planner *planner, const fqf_job_options *options,
                                 slong baby_steps, slong giant_steps, size_t reserved)
{
    const giant_request request = {planner, baby_steps, giant_steps, reserved};
    fqf_giant_plan plan = plan_in_turns(&request, options);
    if (options->ddf == FQF_DDF_BSGS)
        try_side_by_side(&request, &plan);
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
    size_t giant = plan->giant.bytes + plan->test_bytes;
    size_t baby = fqf_baby_plan_bytes(&plan->baby);
    return giant > baby ? giant : baby;
}
