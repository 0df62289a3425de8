/* The screen, the giant steps and the test of the search for a period. */
#include "job/stages/distinct_degree/period.h"

#include "job/plan/sharing_model.h"
#include "job/stages/distinct_degree/range_tasks.h"
#include "job/stages/distinct_degree/strategy.h"

static void test_finished(void *owner, fqf_certificate *test, bool passed, fqf_splitting_aids *aids)
{
    (void)test;
    (void)aids;
    const fqf_period_search *search = owner;
    search->finished(search->owner, passed ? FQF_PERIOD_IRREDUCIBLE : FQF_PERIOD_REDUCIBLE);
}

static void start_test(fqf_period_search *search, fqf_stored_steps steps)
{
    const fqf_resources *resources = &search->context->resources;
    search->test =
        (fqf_certificate){.context = search->context, .finished = test_finished, .owner = search};
    fqf_certificate_start(&search->test,
                          &(fqf_certificate_request){
                              .g = search->f,
                              .degree = fqf_poly_degree(search->f),
                              .steps = steps,
                              .grant = fqf_resources_grant(resources, fqf_slab_room(resources, 0)),
                              .priority = FQF_PRIORITY_URGENT});
}

static void giant_advanced(void *owner)
{
    fqf_period_search *search = owner;
    fqf_chain *giant = &search->giant;
    const fqf_stored_steps steps = {.baby = search->baby->steps,
                                    .baby_count = giant->unit,
                                    .giant = giant->steps,
                                    .last = giant->known - 1};
    const slong last = fqf_period_last_step(&search->plan, fqf_poly_degree(search->f), giant->unit);
    if (fqf_period_shown(&steps, 1)) {
        fqf_chain_stop(giant);
        search->finished(search->owner, FQF_PERIOD_FOUND);
    } else if (steps.last < last) {
        fqf_chain_want(giant, last);
    } else {
        fqf_chain_stop(giant);
        start_test(search, steps);
    }
}

/* Baby steps that have come meanwhile lengthen the giant steps. */
static void screen_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    (void)task;
    fqf_period_search *search = owner;
    fqf_context *context = search->context;
    if (output->polys->length > 1) {
        search->finished(search->owner, FQF_PERIOD_SCREENED_OUT);
        return;
    }
    const slong unit = search->baby->known - 1;
    const fqf_costs costs = fqf_search_costs(context, search->f);
    const fqf_step_plan plan =
        fqf_plan_period_steps(&costs, &context->resources, &search->plan, unit);
    context->stats->baby_steps = fqf_max(context->stats->baby_steps, unit);
    fqf_chain_stop(search->baby);
    fqf_chain_init(&search->giant, context, unit, giant_advanced, search);
    fqf_chain_put(&search->giant, 1, search->baby->steps[unit]);
    fqf_chain_start(&search->giant, search->f, &plan, 1);
    giant_advanced(search);
}

static void start_screen(fqf_period_search *search)
{
    const slong last = search->plan.screened;
    const fqf_stored *baby = search->baby->steps;
    const fqf_stored_steps steps = {
        .baby = baby, .baby_count = last, .giant = baby + last - 1, .last = 1};
    fqf_task task = fqf_range_task(search->context->ring, search->f, search->f, &steps,
                                   (fqf_portion){0}, (fqf_degree_range){1, last});
    search->screening = true;
    fqf_submit(search->context->scheduler, &task,
               (fqf_submission){
                   .owner = search, .finished = screen_finished, .priority = FQF_PRIORITY_URGENT});
}

void fqf_period_start(fqf_period_search *search, fqf_period_plan plan)
{
    if (search->baby->known <= plan.baby_steps)
        search->plan = plan;
}

bool fqf_period_follow(fqf_period_search *search)
{
    const fqf_period_plan *plan = &search->plan;
    if (plan->baby_steps > 0 && search->baby->known > plan->baby_steps && !search->screening)
        start_screen(search);
    if (plan->pauses)
        fqf_chain_want(search->baby, plan->baby_steps);
    return plan->pauses;
}

void fqf_period_hand_over(fqf_period_search *search, fqf_chain *giant)
{
    for (slong j = 2; j < search->giant.known; j++) {
        fqf_chain_put(giant, j, search->giant.steps[j]);
        search->giant.steps[j] = (fqf_stored){0};
    }
}

void fqf_period_clear(fqf_period_search *search)
{
    if (search->screening)
        fqf_cancel(search->context->scheduler, search);
    fqf_certificate_stop(&search->test);
    if (search->giant.context)
        search->giant.steps[1] = (fqf_stored){0};
    fqf_chain_clear(&search->giant);
    search->plan = (fqf_period_plan){0};
    search->screening = false;
}
