/* The models of the stages. Each counts the operations that its stage does, at the cost model's
 * prices. The small constants are fitted by scripts/benchmark/forecasts.py. */
#include "job/plan/stage_times.h"

#include <math.h>

#include "factor/advance.h"
#include "factor/rabin.h"
#include "factor/trial.h"
#include "job/plan/constants.h"
#include "job/plan/sharing_model.h"
#include "job/plan/stage_choice.h"

static double gcd_time(fqf_ring *ring, slong degree)
{
    return degree > 0 ? fqf_costs_for(ring, degree, false, 0).gcd : 0;
}

double fqf_pass_time(const fqf_ring *ring, slong degree)
{
    return fqf_pass_per_byte * (double)(fqf_ring_words(ring, degree) * sizeof(fqf_word));
}

/* The remainder of f by its derivative is no longer than f's second term. If f is sparse, so are
 * the next ones, and their degrees fall quickly. */
double fqf_squarefree_time(fqf_ring *ring, const fqf_job_size *size)
{
    return fqf_pass_time(ring, size->degree) +
           (size->sparse ? 0.5 : 1) * gcd_time(ring, size->second_degree);
}

/* x^p by squarings, of which the first are too short to count; then x^q by about log k
 * compositions. */
double fqf_frobenius_power_time(const fqf_costs *costs, slong bits_left)
{
    const double k = (double)costs->ring->field.k;
    const double bits = (double)fmpz_bits(costs->ring->field.p) + 1 - log2((double)costs->degree);
    if (bits_left == 0)
        return 0;
    const double power =
        fmax(0, bits_left < 0 ? bits : fmin(bits, (double)bits_left)) * costs->square;
    return k == 1 ? power
                  : power + fmin((k - 1) * costs->power_p,
                                 1.3 * log2(k) * fqf_compositions_cost(costs, 1));
}

double fqf_folding_time(fqf_ring *ring, slong degree, bool sparse, slong low, slong high)
{
    double time = 0;
    for (slong d = low; d <= high; d++)
        time += fqf_pass_time(ring, degree) / 2 +
                (sparse ? 0.15 : 1) *
                    gcd_time(ring, (slong)n_pow(fmpz_get_ui(ring->order), (ulong)d) - 1);
    return time;
}

double fqf_small_search_time(const fqf_costs *costs, slong done, slong last, bool any)
{
    if (done >= last)
        return 0;
    const double products = (double)(last - (any ? done : fqf_max(done, last / 2)));
    const double gcds =
        any ? ceil(log((double)last / (double)fqf_max(1, done)) / log(FQF_GCD_SPACING)) +
                  (done == 0)
            : 1;
    const slong steps = last - fqf_max(1, done);
    return gcds * costs->gcd + (steps ? fqf_stepper_cost(costs, steps) + products * costs->mul : 0);
}

fqf_open_test fqf_whole_test(slong degree, slong searched)
{
    slong exponents[FQF_RABIN_MOST_CHECKS];
    fqf_open_test test = {.degree = degree,
                          .checks = fqf_rabin_exponents(exponents, degree, searched),
                          .bits_left = -1,
                          .stride = 1};
    for (slong i = 0; i < test.checks; i++)
        test.times += exponents[i] - 1;
    return test;
}

double fqf_rabin_time(const fqf_costs *costs, const fqf_open_test *test)
{
    const double powering = (double)test->times * (double)test->stride * costs->power_q;
    slong exponents[FQF_RABIN_MOST_CHECKS];
    const slong checks = fqf_min(test->checks, fqf_rabin_exponents(exponents, test->degree, 0));
    const double composing =
        test->times ? fqf_frobenius_powers_cost(costs, exponents, checks, test->stride) : 0;
    return fqf_frobenius_power_time(costs, test->bits_left) + fmin(powering, composing) +
           (test->checks > 1 ? costs->gcd : 0);
}

/* It is FLINT's arithmetic, which has a word for each coefficient. */
double fqf_multiplying_back_time(const fqf_costs *costs, slong factors)
{
    return log2(1 + (double)factors) * fmax(4 * costs->mul, 40 * (double)costs->degree);
}

/* One trial on a product of that many factors, which becomes `*ways` products. */
static double trial_time(const fqf_costs *costs, const fqf_job_options *options, slong factors,
                         bool first, double workers, slong *ways)
{
    const slong degree = costs->degree / factors;
    const double bits = (double)fmpz_bits(costs->ring->order) - 1;
    const slong values =
        fmpz_cmp_si(costs->ring->order, factors) < 0 ? fmpz_get_si(costs->ring->order) : factors;
    *ways = 2;
    if (options->edf == FQF_EDF_CZ)
        return fqf_trial_overhead * (1.3 * (double)degree * costs->power_q + costs->gcd);
    *ways = (slong)fqf_best_ways(costs, values);
    const double split = log2((double)*ways);
    const double powering = fqf_trial_overhead * (0.85 * costs->power_q + split * costs->gcd);
    if (degree == 1)
        return powering;
    if (options->edf == FQF_EDF_SHOUP) /* which tries several separators for one split */
        return 3 * powering;
    /* A trace serves until its values are used up. The first comes mostly from the baby steps. */
    const double trace = fmin((double)degree * costs->power_q,
                              log2((double)degree) * fqf_compositions_cost(costs, 2.5));
    const double traces = fmax(first ? 0.25 : 0, split / bits);
    const double projecting = fqf_projecting_split_cost(costs, degree, values, (ulong)*ways);
    if (projecting >= fqf_powering_split_cost(costs, values, (ulong)*ways))
        return traces * trace + powering;
    /* The values are halved again and again, and the halves go to other workers. */
    double halvings = 0;
    for (slong halves = 1; halves < values; halves *= 2)
        halvings += 1 / fmin((double)halves, workers);
    *ways = values;
    return fmax(traces, log2((double)values) / bits) * trace + projecting +
           1.3 * halvings * costs->gcd;
}

/* Level by level. The last few roots of a piece need no transforms, and cost little. */
double fqf_splitting_time(fqf_ring *ring, const fqf_job_options *options,
                          const fqf_resources *resources, slong factors, slong degree)
{
    double time = options->one_root ? 0 : (double)factors * fqf_factor_cost;
    for (slong size = factors, ways = 2; size > 1 && size * degree > 8;
         size = fqf_ceil_div(size, ways)) {
        fqf_costs costs = fqf_costs_for(ring, size * degree, false, resources->private_bytes);
        const double pieces = options->one_root ? 1 : (double)factors / (double)size;
        const double workers = resources->workforce.workers;
        fqf_sharing_model sharing = {0};
        if (size == factors && degree > 1)
            costs.sharing =
                fqf_sharing_model_init(&sharing, fqf_task_grant(ring, resources, costs.degree));
        time +=
            trial_time(&costs, options, size, size == factors, fmax(1, workers / pieces), &ways) *
            fmax(1, pieces / workers);
        fqf_sharing_model_clear(&sharing);
    }
    return time;
}

/* Each panel is reduced within itself, and then takes a pass over the later rows. */
double fqf_kernel_time(const fqf_costs *costs)
{
    const double n = (double)costs->degree;
    const double panel = sqrt((costs->ring->bit_packed ? 16 : 4) * n);
    return n *
           (costs->mul + 1.1 * panel * n * costs->unit.element +
            n / 2 * (costs->unit.matrix_row + fqf_pass_time(costs->ring, costs->degree) / panel));
}
