/* The baby steps. Where powering is quicker than composing, they are made in segments: compositions
 * give the start of each, and the workers then power their way through them side by side. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_BABY_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_BABY_H

#include "job/plan/baby_plan.h"
#include "job/stages/distinct_degree/chain.h"

typedef struct {
    fqf_chain *steps;
    const fqf_poly *modulus;
    fqf_baby_plan plan;
    enum { FQF_BABY_HEAD, FQF_BABY_STARTS, FQF_BABY_REST } phase;
} fqf_baby_maker;

/* The chain is stopped, and has step 1. */
void fqf_baby_start(fqf_baby_maker *maker, fqf_chain *steps, const fqf_poly *modulus,
                    const fqf_baby_plan *plan);
/* Goes on towards step `last`, which the chain lacks. It is at most the plan's last. */
void fqf_baby_continue(fqf_baby_maker *maker, slong last);

#endif
