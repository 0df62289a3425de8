/* Planning the tables of the interval polynomial. Times are nanoseconds. */
#ifndef FQF_JOB_PLAN_INTERVAL_PLAN_H
#define FQF_JOB_PLAN_INTERVAL_PLAN_H

#include "job/plan/step_plan.h"
#include "ring/evaluation.h"

/* The workers that evaluate it at the giant steps, and their domains, which come after the lowest
 * `spared`. */
typedef struct {
    slong workers, domains, spared;
    bool apart; /* each is alone on its node, which holds no slab */
} fqf_evaluators;

/* The baby steps are dealt out into portions, and the evaluators' domains hold the portions'
 * interval polynomials in turn. So each run of that many domains holds one copy of the whole. */
typedef struct {
    slong portions; /* 0: one product a degree, and no table */
    slong copies, spared;
    fqf_evaluation_shape shape; /* of the largest portion */
    size_t bytes;               /* of a window */
    double setup;
    double work;  /* for one giant step, added up over the evaluators */
    double delay; /* from the last giant step that is needed to its products */
} fqf_interval_plan;

/* With windows of at most `bytes`. */
fqf_interval_plan fqf_plan_interval(const fqf_costs *costs, const fqf_resources *resources,
                                    fqf_evaluators evaluators, size_t bytes, slong baby_steps,
                                    slong giant_steps);

#endif
