/* The tasks that warm a worker's heap up. */
#include "job/stages/warm_up.h"

#include "base/pages.h"
#include "job/tasks/worker.h"

typedef struct {
    size_t bytes;
} warm_up_arguments;

static bool is_interrupted(void *context)
{
    fqf_ring *ring = context;
    fqf_ring_poll(ring);
    return ring->interrupted;
}

void fqf_run_warm_up(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    (void)output;
    warm_up_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    fqf_heap_warm(worker->ring->heap, arguments.bytes, is_interrupted, worker->ring);
}

void fqf_warm_up(fqf_context *context, void *owner)
{
    const fqf_workforce *workforce = &context->resources.workforce;
    const warm_up_arguments arguments = {.bytes = context->resources.warm_bytes};
    for (int i = 1; i < workforce->workers && arguments.bytes >= FQF_HUGE_PAGE; i++) {
        fqf_task task = fqf_task_of(FQF_TASK_WARM_UP, &arguments, sizeof arguments);
        fqf_submit(context->scheduler, &task,
                   (fqf_submission){.owner = owner, .priority = FQF_PRIORITY_SPARE});
    }
}
