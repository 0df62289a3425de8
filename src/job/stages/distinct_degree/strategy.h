/* What the distinct-degree stage expects of its cofactor, and the two choices that follow from
 * that: moving to a smaller modulus, and testing the cofactor. A wrong one costs time alone. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_STRATEGY_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_STRATEGY_H

#include "job/context.h"
#include "job/plan/planner.h"
#include "job/stages/distinct_degree/stored_steps.h"

/* Where a search stands. */
typedef struct {
    const fqf_context *context;
    const fqf_poly *cofactor;
    slong searched, last_degree;
    fqf_stored_steps steps;
    const fqf_giant_plan *plan; /* in use */
} fqf_search_state;

fqf_costs fqf_search_costs(const fqf_context *context, const fqf_poly *modulus);

/* Plans the rest of the search modulo the cofactor, and tells whether that pays for new tables. */
bool fqf_search_should_move(const fqf_search_state *state, fqf_giant_plan *plan);

typedef struct {
    bool is_due; /* ahead of the search's end */
    fqf_table_grant grant;
} fqf_test_plan;

/* For the cofactor's test, beside the search's tables or after they are gone. */
fqf_test_plan fqf_search_plan_test(const fqf_search_state *state, bool searching);

#endif
