/* The baby steps: the first segment, the starts of the others, and the rest. */
#include "job/stages/distinct_degree/baby.h"

void fqf_baby_start(fqf_baby_maker *maker, fqf_chain *steps, const fqf_poly *modulus,
                    const fqf_baby_plan *plan)
{
    *maker = (fqf_baby_maker){.steps = steps,
                              .modulus = modulus,
                              .plan = *plan,
                              .phase = plan->segment ? FQF_BABY_HEAD : FQF_BABY_REST};
    fqf_chain_start(steps, modulus, &plan->head, 1);
}

static bool has_all_starts(const fqf_baby_maker *maker, slong last)
{
    slong start = maker->plan.segment;
    while (start <= last && fqf_chain_has(maker->steps, start))
        start += maker->plan.segment;
    return start > last;
}

void fqf_baby_continue(fqf_baby_maker *maker, slong last)
{
    const fqf_baby_plan *plan = &maker->plan;
    if (maker->phase == FQF_BABY_HEAD && maker->steps->known > plan->segment) {
        fqf_chain_start(maker->steps, maker->modulus, &plan->starts, plan->segment);
        maker->phase = FQF_BABY_STARTS;
    }
    if (maker->phase == FQF_BABY_STARTS && has_all_starts(maker, last)) {
        fqf_chain_start(maker->steps, maker->modulus, &(fqf_step_plan){.powering = true}, 1);
        maker->phase = FQF_BABY_REST;
    }
    fqf_chain_want(maker->steps, maker->phase == FQF_BABY_HEAD ? plan->segment : last);
}
