/* The tasks that warm a worker up. */
#include "job/stages/warm_up.h"

#include "base/pages.h"
#include "job/tasks/worker.h"
#include "ring/montgomery.h"

typedef struct {
    size_t bytes;
    bool composes;
} warm_up_arguments;

static bool is_interrupted(void *context)
{
    fqf_ring *ring = context;
    fqf_ring_poll(ring);
    return ring->interrupted;
}

/* Input: the modulus. A search takes about as many products as its degree. */
void fqf_run_warm_up(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    (void)output;
    warm_up_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    fqf_ring *ring = worker->ring;
    const fqf_poly *f = task->input.polys;
    if (arguments.composes && !worker->composer.parts)
        fqf_montgomery_prepare(fqf_composer_modulus(&worker->composer, f), f->length);
    if (!is_interrupted(ring))
        fqf_montgomery_prepare(fqf_worker_modulus(worker, task, 1), f->length);
    fqf_heap_warm(ring->heap, arguments.bytes, is_interrupted, ring);
}

void fqf_warm_up(fqf_context *context, fqf_frobenius_power *stage)
{
    const fqf_workforce *workforce = &context->resources.workforce;
    const warm_up_arguments arguments = {.bytes = context->resources.warm_bytes,
                                         .composes = context->options->ddf != FQF_DDF_POWER};
    for (int i = 1; i < workforce->workers && arguments.bytes >= FQF_HUGE_PAGE; i++) {
        fqf_task task = fqf_task_of(FQF_TASK_WARM_UP, &arguments, sizeof arguments);
        fqf_bundle_lend(context->ring, &task.input, &stage->modulus);
        fqf_submit(context->scheduler, &task,
                   (fqf_submission){.owner = stage, .priority = FQF_PRIORITY_SPARE});
    }
}
