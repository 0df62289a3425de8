/* The search for small factors. Every degree up to D divides one above D / 2, so only those are
 * looked at. */
#include "job/stages/small_factors.h"

#include <math.h>

#include "factor/frobenius.h"
#include "factor/sparse.h"
#include "factor/squarefree.h"
#include "job/plan/sharing_model.h"
#include "job/plan/stage_choice.h"
#include "job/stages/grants.h"
#include "job/tasks/worker.h"
#include "ring/checked.h"

typedef struct {
    slong done, high; /* the degrees of the step that comes in, and of the one that goes out */
    slong skipped;    /* degrees up to this stay out of the product */
} search_arguments;

typedef struct {
    slong period;
} fold_arguments;

/* Input: f modulo x^period - 1. Output: a divisor. */
void fqf_run_fold(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    fold_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    fqf_folded_factors(worker->ring, fqf_bundle_push(worker->ring, output), task->input.polys,
                       arguments.period);
}

/* Input: f, x^q and a step. Output: a square-free divisor, and a later step. */
void fqf_run_search(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    fqf_ring *ring = worker->ring;
    search_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    fqf_poly *input = task->input.polys;
    fqf_poly *product = fqf_bundle_push(ring, output);
    fqf_poly x = {0};
    fqf_poly difference = {0};
    fqf_poly_set_monomial(ring, &x, 1);
    fqf_poly_set_monomial(ring, product, 0);
    if (arguments.skipped == 0 && arguments.done == 1)
        fqf_checked_sub(ring, product, input + 1, &x);
    if (arguments.high > arguments.done) {
        const fqf_modulus *modulus = fqf_worker_modulus(worker, task, 1);
        const fqf_costs costs = fqf_worker_costs(worker, modulus);
        fqf_stepper stepper =
            fqf_stepper_create(modulus, &costs, input + 1, arguments.high - arguments.done);
        for (slong d = arguments.done + 1; d <= arguments.high && !ring->interrupted; d++) {
            fqf_stepper_advance(&stepper, input + 2, 1);
            fqf_checked_sub(ring, &difference, input + 2, &x);
            if (d > arguments.skipped)
                fqf_checked_mul(modulus, product, product, &difference);
        }
        fqf_stepper_destroy(&stepper);
    }
    /* The GCD needs as much memory as the prepared modulus holds. */
    fqf_modulus_clear(&worker->modulus);
    if (!ring->interrupted)
        fqf_poly_gcd(ring, product, input, product);
    if (arguments.high > 1 && !ring->interrupted)
        fqf_radical(ring, product, product);
    fqf_bundle_take(ring, output, input + 2);
    fqf_poly_clear(ring, &x);
    fqf_poly_clear(ring, &difference);
}

/* Input: f, and divisors of it. Output: the square-free parts of f that have their factors. */
void fqf_run_multiplicities(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    fqf_ring *ring = worker->ring;
    fqf_poly *input = task->input.polys;
    fqf_poly common = {0};
    fqf_factor_list parts = {0};
    for (slong i = 2; i < task->input.count; i++) {
        fqf_poly_gcd(ring, &common, input + 1, input + i);
        fqf_poly_divrem(ring, input + i, NULL, input + i, &common);
        fqf_poly_mul(ring, input + 1, input + 1, input + i);
    }
    fqf_squarefree_within(ring, &parts, input, input + 1);
    fqf_task_give_factors(ring, task, output, &parts);
    fqf_poly_clear(ring, &common);
}

/* Folding is one pass over f, which is less work than sending f. */
static void submit_folds(fqf_small_factors *stage, slong reach)
{
    fqf_ring *ring = stage->context->ring;
    if (fqf_poly_previous_term(ring, stage->f, 1) < 0)
        fqf_poly_set_monomial(ring, fqf_bundle_push(ring, &stage->divisors), 1);
    for (slong d = 1, size = 1; d <= reach; d++) {
        size *= fmpz_get_si(ring->order);
        if (2 * d <= reach && !stage->request.any)
            continue;
        fqf_poly folded = {0};
        const fold_arguments arguments = {.period = size - 1};
        fqf_task task = fqf_task_of(FQF_TASK_FOLD, &arguments, sizeof arguments);
        fqf_checked_fold(ring, &folded, stage->f, arguments.period);
        fqf_bundle_take(ring, &task.input, &folded);
        double smallness = 0.5 / (double)d;
        fqf_pending_add(&stage->pending, &task,
                        FQF_PRIORITY_RANGE + (stage->request.any ? smallness : 1 - smallness));
    }
    stage->searched = reach;
}

/* step is x^(q^done). */
static void submit_search(fqf_small_factors *stage, const fqf_poly *step, slong done)
{
    fqf_context *context = stage->context;
    fqf_ring *ring = context->ring;
    fqf_costs costs =
        fqf_costs_for(ring, fqf_poly_degree(stage->f), fqf_modulus_is_sparse(ring, stage->f),
                      context->resources.private_bytes);
    slong last = stage->request.max_degree;
    const fqf_table_grant grant = fqf_grant_for(context, costs.degree);
    fqf_sharing_model model;
    costs.sharing = fqf_sharing_model_init(&model, grant);
    double each = fqf_stepper_cost(&costs, last) / (double)last + costs.mul;
    fqf_sharing_model_clear(&model);
    double affordable =
        fmax(FQF_FEW_DEGREES, fmax(fqf_task_length(context->options), 4 * costs.gcd) / each);
    slong high = (slong)fmin((double)last, (double)done + affordable);
    if (stage->request.any)
        last = high = fqf_min(high, fqf_max(1, FQF_GCD_SPACING * stage->searched));
    search_arguments arguments = {
        .done = done, .high = high, .skipped = fqf_max(stage->searched, last / 2)};
    fqf_task task = fqf_task_of(FQF_TASK_SEARCH, &arguments, sizeof arguments);
    task.header.grant = grant;
    fqf_bundle_add(ring, &task.input, stage->f);
    fqf_bundle_add(ring, &task.input, &stage->power_stage.value);
    fqf_bundle_add(ring, &task.input, step);
    fqf_pending_add(&stage->pending, &task, FQF_PRIORITY_RANGE);
    stage->searched = fqf_max(stage->searched, high);
}

static void frobenius_power_finished(void *owner)
{
    fqf_small_factors *stage = owner;
    submit_search(stage, &stage->power_stage.value, 1);
}

static void submit_multiplicities(fqf_small_factors *stage)
{
    fqf_ring *ring = stage->context->ring;
    fqf_task task = fqf_task_of(FQF_TASK_MULTIPLICITIES, NULL, 0);
    fqf_bundle_add(ring, &task.input, stage->f);
    for (slong i = 0; i < stage->divisors.count; i++)
        fqf_bundle_take(ring, &task.input, stage->divisors.polys + i);
    fqf_bundle_clear(ring, &stage->divisors);
    fqf_pending_add(&stage->pending, &task, FQF_PRIORITY_URGENT);
}

/* The last call that an event makes, as the owner may clear the stage. */
static void finish(const fqf_small_factors *stage, fqf_factor_list found)
{
    const fqf_ring *ring = stage->context->ring;
    stage->request.finished(stage->request.owner, &found);
    fqf_factors_clear(ring, &found);
}

static fqf_factor_list take_divisors(fqf_small_factors *stage)
{
    fqf_factor_list divisors = {0};
    for (slong i = 0; i < stage->divisors.count; i++)
        fqf_factors_take(stage->context->ring, &divisors, stage->divisors.polys + i, 0, 1);
    return divisors;
}

static void task_finished(void *owner, fqf_task *task, fqf_bundle *output)
{
    fqf_small_factors *stage = owner;
    const fqf_small_factors_request request = stage->request;
    if (task->header.kind == FQF_TASK_MULTIPLICITIES) {
        finish(stage, fqf_task_take_factors(stage->context->ring, task, output));
        return;
    }
    if (output->polys[0].length > 1)
        fqf_bundle_take(stage->context->ring, &stage->divisors, output->polys);
    bool enough = request.any && stage->divisors.count > 0;
    if (enough)
        fqf_pending_clear(&stage->pending);
    if (stage->pending.count > 0)
        return;
    stage->settled = stage->searched;
    if (enough || (stage->searched == request.max_degree && stage->divisors.count == 0)) {
        finish(stage, take_divisors(stage));
    } else if (stage->searched == request.max_degree) {
        submit_multiplicities(stage);
    } else if (task->header.kind == FQF_TASK_FOLD) {
        fqf_frobenius_power_start(&stage->power_stage, stage->context, stage->f,
                                  frobenius_power_finished, stage);
    } else {
        search_arguments arguments;
        fqf_task_arguments(task, &arguments, sizeof arguments);
        submit_search(stage, output->polys + 1, arguments.high);
    }
}

/* Folds are not saved until all of them are done. */
void fqf_small_factors_save(const fqf_small_factors *stage, fqf_record_writer *writer)
{
    const fqf_task *task = stage->pending.items ? &stage->pending.items->task : NULL;
    if (!stage->context || (task && task->header.kind == FQF_TASK_FOLD))
        return;
    if (task && task->header.kind == FQF_TASK_MULTIPLICITIES) {
        fqf_record_write(writer, FQF_RECORD_SMALL_FACTORS, &stage->settled, 1,
                         task->input.polys + 1, task->input.count - 1);
        return;
    }
    fqf_record_write(writer, FQF_RECORD_SMALL_FACTORS, &stage->settled, 1, stage->divisors.polys,
                     stage->divisors.count);
    fqf_frobenius_power_save(&stage->power_stage, writer);
    if (task) {
        search_arguments arguments;
        fqf_task_arguments(task, &arguments, sizeof arguments);
        if (arguments.done > 1)
            fqf_record_write(writer, FQF_RECORD_SMALL_FACTORS_STEP, &arguments.done, 1,
                             task->input.polys + 2, 1);
    }
}

static bool resume(fqf_small_factors *stage, fqf_records *records, fqf_record *found)
{
    fqf_record *power = fqf_records_next(records, FQF_RECORD_POWER, NULL);
    const fqf_record *step = fqf_records_next(records, FQF_RECORD_SMALL_FACTORS_STEP, NULL);
    slong searched = stage->searched = stage->settled = found->numbers[0];
    /* Where any divisor will do, the limit is a choice of the cost model, which may have changed.
     */
    if (stage->request.any && searched < fqf_poly_degree(stage->f) / 2)
        stage->request.max_degree = fqf_max(stage->request.max_degree, searched + 1);
    if (!fqf_is_between(searched, 0, stage->request.max_degree) ||
        (step && !fqf_is_between(step->numbers[0], 1, searched)))
        return false;
    for (slong i = 0; i < found->poly_count; i++) {
        if (!fqf_record_is_monic(stage->context->ring, found->polys + i))
            return false;
        fqf_bundle_take(stage->context->ring, &stage->divisors, found->polys + i);
    }
    if (searched == stage->request.max_degree) {
        submit_multiplicities(stage);
        return found->poly_count > 0;
    }
    if (!power || !fqf_frobenius_power_resume(&stage->power_stage, stage->context, stage->f,
                                              frobenius_power_finished, stage, power))
        return false;
    if (stage->power_stage.done)
        submit_search(stage, step ? step->polys : &stage->power_stage.value,
                      step ? step->numbers[0] : 1);
    return true;
}

bool fqf_small_factors_start(fqf_small_factors *stage, fqf_context *context, const fqf_poly *f,
                             fqf_small_factors_request request, fqf_records *records)
{
    *stage = (fqf_small_factors){
        .context = context,
        .f = f,
        .request = request,
        .pending = {.context = context, .finished = task_finished, .owner = stage}};
    fqf_record *found = fqf_records_next(records, FQF_RECORD_SMALL_FACTORS, NULL);
    if (found)
        return resume(stage, records, found);
    slong reach =
        fqf_folding_reach(context->ring, fqf_poly_degree(f) / (request.any ? FQF_GCD_SPACING : 1));
    if (reach >= request.max_degree || (request.any && reach > 0))
        submit_folds(stage, fqf_min(reach, request.max_degree));
    else
        fqf_frobenius_power_start(&stage->power_stage, context, f, frobenius_power_finished, stage);
    return true;
}

void fqf_small_factors_clear(fqf_small_factors *stage)
{
    if (!stage->context)
        return;
    fqf_pending_clear(&stage->pending);
    fqf_frobenius_power_clear(&stage->power_stage);
    fqf_bundle_clear(stage->context->ring, &stage->divisors);
    *stage = (fqf_small_factors){0};
}

void fqf_small_factors_progress(const fqf_small_factors *stage, fqf_job_progress *progress)
{
    bool powering = stage->power_stage.context && !stage->power_stage.done;
    slong searched = fqf_max(0, stage->searched - stage->pending.count);
    progress->phase = powering ? FQF_PHASE_FROBENIUS : FQF_PHASE_DISTINCT_DEGREES;
    progress->fraction = powering ? fqf_frobenius_power_fraction(&stage->power_stage)
                                  : (double)searched / (double)stage->request.max_degree;
}
