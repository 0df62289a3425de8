/* The choices of the distinct-degree stage. */
#include "job/stages/distinct_degree/strategy.h"

#include <math.h>

#include "job/plan/constants.h"
#include "job/plan/sharing_model.h"
#include "job/stages/distinct_degree/certificate.h"

fqf_costs fqf_search_costs(const fqf_context *context, const fqf_poly *modulus)
{
    return fqf_costs_for(context->ring, fqf_poly_degree(modulus),
                         fqf_modulus_is_sparse(context->ring, modulus),
                         context->resources.private_bytes);
}

/* The giant steps still to come for a random cofactor. Its second largest factor is above the
 * degrees searched, and so is expected further out than at the start. */
static slong expected_steps(const fqf_search_state *state)
{
    slong fresh = fqf_expected_search(fqf_poly_degree(state->cofactor), state->context->options);
    slong last = fqf_min(state->last_degree, fresh + state->searched / 2);
    return fqf_max(1, fqf_ceil_div(fqf_max(0, last - state->searched), state->steps.baby_count));
}

bool fqf_search_should_move(const fqf_search_state *state, fqf_giant_plan *plan)
{
    const fqf_context *context = state->context;
    const fqf_costs costs = fqf_search_costs(context, state->cofactor);
    const slong l = state->steps.baby_count;
    const slong steps = expected_steps(state);
    *plan = fqf_plan_giant(&costs, &context->resources, context->options, l, steps);
    /* Tasks under way are lost, and one worker has not begun its tables before the first range. */
    bool built = state->searched > l || context->resources.workforce.workers > 1;
    double left = (double)fqf_max(0, steps - (state->steps.last - state->searched / l));
    double staying = (built ? 0 : state->plan->setup) + left * state->plan->step;
    return plan->setup + left * plan->step < (built ? 0.85 : 0.97) * staying;
}

/* Beside the search's tables, if it goes on. Evaluators on nodes of their own are left to that. */
static fqf_table_grant test_grant(const fqf_search_state *state, bool searching)
{
    const fqf_giant_plan *plan = state->plan;
    fqf_resources resources = state->context->resources;
    const size_t room =
        fqf_slab_room(&resources, searching && !plan->apart ? plan->interval.bytes : 0);
    const size_t taken = searching ? plan->chain.bytes : 0;
    if (searching && plan->apart)
        resources.workforce.workers = (int)plan->chain.cut.owners;
    return fqf_resources_grant(&resources, room > taken ? room - taken : 0);
}

/* A polynomial of degree m with no factor up to degree d < m / 2 is irreducible with probability
 * about 1.78 d / m. A cofactor is tested once. That is due when it is expected to save more than it
 * costs, and when waiting for the next factor, which would spare the test, is the dearer bet. */
fqf_test_plan fqf_search_plan_test(const fqf_search_state *state, bool searching)
{
    const fqf_context *context = state->context;
    const fqf_resources *resources = &context->resources;
    const fqf_stored_steps *steps = &state->steps;
    const slong degree = fqf_poly_degree(state->cofactor);
    const int workers = resources->workforce.workers;
    const double searched = (double)state->searched;
    double gain = 1.78 * searched / (double)degree *
                  fmin((double)degree / 2 - searched, searched / 1.5) / (double)steps->baby_count *
                  state->plan->step;
    fqf_costs costs = fqf_search_costs(context, state->cofactor);
    if (searching && gain * workers < costs.gcd)
        return (fqf_test_plan){0};
    const slong times = fqf_certificate_compositions(steps, degree);
    const slong stride = steps->last * steps->baby_count;
    const double alone = times ? fqf_frobenius_advance_cost(&costs, times + 1, stride) : 0;
    if (workers == 1 || times == 0)
        return (fqf_test_plan){.is_due = gain >= alone};
    const fqf_table_grant grant = test_grant(state, searching);
    fqf_sharing_model model;
    costs.sharing = fqf_sharing_model_init(&model, grant);
    const double together = fqf_frobenius_advance_cost(&costs, times + 1, stride);
    fqf_sharing_model_clear(&model);
    return (fqf_test_plan){.is_due = gain >= fmin(fqf_test_interference * together, alone),
                           .grant = together < alone ? grant : (fqf_table_grant){0}};
}
