/* A chain of steps: which stride to use, and which steps to ask for. */
#include "job/stages/distinct_degree/chain.h"

enum { NOT_ASKED = -1 };

void fqf_chain_init(fqf_chain *chain, fqf_context *context, slong unit,
                    void (*advanced)(void *owner), void *owner)
{
    *chain = (fqf_chain){context, unit, advanced, owner, .known = 1};
    fqf_poly_set_monomial(context->ring, fqf_bundle_push(context->ring, &chain->steps, 0), 1);
}

void fqf_chain_clear(fqf_chain *chain)
{
    if (!chain->context)
        return;
    fqf_chain_stop(chain);
    fqf_bundle_clear(chain->context->ring, &chain->steps);
    *chain = (fqf_chain){0};
}

static void make_room(fqf_chain *chain, slong last)
{
    while (chain->steps.count <= last)
        fqf_bundle_push(chain->context->ring, &chain->steps, NOT_ASKED);
}

bool fqf_chain_has(const fqf_chain *chain, slong index)
{
    return index < chain->steps.count && chain->steps.tags[index] == 0;
}

static void count_known(fqf_chain *chain)
{
    while (fqf_chain_has(chain, chain->known))
        chain->known++;
}

void fqf_chain_put(fqf_chain *chain, slong index, const fqf_poly *step)
{
    if (fqf_chain_has(chain, index))
        return;
    make_room(chain, index);
    fqf_poly_set(chain->context->ring, chain->steps.polys + index, step);
    chain->steps.tags[index] = 0;
    count_known(chain);
}

void fqf_chain_start(fqf_chain *chain, const fqf_poly *modulus, const fqf_costs *costs,
                     const fqf_chain_plan *plan, size_t table_bytes)
{
    fqf_chain_stop(chain);
    chain->modulus = modulus;
    chain->costs = *costs;
    chain->plan = *plan;
    chain->table_bytes = table_bytes;
}

void fqf_chain_stop(fqf_chain *chain)
{
    fqf_cancel(chain->context->scheduler, chain);
    fqf_stride_stop(&chain->stride);
    fqf_bundle *steps = &chain->steps;
    for (slong i = steps->count - 1; i >= chain->known; i--) {
        if (steps->tags[i] == 0)
            continue;
        fqf_poly_clear(chain->context->ring, steps->polys + i);
        steps->tags[i] = NOT_ASKED;
        steps->count -= i + 1 == steps->count;
    }
    chain->modulus = NULL;
    chain->distance = chain->wanted = 0;
}

/* A round of seeding is short and shared by all workers, so other tasks wait for its end. */
static void set_stride(fqf_chain *chain, slong distance, slong end)
{
    fqf_context *context = chain->context;
    bool seeding = distance < chain->plan.stride.lanes;
    fqf_stride_stop(&chain->stride);
    chain->distance = distance;
    chain->first_step = chain->known;
    chain->stride = (fqf_stride){context, chain->modulus, .plan = chain->plan.stride};
    if (seeding)
        chain->stride.plan = fqf_plan_round(&chain->costs, &context->resources,
                                            end + 1 - chain->known, distance, chain->table_bytes);
    fqf_stride_start(&chain->stride, chain->steps.polys + distance, 0,
                     seeding ? FQF_PRIORITY_URGENT : 0);
}

static void step_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    (void)task;
    fqf_chain *chain = owner;
    fqf_bundle *steps = &chain->steps;
    for (slong i = 0; i < output->count; i++) {
        fqf_poly *step = steps->polys + output->tags[i];
        fqf_poly_add(chain->context->ring, step, step, output->polys + i);
        steps->tags[output->tags[i]]--;
    }
    slong before = chain->known;
    count_known(chain);
    if (chain->known > before)
        chain->advanced(chain->owner);
    else
        fqf_chain_want(chain, chain->wanted);
}

/* A chain that can keep all workers busy gives way to the tasks that use its steps, as those may
 * end it. Any other is what the workers wait for, and so is a table that they build together. */
static double priority_of(const fqf_chain *chain, slong index)
{
    int workers = chain->context->resources.workforce.workers;
    bool urgent = chain->plan.stride.lanes < workers ||
                  chain->distance < chain->plan.stride.lanes ||
                  (workers > 1 && index == chain->first_step);
    return (urgent ? FQF_PRIORITY_URGENT : FQF_PRIORITY_STEP) + 0.5 / (double)index;
}

static void ask(fqf_chain *chain, slong index)
{
    slong distance = chain->distance;
    fqf_step_run run = {index, distance, 1, index % distance,
                        chain->unit * chain->context->ring->field.k};
    for (slong next = index + distance;
         run.count < chain->stride.plan.run && next <= chain->wanted && !fqf_chain_has(chain, next);
         next += distance)
        run.count++;
    slong pieces =
        fqf_stride_submit(&chain->stride, chain->steps.polys + index - distance, run,
                          (fqf_submission){chain, step_finished, priority_of(chain, index), NULL});
    for (slong i = 0; i < run.count; i++)
        chain->steps.tags[index + i * distance] = pieces;
}

/* A lane may have gaps, from before the chain last stopped. Its crews take them one at a time. */
static bool is_ready(const fqf_chain *chain, slong index)
{
    slong distance = chain->distance;
    slong earliest = chain->stride.plan.hands ? chain->known : index;
    bool ready = chain->steps.tags[index] == NOT_ASKED && fqf_chain_has(chain, index - distance);
    for (slong i = index - distance; ready && i >= earliest; i -= distance)
        ready = fqf_chain_has(chain, i);
    return ready;
}

void fqf_chain_want(fqf_chain *chain, slong last)
{
    chain->wanted = fqf_max(chain->wanted, last);
    if (chain->known > chain->wanted)
        return;
    make_room(chain, chain->wanted);
    /* The longest of the planned strides whose own step is known, and the next one. */
    slong distance = chain->plan.stride.lanes;
    slong end = WORD_MAX;
    for (; distance >= chain->known; distance = fqf_ceil_div(end, chain->plan.radix))
        end = distance;
    if (distance != chain->distance)
        set_stride(chain, distance, end);
    for (slong i = chain->known; i <= fqf_min(end, chain->wanted); i++)
        if (is_ready(chain, i))
            ask(chain, i);
}
