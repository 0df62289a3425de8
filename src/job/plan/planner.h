/* The planner: the numbers of steps, lanes and matrix rows that the cost model predicts are
 * quickest for a field, a degree, the memory and the workers. */
#ifndef FQF_JOB_PLAN_PLANNER_H
#define FQF_JOB_PLAN_PLANNER_H

#include "job/plan/chain_plan.h"
#include "ring/evaluation.h"

typedef struct {
    fqf_chain_plan chain;
    fqf_evaluation_shape interval; /* no roots: one product a degree, and no table */
    size_t matrix_bytes, interval_bytes;
    slong range_steps;
    bool range_by_steps; /* a task for each giant step's product, and then one for the GCD */
    double setup, step;  /* before the first giant step, and for each with its share of a range */
} fqf_giant_plan;

typedef struct {
    slong baby_steps;
    fqf_baby_plan baby;
    fqf_giant_plan giant;
    double time;       /* for a random polynomial */
    size_t test_bytes; /* beside the giant steps' tables, for sharing out the cofactor's test */
} fqf_distinct_plan;

/* The degree up to which a random polynomial is expected to be searched. */
slong fqf_expected_search(slong degree, const fqf_job_options *options);

fqf_giant_plan fqf_plan_giant(const fqf_costs *costs, const fqf_resources *resources,
                              const fqf_job_options *options, slong baby_steps, slong giant_steps);
fqf_distinct_plan fqf_plan_distinct(const fqf_costs *costs, const fqf_resources *resources,
                                    const fqf_job_options *options);

/* The table memory that the plan uses. */
size_t fqf_baby_plan_bytes(const fqf_baby_plan *plan);
size_t fqf_plan_bytes(const fqf_distinct_plan *plan);

#endif
