/* The baby steps. Where powering is quicker than composing, they are made in segments: compositions
 * give the start of each, and the workers then power their way through them side by side. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_BABY_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_BABY_H

#include "job/stages/distinct_degree/chain.h"

typedef struct {
    fqf_chain *steps;
    const fqf_poly *modulus;
    fqf_costs costs;
    fqf_baby_plan plan;
    enum { FQF_BABY_HEAD, FQF_BABY_SEEDS, FQF_BABY_REST } stage;
    fqf_chain seeds;
} fqf_baby_maker;

/* The chain is stopped, and has step 1. Its owner hears of the steps as from the chain itself. */
void fqf_baby_start(fqf_baby_maker *maker, fqf_chain *steps, const fqf_poly *modulus,
                    const fqf_costs *costs, const fqf_baby_plan *plan);
/* Goes on towards the plan's last step, which the chain lacks. */
void fqf_baby_continue(fqf_baby_maker *maker);
/* Stops the chain too. A maker that is all zero has not started. */
void fqf_baby_stop(fqf_baby_maker *maker);

#endif
