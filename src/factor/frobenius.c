/* Powers of the Frobenius map. If h = x^(q^s), then a^(q^s) = a(h). */
#include "factor/frobenius.h"

#include "ring/checked.h"
#include "ring/power.h"

#include <math.h>

void fqf_mod_x(const fqf_modulus *modulus, fqf_poly *r)
{
    fqf_poly_set_monomial(modulus->ring, r, 1);
    fqf_mod_reduce(modulus, r, r);
}

/* r = r^(p^times), given h = x^(p^times): the coefficients are conjugated, and x becomes h. */
static void raise_twisted(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *r,
                          const fqf_poly *h, slong times)
{
    if ((double)times * costs->power_p < fqf_compositions_cost(costs, 1)) {
        fqf_mod_pow_characteristic(modulus, r, r, times);
        return;
    }
    fqf_poly conjugate = {0};
    fqf_checked_conjugate(modulus->ring, &conjugate, r, times);
    fqf_compose_once(modulus, costs, &conjugate, h);
    fqf_poly_swap(r, &conjugate);
    fqf_poly_clear(modulus->ring, &conjugate);
}

void fqf_frobenius_lift(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *r)
{
    fqf_ring *ring = modulus->ring;
    slong k = ring->field.k;
    fqf_poly first = {0};
    fqf_poly_set(ring, &first, r);
    for (slong bit = (slong)FLINT_BIT_COUNT((ulong)k) - 2; bit >= 0; bit--) {
        raise_twisted(modulus, costs, r, r, k >> (bit + 1));
        if (k >> bit & 1)
            raise_twisted(modulus, costs, r, &first, 1);
    }
    fqf_poly_clear(ring, &first);
}

void fqf_frobenius_bits(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *r, slong high,
                        slong low)
{
    fqf_poly x = {0};
    fqf_mod_x(modulus, &x);
    fqf_mod_pow_bits(modulus, r, &x, modulus->ring->field.p, high, low);
    fqf_poly_clear(modulus->ring, &x);
    if (low == 0)
        fqf_frobenius_lift(modulus, costs, r);
}

void fqf_frobenius(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *r)
{
    fqf_mod_x(modulus, r);
    fqf_mod_pow_characteristic(modulus, r, r, 1);
    fqf_frobenius_lift(modulus, costs, r);
}

/* Steps by powering, steps through one table, or doubling the stride: the least of the three. */
typedef enum { BY_POWERING, BY_STEPS, BY_DOUBLING } advance_method;

static double advance_cost(const fqf_costs *costs, slong times, slong stride,
                           advance_method *method)
{
    double powering = (double)times * (double)stride * costs->power_q;
    double steps = fqf_compositions_cost(costs, (double)times);
    double doubling = INFINITY;
    if (times > 2)
        doubling = fqf_compositions_cost(costs, (double)(1 + times % 2)) +
                   advance_cost(costs, times / 2, 2 * stride, method);
    *method = powering <= fmin(steps, doubling) ? BY_POWERING
              : steps <= doubling               ? BY_STEPS
                                                : BY_DOUBLING;
    return fmin(powering, fmin(steps, doubling));
}

double fqf_frobenius_advance_cost(const fqf_costs *costs, slong times, slong stride)
{
    advance_method method = BY_STEPS;
    return advance_cost(costs, times, stride, &method);
}

static slong total_times(const fqf_advance *advance)
{
    slong total = 0;
    for (slong i = 0; i < advance->count; i++)
        total += advance->times[i];
    return total;
}

/* Takes at most `most` steps in all. */
static void advance_by_powering(const fqf_modulus *modulus, const fqf_advance *advance, slong most)
{
    for (slong i = advance->count - 1; i >= 0; i--) {
        slong times = fqf_min(most, advance->times[i]);
        fqf_mod_pow_characteristic(modulus, advance->values + i, advance->values + i,
                                   times * *advance->stride * modulus->ring->field.k);
        advance->times[i] -= times;
        most -= times;
    }
}

/* Finishes through one table, or else halves the times and doubles the stride. Returns the cost. */
static double advance_by_table(const fqf_modulus *modulus, const fqf_costs *costs,
                               const fqf_advance *advance, bool doubling)
{
    slong uses = doubling;
    for (slong i = 0; i < advance->count; i++)
        uses += doubling ? advance->times[i] % 2 : advance->times[i];
    fqf_composition_cost cost = fqf_best_composition(costs, (double)uses, modulus->degree);
    fqf_composition table = fqf_composition_create(modulus, cost.shape, advance->step);
    for (slong i = 0; i < advance->count; i++) {
        slong times = advance->times[i];
        for (slong left = doubling ? times % 2 : times; left > 0; left--)
            fqf_compose(&table, advance->values + i, advance->values + i);
        advance->times[i] = doubling ? times / 2 : 0;
    }
    if (doubling)
        fqf_compose(&table, advance->step, advance->step);
    *advance->stride *= 1 + doubling;
    fqf_composition_destroy(&table);
    return cost.fill + (double)uses * cost.apply;
}

bool fqf_frobenius_advance_for(const fqf_modulus *modulus, const fqf_costs *costs,
                               const fqf_advance *advance, double time)
{
    slong total = total_times(advance);
    for (; total > 0 && time > 0 && !modulus->ring->interrupted; total = total_times(advance)) {
        advance_method method = BY_STEPS;
        advance_cost(costs, total, *advance->stride, &method);
        if (method == BY_POWERING) {
            double each = (double)*advance->stride * costs->power_q;
            slong steps = (slong)fmin((double)total, ceil(time / each));
            advance_by_powering(modulus, advance, steps);
            time -= (double)steps * each;
        } else {
            time -= advance_by_table(modulus, costs, advance, method == BY_DOUBLING);
        }
    }
    return total == 0;
}

void fqf_frobenius_advance(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *values,
                           const slong *times, slong count, const fqf_poly *step, slong stride)
{
    fqf_ring *ring = modulus->ring;
    fqf_poly own_step = {0};
    slong *left = fqf_alloc(ring->heap, (size_t)count, sizeof *left);
    for (slong i = 0; i < count; i++)
        left[i] = times[i];
    fqf_poly_set(ring, &own_step, step);
    fqf_frobenius_advance_for(
        modulus, costs,
        &(fqf_advance){
            .values = values, .times = left, .count = count, .step = &own_step, .stride = &stride},
        INFINITY);
    fqf_poly_clear(ring, &own_step);
    fqf_free(ring->heap, left);
}

double fqf_stepper_cost(const fqf_costs *costs, slong uses)
{
    return fmin((double)uses * costs->power_q, fqf_compositions_cost(costs, (double)uses));
}

fqf_stepper fqf_stepper_create(const fqf_modulus *modulus, const fqf_costs *costs,
                               const fqf_poly *frobenius, slong uses)
{
    fqf_stepper stepper = {.modulus = modulus};
    if (uses > 0 && fqf_compositions_cost(costs, (double)uses) < (double)uses * costs->power_q)
        stepper.table = fqf_composition_create(
            modulus, fqf_best_composition(costs, (double)uses, modulus->degree).shape, frobenius);
    return stepper;
}

void fqf_stepper_destroy(fqf_stepper *stepper)
{
    fqf_composition_destroy(&stepper->table);
}

void fqf_stepper_advance(const fqf_stepper *stepper, fqf_poly *a)
{
    if (stepper->table.modulus)
        fqf_compose(&stepper->table, a, a);
    else
        fqf_mod_pow_characteristic(stepper->modulus, a, a, stepper->modulus->ring->field.k);
}

/* r = the sum of a^(p^(times * i)) for i < terms. */
static void trace_by_powering(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a,
                              slong terms, slong times)
{
    fqf_ring *ring = modulus->ring;
    fqf_poly term = {0};
    fqf_poly_set(ring, &term, a);
    fqf_poly_set(ring, r, a);
    for (slong i = 1; i < terms && !ring->interrupted; i++) {
        fqf_mod_pow_characteristic(modulus, &term, &term, times);
        fqf_poly_add(ring, r, r, &term);
    }
    fqf_poly_clear(ring, &term);
}

void fqf_characteristic_trace(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a,
                              slong terms)
{
    trace_by_powering(modulus, r, a, terms, 1);
}

/* With T the sum over terms of stride s, T_2m(a) = T'_m(a + a(h)) for the stride 2s, and an odd
 * count puts a first: T_(2m+1)(a) = a + T'_m((a + a(h))(h)). Doubling pays while the terms left
 * cost more through one table. */
void fqf_frobenius_trace(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *r,
                         const fqf_poly *a, slong terms, const fqf_poly *frobenius)
{
    fqf_ring *ring = modulus->ring;
    double doubling = fqf_compositions_cost(costs, 2.5);
    if ((double)(terms - 1) * costs->power_q <= doubling * log2((double)terms)) {
        trace_by_powering(modulus, r, a, terms, ring->field.k);
        return;
    }
    fqf_poly pair[2] = {{0}}; /* the next term, and h */
    fqf_poly previous = {0};
    fqf_poly_set(ring, pair, a);
    fqf_poly_set(ring, pair + 1, frobenius);
    r->length = 0;
    while (terms > 1 && !ring->interrupted) {
        slong half = terms / 2;
        bool last = fqf_compositions_cost(costs, (double)terms - 1) <=
                    doubling + fqf_compositions_cost(costs, (double)half - 1);
        slong singles = last ? terms - 1 : terms % 2;
        fqf_composition table = fqf_composition_create(
            modulus,
            fqf_best_composition(costs, (double)(last ? singles : singles + 2), modulus->degree)
                .shape,
            pair + 1);
        for (slong i = 0; i < singles; i++, terms--) {
            fqf_poly_add(ring, r, r, pair);
            fqf_compose(&table, pair, pair);
        }
        if (!last) {
            fqf_poly_set(ring, &previous, pair);
            fqf_compose(&table, pair, pair);
            fqf_compose(&table, pair + 1, pair + 1);
            fqf_poly_add(ring, pair, pair, &previous);
            terms /= 2;
        }
        fqf_composition_destroy(&table);
    }
    fqf_poly_add(ring, r, r, pair);
    fqf_poly_clear(ring, pair);
    fqf_poly_clear(ring, pair + 1);
    fqf_poly_clear(ring, &previous);
}
