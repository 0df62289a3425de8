/* The back end for GF(p) with p odd: its state, its costs and its table. */
#include <math.h>

#include "ring/prime/prime.h"

static void init(fqf_ring *ring)
{
    fqf_prime_state *state = fqf_alloc_zero(ring->heap, 1, sizeof *state);
    ring->state = state;
    state->p = fqf_elements_alloc(ring, 1);
    state->scratch = fqf_elements_alloc(ring, FQF_PRIME_SCRATCH + 8);
    fmpz_get_ui_array(state->p, ring->limbs, ring->field.p);
    fqf_prime_montgomery_init(ring);
    if (ring->limbs == 1) {
        nmod_init(&state->word, state->p[0]);
        state->square_bits = 2 * log2((double)(state->p[0] >> 1));
    } else {
        slong exponent = 0;
        double mantissa = fmpz_get_d_2exp(&exponent, ring->field.p);
        state->square_bits = 2 * (log2(mantissa) + (double)exponent);
    }
}

static void clear(fqf_ring *ring)
{
    fqf_prime_state *state = fqf_prime_of(ring);
    fqf_prime_moduli_clear(ring);
    fqf_prime_montgomery_clear(ring);
    fqf_free(ring->heap, state->p);
    fqf_free(ring->heap, state->scratch);
    fqf_free(ring->heap, state);
}

/* Without vectors, or on very long numbers, GMP's products are the quicker. */
static bool uses_montgomery(const fqf_ring *ring)
{
    return ring->kernels->lanes > 1 && ring->limbs <= 16L * ring->kernels->lanes;
}

static fqf_thresholds thresholds(const fqf_ring *ring)
{
    slong slowness = lround(1.2 + 0.8 * ring->kernels->slowness.transform);
    slong euclid = fqf_prime_of(ring)->montgomery.digits == 1 ? 63 : 31;
    if (ring->limbs == 1)
        return (fqf_thresholds){7 * slowness, 5 * slowness, 24 * slowness, euclid};
    /* GMP's products are subquadratic in the limbs, and the conversions are not. */
    slowness *= 1 + ring->limbs / 512;
    return (fqf_thresholds){4 * slowness, 3 * slowness, 8 * slowness,
                            uses_montgomery(ring) && ring->limbs < 32 ? euclid : 15};
}

/* Fitted to the set avx512. */
static fqf_backend_costs costs(fqf_ring *ring, slong length)
{
    double n = (double)length;
    const fqf_slowness slowness = ring->kernels->slowness;
    fqf_shape_request request = {2 * length - 1, 2 * length - 1, length, 2, true};
    fqf_shape shape = fqf_prime_trimmed_shape(ring, request);
    double primes = (double)fqf_prime_primes(&shape);
    double points = (double)(fqf_prime_period(&shape) + fqf_prime_low_points(&shape)) * primes;
    double digits = ceil((double)fmpz_bits(ring->field.p) / FQF_DIGIT_BITS);
    /* From a megabyte on, a product's spectra leave the core's own cache. */
    double waiting = 0.125 * fmax(0, fmin(2, log2(points * sizeof(double) / 1e6)));
    double transform =
        (slowness.transform + waiting) * points * 0.055 * log2((double)shape.size) + 60 * primes;
    double conversion = slowness.conversion * n * (primes * (0.2 + 0.035 * digits) + 0.4 * digits);
    slong rows = fqf_min(length, 3 * (slong)sqrt(n));
    double entry_bytes = (double)fqf_prime_matrix_entry_bytes(ring, rows);
    double wide = fqf_prime_matrix_is_wide(ring, rows) ? 3 : 1;
    double limbs = (double)ring->limbs;
    /* Sums of large spectra wait for memory. */
    return (fqf_backend_costs){
        .forward = transform + 0.7 * conversion + 100,
        .pointwise =
            points * fmax(fmin(0.35, 0.08 + points / 3e5), 0.1 * slowness.transform) + 10 * primes,
        .inverse = transform + conversion + 100,
        .matrix_row = slowness.matrix * n * entry_bytes * 0.0024 * wide,
        .matrix_result = conversion + slowness.conversion * n * entry_bytes * 0.06,
        .matrix_pack = 0.5 * conversion + n * entry_bytes * 0.12,
        .element = ring->limbs == 1 ? 1.5 : 15 + 0.7 * pow(limbs, 1.8)};
}

static const fqf_prime_scalars *scalars_of(const fqf_ring *ring)
{
    return ring->limbs == 1 ? &fqf_prime_word_scalars : &fqf_prime_limb_scalars;
}

static void add(fqf_ring *ring, fqf_word *r, const fqf_word *a, const fqf_word *b, slong count)
{
    scalars_of(ring)->add(ring, r, a, b, count);
}

static void sub(fqf_ring *ring, fqf_word *r, const fqf_word *a, const fqf_word *b, slong count)
{
    scalars_of(ring)->sub(ring, r, a, b, count);
}

static void neg(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong count)
{
    scalars_of(ring)->neg(ring, r, a, count);
}

static void combine_up_to_unit(fqf_ring *ring, fqf_word *r, const fqf_word *const *vectors,
                               const fqf_word *scalars, int terms, slong count)
{
    const fqf_prime_state *state = fqf_prime_of(ring);
    if (uses_montgomery(ring))
        ring->kernels->montgomery->combine(&state->montgomery, r, vectors, scalars, terms, count,
                                           state->montgomery_scratch);
    else
        scalars_of(ring)->combine(ring, r, vectors, scalars, terms, count);
}

static void combine(fqf_ring *ring, fqf_word *r, const fqf_word *const *vectors,
                    const fqf_word *scalars, int terms, slong count)
{
    if (count < 8 || !uses_montgomery(ring)) {
        scalars_of(ring)->combine(ring, r, vectors, scalars, terms, count);
        return;
    }
    fqf_word *radix = fqf_prime_of(ring)->radix;
    scalars_of(ring)->combine(ring, radix + ring->limbs, &scalars, radix, 1, terms);
    combine_up_to_unit(ring, r, vectors, radix + ring->limbs, terms, count);
}

static void invert(fqf_ring *ring, fqf_word *r, const fqf_word *a)
{
    scalars_of(ring)->invert(ring, r, a);
}

static void convolve(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong a_length,
                     const fqf_word *b, slong b_length, slong from, slong count)
{
    const slong limbs = ring->limbs;
    for (slong k = from; k < from + count; k++) {
        slong first = fqf_max(0, k - b_length + 1);
        scalars_of(ring)->dot(ring, r + (k - from) * limbs, a + first * limbs,
                              b + (k - first) * limbs, fqf_min(k, a_length - 1) - first + 1);
    }
}

const fqf_backend fqf_prime_backend = {.init = init,
                                       .clear = clear,
                                       .thresholds = thresholds,
                                       .costs = costs,
                                       .add = add,
                                       .sub = sub,
                                       .neg = neg,
                                       .combine = combine,
                                       .combine_up_to_unit = combine_up_to_unit,
                                       .invert = invert,
                                       .convolve = convolve,
                                       .divide_short = fqf_schoolbook_divide,
                                       .euclid_short = fqf_schoolbook_euclid,
                                       .shape = fqf_prime_shape,
                                       .trimmed_shape = fqf_prime_trimmed_shape,
                                       .half_shape = fqf_prime_half_shape,
                                       .forward = fqf_prime_forward,
                                       .inverse = fqf_prime_inverse,
                                       .forward_several = fqf_prime_forward_several,
                                       .inverse_several = fqf_prime_inverse_several,
                                       .matrix_row_group = 2,
                                       .matrix_bytes = fqf_prime_matrix_bytes,
                                       .matrix_set_rows = fqf_prime_matrix_set_rows,
                                       .matrix_apply = fqf_prime_matrix_apply};
