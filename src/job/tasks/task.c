/* The arguments of a task, and the labels of its output. */
#include "job/tasks/task.h"

#include <assert.h>
#include <string.h>

fqf_task fqf_task_of(fqf_task_kind kind, const void *arguments, size_t size)
{
    fqf_task task = {.header = {.kind = kind}};
    fqf_task_set_arguments(&task, arguments, size);
    return task;
}

void fqf_task_set_arguments(fqf_task *task, const void *arguments, size_t size)
{
    assert(size <= sizeof task->header.arguments);
    if (size > 0)
        memcpy(task->header.arguments, arguments, size);
}

void fqf_task_arguments(const fqf_task *task, void *arguments, size_t size)
{
    memcpy(arguments, task->header.arguments, size);
}

void fqf_task_add_stored(const fqf_ring *ring, fqf_task *task, slong name)
{
    assert(name > 0);
    fqf_bundle_push(ring, &task->input);
    task->names = fqf_grow(ring->heap, task->names, (size_t)task->input.count, sizeof name);
    while (task->name_count < task->input.count)
        task->names[task->name_count++] = 0;
    task->names[task->name_count - 1] = name;
}

void fqf_task_clear(const fqf_ring *ring, fqf_task *task)
{
    fqf_bundle_clear(ring, &task->input);
    fqf_free(ring->heap, task->names);
    task->names = NULL;
    task->name_count = 0;
    fqf_free(ring->heap, task->labels);
    task->labels = NULL;
    task->label_bytes = 0;
}

void *fqf_task_make_labels(const fqf_ring *ring, fqf_task *task, slong count, size_t size)
{
    assert(!task->labels);
    task->label_bytes = (size_t)count * size;
    return task->labels = fqf_alloc(ring->heap, (size_t)count, size);
}

typedef struct {
    slong degree, multiplicity;
} factor_label;

void fqf_task_give_factors(const fqf_ring *ring, fqf_task *task, fqf_bundle *output,
                           fqf_factor_list *factors)
{
    assert(output->count == 0);
    factor_label *labels = fqf_task_make_labels(ring, task, factors->count, sizeof *labels);
    for (slong i = 0; i < factors->count; i++) {
        fqf_factor_entry *entry = factors->entries + i;
        labels[i] = (factor_label){.degree = entry->degree, .multiplicity = entry->multiplicity};
        fqf_bundle_take(ring, output, &entry->poly);
    }
    fqf_factors_clear(ring, factors);
}

fqf_factor_list fqf_task_take_factors(const fqf_ring *ring, const fqf_task *task,
                                      fqf_bundle *output)
{
    const factor_label *labels = task->labels;
    assert(task->label_bytes == (size_t)output->count * sizeof *labels);
    fqf_factor_list factors = {0};
    for (slong i = 0; i < output->count; i++)
        fqf_factors_take(ring, &factors, output->polys + i, labels[i].degree,
                         labels[i].multiplicity);
    return factors;
}
