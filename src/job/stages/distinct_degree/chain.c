/* A chain of steps: which to ask for, and the task that makes them by powering. */
#include "job/stages/distinct_degree/chain.h"

#include <assert.h>

#include "job/tasks/worker.h"
#include "ring/power.h"

typedef struct {
    slong powers; /* of p in one step */
    slong first_name, count;
} step_arguments;

/* Input: the modulus and a step. The next steps are stored. */
void fqf_run_step(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    (void)output;
    step_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const fqf_modulus *modulus = fqf_worker_modulus(worker, task, 1);
    fqf_poly *step = task->input.polys + 1;
    for (slong i = 0; i < arguments.count && !worker->ring->interrupted; i++) {
        fqf_mod_pow_characteristic(modulus, step, step, arguments.powers);
        fqf_worker_store(worker, arguments.first_name + i, step);
    }
}

void fqf_chain_init(fqf_chain *chain, fqf_context *context, slong unit,
                    void (*advanced)(void *owner), void *owner)
{
    *chain = (fqf_chain){
        .context = context, .unit = unit, .advanced = advanced, .owner = owner, .known = 1};
}

void fqf_chain_clear(fqf_chain *chain)
{
    if (!chain->context)
        return;
    fqf_chain_stop(chain);
    for (slong i = 0; i < chain->count; i++)
        fqf_directory_forget(&chain->context->directory, chain->steps + i);
    fqf_free(chain->context->ring->heap, chain->steps);
    fqf_free(chain->context->ring->heap, chain->awaited);
    *chain = (fqf_chain){0};
}

static void make_room(fqf_chain *chain, slong last)
{
    if (last < chain->count)
        return;
    fqf_heap *heap = chain->context->ring->heap;
    chain->steps = fqf_grow(heap, chain->steps, (size_t)last + 1, sizeof *chain->steps);
    chain->awaited = fqf_grow(heap, chain->awaited, (size_t)last + 1, sizeof *chain->awaited);
    for (; chain->count <= last; chain->count++) {
        chain->steps[chain->count] = (fqf_stored){0};
        chain->awaited[chain->count] = 0;
    }
}

bool fqf_chain_has(const fqf_chain *chain, slong index)
{
    return index < chain->known || (index < chain->count && chain->steps[index].name);
}

void fqf_chain_put(fqf_chain *chain, slong index, fqf_stored step)
{
    make_room(chain, index);
    assert(!chain->steps[index].name);
    chain->steps[index] = step;
    chain->awaited[index] = 0;
    while (fqf_chain_has(chain, chain->known))
        chain->known++;
}

void fqf_chain_start(fqf_chain *chain, const fqf_poly *modulus, const fqf_step_plan *plan,
                     slong stride)
{
    assert(fqf_chain_has(chain, stride));
    fqf_chain_stop(chain);
    chain->modulus = modulus;
    chain->plan = *plan;
    chain->stride = stride;
}

void fqf_chain_stop(fqf_chain *chain)
{
    fqf_cancel(chain->context->scheduler, chain);
    fqf_directory_cancel(&chain->context->directory, chain);
    fqf_frobenius_matrix_drop(&chain->matrix);
    for (slong i = chain->known; i < chain->count; i++)
        chain->awaited[i] = 0;
    chain->modulus = NULL;
}

static void step_stored(void *owner, fqf_stored step)
{
    fqf_chain *chain = owner;
    slong index = chain->known;
    while (chain->awaited[index] != step.name)
        index++;
    fqf_chain_put(chain, index, step);
    fqf_frobenius_matrix_note_result(&chain->matrix);
    chain->advanced(chain->owner);
}

static slong step_powers(const fqf_chain *chain)
{
    return chain->stride * chain->unit * chain->context->ring->field.k;
}

static slong submit_powering(fqf_chain *chain, slong source, slong count)
{
    fqf_context *context = chain->context;
    const step_arguments arguments = {.powers = step_powers(chain),
                                      .first_name = fqf_directory_names(&context->directory, count),
                                      .count = count};
    fqf_directory_expect(&context->directory, arguments.first_name, count,
                         (fqf_listener){chain, step_stored});
    fqf_task task = fqf_task_of(FQF_TASK_STEP, &arguments, sizeof arguments);
    fqf_bundle_lend(context->ring, &task.input, chain->modulus);
    fqf_task_add_stored(context->ring, &task, source);
    /* One worker's chain gives way to the tasks that use its steps, as those may end it. */
    double priority =
        context->resources.workforce.workers > 1 ? FQF_PRIORITY_URGENT : FQF_PRIORITY_STEP;
    fqf_submit(context->scheduler, &task, (fqf_submission){.owner = chain, .priority = priority});
    return arguments.first_name;
}

static slong order_compositions(fqf_chain *chain, slong source, slong count)
{
    const fqf_matrix_order order = {.cut = chain->plan.cut,
                                    .base = chain->steps[chain->stride].name,
                                    .powers = chain->plan.else_powering ? step_powers(chain) : 0};
    if (!chain->matrix.context)
        chain->matrix = fqf_frobenius_matrix_order(chain->context, chain->modulus, order);
    return fqf_frobenius_matrix_run(&chain->matrix, source, count,
                                    (fqf_listener){chain, step_stored});
}

static bool is_missing(const fqf_chain *chain, slong index)
{
    return !fqf_chain_has(chain, index) && !chain->awaited[index];
}

/* A task's steps are stored as they come, so a long one loses nothing to a stop. */
void fqf_chain_want(fqf_chain *chain, slong last)
{
    const slong stride = chain->stride;
    make_room(chain, last);
    for (slong i = fqf_round_up(chain->known, stride); i <= last; i += stride) {
        slong source = chain->steps[i - stride].name;
        if (!source && !chain->plan.powering)
            source = chain->awaited[i - stride];
        if (!source || !is_missing(chain, i))
            continue;
        slong count = 1;
        while (i + count * stride <= last && is_missing(chain, i + count * stride))
            count++;
        slong name =
            (chain->plan.powering ? submit_powering : order_compositions)(chain, source, count);
        for (slong j = 0; j < count; j++)
            chain->awaited[i + j * stride] = name + j;
    }
}
