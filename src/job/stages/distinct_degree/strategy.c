/* The bets of the distinct-degree stage. */
#include "job/stages/distinct_degree/strategy.h"

#include <math.h>

#include "factor/frobenius.h"

fqf_costs fqf_distinct_costs(const fqf_distinct *stage, const fqf_poly *f)
{
    fqf_ring *ring = stage->context->ring;
    return fqf_costs_for(ring, fqf_poly_degree(f), fqf_modulus_is_sparse(ring, f),
                         stage->context->resources.private_bytes);
}

slong fqf_distinct_last_degree(const fqf_distinct *stage)
{
    slong last = fqf_min(stage->bound, fqf_poly_degree(&stage->cofactor) / 2);
    slong limit = stage->context->options->max_degree;
    return limit ? fqf_min(last, limit) : last;
}

const fqf_poly *fqf_distinct_least_modulus(const fqf_distinct *stage)
{
    return stage->context->whole_matrix ? stage->context->whole_modulus : &stage->cofactor;
}

/* The giant steps still to come for a random cofactor. Its second largest factor is above the
 * degrees searched, and so is expected further out than at the start. */
static slong expected_steps(const fqf_distinct *stage)
{
    slong fresh = fqf_expected_search(fqf_poly_degree(&stage->cofactor), stage->context->options);
    slong last = fqf_min(fqf_distinct_last_degree(stage), fresh + stage->searched / 2);
    return fqf_max(1, fqf_ceil_div(fqf_max(0, last - stage->searched), stage->baby_count));
}

bool fqf_distinct_should_move(const fqf_distinct *stage, const fqf_costs *costs,
                              fqf_giant_plan *plan)
{
    const fqf_context *context = stage->context;
    slong steps = expected_steps(stage);
    *plan = fqf_plan_giant(costs, &context->resources, context->options, stage->baby_count, steps);
    /* Tasks under way are lost, and one worker has not begun its tables before the first range. */
    bool built = stage->searched > stage->baby_count || context->resources.workforce.workers > 1;
    double staying = (built ? 0 : stage->plan.setup) + (double)steps * stage->plan.step;
    double setup =
        plan->setup - (stage->giant.known > plan->chain.stride.lanes ? plan->chain.seeding : 0);
    return setup + (double)steps * plan->step < (built ? 0.85 : 0.97) * staying;
}

/* A polynomial of degree m with no factor up to degree d < m / 2 is irreducible with probability
 * about 1.78 d / m. A cofactor is tested once. That is due when it is expected to save more than it
 * costs, and when waiting for the next factor, which would spare the test, is the dearer bet. */
bool fqf_distinct_should_test(const fqf_distinct *stage, fqf_cofactor_request *request,
                              fqf_stride_plan *shared)
{
    const fqf_context *context = stage->context;
    slong degree = fqf_poly_degree(&stage->cofactor);
    if (stage->tested_degree == degree || stage->searched == 0 || context->options->max_degree ||
        context->options->ddf != FQF_DDF_BSGS || stage->bound < degree)
        return false;
    slong last = stage->giant.known - 1;
    slong stride = last * stage->baby_count;
    double chance = 1.78 * (double)stage->searched / (double)degree;
    double left = (double)degree / 2 - (double)stage->searched;
    double gain = chance * fmin(left, (double)stage->searched / 1.5) / (double)stage->baby_count *
                  stage->plan.step;
    int workers = context->resources.workforce.workers;
    fqf_costs costs = fqf_distinct_costs(stage, &stage->cofactor);
    if (gain * workers < costs.gcd)
        return false;
    slong times = degree / stride * 4 / 3;
    double alone = fqf_frobenius_advance_cost(&costs, times, stride);
    size_t offset = stage->plan.matrix_bytes + stage->plan.interval_bytes;
    double together = INFINITY;
    if (workers > 1 && offset < context->resources.table_bytes) {
        size_t room = context->resources.table_bytes - offset;
        *shared = fqf_plan_round(&costs, &context->resources, times, 1, room);
        together = shared->bytes <= room ? shared->setup + (double)times * shared->step : INFINITY;
    }
    /* Sharing stops the whole search for a while, and a test on one worker only a part of it. */
    bool sharing = together < 0.7 * alone && !context->whole_matrix;
    *request = (fqf_cofactor_request){&stage->cofactor, fqf_distinct_steps(stage), last,
                                      stage->searched,  sharing ? shared : NULL,   offset};
    return gain >= (sharing ? together : alone / workers);
}
