/* The back end for GF(2), with one bit a coefficient. */
#include <string.h>

#include "ring/binary/binary.h"

void fqf_binary_init(fqf_ring *ring)
{
    fqf_binary_state *state = fqf_alloc_zero(ring->heap, 1, sizeof *state);
    ring->kernels->binary->transform->make_twiddles(&state->twiddles);
    ring->state = state;
}

void fqf_binary_clear(fqf_ring *ring)
{
    fqf_binary_state *state = fqf_binary_state_of(ring);
    fqf_free(ring->heap, state->modulus);
    fqf_free(ring->heap, state->scratch);
    fqf_free(ring->heap, state);
}

void fqf_binary_add(fqf_ring *ring, fqf_word *r, const fqf_word *a, const fqf_word *b, slong count)
{
    ring->kernels->binary->add(r, a, b, (slong)fqf_ring_words(ring, count));
}

void fqf_binary_neg(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong count)
{
    if (r != a && count > 0)
        memmove(r, a, fqf_ring_words(ring, count) * sizeof *r);
}

/* Reused transforms win from about 3000 bits on every kernel set. */
static fqf_thresholds thresholds(const fqf_ring *ring)
{
    return (fqf_thresholds){.transform = 64 * ring->kernels->binary->transform_words,
                            .prepared = 3000,
                            .division = 2048,
                            .euclid = ring->kernels->lanes > 1 ? 63 * 64 : 15 * 64};
}

static fqf_backend_costs costs(fqf_ring *ring, slong length)
{
    const double words = (double)fqf_bits_words(length);
    fqf_backend_costs unit = {
        .forward = 20, .pointwise = 30 + fqf_bits_convolve_cost(ring, length), .inverse = 30};
    if (length >= thresholds(ring).prepared)
        unit = fqf_bits_spectrum_costs(ring, length);
    unit.matrix_row = 0.1 + ring->kernels->binary->panel_word * (words + FQF_BINARY_PANEL);
    unit.matrix_result = 30 + 0.7 * words;
    unit.matrix_pack = 10 + words;
    unit.element = 0.005;
    return unit;
}

static void combine(fqf_ring *ring, fqf_word *r, const fqf_word *const *vectors,
                    const fqf_word *scalars, int terms, slong count)
{
    const slong words = (slong)fqf_ring_words(ring, count);
    for (slong i = 0; i < words; i++) {
        fqf_word sum = 0;
        for (int t = 0; t < terms; t++)
            sum ^= vectors[t][i] & -scalars[t];
        r[i] = sum;
    }
}

static void invert(fqf_ring *ring, fqf_word *r, const fqf_word *a)
{
    fqf_element_set(ring, r, a);
}

static void divide_short(fqf_ring *ring, fqf_poly *quotient, const fqf_poly *a, const fqf_poly *b)
{
    const slong length = a->length - b->length + 1;
    fqf_poly_reserve(ring, quotient, length);
    fqf_bits_divide(ring, quotient->words, a->words, a->length, b->words, b->length);
    quotient->length = length;
}

/* With k = 1 and no cyclic shape, `conjugate` and `half_shape` are never called. */
const fqf_backend fqf_binary_backend = {.init = fqf_binary_init,
                                        .clear = fqf_binary_clear,
                                        .thresholds = thresholds,
                                        .costs = costs,
                                        .add = fqf_binary_add,
                                        .sub = fqf_binary_add,
                                        .neg = fqf_binary_neg,
                                        .combine = combine,
                                        .invert = invert,
                                        .convolve = fqf_bits_convolve,
                                        .divide_short = divide_short,
                                        .euclid_short = fqf_bits_euclid,
                                        .shape = fqf_bits_shape,
                                        .forward = fqf_bits_forward,
                                        .inverse = fqf_bits_inverse,
                                        .matrix_row_group = 8,
                                        .matrix_bytes = fqf_bits_matrix_bytes,
                                        .matrix_set_rows = fqf_bits_matrix_set_rows,
                                        .matrix_apply = fqf_bits_matrix_apply};
