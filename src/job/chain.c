/* A chain of steps, and the tasks that fill its matrix and advance its lanes. */
#include "job/chain.h"

#include "job/worker.h"

enum { NOT_ASKED = -1 };

typedef struct {
    fqf_composition_shape shape;
    slong slice, slices;
} matrix_arguments;

typedef struct {
    fqf_composition_shape shape;
    slong powers; /* of p, in place of a composition, if not 0 */
    slong first, stride, count;
} step_arguments;

fqf_task fqf_matrix_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_poly *step,
                         fqf_composition_shape shape, slong slice, slong slices)
{
    matrix_arguments arguments = {shape, slice, slices};
    fqf_task task = fqf_task_of(FQF_TASK_MATRIX, &arguments, sizeof arguments);
    fqf_bundle_add(ring, &task.input, modulus, 0);
    fqf_bundle_add(ring, &task.input, step, 0);
    return task;
}

void fqf_run_matrix(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    (void)output;
    matrix_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    fqf_composition table = fqf_composition_view(fqf_worker_modulus(worker, task, 1),
                                                 arguments.shape, fqf_worker_table(worker, task));
    fqf_composition_fill(&table, task->input.polys + 1, arguments.slice, arguments.slices);
}

/* Input: the modulus, and a step or some of its blocks. Output: the next steps, tagged by index. */
void fqf_run_step(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    step_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const fqf_modulus *modulus = fqf_worker_modulus(worker, task, 1);
    fqf_poly *step = task->input.polys + 1;
    for (slong i = 0; i < arguments.count && !worker->ring->interrupted; i++) {
        if (arguments.powers) {
            fqf_mod_pow_characteristic(modulus, step, step, arguments.powers);
        } else {
            fqf_composition table =
                fqf_composition_view(modulus, arguments.shape, fqf_worker_table(worker, task));
            fqf_compose(&table, step, step, 1);
        }
        fqf_bundle_add(worker->ring, output, step, arguments.first + i * arguments.stride);
    }
}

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

void fqf_chain_append(fqf_chain *chain, const fqf_poly *step)
{
    fqf_bundle_add(chain->context->ring, &chain->steps, step, 0);
    chain->known++;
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
    fqf_table_release(chain->context->scheduler, &chain->table);
    while (chain->steps.count > chain->known)
        fqf_poly_clear(chain->context->ring, chain->steps.polys + --chain->steps.count);
    chain->modulus = NULL;
    chain->stride = chain->wanted = 0;
}

static fqf_task matrix_task(void *owner, slong slice, slong slices)
{
    const fqf_chain *chain = owner;
    return fqf_matrix_task(chain->context->ring, chain->modulus, chain->steps.polys + chain->stride,
                           chain->stride_plan.shape, slice, slices);
}

static void set_stride(fqf_chain *chain, slong stride)
{
    fqf_context *context = chain->context;
    fqf_table_release(context->scheduler, &chain->table);
    chain->stride = stride;
    chain->stride_plan =
        stride == chain->plan.lanes
            ? chain->plan.stride
            : fqf_plan_round(&chain->costs, &context->resources, stride, chain->table_bytes);
    const fqf_stride_plan *plan = &chain->stride_plan;
    if (plan->powering || context->whole_matrix)
        return;
    slong slices = fqf_min(context->resources.force.largest_domain,
                           fqf_ceil_div(plan->shape.rows + plan->shape.joins, 4));
    chain->table = fqf_table_create(
        context->scheduler, (fqf_table_request){0, plan->bytes, slices, chain, matrix_task});
    context->stats->matrix_rows = fqf_max(context->stats->matrix_rows, plan->shape.rows);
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
    while (chain->known < steps->count && steps->tags[chain->known] == 0)
        chain->known++;
    if (chain->known > before)
        chain->advanced(chain->owner);
    else
        fqf_chain_want(chain, chain->wanted);
}

/* Composition is linear, so the pieces are runs of blocks, and their images add up to the step. */
static void ask(fqf_chain *chain, slong index)
{
    fqf_ring *ring = chain->context->ring;
    const fqf_stride_plan *plan = &chain->stride_plan;
    fqf_poly *source = chain->steps.polys + index - chain->stride;
    slong blocks = plan->powering ? 1 : fqf_ceil_div(chain->costs.degree, plan->shape.rows);
    slong pieces = source->length < chain->modulus->length ? fqf_min(plan->pieces, blocks) : 1;
    step_arguments arguments = {plan->shape, plan->powering ? chain->unit * ring->field.k : 0,
                                index, chain->stride,
                                fqf_min(plan->run, (chain->wanted - index) / chain->stride + 1)};
    for (slong i = 0; i < arguments.count; i++)
        chain->steps.tags[index + i * chain->stride] = pieces;
    fqf_table *table = chain->table ? chain->table : chain->context->whole_matrix;
    for (slong piece = 0; piece < pieces; piece++) {
        fqf_task task = fqf_task_of(FQF_TASK_STEP, &arguments, sizeof arguments);
        fqf_bundle_add(ring, &task.input, chain->modulus, 0);
        fqf_poly *part = fqf_bundle_push(ring, &task.input, 0);
        slong from = blocks * piece / pieces * plan->shape.rows;
        slong end =
            piece + 1 < pieces ? blocks * (piece + 1) / pieces * plan->shape.rows : WORD_MAX;
        fqf_poly_slice(ring, part, source, from, end - from);
        fqf_poly_shift(ring, part, part, from);
        /* With several workers the chain is what they wait for, and it never runs far ahead. */
        double level =
            chain->context->resources.force.workers > 1 ? FQF_PRIORITY_URGENT : FQF_PRIORITY_STEP;
        fqf_submit(chain->context->scheduler, &task,
                   (fqf_submission){chain, step_finished, level + 0.5 / (double)index, table});
    }
}

void fqf_chain_want(fqf_chain *chain, slong last)
{
    chain->wanted = fqf_max(chain->wanted, last);
    if (chain->known > chain->wanted)
        return;
    while (chain->steps.count <= chain->wanted)
        fqf_bundle_push(chain->context->ring, &chain->steps, NOT_ASKED);
    slong stride = fqf_max(1, chain->stride);
    while (stride < chain->plan.lanes && chain->known > 2 * stride)
        stride *= 2;
    if (stride != chain->stride)
        set_stride(chain, stride);
    slong end = stride < chain->plan.lanes ? fqf_min(2 * stride, chain->wanted) : chain->wanted;
    const slong *lacking = chain->steps.tags;
    for (slong i = chain->known; i <= end; i++)
        if (lacking[i] == NOT_ASKED && lacking[i - stride] == 0)
            ask(chain, i);
}
