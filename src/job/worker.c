/* Running tasks. */
#include "job/worker.h"

#include <sys/mman.h>

#include "base/clock.h"

enum { HUGE_PAGE = 2 << 20, ADVICE_COLLAPSE = 25 /* Linux 6.1's MADV_COLLAPSE */ };

/* A shared window has small pages, which are slow to fault in and to read through. Asks for huge
 * ones in the task's share of it; a refusal does no harm. The request needs a page to be there. */
static void claim_pages(const fqf_worker *worker, const fqf_task_header *task)
{
    size_t skew = (uintptr_t)worker->tables % HUGE_PAGE;
    size_t end = task->claim_offset + task->claim_bytes;
    size_t at = (task->claim_offset + skew + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE - skew;
    for (; at < end && at + HUGE_PAGE <= worker->shared_bytes; at += HUGE_PAGE) {
        (void)*(volatile char *)(worker->tables + at);
        if (madvise(worker->tables + at, HUGE_PAGE, ADVICE_COLLAPSE) != 0)
            return;
        fqf_ring_poll(worker->ring);
    }
}

void fqf_worker_init(fqf_worker *worker, fqf_heap *heap, const fqf_field *field,
                     const fqf_kernels *kernels, void *tables, size_t private_bytes)
{
    *worker = (fqf_worker){.tables = tables, .private_bytes = private_bytes};
    worker->ring = fqf_ring_create(heap, field, kernels);
}

void fqf_worker_clear(fqf_worker *worker)
{
    fqf_modulus_clear(&worker->modulus);
    fqf_ring_destroy(worker->ring);
    worker->ring = NULL;
}

bool fqf_worker_run(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    fqf_task_kind kind = (fqf_task_kind)task->header.kind;
    double start = fqf_clock();
    worker->ring->interrupted = false;
    claim_pages(worker, &task->header);
    fqf_task_body_of(kind)(worker, task, output);
    double seconds = fqf_clock() - start;
    worker->stats.busy_seconds += seconds;
    worker->stats.task_seconds[kind] += seconds;
    if (worker->ring->interrupted) {
        worker->stats.cancelled++;
        fqf_bundle_clear(worker->ring, output);
        return false;
    }
    worker->stats.tasks[kind]++;
    return true;
}

const fqf_modulus *fqf_worker_modulus(fqf_worker *worker, fqf_task *task, slong first)
{
    fqf_poly *inputs = task->input.polys;
    if (!fqf_poly_equal(worker->ring, &worker->modulus.f, inputs)) {
        fqf_modulus_clear(&worker->modulus);
        fqf_modulus_init(&worker->modulus, worker->ring, inputs);
    }
    for (slong i = first; i < task->input.count; i++)
        fqf_mod_reduce(&worker->modulus, inputs + i, inputs + i);
    return &worker->modulus;
}
