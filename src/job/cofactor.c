/* The cofactor's test: its task, and the shared compositions before it. */
#include "job/cofactor.h"

#include "job/worker.h"

/* The task's input: g; the last giant step, tagged with its stride; for each check a start, tagged
 * with the times that the last step has yet to advance it; for each check a baby step. */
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
    fqf_bundle_add(ring, &task.input, request->g, 0);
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
                               input->polys + STEP,   input->tags[STEP]};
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

/* Takes each start that is complete a step further, and submits the task once none has to move. */
static void advance(fqf_cofactor_test *test)
{
    fqf_bundle *input = &test->task.input;
    bool moving = false;
    for (slong i = 0; i < check_count(&test->task); i++) {
        fqf_poly *start = input->polys + STARTS + i;
        slong *times = input->tags + STARTS + i;
        if (test->lacking[i] == 0 && *times > 0) {
            if (start->length >= input->polys[MODULUS].length)
                fqf_poly_divrem(test->context->ring, NULL, start, start, input->polys + MODULUS);
            fqf_submission submission = {test, piece_finished, priority + 0.5 / (double)(i + 1),
                                         NULL};
            test->lacking[i] = fqf_stride_submit(
                &test->stride, start, (fqf_step_run){.first = i, .count = 1}, submission);
            fqf_poly_clear(test->context->ring, start);
            --*times;
        }
        moving = moving || test->lacking[i] > 0;
    }
    if (!moving)
        submit_task(test);
}

static void piece_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    (void)task;
    fqf_cofactor_test *test = owner;
    fqf_poly *start = test->task.input.polys + STARTS + output->tags[0];
    fqf_poly_add(test->context->ring, start, start, output->polys);
    test->lacking[output->tags[0]]--;
    advance(test);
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
