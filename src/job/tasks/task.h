/* A task: a kind, some numbers and some polynomials. It carries its small inputs, and names those
 * that workers store. Any worker can take it, unless it reads a portion of the interval polynomial
 * that only some nodes hold. Its result is a bundle of polynomials, with any numbers in its
 * arguments and labels. */
#ifndef FQF_JOB_TASKS_TASK_H
#define FQF_JOB_TASKS_TASK_H

#include "factor/factors.h"
#include "job/tasks/kinds.h"
#include "job/tasks/layout.h"
#include "ring/bundle.h"

enum { FQF_TASK_ARGUMENT_WORDS = 40 };

/* Leave for a task to cut its tables across the workers. Only one task at a time runs with it. */
typedef struct {
    size_t bytes; /* on each node. 0: there is no leave */
    fqf_workforce workforce;
    double link_gbps;
} fqf_table_grant;

typedef struct {
    slong id;
    slong kind;
    fqf_table_grant grant;
    bool borrows; /* the views among its inputs last until it ends, so rank 0 need not copy them */
    slong arguments[FQF_TASK_ARGUMENT_WORDS]; /* the bytes of a struct that the kind defines */
} fqf_task_header;

typedef struct fqf_task {
    fqf_task_header header;
    fqf_bundle input;
    /* NULL, or for each input up to name_count the stored polynomial that the worker is to fetch in
     * its place, or 0. */
    slong *names;
    slong name_count;
    /* Once it has run: NULL, or an array of structs that the kind defines, which describe the many
     * parts of its output. */
    void *labels;
    size_t label_bytes;
} fqf_task;

/* A task without polynomials yet. arguments may be NULL if size is 0. */
fqf_task fqf_task_of(fqf_task_kind kind, const void *arguments, size_t size);
void fqf_task_arguments(const fqf_task *task, void *arguments, size_t size);
/* A body that does this gives the coordinator numbers with its result. */
void fqf_task_set_arguments(fqf_task *task, const void *arguments, size_t size);
/* Appends an input that a worker stores. It must stay there until the task ends or is cancelled. */
void fqf_task_add_stored(const fqf_ring *ring, fqf_task *task, slong name);
void fqf_task_clear(const fqf_ring *ring, fqf_task *task);

/* For a body: makes room for the labels, whose size is a multiple of a word's. */
void *fqf_task_make_labels(const fqf_ring *ring, fqf_task *task, slong count, size_t size);
/* For a body whose whole output is a list of factors. It leaves the list empty. */
void fqf_task_give_factors(const fqf_ring *ring, fqf_task *task, fqf_bundle *output,
                           fqf_factor_list *factors);
/* That list, for the one who gets the result. It takes the output's polynomials. */
fqf_factor_list fqf_task_take_factors(const fqf_ring *ring, const fqf_task *task,
                                      fqf_bundle *output);

#endif
