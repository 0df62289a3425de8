/* Rabin's test from the steps in hand: its task. */
#include "job/stages/distinct_degree/certificate.h"

#include <math.h>

#include "job/tasks/worker.h"
#include "ring/checked.h"

/* The task's input: g; for each check a giant step, its start; for each check a baby step, its
 * target; the last giant step, if a start has to be advanced by it; x^q, if g is to be split; and
 * for the trace of x, some baby steps and the first giant step. */
typedef struct {
    slong degree, checks;
    slong times[FQF_RABIN_MOST_CHECKS]; /* that each start has to be advanced */
    slong stride;                       /* of the last giant step, or 0 without it */
    bool splits;
    slong baby_count, summed;
    bool passed;  /* a result */
    slong rounds; /* a result: of the sums */
} test_arguments;

enum { STARTS = 1 };

static bool passes(fqf_worker *worker, fqf_task *task, test_arguments arguments)
{
    fqf_poly *starts = task->input.polys + STARTS;
    const slong count = arguments.checks;
    for (slong i = 0; i < 2 * count + (arguments.stride > 0); i++)
        fqf_checked_reduce(&worker->modulus, starts + i, starts + i);
    const fqf_costs costs = fqf_worker_costs(worker, &worker->modulus);
    const fqf_advance advance = {.values = starts,
                                 .times = arguments.times,
                                 .count = count,
                                 .step = arguments.stride ? starts + 2 * count : starts,
                                 .stride = &arguments.stride};
    return count == 0 || fqf_rabin_test(&worker->modulus, &costs, &advance, starts + count,
                                        INFINITY) == FQF_RABIN_PASSED;
}

/* Output, if g is to be split: x^q modulo g, and then the sums. */
void fqf_run_cofactor(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    test_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const fqf_modulus *modulus = fqf_worker_modulus(worker, task, task->input.count);
    arguments.passed = passes(worker, task, arguments);
    fqf_task_set_arguments(task, &arguments, sizeof arguments);
    if (!arguments.passed || !arguments.splits)
        return;
    const fqf_poly *frobenius =
        task->input.polys + STARTS + 2 * arguments.checks + (arguments.stride > 0);
    fqf_checked_reduce(modulus, fqf_bundle_push(worker->ring, output), frobenius);
    if (arguments.summed)
        arguments.rounds = fqf_trace_sums(worker->ring, output, frobenius + 1, arguments.baby_count,
                                          frobenius + 1 + arguments.summed, arguments.degree);
    fqf_task_set_arguments(task, &arguments, sizeof arguments);
}

/* An exponent is l j - i, and giant step j is one in hand, advanced some times by the last. */
static slong times_for(const fqf_stored_steps *steps, slong exponent)
{
    return (fqf_ceil_div(exponent, steps->baby_count) - 1) / steps->last;
}

slong fqf_certificate_compositions(const fqf_stored_steps *steps, slong degree)
{
    slong exponents[FQF_RABIN_MOST_CHECKS];
    slong total = 0;
    for (slong i = fqf_rabin_exponents(exponents, degree, 0) - 1; i >= 0; i--)
        total += times_for(steps, exponents[i]);
    return total;
}

static void task_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    fqf_certificate *certificate = owner;
    fqf_ring *ring = certificate->context->ring;
    test_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    fqf_splitting_aids aids = {.sums = {.rounds = arguments.rounds}};
    if (output->count > 0)
        fqf_poly_swap(&aids.frobenius, output->polys);
    for (slong i = 1; i < output->count; i++)
        fqf_bundle_take(ring, &aids.sums.polys, output->polys + i);
    fqf_certificate_stop(certificate);
    certificate->finished(certificate->owner, certificate, arguments.passed, &aids);
    fqf_poly_clear(ring, &aids.frobenius);
    fqf_bundle_clear(ring, &aids.sums.polys);
}

static void add_aids(const fqf_context *context, const fqf_certificate_request *request,
                     fqf_task *task, test_arguments *arguments)
{
    const fqf_job_options *options = context->options;
    const fqf_stored_steps *steps = &request->steps;
    arguments->splits = request->degree > 1 && request->degree < fqf_poly_degree(request->g) &&
                        options->command == FQF_COMMAND_FACTOR;
    if (!arguments->splits)
        return;
    fqf_task_add_stored(context->ring, task, steps->baby[1].name);
    slong summed = fqf_min(steps->baby_count, request->degree);
    if (options->edf != FQF_EDF_AUTO ||
        summed > fqf_steps_a_task(context->ring, &context->resources,
                                  fqf_max(1, steps->giant[1].length)))
        return;
    arguments->summed = summed;
    for (slong i = 0; i < summed; i++)
        fqf_task_add_stored(context->ring, task, steps->baby[i].name);
    fqf_task_add_stored(context->ring, task, steps->giant[1].name);
}

void fqf_certificate_start(fqf_certificate *certificate, const fqf_certificate_request *request)
{
    fqf_ring *ring = certificate->context->ring;
    const fqf_stored_steps *steps = &request->steps;
    slong exponents[FQF_RABIN_MOST_CHECKS];
    test_arguments arguments = {.degree = request->degree, .baby_count = steps->baby_count};
    if (fqf_steps_certify(certificate->context->options))
        arguments.checks = fqf_rabin_exponents(exponents, request->degree, 0);
    const slong stride = steps->baby_count * steps->last;
    fqf_task task = fqf_task_of(FQF_TASK_COFACTOR, NULL, 0);
    fqf_bundle_add(ring, &task.input, request->g);
    for (slong i = 0; i < arguments.checks; i++) {
        arguments.times[i] = times_for(steps, exponents[i]);
        fqf_task_add_stored(ring, &task,
                            fqf_giant_name(steps, exponents[i] - arguments.times[i] * stride));
    }
    for (slong i = 0; i < arguments.checks; i++)
        fqf_task_add_stored(ring, &task, fqf_baby_name(steps, exponents[i]));
    if (arguments.times[0] > 0) {
        arguments.stride = stride;
        fqf_task_add_stored(ring, &task, steps->giant[steps->last].name);
    }
    add_aids(certificate->context, request, &task, &arguments);
    fqf_task_set_arguments(&task, &arguments, sizeof arguments);
    task.header.grant = request->grant;
    certificate->running = true;
    fqf_submit(certificate->context->scheduler, &task,
               (fqf_submission){
                   .owner = certificate, .finished = task_finished, .priority = request->priority});
}

void fqf_certificate_stop(fqf_certificate *certificate)
{
    if (certificate->running)
        fqf_cancel(certificate->context->scheduler, certificate);
    certificate->running = false;
}
