/* While x^q keeps a few workers busy, the others prepare its modulus, and get the memory for their
 * slabs from the system, which is slow to hand it out. */
#ifndef FQF_JOB_STAGES_WARM_UP_H
#define FQF_JOB_STAGES_WARM_UP_H

#include "job/stages/frobenius_power.h"

/* The tasks end with that stage, which has started. */
void fqf_warm_up(fqf_context *context, fqf_frobenius_power *stage);

#endif
