/* While x^q keeps a few workers busy, the others get the memory for their slabs from the system,
 * which is slow to hand it out. */
#ifndef FQF_JOB_STAGES_WARM_UP_H
#define FQF_JOB_STAGES_WARM_UP_H

#include "job/context.h"

/* The owner cancels the tasks once there is other work. */
void fqf_warm_up(fqf_context *context, void *owner);

#endif
