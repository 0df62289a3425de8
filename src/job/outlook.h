/* What a running job can tell of itself, through the models that `plan` uses. */
#ifndef FQF_JOB_OUTLOOK_H
#define FQF_JOB_OUTLOOK_H

#include "job/coordinator.h"
#include "job/plan/time_left.h"
#include "job/progress.h"

/* In both, the coordinator is between two events. The result is read only for `verify`. */

fqf_outlook fqf_outlook_of(const fqf_job_model *model, const fqf_coordinator *coordinator,
                           const fqf_job_result *result);
/* Gives a notice if the job cannot use that many ranks. */
void fqf_notify_of_idle_ranks(const fqf_job_model *model, const fqf_coordinator *coordinator,
                              const fqf_job_result *result, int ranks);

#endif
