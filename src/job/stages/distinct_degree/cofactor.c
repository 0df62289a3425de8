/* The cofactor's test: its task, and the shared compositions before it. */
#include "job/stages/distinct_degree/cofactor.h"

#include "job/tasks/worker.h"

/* The task's input: g, tagged with the degree searched; the last giant step, tagged with its
 * stride; for each check a start, tagged with the times that the last step has yet to advance it;
 * for each check a baby step. */
enum { MODULUS, STEP, STARTS };

static const double priority = FQF_PRIORITY_URGENT + 1;

static slong check_count(const fqf_task *task)
{
    return (task->input.count - STARTS) / 2;
}

/* An exponent e is l j - i, and giant step j is one in hand, advanced some times by the last. */
static fqf_task cofactor_task(fqf_ring *ring, const fqf_cofactor_request *request)
{
    const fqf_steps *steps = &request->steps;
    slong l = steps->baby_count;
    slong last = request->last;
    slong exponents[FQF_RABIN_MOST_CHECKS];
    slong count = fqf_rabin_exponents(exponents, fqf_poly_degree(request->g), request->searched);
    fqf_task task = fqf_task_of(FQF_TASK_COFACTOR, NULL, 0);
    fqf_bundle_add(ring, &task.input, request->g, request->searched);
    fqf_bundle_add(ring, &task.input, steps->giant + last, l * last);
    for (slong i = 0; i < count; i++) {
        slong j = fqf_ceil_div(exponents[i], l);
        fqf_bundle_add(ring, &task.input, steps->giant + (j - 1) % last + 1, (j - 1) / last);
    }
    for (slong i = 0; i < count; i++)
        fqf_bundle_add(ring, &task.input,
                       steps->baby + fqf_round_up(exponents[i], l) - exponents[i], 0);
    return task;
}

/* Output: one polynomial if g is irreducible, and else none. */
void fqf_run_cofactor(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    const fqf_modulus *modulus = fqf_worker_modulus(worker, task, STEP);
    fqf_costs costs = fqf_costs_of(modulus, worker->private_bytes);
    fqf_bundle *input = &task->input;
    slong count = check_count(task);
    fqf_rabin_checks checks = {input->polys + STARTS, input->polys + STARTS + count,
                               input->tags + STARTS,  count,
                               input->polys + STEP,   input->tags[STEP],
                               input->tags[MODULUS]};
    if (fqf_rabin_passes(modulus, &costs, &checks))
        fqf_bundle_push(worker->ring, output, 0);
}

static void task_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    (void)task;
    const fqf_cofactor_test *test = owner;
    test->finished(test->owner, output->count > 0);
}

static void submit_task(fqf_cofactor_test *test)
{
    fqf_stride_stop(&test->stride);
    fqf_submit(test->context->scheduler, &test->task,
               (fqf_submission){test, task_finished, priority, NULL});
}

static void piece_finished(void *owner, const fqf_task *task, fqf_bundle *output);

/* Whether the first check, which is complete, has failed. Most reducible cofactors fail it. */
static bool fails_first(const fqf_cofactor_test *test)
{
    fqf_ring *ring = test->context->ring;
    const fqf_poly *input = test->task.input.polys;
    fqf_poly difference = {0};
    fqf_poly_sub(ring, &difference, input + STARTS, input + STARTS + check_count(&test->task));
    fqf_poly_divrem(ring, NULL, &difference, &difference, input + MODULUS);
    bool fails = difference.length > 0;
    fqf_poly_clear(ring, &difference);
    return fails;
}

/* Takes the first start that has to move a step further, or else submits the task. */
static void advance(fqf_cofactor_test *test)
{
    fqf_bundle *input = &test->task.input;
    slong check = 0;
    while (check < check_count(&test->task) && input->tags[STARTS + check] == 0)
        check++;
    if (check == check_count(&test->task)) {
        submit_task(test);
        return;
    }
    fqf_poly *start = input->polys + STARTS + check;
    if (!test->stride.plan.hands && start->length >= input->polys[MODULUS].length)
        fqf_poly_divrem(test->context->ring, NULL, start, start, input->polys + MODULUS);
    test->lacking =
        fqf_stride_submit(&test->stride, start, (fqf_step_run){.first = check, .count = 1},
                          (fqf_submission){test, piece_finished, priority, NULL});
    fqf_poly_clear(test->context->ring, start);
    input->tags[STARTS + check]--;
}

static void piece_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    (void)task;
    fqf_cofactor_test *test = owner;
    fqf_bundle *input = &test->task.input;
    slong check = output->tags[0];
    fqf_poly_add(test->context->ring, input->polys + STARTS + check, input->polys + STARTS + check,
                 output->polys);
    if (--test->lacking > 0)
        return;
    if (check == 0 && input->tags[STARTS] == 0 && fails_first(test)) {
        fqf_stride_stop(&test->stride);
        test->finished(test->owner, false);
    } else {
        advance(test);
    }
}

void fqf_cofactor_test_start(fqf_cofactor_test *test, const fqf_cofactor_request *request)
{
    test->task = cofactor_task(test->context->ring, request);
    if (!request->shared) {
        submit_task(test);
        return;
    }
    const fqf_poly *input = test->task.input.polys;
    test->stride = (fqf_stride){test->context, input + MODULUS, .plan = *request->shared};
    fqf_stride_start(&test->stride, input + STEP, request->table_offset, priority);
    advance(test);
}

void fqf_cofactor_test_stop(fqf_cofactor_test *test)
{
    if (!test->context)
        return;
    fqf_cancel(test->context->scheduler, test);
    fqf_stride_stop(&test->stride);
    fqf_bundle_clear(test->context->ring, &test->task.input);
    *test = (fqf_cofactor_test){0};
}
