/* The tasks that warm a worker up. */
#include "job/stages/warm_up.h"

#include "job/tasks/worker.h"

/* Input: the modulus. The worker has claimed the task's pages already. */
void fqf_run_warm_up(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    (void)output;
    if (!worker->ring->interrupted)
        fqf_worker_prepare(worker, task->input.polys);
}

static void ignore(void *owner, const fqf_task *task, fqf_bundle *output)
{
    (void)owner, (void)task, (void)output;
}

void fqf_warm_up(fqf_context *context, const fqf_poly *modulus, void *owner)
{
    const fqf_resources *resources = &context->resources;
    const fqf_workforce *workforce = &resources->workforce;
    if (workforce->workers == 1 || resources->planned_bytes == 0)
        return;
    size_t share = resources->planned_bytes / (size_t)workforce->crew_size;
    for (int i = 0; i < workforce->crews * workforce->crew_size; i++) {
        fqf_task task = fqf_task_of(FQF_TASK_WARM_UP, NULL, 0);
        task.crew = 1 + i % workforce->crews;
        task.header.claim_offset = (size_t)(i / workforce->crews) * share;
        task.header.claim_bytes = share;
        fqf_bundle_lend(context->ring, &task.input, modulus, 0);
        fqf_submit(context->scheduler, &task,
                   (fqf_submission){owner, ignore, FQF_PRIORITY_SPARE, NULL});
    }
}
