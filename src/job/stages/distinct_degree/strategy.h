/* What the distinct-degree stage expects of its cofactor, and the two bets that follow from that:
 * moving to a smaller modulus, and testing the cofactor. A wrong bet costs time alone. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_STRATEGY_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_STRATEGY_H

#include "job/stages/distinct_degree/distinct.h"

fqf_costs fqf_distinct_costs(const fqf_distinct *stage, const fqf_poly *f);
/* The last degree that may have to be searched. */
slong fqf_distinct_last_degree(const fqf_distinct *stage);
const fqf_poly *fqf_distinct_least_modulus(const fqf_distinct *stage);

/* Plans the rest of the search at those costs, and tells whether that pays for new tables. */
bool fqf_distinct_should_move(const fqf_distinct *stage, const fqf_costs *costs,
                              fqf_giant_plan *plan);
/* Whether the cofactor's test is due. If so, sets the request, which may point to `shared`. */
bool fqf_distinct_should_test(const fqf_distinct *stage, fqf_cofactor_request *request,
                              fqf_stride_plan *shared);

#endif
