/* The tasks that a stage has under way, each kept whole until its result is here, so that a
 * checkpoint can record their inputs. */
#ifndef FQF_JOB_TASKS_PENDING_H
#define FQF_JOB_TASKS_PENDING_H

#include "job/context.h"

typedef struct fqf_pending_task {
    struct fqf_pending_task *next;
    struct fqf_pending *pending;
    fqf_task task;
} fqf_pending_task;

typedef struct fqf_pending {
    fqf_context *context;
    /* Gets a task, input included, that has ended. It may keep the polynomials of both,
     * and may cancel the others. */
    void (*finished)(void *owner, fqf_task *task, fqf_bundle *output);
    void *owner;
    fqf_pending_task *items; /* the newest first */
    slong count;
} fqf_pending;

/* Submits the task, and takes over its polynomials. */
void fqf_pending_add(fqf_pending *pending, fqf_task *task, double priority);
/* Cancels every task. More may be added afterwards. */
void fqf_pending_clear(fqf_pending *pending);

#endif
