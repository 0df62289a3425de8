/* Planning the search for a period: a few baby steps, a GCD that screens out the polynomials with a
 * small factor, and for the others a few giant steps. */
#ifndef FQF_JOB_PLAN_PERIOD_PLAN_H
#define FQF_JOB_PLAN_PERIOD_PLAN_H

#include "job/plan/planner.h"

typedef struct {
    slong baby_steps;  /* 0: there is no such search */
    slong screened;    /* the degree up to which the GCD looks */
    slong giant_steps; /* at most */
    bool pauses;       /* further baby steps wait for the GCD, as they leave no worker free */
} fqf_period_plan;

/* Within the baby steps of that plan. */
fqf_period_plan fqf_plan_period(const fqf_costs *costs, const fqf_resources *resources,
                                const fqf_job_options *options, const fqf_distinct_plan *plan);

/* The last giant step to try, after that many baby steps. It is at least 1. */
slong fqf_period_last_step(const fqf_period_plan *plan, slong degree, slong baby_steps);
fqf_step_plan fqf_plan_period_steps(const fqf_costs *costs, const fqf_resources *resources,
                                    const fqf_period_plan *plan, slong baby_steps);
/* Whether the search ends the stage, for factors of that one degree. */
bool fqf_period_is_found(const fqf_period_plan *plan, slong degree, slong factor_degree);

#endif
