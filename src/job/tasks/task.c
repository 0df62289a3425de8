/* The arguments of a task. */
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
    fqf_bundle_push(ring, &task->input, 0);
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
}
