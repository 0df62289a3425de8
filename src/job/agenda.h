/* The tasks that a stage has under way, each kept whole until its result is here, so that a
 * checkpoint can record their inputs. */
#ifndef FQF_JOB_AGENDA_H
#define FQF_JOB_AGENDA_H

#include "job/context.h"

typedef struct fqf_agenda_item {
    struct fqf_agenda_item *next;
    struct fqf_agenda *agenda;
    fqf_task task;
    double priority;
    bool reads_table; /* the context's whole matrix */
} fqf_agenda_item;

typedef struct fqf_agenda {
    fqf_context *context;
    /* Gets a task, input included, that has left the agenda. It may keep the polynomials of both,
     * and may clear the agenda. */
    void (*finished)(void *owner, fqf_task *task, fqf_bundle *output);
    void *owner;
    fqf_agenda_item *items; /* the newest first */
    slong count;
} fqf_agenda;

/* Submits the task, and takes over its polynomials. */
void fqf_agenda_add(fqf_agenda *agenda, fqf_task *task, double priority, bool reads_table);
/* Cancels every task. The agenda stays usable. */
void fqf_agenda_clear(fqf_agenda *agenda);

#endif
