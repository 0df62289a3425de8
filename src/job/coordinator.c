/* The order of the stages. Square-free parts go through the distinct-degree stage one at a time,
 * as that owns the shared tables, while trials split what it has found. */
#include "job/coordinator.h"

#include "factor/frobenius.h"
#include "factor/squarefree.h"
#include "job/distinct.h"
#include "job/equal.h"
#include "job/first_step.h"
#include "job/result.h"
#include "job/worker.h"

struct fqf_coordinator {
    fqf_context *context;
    const fqf_poly *input;
    fqf_job_result *result;
    fqf_poly monic;
    bool decomposed;
    fqf_bundle parts; /* still to be factored, tagged by multiplicity; the last is in hand */
    fqf_first_step first_step;
    fqf_distinct distinct;
    fqf_equal equal;
    fqf_factor_list beyond; /* what max_degree leaves unfactored */
    bool done;
};

static void hand_over_parts(fqf_ring *ring, fqf_bundle *output, fqf_factor_list *parts)
{
    for (slong i = 0; i < parts->count; i++)
        fqf_bundle_take(ring, output, &parts->entries[i].poly, parts->entries[i].multiplicity);
    fqf_factors_clear(ring, parts);
}

/* Input: f. Output: its square-free parts, tagged by multiplicity. */
void fqf_run_squarefree(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    fqf_factor_list parts = {0};
    fqf_squarefree(worker->ring, &parts, task->input.polys);
    hand_over_parts(worker->ring, output, &parts);
}

/* Input: f and x^q. Output: the products of f's linear factors, tagged by multiplicity. */
void fqf_run_roots(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    fqf_ring *ring = worker->ring;
    const fqf_poly *f = task->input.polys;
    fqf_poly linear = {0};
    fqf_factor_list parts = {0};
    fqf_modulus_clear(&worker->modulus);
    fqf_poly_set_monomial(ring, &linear, 1);
    fqf_poly_sub(ring, &linear, f + 1, &linear);
    fqf_poly_gcd(ring, &linear, f, &linear);
    fqf_squarefree_within(ring, &parts, f, &linear);
    hand_over_parts(ring, output, &parts);
    fqf_poly_clear(ring, &linear);
}

static fqf_command command_of(const fqf_coordinator *coordinator)
{
    return coordinator->context->options->command;
}

static void check_done(void *owner)
{
    fqf_coordinator *coordinator = owner;
    if (coordinator->context->options->one_root && coordinator->result->factors.count > 0)
        fqf_equal_clear(&coordinator->equal);
    coordinator->done = coordinator->decomposed && coordinator->parts.count == 0 &&
                        coordinator->equal.degree_left == 0;
}

static void piece_found(void *owner, fqf_poly *product, slong degree)
{
    fqf_coordinator *coordinator = owner;
    fqf_ring *ring = coordinator->context->ring;
    slong multiplicity = coordinator->parts.tags[coordinator->parts.count - 1];
    fqf_factor_entry entry = {*product, degree, multiplicity};
    *product = (fqf_poly){0};
    if (degree == 0 && command_of(coordinator) != FQF_COMMAND_SQUAREFREE)
        fqf_factors_take(ring, &coordinator->beyond, &entry.poly, 0, multiplicity);
    else if (command_of(coordinator) == FQF_COMMAND_FACTOR ||
             command_of(coordinator) == FQF_COMMAND_ROOTS)
        fqf_equal_add(&coordinator->equal, &entry, &coordinator->first_step.value);
    else
        fqf_factors_take(ring, &coordinator->result->factors, &entry.poly, degree, multiplicity);
}

static void next_part(fqf_coordinator *coordinator);

static void drop_part(fqf_coordinator *coordinator)
{
    fqf_distinct_clear(&coordinator->distinct);
    fqf_first_step_clear(&coordinator->first_step);
    fqf_poly_clear(coordinator->context->ring,
                   coordinator->parts.polys + --coordinator->parts.count);
}

static void part_finished(void *owner)
{
    drop_part(owner);
    next_part(owner);
}

static void decomposition_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    (void)task;
    fqf_coordinator *coordinator = owner;
    coordinator->parts = *output;
    *output = (fqf_bundle){0};
    coordinator->decomposed = true;
    if (coordinator->parts.count != 1 || coordinator->parts.tags[0] != 1)
        fqf_first_step_clear(&coordinator->first_step);
    next_part(coordinator);
}

static void decompose(fqf_coordinator *coordinator, fqf_task_kind kind)
{
    fqf_context *context = coordinator->context;
    fqf_task task = fqf_task_of(kind, NULL, 0);
    fqf_bundle_add(context->ring, &task.input, &coordinator->monic, 0);
    fqf_bundle_add(context->ring, &task.input, &coordinator->first_step.value, 0);
    fqf_submit(context->scheduler, &task,
               (fqf_submission){coordinator, decomposition_finished, FQF_PRIORITY_URGENT, NULL});
}

static void first_step_finished(void *owner)
{
    fqf_coordinator *coordinator = owner;
    if (command_of(coordinator) == FQF_COMMAND_ROOTS)
        decompose(coordinator, FQF_TASK_ROOTS);
    else if (coordinator->decomposed)
        next_part(coordinator);
}

static void next_part(fqf_coordinator *coordinator)
{
    fqf_first_step *first_step = &coordinator->first_step;
    while (coordinator->parts.count > 0) {
        fqf_poly *part = coordinator->parts.polys + coordinator->parts.count - 1;
        if (command_of(coordinator) == FQF_COMMAND_SQUAREFREE) {
            piece_found(coordinator, part, 0);
        } else if (command_of(coordinator) == FQF_COMMAND_ROOTS || part->length == 2) {
            piece_found(coordinator, part, 1);
        } else {
            if (!first_step->context)
                fqf_first_step_start(first_step, coordinator->context, part, first_step_finished,
                                     coordinator);
            else if (first_step->done)
                fqf_distinct_start(&coordinator->distinct, coordinator->context, part,
                                   &first_step->value,
                                   (fqf_distinct_sink){piece_found, part_finished, coordinator});
            return;
        }
        drop_part(coordinator);
    }
    check_done(coordinator);
}

fqf_status fqf_coordinator_tables(fqf_ring *ring, const fqf_poly *f, const fqf_job_options *options,
                                  const fqf_resources *resources, size_t *wanted, size_t *least,
                                  fqf_error *error)
{
    *wanted = *least = 0;
    if (f->length <= 2 || options->command == FQF_COMMAND_ROOTS ||
        options->command == FQF_COMMAND_SQUAREFREE)
        return FQF_OK;
    fqf_costs costs = fqf_costs_for(ring, fqf_poly_degree(f), fqf_modulus_is_sparse(ring, f),
                                    resources->private_bytes);
    fqf_distinct_plan plan = fqf_plan_distinct(&costs, resources, options);
    *wanted = fqf_plan_bytes(&plan);
    *least = options->ddf == FQF_DDF_MATRIX ? *wanted : *wanted / 8;
    if (*wanted > resources->table_bytes)
        return fqf_fail(error, FQF_NO_RESOURCE,
                        "the whole Frobenius matrix needs %.0f MiB, and the memory budget leaves "
                        "%.0f MiB for it",
                        (double)*wanted / 0x1p20, (double)resources->table_bytes / 0x1p20);
    /* A smaller cofactor may take a longer search, and pages that are not touched cost nothing. */
    if (options->ddf == FQF_DDF_BSGS)
        *wanted = (size_t)fqf_min((slong)resources->table_bytes, (slong)(*wanted + *wanted / 4));
    return FQF_OK;
}

fqf_coordinator *fqf_coordinator_start(fqf_context *context, const fqf_poly *f,
                                       fqf_job_result *result)
{
    fqf_ring *ring = context->ring;
    fqf_coordinator *coordinator = fqf_alloc(ring->heap, 1, sizeof *coordinator);
    *coordinator = (fqf_coordinator){context, f, result, .done = f->length == 1};
    fqf_poly_slice(ring, &result->unit, f, fqf_poly_degree(f), 1);
    fqf_poly_make_monic(ring, &coordinator->monic, f);
    fqf_equal_init(&coordinator->equal, context, &result->factors, check_done, coordinator);
    if (coordinator->done)
        return coordinator;
    fqf_command command = command_of(coordinator);
    if (command != FQF_COMMAND_ROOTS)
        decompose(coordinator, FQF_TASK_SQUAREFREE);
    /* Most inputs are square-free, so a second worker can start on x^q at once. */
    if (command == FQF_COMMAND_ROOTS ||
        (command != FQF_COMMAND_SQUAREFREE && context->resources.force.workers > 1))
        fqf_first_step_start(&coordinator->first_step, context, &coordinator->monic,
                             first_step_finished, coordinator);
    return coordinator;
}

void fqf_coordinator_destroy(fqf_coordinator *coordinator)
{
    if (!coordinator)
        return;
    fqf_ring *ring = coordinator->context->ring;
    fqf_distinct_clear(&coordinator->distinct);
    fqf_first_step_clear(&coordinator->first_step);
    fqf_equal_clear(&coordinator->equal);
    fqf_bundle_clear(ring, &coordinator->parts);
    fqf_factors_clear(ring, &coordinator->beyond);
    fqf_poly_clear(ring, &coordinator->monic);
    fqf_free(ring->heap, coordinator);
}

bool fqf_coordinator_next(fqf_coordinator *coordinator, int rank, fqf_task *task)
{
    fqf_scheduler *scheduler = coordinator->context->scheduler;
    if (coordinator->done || fqf_scheduler_is_busy(scheduler, rank))
        return false;
    if (fqf_scheduler_waiting(scheduler) == 0 && coordinator->parts.count == 0)
        fqf_equal_spare_trial(&coordinator->equal);
    return fqf_scheduler_next(scheduler, rank, task);
}

bool fqf_coordinator_is_done(const fqf_coordinator *coordinator)
{
    return coordinator->done;
}

void fqf_coordinator_progress(const fqf_coordinator *coordinator, fqf_job_progress *progress)
{
    const fqf_equal *equal = &coordinator->equal;
    progress->degree_left = coordinator->decomposed ? 0 : fqf_poly_degree(coordinator->input);
    for (slong i = 0; i < coordinator->parts.count; i++) {
        bool searched = i + 1 == coordinator->parts.count && coordinator->distinct.context;
        const fqf_poly *left =
            searched ? &coordinator->distinct.cofactor : coordinator->parts.polys + i;
        progress->degree_left += fqf_max(0, fqf_poly_degree(left)) * coordinator->parts.tags[i];
    }
    progress->degree_left += equal->degree_left;
    progress->fraction = 0;
    if (coordinator->done) {
        progress->phase = FQF_PHASE_CHECK;
    } else if (coordinator->distinct.context) {
        fqf_distinct_progress(&coordinator->distinct, progress);
    } else if (coordinator->first_step.context) {
        progress->phase = FQF_PHASE_FROBENIUS;
        progress->fraction = fqf_first_step_fraction(&coordinator->first_step);
    } else if (!coordinator->decomposed) {
        progress->phase = FQF_PHASE_SQUAREFREE;
    } else {
        progress->phase = FQF_PHASE_EQUAL_DEGREES;
        progress->fraction = 1 - (double)equal->degree_left / (double)equal->degree_given;
    }
}

fqf_status fqf_coordinator_conclude(fqf_coordinator *coordinator, fqf_error *error)
{
    fqf_context *context = coordinator->context;
    return fqf_result_conclude(context->ring, coordinator->result, context->options,
                               &coordinator->monic, &coordinator->beyond, error);
}
