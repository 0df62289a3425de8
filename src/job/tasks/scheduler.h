/* The scheduler: tasks wait here for a worker, and results find their way back to who asked.
 *
 * It knows neither the mathematics nor MPI. Results may come in any order, after their task was
 * cancelled, or twice. A task may read a table in its domain's window. That is filled in each
 * domain that holds it when a task first needs it, by as many workers there as are free. */
#ifndef FQF_JOB_TASKS_SCHEDULER_H
#define FQF_JOB_TASKS_SCHEDULER_H

#include "job/tasks/layout.h"
#include "job/tasks/task.h"

typedef struct fqf_scheduler fqf_scheduler;
typedef struct fqf_table fqf_table;

/* The priorities of tasks. Within a level, a fraction between 0 and 1 is added. */
enum {
    FQF_PRIORITY_SPARE,  /* useful only to an idle worker */
    FQF_PRIORITY_STEP,   /* making steps ahead of their use */
    FQF_PRIORITY_PIECE,  /* finishing what has been split off */
    FQF_PRIORITY_RANGE,  /* looking for factors with the steps in hand */
    FQF_PRIORITY_URGENT, /* what other work waits for, or what may end it */
};

typedef struct {
    void *owner;
    /* NULL, or gets the task, without its input, and the output, and may keep the output's
     * polynomials. */
    void (*finished)(void *owner, const fqf_task *task, fqf_bundle *output);
    double priority;     /* the highest goes first */
    fqf_table *table;    /* NULL, or the table that the task reads */
    bool for_evaluators; /* the workers for GCDs leave it to any others that are not owners */
} fqf_submission;

/* One of `portions` tables that the domains hold in turn, `copies` times. The lowest `spared`
 * domains with workers hold none. A window holds one table at a time. */
typedef struct {
    slong portion, portions, copies, spared;
    slong slices;
    void *owner;
    fqf_task (*fill)(void *owner, slong portion, slong slice);
} fqf_table_request;

fqf_scheduler *fqf_scheduler_create(fqf_ring *ring, const fqf_layout *layout);
void fqf_scheduler_destroy(fqf_scheduler *scheduler);

/* For those who hand out work. */

/* Takes over the task's inputs, and gives them checksums. Those that are views must last until it
 * is handed out, or is cancelled. */
void fqf_submit(fqf_scheduler *scheduler, fqf_task *task, fqf_submission submission);
/* Drops the owner's waiting tasks, and tells the workers on the others to stop. */
void fqf_cancel(fqf_scheduler *scheduler, const void *owner);
fqf_table *fqf_table_create(fqf_scheduler *scheduler, fqf_table_request request);
/* Cancels whatever still reads or fills the table. */
void fqf_table_release(fqf_scheduler *scheduler, fqf_table *table);

/* Counts a worker into, or with -1 out of, the dedicated owners of a table. It then takes only
 * those tasks that no other worker could. */
void fqf_scheduler_count_owner(fqf_scheduler *scheduler, int rank, int change);

/* For those who run workers. */

/* Gives an idle rank its next task, whose inputs are then the caller's. Views among them are good
 * until the next result is delivered. False if no task is ready, or if the rank is busy or does not
 * work. */
bool fqf_scheduler_next(fqf_scheduler *scheduler, int rank, fqf_task *task);
/* Frees the task's rank and delivers the task's header and labels, as the worker left them, and
 * the output. All stay the caller's to clear. */
void fqf_scheduler_finish(fqf_scheduler *scheduler, const fqf_task *ended, fqf_bundle *output);
/* The id of the rank's task, the first time that this is asked after its cancelling; else 0. */
slong fqf_scheduler_take_cancelled(fqf_scheduler *scheduler, int rank);
bool fqf_scheduler_is_owner(const fqf_scheduler *scheduler, int rank);
bool fqf_scheduler_is_busy(const fqf_scheduler *scheduler, int rank);
/* The number of tasks that wait for a worker. */
slong fqf_scheduler_waiting(const fqf_scheduler *scheduler);
/* The most domains that have filled one table. */
int fqf_scheduler_table_copies(const fqf_scheduler *scheduler);

#endif
