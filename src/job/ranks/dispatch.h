/* The passage between the coordinator and the workers: parcels in, tasks out. */
#ifndef FQF_JOB_RANKS_DISPATCH_H
#define FQF_JOB_RANKS_DISPATCH_H

#include "job/coordinator.h"
#include "job/tasks/lending.h"

/* Acts on a RESULT or a STORED. Returns whether it has brought the job anything to save. */
bool fqf_dispatch_accept(fqf_context *context, fqf_parcel *parcel);
/* Tells workers of cancelled tasks, and gives idle ones their next. Those outside shared
 * compositions choose first. Otherwise rank 0 chooses last, since work done elsewhere is never held
 * up by coordinating. */
void fqf_dispatch_tasks(fqf_context *context, fqf_coordinator *coordinator, fqf_lending *lending);

#endif
