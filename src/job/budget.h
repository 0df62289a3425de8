/* Dividing a node's memory between the shared tables and the ranks. */
#ifndef FQF_JOB_BUDGET_H
#define FQF_JOB_BUDGET_H

#include "job/context.h"

/* For a layout whose domains are the nodes. */
fqf_resources fqf_budget(fqf_ring *ring, const fqf_poly *f, const fqf_job_options *options,
                         const fqf_layout *nodes);

#endif
