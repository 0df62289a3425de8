/* The tasks that fill a step's table, and those that make steps. */
#include "job/stages/distinct_degree/stride.h"

#include "job/tasks/worker.h"
#include "ring/power.h"

enum { LEAST_SLICE = 4 }; /* rows and joins */

typedef struct {
    fqf_composition_shape shape;
    slong slice, slices;
} matrix_arguments;

typedef struct {
    fqf_composition_shape shape;
    fqf_step_run run;
    slong shift; /* the power of x at which the input begins */
} step_arguments;

fqf_task fqf_matrix_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_poly *step,
                         fqf_composition_shape shape, slong slice, slong slices)
{
    matrix_arguments arguments = {shape, slice, slices};
    fqf_task task = fqf_task_of(FQF_TASK_MATRIX, &arguments, sizeof arguments);
    fqf_bundle_lend(ring, &task.input, modulus, 0);
    fqf_bundle_lend(ring, &task.input, step, 0);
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

/* Input: the modulus, and a step or some of its blocks. Output: the next steps, tagged. */
void fqf_run_step(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    step_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const fqf_step_run *run = &arguments.run;
    const fqf_modulus *modulus = fqf_worker_modulus(worker, task, 1);
    fqf_poly *step = task->input.polys + 1;
    fqf_poly_shift(worker->ring, step, step, arguments.shift);
    for (slong i = 0; i < run->count && !worker->ring->interrupted; i++) {
        if (run->powers) {
            fqf_mod_pow_characteristic(modulus, step, step, run->powers);
        } else {
            fqf_composition table =
                fqf_composition_view(modulus, arguments.shape, fqf_worker_table(worker, task));
            fqf_compose(&table, step, step, 1);
        }
        fqf_bundle_add(worker->ring, output, step, run->first + i * run->distance);
    }
}

static fqf_task slice_task(void *owner, slong slice, slong slices)
{
    const fqf_stride *stride = owner;
    return fqf_matrix_task(stride->context->ring, stride->modulus, &stride->step,
                           stride->plan.shape, slice, slices);
}

void fqf_stride_start(fqf_stride *stride, const fqf_poly *step, size_t offset, double hold)
{
    fqf_context *context = stride->context;
    const fqf_stride_plan *plan = &stride->plan;
    if (plan->powering || context->whole_matrix)
        return;
    fqf_poly_set(context->ring, &stride->step, step);
    slong slices = fqf_ceil_div(plan->shape.rows + plan->shape.joins, LEAST_SLICE);
    stride->table = fqf_table_create(
        context->scheduler, (fqf_table_request){offset, plan->bytes, slices, stride, slice_task});
    fqf_table_hint(stride->table, (fqf_table_hints){.divisible = true, .hold = hold});
    if (plan->hands)
        stride->crews = fqf_alloc(context->ring->heap, (size_t)(plan->lanes * plan->pieces),
                                  sizeof *stride->crews);
    context->stats->matrix_rows = fqf_max(context->stats->matrix_rows, plan->shape.rows);
}

void fqf_stride_stop(fqf_stride *stride)
{
    if (!stride->context)
        return;
    fqf_table_release(stride->context->scheduler, &stride->table);
    fqf_poly_clear(stride->context->ring, &stride->step);
    fqf_free(stride->context->ring->heap, stride->crews);
    *stride = (fqf_stride){0};
}

/* The pieces of all lanes go to the domains in turn, and each has a bench of its own there. */
static void start_crew(const fqf_stride *stride, slong index, fqf_range blocks,
                       const fqf_poly *source, slong tag, fqf_submission submission)
{
    fqf_context *context = stride->context;
    const fqf_stride_plan *plan = &stride->plan;
    slong crews = context->resources.workforce.crews;
    size_t bench = plan->bytes - (size_t)(1 + index / crews) * plan->bench_bytes;
    fqf_crew_order order = {
        fqf_poly_degree(stride->modulus), plan->shape, blocks, plan->hands, bench, tag};
    fqf_crew *crew = stride->crews + index;
    *crew =
        (fqf_crew){context->scheduler, order, (int)(index % crews) + 1, .submission = submission};
    fqf_crew_start(crew, context->ring, stride->modulus, source);
}

/* Composition is linear, so the pieces are runs of blocks. */
slong fqf_stride_submit(const fqf_stride *stride, const fqf_poly *source, fqf_step_run run,
                        fqf_submission submission)
{
    fqf_context *context = stride->context;
    const fqf_stride_plan *plan = &stride->plan;
    slong rows = plan->shape.rows;
    slong blocks = plan->powering ? 1 : fqf_ceil_div(fqf_poly_degree(stride->modulus), rows);
    /* A crew reduces its source before it cuts it. */
    bool whole = !plan->hands && (run.count > 1 || source->length >= stride->modulus->length);
    slong pieces = whole ? 1 : fqf_min(plan->pieces, blocks);
    run.powers = plan->powering ? run.powers : 0;
    submission.table = stride->table ? stride->table : context->whole_matrix;
    for (slong piece = 0; piece < pieces; piece++) {
        fqf_range own = {blocks * piece / pieces, blocks * (piece + 1) / pieces};
        if (plan->hands) {
            start_crew(stride, run.lane * plan->pieces + piece, own, source, run.first, submission);
            continue;
        }
        step_arguments arguments = {plan->shape, run, own.first * rows};
        slong end = piece + 1 < pieces ? own.end * rows : WORD_MAX;
        fqf_task task = fqf_task_of(FQF_TASK_STEP, &arguments, sizeof arguments);
        fqf_bundle_lend(context->ring, &task.input, stride->modulus, 0);
        fqf_poly_slice(context->ring, fqf_bundle_push(context->ring, &task.input, 0), source,
                       arguments.shift, end - arguments.shift);
        fqf_submit(context->scheduler, &task, submission);
    }
    return pieces;
}
