/* Giving a task leave to cut its tables across the workers. */
#ifndef FQF_JOB_STAGES_GRANTS_H
#define FQF_JOB_STAGES_GRANTS_H

#include "job/context.h"

/* As fqf_task_grant, but there is none while a search has its tables. */
fqf_table_grant fqf_grant_for(const fqf_context *context, slong degree);

#endif
