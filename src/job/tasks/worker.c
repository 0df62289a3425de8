/* Running tasks. */
#include "job/tasks/worker.h"

#include <sys/mman.h>

#include "base/clock.h"
#include "base/pages.h"

enum { ADVICE_POPULATE = 23, ADVICE_COLLAPSE = 25 }; /* Linux 5.14's and 6.1's */

/* A shared window has small pages, which are slow to fault in and to read through. Asks for huge
 * ones in the task's share of it; that request needs a page to be there. Failing that, faults the
 * share in at once, as the slices of a table write very unequal parts of it. A refusal does no
 * harm.
 */
static void claim_pages(const fqf_worker *worker, const fqf_task_header *task)
{
    size_t skew = (uintptr_t)worker->tables % FQF_HUGE_PAGE;
    size_t end = task->claim_offset + task->claim_bytes;
    size_t at =
        (task->claim_offset + skew + FQF_HUGE_PAGE - 1) / FQF_HUGE_PAGE * FQF_HUGE_PAGE - skew;
    for (bool collapsing = true;
         at < end && at + FQF_HUGE_PAGE <= worker->shared_bytes && !worker->ring->interrupted;
         at += FQF_HUGE_PAGE) {
        char *page = worker->tables + at;
        collapsing = collapsing && madvise(page, 1, ADVICE_POPULATE) == 0 &&
                     madvise(page, FQF_HUGE_PAGE, ADVICE_COLLAPSE) == 0;
        if (!collapsing && madvise(page, FQF_HUGE_PAGE, ADVICE_POPULATE) != 0)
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

void fqf_worker_set_shares(fqf_worker *worker, const fqf_transport *transport, int shares)
{
    int own = worker->stats.threads;
    int threads = transport ? (int)fqf_min((slong)own * shares, transport->node_cores) : own;
    worker->ring->threads = (int)fqf_max(own, threads);
    worker->stats.most_threads = (int)fqf_max(worker->stats.most_threads, worker->ring->threads);
    if (threads > own || own > 1)
        fqf_team_place(fqf_heap_team(worker->ring->heap),
                       threads > own ? transport->lent_cores : NULL);
}

bool fqf_worker_run(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    fqf_task_kind kind = fqf_task_counted_as(task->header.kind);
    double start = fqf_clock();
    worker->ring->interrupted = false;
    claim_pages(worker, &task->header);
    fqf_task_body_of((fqf_task_kind)task->header.kind)(worker, task, output);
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

const fqf_modulus *fqf_worker_prepare(fqf_worker *worker, const fqf_poly *f)
{
    if (!fqf_poly_equal(worker->ring, &worker->modulus.f, f)) {
        fqf_modulus_clear(&worker->modulus);
        fqf_modulus_init(&worker->modulus, worker->ring, f);
    }
    return &worker->modulus;
}

const fqf_modulus *fqf_worker_modulus(fqf_worker *worker, fqf_task *task, slong first)
{
    fqf_poly *inputs = task->input.polys;
    fqf_worker_prepare(worker, inputs);
    for (slong i = first; i < task->input.count; i++)
        fqf_mod_reduce(&worker->modulus, inputs + i, inputs + i);
    return &worker->modulus;
}
