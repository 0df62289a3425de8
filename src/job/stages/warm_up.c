/* The tasks that warm a worker's heap up. */
#include "job/stages/warm_up.h"

#include "base/pages.h"
#include "job/tasks/worker.h"

typedef struct {
    size_t bytes;
} warm_up_arguments;

/* The heap keeps the pages for its next blocks. */
void fqf_run_warm_up(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    (void)output;
    warm_up_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    char *block = fqf_alloc(worker->ring->heap, arguments.bytes, 1);
    for (size_t at = 0; at < arguments.bytes && !worker->ring->interrupted; at += 4096) {
        ((volatile char *)block)[at] = 0;
        if (at % (4 * (size_t)FQF_HUGE_PAGE) == 0)
            fqf_ring_poll(worker->ring);
    }
    fqf_free(worker->ring->heap, block);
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
