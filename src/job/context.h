/* What all stages of a job share on rank 0. */
#ifndef FQF_JOB_CONTEXT_H
#define FQF_JOB_CONTEXT_H

#include "job/plan/resources.h"
#include "job/stats.h"
#include "job/tasks/directory.h"
#include "job/tasks/scheduler.h"

typedef struct {
    fqf_ring *ring;
    fqf_scheduler *scheduler;
    fqf_directory directory;
    const fqf_job_options *options;
    fqf_resources resources;
    fqf_job_stats *stats;
    bool known_reducible; /* from the cheap steps; the budget then covers only what they leave */
    slong orders;         /* of matrices */
    int matrices;         /* in use */
    fqf_matrix_cut cut;   /* of the last of them to be ordered, until one is dropped */
} fqf_context;

#endif
