/* Running a task of any kind, for a worker's setup. */
#ifndef FQF_JOB_BODIES_H
#define FQF_JOB_BODIES_H

#include "job/tasks/kinds.h"

fqf_task_body fqf_run_task;

#endif
