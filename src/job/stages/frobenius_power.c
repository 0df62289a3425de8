/* The first step, x^q mod f. */
#include "job/stages/frobenius_power.h"

#include <math.h>

#include "factor/frobenius.h"
#include "job/tasks/worker.h"

typedef struct {
    slong high, low;
} power_arguments;

/* Input: the modulus and x^(p >> high). Output: x^(p >> low), or x^q if low is 0. */
void fqf_run_frobenius(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    power_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const fqf_modulus *modulus = fqf_worker_modulus(worker, task, 1);
    fqf_costs costs = fqf_costs_of(modulus, worker->setup.private_bytes);
    fqf_frobenius_bits(modulus, &costs, task->input.polys + 1, arguments.high, arguments.low);
    fqf_bundle_take(worker->ring, output, task->input.polys + 1);
}

static void ask(fqf_frobenius_power *step);

static void power_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    power_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    fqf_frobenius_power *step = owner;
    fqf_poly_swap(&step->value, output->polys);
    step->bits_left = arguments.low;
    step->done = step->bits_left == 0;
    if (!step->done) {
        ask(step);
        return;
    }
    fqf_cancel(step->context->scheduler, step); /* the warm-up */
    step->finished(step->owner);
}

static void ask(fqf_frobenius_power *step)
{
    fqf_ring *ring = step->context->ring;
    fqf_costs costs = fqf_costs_for(ring, fqf_poly_degree(&step->modulus), false, 0);
    double bits = fmin((double)step->bits_left,
                       fmax(16, fqf_task_length(step->context->options) / costs.square));
    power_arguments arguments = {.high = step->bits_left, .low = step->bits_left - (slong)bits};
    fqf_task task = fqf_task_of(FQF_TASK_FROBENIUS, &arguments, sizeof arguments);
    fqf_bundle_add(ring, &task.input, &step->modulus);
    fqf_bundle_add(ring, &task.input, &step->value);
    fqf_submit(step->context->scheduler, &task,
               (fqf_submission){
                   .owner = step, .finished = power_finished, .priority = FQF_PRIORITY_URGENT});
}

static void init(fqf_frobenius_power *step, fqf_context *context, const fqf_poly *f,
                 void (*finished)(void *owner), void *owner)
{
    fqf_ring *ring = context->ring;
    *step = (fqf_frobenius_power){.context = context,
                                  .finished = finished,
                                  .owner = owner,
                                  .bits_left = (slong)fmpz_bits(ring->field.p) - 1};
    fqf_poly_set(ring, &step->modulus, f);
    fqf_poly_set_monomial(ring, &step->value, 1);
}

void fqf_frobenius_power_start(fqf_frobenius_power *step, fqf_context *context, const fqf_poly *f,
                               void (*finished)(void *owner), void *owner)
{
    init(step, context, f, finished, owner);
    ask(step);
}

bool fqf_frobenius_power_resume(fqf_frobenius_power *step, fqf_context *context, const fqf_poly *f,
                                void (*finished)(void *owner), void *owner, fqf_record *power)
{
    init(step, context, f, finished, owner);
    if (!fqf_is_between(power->numbers[0], 0, step->bits_left))
        return false;
    fqf_poly_swap(&step->value, power->polys);
    step->bits_left = power->numbers[0];
    step->done = step->bits_left == 0;
    if (!step->done)
        ask(step);
    return true;
}

void fqf_frobenius_power_save(const fqf_frobenius_power *step, fqf_record_writer *writer)
{
    if (step->context)
        fqf_record_write(writer, FQF_RECORD_POWER, &step->bits_left, 1, &step->value, 1);
}

void fqf_frobenius_power_clear(fqf_frobenius_power *step)
{
    if (!step->context)
        return;
    fqf_cancel(step->context->scheduler, step);
    fqf_poly_clear(step->context->ring, &step->modulus);
    fqf_poly_clear(step->context->ring, &step->value);
    *step = (fqf_frobenius_power){0};
}

double fqf_frobenius_power_fraction(const fqf_frobenius_power *step)
{
    return 1 - (double)step->bits_left / (double)fmpz_bits(step->context->ring->field.p);
}
