/* A task: a kind, some numbers and some polynomials. It carries all that it needs but a shared
 * table, so any worker can take it, unless it works in that table with others. Its result is a
 * bundle of polynomials. */
#ifndef FQF_JOB_TASKS_TASK_H
#define FQF_JOB_TASKS_TASK_H

#include "factor/bundle.h"
#include "job/tasks/kinds.h"

enum { FQF_TASK_ARGUMENT_WORDS = 12 };

typedef struct {
    slong id;
    slong kind;
    size_t table_offset; /* of the table that it uses or fills, in the domain's memory */
    size_t claim_offset, claim_bytes; /* of a task that fills: its share of the table's pages */
    slong arguments[FQF_TASK_ARGUMENT_WORDS]; /* the bytes of a struct that the kind defines */
} fqf_task_header;

typedef struct fqf_task {
    fqf_task_header header;
    fqf_bundle input;
    int crew; /* 0: any worker may take it. Else only one in the domain of that crew */
} fqf_task;

/* A task without polynomials yet. arguments may be NULL if size is 0. */
fqf_task fqf_task_of(fqf_task_kind kind, const void *arguments, size_t size);
void fqf_task_arguments(const fqf_task *task, void *arguments, size_t size);

#endif
