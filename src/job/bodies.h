/* The body of each kind of task, for a worker's setup. */
#ifndef FQF_JOB_BODIES_H
#define FQF_JOB_BODIES_H

#include "job/tasks/kinds.h"

extern fqf_task_body *const fqf_task_bodies[FQF_TASK_KINDS];

#endif
