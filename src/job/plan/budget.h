/* Dividing a node's memory between the tables, the stored steps and the workers' tasks. */
#ifndef FQF_JOB_PLAN_BUDGET_H
#define FQF_JOB_PLAN_BUDGET_H

#include "job/plan/footprint.h"

typedef struct {
    fqf_resources resources;   /* its window_bytes are what each node is to be asked for */
    size_t least_window_bytes; /* the fewest that are worth sharing */
    size_t worker_heap;        /* what a worker's heap should stay within, with its slabs */
    size_t coordinator_heap;   /* what rank 0's may hold beyond that */
    fqf_distinct_plan plan;    /* all zero if the job has no distinct-degree stage */
} fqf_budget;

/* With many ranks, answering them at once is worth more than rank 0's own work. */
static inline int fqf_first_worker(int ranks)
{
    return ranks > 24;
}

/* The quickest division that keeps every input of that size within the options' budget, for a
 * workforce whose domains are the nodes. FQF_NO_RESOURCE, with the size needed, if there is none.
 * With an error of NULL the search is rough: it is much quicker, and may miss a tight fit. */
FQF_MUST_USE fqf_status fqf_budget_for(fqf_ring *ring, const fqf_job_size *size,
                                       const fqf_job_options *options, fqf_workforce workforce,
                                       bool pooled, fqf_budget *budget, fqf_error *error);
/* The smallest budget that fqf_budget_for is sure to accept, in another run too. */
size_t fqf_budget_least(fqf_ring *ring, const fqf_job_size *size, const fqf_job_options *options,
                        fqf_workforce workforce, bool pooled);
/* The budget of a node: the options', or a share of the machine's memory. */
size_t fqf_budget_memory(const fqf_job_options *options);
/* The resources for the domains, and the window, that the ranks have really got. */
fqf_resources fqf_budget_settle(const fqf_budget *budget, fqf_workforce domains,
                                size_t window_bytes);

/* How many of one process's threads should be workers of their own. */
int fqf_budget_pool(fqf_ring *ring, const fqf_job_size *size, const fqf_job_options *options,
                    int threads);
fqf_workforce fqf_pool_workforce(int threads);

#endif
