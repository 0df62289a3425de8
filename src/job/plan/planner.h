/* The planner: the numbers of steps, the shapes of the tables and their cuts that the cost model
 * predicts are quickest for a field, a degree, the memory and the workers. */
#ifndef FQF_JOB_PLAN_PLANNER_H
#define FQF_JOB_PLAN_PLANNER_H

#include "job/plan/baby_plan.h"
#include "job/plan/interval_plan.h"

typedef struct {
    fqf_step_plan chain;
    fqf_interval_plan interval;
    bool apart;   /* no node holds both a slab and a window */
    size_t bytes; /* of both tables, on the fullest node */
    slong range_steps;
    double setup, step; /* before the first giant step, and for each with its share of a range */
} fqf_giant_plan;

typedef struct {
    slong baby_steps;
    fqf_baby_plan baby;
    fqf_giant_plan giant;
    size_t test_bytes; /* on a node, beside the giant steps' tables: for the cofactor's test */
    double time;       /* for a random polynomial */
    double ending;     /* of that, the last range's GCD and the test, if workers share that */
} fqf_distinct_plan;

/* The degree up to which a random polynomial is expected to be searched. */
slong fqf_expected_search(slong degree, const fqf_job_options *options);

fqf_giant_plan fqf_plan_giant(const fqf_costs *costs, const fqf_resources *resources,
                              const fqf_job_options *options, slong baby_steps, slong giant_steps);
fqf_distinct_plan fqf_plan_distinct(const fqf_costs *costs, const fqf_resources *resources,
                                    const fqf_job_options *options);

/* The memory that the plan's tables take on a node. */
size_t fqf_baby_plan_bytes(const fqf_baby_plan *plan);
size_t fqf_plan_bytes(const fqf_distinct_plan *plan);

#endif
