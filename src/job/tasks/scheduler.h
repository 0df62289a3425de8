/* The scheduler: tasks wait here for a worker, and results find their way back to who asked.
 *
 * It knows neither the mathematics nor MPI. Results may come in any order, after their task was
 * cancelled, or twice. A table is filled once in each domain of workers that share memory, when a
 * task first needs it there, by as many of those workers as are free. */
#ifndef FQF_JOB_TASKS_SCHEDULER_H
#define FQF_JOB_TASKS_SCHEDULER_H

#include "job/stats.h"
#include "job/tasks/task.h"

typedef struct fqf_scheduler fqf_scheduler;
typedef struct fqf_table fqf_table;

typedef struct {
    int ranks;
    const int *domain_of; /* for each rank, the lowest rank that shares its memory */
    int first_worker;     /* 1 if rank 0 only coordinates, else 0 */
} fqf_layout;

/* What the planner needs to know of a layout. */
typedef struct {
    int workers, domains, largest_domain;
    /* The domains that are nearly as large as that, numbered from 1, and the least of their sizes
     */
    int crews, crew_size;
} fqf_workforce;

typedef struct {
    void *owner;
    /* Gets the task's header and its output, and may keep the output's polynomials. */
    void (*finished)(void *owner, const fqf_task *task, fqf_bundle *output);
    double priority;  /* the highest goes first */
    fqf_table *table; /* NULL, or the table that the task reads */
} fqf_submission;

typedef struct {
    size_t offset, bytes; /* in each domain's memory; it waits for older tables in its way */
    slong slices;
    void *owner;
    fqf_task (*fill)(void *owner, slong slice, slong slices);
} fqf_table_request;

/* How a table is best run. {0} is the default. */
typedef struct {
    bool divisible; /* a domain with fewer workers than slices cuts it into one for each */
    /* If not 0: once the table is begun, and while it has tasks, those below this priority wait.
     * That is for short rounds that need every worker, where one long task would hold up all the
     * others. */
    double hold;
} fqf_table_hints;

fqf_workforce fqf_workforce_of(const fqf_layout *layout);

fqf_scheduler *fqf_scheduler_create(fqf_ring *ring, const fqf_layout *layout);
void fqf_scheduler_destroy(fqf_scheduler *scheduler);

/* For those who hand out work. */

/* Takes over the task's polynomials. Those that are views must last until it is handed out, or is
 * cancelled. */
void fqf_submit(fqf_scheduler *scheduler, fqf_task *task, fqf_submission submission);
/* Drops the owner's waiting tasks, and tells the workers on the others to stop. */
void fqf_cancel(fqf_scheduler *scheduler, const void *owner);
fqf_table *fqf_table_create(fqf_scheduler *scheduler, fqf_table_request request);
/* Before any task that reads the table is submitted. */
void fqf_table_hint(fqf_table *table, fqf_table_hints hints);
/* Cancels whatever still reads or fills the table, and sets *table, which may be NULL, to NULL. */
void fqf_table_release(fqf_scheduler *scheduler, fqf_table **table);

/* For those who run workers. */

/* Gives an idle rank its next task, whose polynomials are then the caller's. Views among them are
 * good until the next result is delivered. False if no task is ready, or if the rank is busy or
 * does not work. */
bool fqf_scheduler_next(fqf_scheduler *scheduler, int rank, fqf_task *task);
/* Frees the task's rank and delivers the output, which stays the caller's to clear. */
void fqf_scheduler_finish(fqf_scheduler *scheduler, slong id, fqf_bundle *output);
/* The id of the rank's task, the first time that this is asked after its cancelling; else 0. */
slong fqf_scheduler_take_cancelled(fqf_scheduler *scheduler, int rank);
bool fqf_scheduler_is_busy(const fqf_scheduler *scheduler, int rank);
/* The number of tasks that wait for a worker. */
slong fqf_scheduler_waiting(const fqf_scheduler *scheduler);
/* The most table memory in use at once, and the most domains that have filled one table. */
void fqf_scheduler_table_use(const fqf_scheduler *scheduler, uint64_t *bytes, int *copies);
/* Sets the timeline of a job that began at that reading of fqf_clock. The caller frees it. */
void fqf_scheduler_timeline(const fqf_scheduler *scheduler, double origin, fqf_job_stats *stats);

#endif
