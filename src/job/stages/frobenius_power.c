/* The power x^q mod f. */
#include "job/stages/frobenius_power.h"

#include <math.h>

#include "factor/frobenius.h"
#include "job/stages/grants.h"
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
    fqf_costs costs = fqf_worker_costs(worker, modulus);
    fqf_frobenius_bits(modulus, &costs, task->input.polys + 1, arguments.high, arguments.low);
    fqf_bundle_take(worker->ring, output, task->input.polys + 1);
}

static void ask(fqf_frobenius_power *stage);

static void power_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    power_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    fqf_frobenius_power *stage = owner;
    fqf_poly_swap(&stage->value, output->polys);
    stage->bits_left = arguments.low;
    stage->done = stage->bits_left == 0;
    if (!stage->done) {
        ask(stage);
        return;
    }
    fqf_cancel(stage->context->scheduler, stage);
    stage->finished(stage->owner);
}

static void ask(fqf_frobenius_power *stage)
{
    fqf_ring *ring = stage->context->ring;
    fqf_costs costs = fqf_costs_for(ring, fqf_poly_degree(&stage->modulus), false, 0);
    double bits = fmin((double)stage->bits_left,
                       fmax(16, fqf_task_length(stage->context->options) / costs.square));
    power_arguments arguments = {.high = stage->bits_left, .low = stage->bits_left - (slong)bits};
    fqf_task task = fqf_task_of(FQF_TASK_FROBENIUS, &arguments, sizeof arguments);
    /* Over an extension, compositions take x^p to x^q. */
    if (arguments.low == 0 && ring->field.k > 1)
        task.header.grant = fqf_grant_for(stage->context, costs.degree);
    fqf_bundle_add(ring, &task.input, &stage->modulus);
    fqf_bundle_add(ring, &task.input, &stage->value);
    fqf_submit(stage->context->scheduler, &task,
               (fqf_submission){.owner = stage,
                                .finished = power_finished,
                                .priority = FQF_PRIORITY_URGENT + 0.5});
}

static void init(fqf_frobenius_power *stage, fqf_context *context, const fqf_poly *f,
                 void (*finished)(void *owner), void *owner)
{
    fqf_ring *ring = context->ring;
    *stage = (fqf_frobenius_power){.context = context,
                                   .finished = finished,
                                   .owner = owner,
                                   .bits_left = (slong)fmpz_bits(ring->field.p) - 1};
    fqf_poly_set(ring, &stage->modulus, f);
    fqf_poly_set_monomial(ring, &stage->value, 1);
}

void fqf_frobenius_power_start(fqf_frobenius_power *stage, fqf_context *context, const fqf_poly *f,
                               void (*finished)(void *owner), void *owner)
{
    init(stage, context, f, finished, owner);
    ask(stage);
}

bool fqf_frobenius_power_resume(fqf_frobenius_power *stage, fqf_context *context, const fqf_poly *f,
                                void (*finished)(void *owner), void *owner, fqf_record *power)
{
    init(stage, context, f, finished, owner);
    if (!fqf_is_between(power->numbers[0], 0, stage->bits_left))
        return false;
    fqf_poly_swap(&stage->value, power->polys);
    stage->bits_left = power->numbers[0];
    stage->done = stage->bits_left == 0;
    if (!stage->done)
        ask(stage);
    return true;
}

void fqf_frobenius_power_save(const fqf_frobenius_power *stage, fqf_record_writer *writer)
{
    if (stage->context)
        fqf_record_write(writer, FQF_RECORD_POWER, &stage->bits_left, 1, &stage->value, 1);
}

void fqf_frobenius_power_clear(fqf_frobenius_power *stage)
{
    if (!stage->context)
        return;
    fqf_cancel(stage->context->scheduler, stage);
    fqf_poly_clear(stage->context->ring, &stage->modulus);
    fqf_poly_clear(stage->context->ring, &stage->value);
    *stage = (fqf_frobenius_power){0};
}

double fqf_frobenius_power_fraction(const fqf_frobenius_power *stage)
{
    return 1 - (double)stage->bits_left / (double)fmpz_bits(stage->context->ring->field.p);
}
