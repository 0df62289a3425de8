/* The arguments of a task. */
#include "job/tasks/task.h"

#include <assert.h>
#include <string.h>

fqf_task fqf_task_of(fqf_task_kind kind, const void *arguments, size_t size)
{
    fqf_task task = {.header = {.kind = kind}};
    assert(size <= sizeof task.header.arguments);
    if (size > 0)
        memcpy(task.header.arguments, arguments, size);
    return task;
}

void fqf_task_arguments(const fqf_task *task, void *arguments, size_t size)
{
    memcpy(arguments, task->header.arguments, size);
}
