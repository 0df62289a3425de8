/* A task: a kind, some numbers and some polynomials. It carries its small inputs, and names those
 * that workers store. Any worker can take it, unless it reads a portion of the interval polynomial
 * that only some nodes hold. Its result is a bundle of polynomials. */
#ifndef FQF_JOB_TASKS_TASK_H
#define FQF_JOB_TASKS_TASK_H

#include "factor/bundle.h"
#include "job/tasks/kinds.h"

enum { FQF_TASK_ARGUMENT_WORDS = 40 };

typedef struct {
    slong id;
    slong kind;
    slong arguments[FQF_TASK_ARGUMENT_WORDS]; /* the bytes of a struct that the kind defines */
} fqf_task_header;

typedef struct fqf_task {
    fqf_task_header header;
    fqf_bundle input;
    /* NULL, or for each input up to name_count the stored polynomial that the worker is to fetch in
     * its place, or 0. */
    slong *names;
    slong name_count;
} fqf_task;

/* A task without polynomials yet. arguments may be NULL if size is 0. */
fqf_task fqf_task_of(fqf_task_kind kind, const void *arguments, size_t size);
void fqf_task_arguments(const fqf_task *task, void *arguments, size_t size);
/* A body that does this gives the coordinator numbers with its result. */
void fqf_task_set_arguments(fqf_task *task, const void *arguments, size_t size);
/* Appends an input that a worker stores. It must stay there until the task ends or is cancelled. */
void fqf_task_add_stored(const fqf_ring *ring, fqf_task *task, slong name);
void fqf_task_clear(const fqf_ring *ring, fqf_task *task);

#endif
