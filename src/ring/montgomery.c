/* Montgomery's reduction between x^N + 1 and x^N - 1, after McLaughlin and Mihailescu.
 *
 * Those are the two halves of the modulus's full shape. R is x^e (x^N + 1) / 2, where e is what N
 * lacks of the degree, so it is mostly 0. With u = a b / f mod R, the polynomial a b - u f is R
 * times the result. As x^N + 1 is 2 in the cyclic half, the result is read off from there.
 *
 * Of the two, x^N + 1 is the one to divide by: it has no root of small order for f to share, and it
 * is coprime to the x^m - 1 of fingerprints. */
#include "ring/montgomery.h"

#include "ring/backend.h"
#include "ring/fingerprint.h"

enum {
    LEAST_DEGREE = 64,
    LEAST_RUN = 8,       /* products that repay the way to the form and back */
    SET_UP = 12,         /* products that repay the inverse of f, */
    SMALL_SET_UP = 4000, /* and that many more over the degree, for the GCD at its bottom */
};

static slong period_of(const fqf_modulus *modulus)
{
    return modulus->half.size - modulus->half.low;
}

static slong excess_of(const fqf_modulus *modulus)
{
    return fqf_max(0, modulus->degree - period_of(modulus));
}

/* r = a b mod the shape's polynomial, working in `space`, which a's spectrum may be. */
static void multiply(fqf_ring *ring, fqf_poly *r, const fqf_spectrum *space, const fqf_spectrum *a,
                     const fqf_spectrum *b)
{
    fqf_product_sum product = {.left = a, .right = b, .count = 1, .spent = space->data};
    fqf_spectrum_sum(ring, r, &space->shape, &product, 0, space->shape.size);
}

static bool invert_negacyclic(fqf_ring *ring, fqf_poly *a, slong period);

/* Graeffe's step: with y = x^2 and a = even(y) + x odd(y), the inverse of a is even - x odd over
 * even^2 - y odd^2, and that has half the length. */
static bool invert_by_halving(fqf_ring *ring, fqf_poly *a, const fqf_shape *shape)
{
    fqf_poly part = {0};
    fqf_poly_deflate(ring, &part, a, 2);
    fqf_spectrum left[2] = {fqf_spectrum_of(ring, shape, &part)};
    fqf_poly_slice(ring, a, a, 1, a->length);
    fqf_poly_deflate(ring, &part, a, 2);
    left[1] = fqf_spectrum_of(ring, shape, &part);
    fqf_poly_shift(ring, &part, &part, 1);
    fqf_poly_neg(ring, &part, &part);
    fqf_spectrum right[2] = {left[0], fqf_spectrum_of(ring, shape, &part)};
    fqf_product_sum norm = {.left = left, .right = right, .count = 2};
    fqf_spectrum_sum(ring, &part, shape, &norm, 0, shape->size);
    fqf_spectrum_clear(ring, right + 1);
    const bool invertible = invert_negacyclic(ring, &part, shape->size);
    if (invertible) {
        fqf_spectrum inverse = fqf_spectrum_of(ring, shape, &part);
        multiply(ring, a, left, left, &inverse);
        multiply(ring, &part, left + 1, left + 1, &inverse);
        fqf_spectrum_clear(ring, &inverse);
        fqf_poly_inflate(ring, a, a, 2);
        fqf_poly_inflate(ring, &part, &part, 2);
        fqf_poly_shift(ring, &part, &part, 1);
        fqf_poly_sub(ring, a, a, &part);
    }
    fqf_spectrum_clear(ring, left);
    fqf_spectrum_clear(ring, left + 1);
    fqf_poly_clear(ring, &part);
    return invertible;
}

/* a = 1 / a mod x^period + 1, for a reduced a. False if there is none. */
static bool invert_negacyclic(fqf_ring *ring, fqf_poly *a, slong period)
{
    fqf_shape shape = fqf_shape_for(ring, (fqf_shape_request){period, period, period / 2, 2, true});
    if (shape.cyclic && shape.size == period) {
        shape = fqf_shape_other_half(ring, &shape, 0);
        return invert_by_halving(ring, a, &shape);
    }
    fqf_poly binomial = {0};
    fqf_poly one = {0};
    fqf_poly_set_monomial(ring, &binomial, period);
    fqf_poly_set_monomial(ring, &one, 0);
    fqf_poly_add(ring, &binomial, &binomial, &one);
    const bool invertible = fqf_poly_invert_mod(ring, a, a, &binomial);
    fqf_poly_clear(ring, &binomial);
    fqf_poly_clear(ring, &one);
    return invertible;
}

/* r = 1 / f mod R. False if there is none. */
static bool invert_modulus(const fqf_modulus *modulus, fqf_poly *r)
{
    fqf_ring *ring = modulus->ring;
    const slong period = period_of(modulus), excess = excess_of(modulus);
    if (excess > 0 && fqf_element_is_zero(ring, modulus->f.words))
        return false;
    const fqf_shape shape = fqf_shape_other_half(ring, &modulus->full, 0);
    fqf_shape_reduce(ring, r, &modulus->f, &shape);
    if (!invert_negacyclic(ring, r, period))
        return false;
    /* A multiple of x^N + 1 puts the lowest terms right. */
    fqf_poly error = {0};
    const fqf_poly lowest = fqf_poly_window(ring, r, 0, excess);
    fqf_poly_invert_series(ring, &error, &modulus->f, excess);
    fqf_poly_sub(ring, &error, &error, &lowest);
    fqf_poly_add(ring, r, r, &error);
    fqf_poly_shift(ring, &error, &error, period);
    fqf_poly_add(ring, r, r, &error);
    fqf_poly_clear(ring, &error);
    return true;
}

static bool pays(const fqf_ring *ring, const fqf_shape *full, slong degree, slong products)
{
    return fmpz_is_odd(ring->field.p) && full->cyclic && degree >= LEAST_DEGREE &&
           products >= LEAST_RUN;
}

bool fqf_montgomery_pays(fqf_ring *ring, slong degree, slong products)
{
    const fqf_shape full = fqf_modulus_shape(ring, degree);
    return pays(ring, &full, degree, products);
}

bool fqf_montgomery_prepare(const fqf_modulus *modulus, slong products)
{
    fqf_ring *ring = modulus->ring;
    fqf_montgomery_state *state = modulus->montgomery;
    if (!state || state->impossible || !pays(ring, &modulus->full, modulus->degree, products))
        return false;
    if (state->inverse.data)
        return true;
    state->products += products;
    if (state->products < SET_UP + SMALL_SET_UP / modulus->degree)
        return false;
    fqf_poly inverse = {0};
    if (invert_modulus(modulus, &inverse)) {
        const fqf_shape shape = fqf_shape_other_half(ring, &modulus->full, excess_of(modulus));
        state->inverse = fqf_spectrum_of(ring, &shape, &inverse);
    } else {
        state->impossible = !ring->interrupted;
    }
    fqf_poly_clear(ring, &inverse);
    return state->inverse.data != NULL;
}

void fqf_montgomery_enter(fqf_tracker *tracker, fqf_tracked *r)
{
    const fqf_modulus *modulus = &tracker->modulus;
    fqf_ring *ring = modulus->ring;
    fqf_word *half = fqf_elements_alloc(ring, 2);
    fqf_word *one = half + ring->element_words;
    fqf_element_set_ui(ring, one, 1);
    fqf_element_set_ui(ring, half, 2);
    fqf_element_invert(ring, half, half);
    fqf_tracked halved = {0};
    fqf_poly_scale(ring, &halved.value, &r->value, half);
    fqf_poly_shift(ring, &r->value, &halved.value, period_of(modulus) + excess_of(modulus));
    fqf_poly_add_scaled(ring, &r->value, &halved.value, one, excess_of(modulus));
    fqf_poly_scale(ring, &halved.print, &r->print, half);
    r->print.length = 0;
    fqf_fingerprint_add(ring, &r->print, &halved.print, period_of(modulus) + excess_of(modulus));
    fqf_fingerprint_add(ring, &r->print, &halved.print, excess_of(modulus));
    fqf_tracked_clear(ring, &halved);
    fqf_free(ring->heap, half);
    fqf_tracked_shift(tracker, r, 0);
}

/* From r = a mod R, makes r = a / f mod R and leaves that in `work`, in the cyclic half. */
static void find_quotient(const fqf_modulus *modulus, fqf_poly *r, fqf_spectrum *work)
{
    fqf_ring *ring = modulus->ring;
    fqf_spectrum_set(ring, work, r);
    multiply(ring, r, work, work, &modulus->montgomery->inverse);
    if (modulus->quotients)
        fqf_fingerprint_add(ring, modulus->quotients, r, 0);
    work->shape = modulus->half;
    fqf_spectrum_set(ring, work, r);
}

/* r = w / R, given (w div x^e) mod x^n from the half shape, and w's fingerprint. That shape keeps
 * the lowest terms of r apart, and there x^N + 1 is not 2: they are halved, and again at x^N. */
static void divide_exactly(const fqf_modulus *modulus, fqf_tracked *r)
{
    fqf_ring *ring = modulus->ring;
    const slong period = period_of(modulus), excess = excess_of(modulus);
    if (excess > 0) {
        fqf_poly_resize(ring, &r->value, modulus->degree);
        fqf_word *lowest = r->value.words, *highest = lowest + fqf_ring_words(ring, period);
        ring->backend->sub(ring, highest, highest, lowest, excess);
        ring->backend->add(ring, lowest, lowest, lowest, modulus->half.low - excess);
        fqf_poly_normalise(ring, &r->value);
    }
    if (ring->checks)
        fqf_fingerprint_divide(ring, &r->print, period, excess, &r->value);
    fqf_ring_poll(ring);
}

void fqf_montgomery_leave(fqf_tracker *tracker, fqf_tracked *r)
{
    const fqf_modulus *modulus = &tracker->modulus;
    fqf_ring *ring = modulus->ring;
    const slong excess = excess_of(modulus);
    fqf_spectrum work = fqf_spectrum_alloc(ring, &modulus->montgomery->inverse.shape);
    fqf_poly form = {0};
    fqf_poly_slice(ring, &form, &r->value, excess, modulus->degree);
    find_quotient(modulus, &r->value, &work);
    fqf_product_sum multiple = {
        .left = &work, .right = &modulus->negated, .count = 1, .spent = work.data};
    fqf_spectrum_sum(ring, &r->value, &modulus->half, &multiple, excess, modulus->degree);
    fqf_poly_add(ring, &r->value, &r->value, &form);
    fqf_poly_clear(ring, &form);
    fqf_spectrum_clear(ring, &work);
    fqf_tracker_subtract_quotients(tracker, &r->print);
    divide_exactly(modulus, r);
}

void fqf_montgomery_mul(fqf_tracker *tracker, fqf_tracked *r, const fqf_tracked *b)
{
    const fqf_modulus *modulus = &tracker->modulus;
    fqf_ring *ring = modulus->ring;
    fqf_spectrum left[2] = {fqf_spectrum_alloc(ring, &modulus->montgomery->inverse.shape),
                            fqf_spectrum_of(ring, &modulus->full, &r->value)};
    fqf_spectrum right[2] = {modulus->negated,
                             b == r ? left[1] : fqf_spectrum_of(ring, &modulus->full, &b->value)};
    multiply(ring, &r->value, left, left + 1, right + 1);
    find_quotient(modulus, &r->value, left);
    fqf_product_sum difference = {.left = left, .right = right, .count = 2, .spent = left->data};
    fqf_spectrum_sum(ring, &r->value, &modulus->half, &difference, excess_of(modulus),
                     modulus->degree);
    if (b != r)
        fqf_spectrum_clear(ring, right + 1);
    fqf_spectrum_clear(ring, left + 1);
    fqf_spectrum_clear(ring, left);
    fqf_tracker_follow(tracker, &r->print, &r->print, &b->print, 1);
    divide_exactly(modulus, r);
}
