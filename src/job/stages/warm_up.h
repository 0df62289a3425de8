/* Work for the workers that x^q leaves idle: they prepare the modulus, and fault in the pages that
 * the tables will take. Nothing depends on it. */
#ifndef FQF_JOB_STAGES_WARM_UP_H
#define FQF_JOB_STAGES_WARM_UP_H

#include "job/context.h"

/* Cancelling the owner's tasks ends it, and until then the modulus must last. */
void fqf_warm_up(fqf_context *context, const fqf_poly *modulus, void *owner);

#endif
