/* The tasks that a stage has under way. */
#include "job/tasks/pending.h"

static void item_finished(void *owner, const fqf_task *ended, fqf_bundle *output)
{
    fqf_pending_task *item = owner;
    fqf_pending *pending = item->pending;
    fqf_ring *ring = pending->context->ring;
    fqf_pending_task **link = &pending->items;
    while (*link != item)
        link = &(*link)->next;
    *link = item->next;
    pending->count--;
    item->task.header = ended->header;
    item->task.labels = ended->labels;
    item->task.label_bytes = ended->label_bytes;
    pending->finished(pending->owner, &item->task, output);
    fqf_bundle_clear(ring, &item->task.input);
    fqf_free(ring->heap, item);
}

void fqf_pending_add(fqf_pending *pending, fqf_task *task, double priority)
{
    fqf_context *context = pending->context;
    fqf_pending_task *item = fqf_alloc(context->ring->heap, 1, sizeof *item);
    *item = (fqf_pending_task){
        .next = pending->items, .pending = pending, .task = {.header = task->header}};
    for (slong i = 0; i < task->input.count; i++) {
        fqf_poly_set_checksum(context->ring, task->input.polys + i);
        fqf_bundle_add(context->ring, &item->task.input, task->input.polys + i);
    }
    pending->items = item;
    pending->count++;
    fqf_submit(context->scheduler, task,
               (fqf_submission){.owner = item, .finished = item_finished, .priority = priority});
}

void fqf_pending_clear(fqf_pending *pending)
{
    while (pending->items) {
        fqf_pending_task *item = pending->items;
        pending->items = item->next;
        fqf_cancel(pending->context->scheduler, item);
        fqf_bundle_clear(pending->context->ring, &item->task.input);
        fqf_free(pending->context->ring->heap, item);
    }
    pending->count = 0;
}
