/* What a job has to work with. */
#ifndef FQF_JOB_PLAN_RESOURCES_H
#define FQF_JOB_PLAN_RESOURCES_H

#include "job/options.h"
#include "job/tasks/layout.h"

typedef struct {
    fqf_workforce workforce;
    double link_gbps;     /* 0: the default */
    size_t table_bytes;   /* a node's memory for its workers' slabs and its windows */
    size_t window_bytes;  /* the most of that in one window */
    size_t window_used;   /* what tables have touched of each, which stays in memory */
    size_t test_bytes;    /* the most of the slabs' room that is kept for the cofactor's test */
    size_t private_bytes; /* what a task may spend on a table, or on steps, of its own */
    size_t warm_bytes;    /* what a worker's heap is expected to reach in the search */
    int scanners;         /* the most workers that have room to scan for roots at once; 0: all */
    double time_limit;    /* of one run, in nanoseconds, or 0 */
    bool no_relations;    /* as in the options */
    bool pooled;          /* the workers are threads */
    bool lending;         /* tasks get the cores of idle workers */
    bool frugal;          /* there is no room for spare trials */
} fqf_resources;

/* Whether some nodes may hold only slabs, and the others only a window. */
static inline bool fqf_may_hold_tables_apart(const fqf_workforce *workforce)
{
    return workforce->largest_node == 1 && workforce->workers > 5;
}

/* The most of a node's memory for tables that a window may take: beside slabs, and at all. */

static inline size_t fqf_window_beside_slabs(size_t table_bytes)
{
    return table_bytes / 3 * 2;
}

static inline size_t fqf_largest_window(const fqf_workforce *workforce, size_t table_bytes)
{
    return fqf_may_hold_tables_apart(workforce) ? table_bytes
                                                : fqf_window_beside_slabs(table_bytes);
}

/* A node's memory for slabs, beside windows that hold that much. */
static inline size_t fqf_slab_room(const fqf_resources *resources, size_t window_bytes)
{
    const fqf_workforce *workforce = &resources->workforce;
    size_t windows =
        (size_t)fqf_ceil_div(workforce->largest_node, workforce->largest_domain) *
        (window_bytes > resources->window_used ? window_bytes : resources->window_used);
    return resources->table_bytes > windows ? resources->table_bytes - windows : 0;
}

/* How many steps of that degree one task may hold. */
static inline slong fqf_steps_a_task(const fqf_ring *ring, const fqf_resources *resources,
                                     slong degree)
{
    size_t step_bytes = fqf_ring_words(ring, degree) * sizeof(fqf_word);
    return fqf_max(8, (slong)(resources->private_bytes / step_bytes));
}

static const double fqf_usual_task_length = 2e9;

/* The work to put in one task where it can be cut, in nanoseconds. A stop loses the tasks under
 * way, so they are short beside the time between checkpoints. */
static inline double fqf_task_length(const fqf_job_options *options)
{
    double seconds = 1e-9 * fqf_usual_task_length;
    if (options->checkpoint_every > 0 && options->checkpoint_every / 2 < seconds)
        seconds = options->checkpoint_every / 2;
    if (options->time_limit > 0 && options->time_limit / 16 < seconds)
        seconds = options->time_limit / 16;
    return 1e9 * seconds;
}

#endif
