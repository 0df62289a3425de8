/* A worker: it runs one task at a time, and remembers nothing but its last prepared modulus. */
#ifndef FQF_JOB_TASKS_WORKER_H
#define FQF_JOB_TASKS_WORKER_H

#include "factor/costs.h"
#include "job/ranks/transport.h"
#include "job/stats.h"
#include "job/tasks/task.h"

typedef struct fqf_worker {
    fqf_ring *ring;
    char *tables;         /* its domain's memory */
    size_t shared_bytes;  /* its size if it is a window shared with other processes, else 0 */
    size_t private_bytes; /* for a table of its own */
    fqf_modulus modulus;
    fqf_rank_stats stats;
} fqf_worker;

/* With a ring of its own, so that the coordinator can compute while the worker is polled. */
void fqf_worker_init(fqf_worker *worker, fqf_heap *heap, const fqf_field *field,
                     const fqf_kernels *kernels, void *tables, size_t private_bytes);
void fqf_worker_clear(fqf_worker *worker);

/* Sets the threads in its products: stats.threads for each share, as far as the transport, which
 * may be NULL, has cores. A poll may call this. */
void fqf_worker_set_shares(fqf_worker *worker, const fqf_transport *transport, int shares);

/* Returns false if a poll interrupted the task; the output is then empty. */
bool fqf_worker_run(fqf_worker *worker, fqf_task *task, fqf_bundle *output);

/* For the bodies of tasks: f, prepared. */
const fqf_modulus *fqf_worker_prepare(fqf_worker *worker, const fqf_poly *f);
/* The prepared first input, by which the inputs from `first` on are
 * reduced. They may come modulo any multiple of it. */
const fqf_modulus *fqf_worker_modulus(fqf_worker *worker, fqf_task *task, slong first);

static inline void *fqf_worker_table(const fqf_worker *worker, const fqf_task *task)
{
    return worker->tables + task->header.table_offset;
}

#endif
