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
    slong last_matrix;
    int matrices; /* in use */
} fqf_context;

/* The priorities of tasks. Within a level, a fraction between 0 and 1 is added. */
enum {
    FQF_PRIORITY_SPARE,  /* useful only to an idle worker */
    FQF_PRIORITY_STEP,   /* making steps ahead of their use */
    FQF_PRIORITY_PIECE,  /* finishing what has been split off */
    FQF_PRIORITY_RANGE,  /* looking for factors with the steps in hand */
    FQF_PRIORITY_URGENT, /* what other work waits for, or what may end it */
};

#endif
