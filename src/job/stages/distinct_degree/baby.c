/* The baby steps: the first segment, the seeds of the others, and the rest. */
#include "job/stages/distinct_degree/baby.h"

static void start_chain(const fqf_baby_maker *maker, fqf_chain *chain, const fqf_chain_plan *plan)
{
    fqf_chain_start(chain, maker->modulus, &maker->costs, plan,
                    chain->context->resources.table_bytes);
}

void fqf_baby_start(fqf_baby_maker *maker, fqf_chain *steps, const fqf_poly *modulus,
                    const fqf_costs *costs, const fqf_baby_plan *plan)
{
    *maker = (fqf_baby_maker){steps, modulus, *costs, *plan,
                              .stage = plan->segment ? FQF_BABY_HEAD : FQF_BABY_REST};
    start_chain(maker, steps, &plan->head);
}

static void seeds_advanced(void *owner)
{
    fqf_baby_maker *maker = owner;
    for (slong i = 1; i < maker->seeds.known; i++)
        fqf_chain_put(maker->steps, i * maker->plan.segment, maker->seeds.steps.polys + i);
    maker->steps->advanced(maker->steps->owner);
}

/* A resumed chain may have some of the seeds. */
static void start_seeds(fqf_baby_maker *maker)
{
    fqf_chain *steps = maker->steps;
    slong segment = maker->plan.segment;
    fqf_chain_stop(steps);
    fqf_chain_init(&maker->seeds, steps->context, segment, seeds_advanced, maker);
    for (slong i = 1; fqf_chain_has(steps, i * segment); i++)
        fqf_chain_put(&maker->seeds, i, steps->steps.polys + i * segment);
    start_chain(maker, &maker->seeds, &maker->plan.seeds);
    maker->stage = FQF_BABY_SEEDS;
}

void fqf_baby_continue(fqf_baby_maker *maker)
{
    const fqf_baby_plan *plan = &maker->plan;
    if (maker->stage == FQF_BABY_HEAD && maker->steps->known > plan->segment)
        start_seeds(maker);
    if (maker->stage == FQF_BABY_SEEDS && maker->seeds.known * plan->segment > plan->steps) {
        fqf_chain_clear(&maker->seeds);
        start_chain(maker, maker->steps,
                    &(fqf_chain_plan){.stride = fqf_plan_powering(&maker->costs, 1)});
        maker->stage = FQF_BABY_REST;
    }
    if (maker->stage == FQF_BABY_SEEDS)
        fqf_chain_want(&maker->seeds, plan->steps / plan->segment);
    else
        fqf_chain_want(maker->steps, maker->stage == FQF_BABY_HEAD ? plan->segment : plan->steps);
}

void fqf_baby_stop(fqf_baby_maker *maker)
{
    if (!maker->steps)
        return;
    fqf_chain_clear(&maker->seeds);
    fqf_chain_stop(maker->steps);
    maker->steps = NULL;
}
