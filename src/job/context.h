/* What all stages of a job share on rank 0. */
#ifndef FQF_JOB_CONTEXT_H
#define FQF_JOB_CONTEXT_H

#include "job/stats.h"
#include "job/tasks/scheduler.h"

typedef struct {
    fqf_workforce workforce;
    size_t table_bytes;   /* each domain's memory for shared tables */
    size_t planned_bytes; /* the part of that which a search is expected to use */
    size_t private_bytes; /* what a worker may spend on a table of its own */
    bool pooled;          /* the workers are threads */
    bool lending;         /* tasks get the cores of idle workers */
    bool frugal;          /* there is no room for spare trials */
} fqf_resources;

typedef struct {
    fqf_ring *ring;
    fqf_scheduler *scheduler;
    const fqf_job_options *options;
    fqf_resources resources;
    fqf_job_stats *stats;
    /* The whole Frobenius matrix modulo whole_modulus, while a stage keeps it for others; or NULL.
     */
    fqf_table *whole_matrix;
    const fqf_poly *whole_modulus;
} fqf_context;

/* The work to put in one task where it can be cut, in nanoseconds. A stop loses the tasks under
 * way, so they are short beside the time between checkpoints. */
static inline double fqf_task_length(const fqf_job_options *options)
{
    double seconds = 2;
    if (options->checkpoint_every > 0 && options->checkpoint_every / 2 < seconds)
        seconds = options->checkpoint_every / 2;
    if (options->time_limit > 0 && options->time_limit / 16 < seconds)
        seconds = options->time_limit / 16;
    return 1e9 * seconds;
}

/* The priorities of tasks. Within a level, a fraction between 0 and 1 is added. */
enum {
    FQF_PRIORITY_SPARE,  /* useful only to an idle worker */
    FQF_PRIORITY_STEP,   /* making steps ahead of their use */
    FQF_PRIORITY_PIECE,  /* finishing what has been split off */
    FQF_PRIORITY_RANGE,  /* looking for factors with the steps in hand */
    FQF_PRIORITY_URGENT, /* what other work waits for, or what may end it */
};

#endif
