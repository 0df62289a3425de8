/* Reduction of many wide elements by the field's modulus.
 *
 * A modulus of few terms is divided by directly. Any other takes one product with the matrix of the
 * generator's high powers, or Barrett's method where that matrix would be large. */
#include "ring/extension/extension.h"

enum {
    WORDS_AT_ONCE = 2048,  /* of wide elements, so that long division stays in the first cache */
    ELEMENTS_AT_ONCE = 96, /* in one matrix product */
    /* The rest in additions of numbers. */
    MATRIX_CALL = 1000,
    MATRIX_ELEMENT = 100,
    MATRIX_NUMBER = 4,
    BARRETT_NUMBER = 16,
    MATRIX_BYTES = 1 << 21 /* beyond the second cache, Barrett's method is quicker */
};

const fqf_modulus *fqf_extension_modulus(fqf_ring *ring)
{
    fqf_extension_state *state = fqf_extension_of(ring);
    fqf_ring *inner = fqf_extension_inner(ring);
    if (!state->prepared.ring)
        fqf_modulus_init(&state->prepared, inner, &state->modulus);
    return &state->prepared;
}

/* A run of the quotient is final if it is no longer than the gap below the leading term. */
static void divide_block(fqf_ring *ring, fqf_word *wide, slong stride, slong count)
{
    const fqf_extension_state *state = fqf_extension_of(ring);
    const slong k = ring->field.k;
    const slong limbs = ring->limbs;
    const slong gap = k - state->terms[0];
    for (slong end = 2 * k - 1; end > k; end -= gap) {
        slong from = fqf_max(k, end - gap);
        fqf_runs runs = {count, end - from, stride, stride};
        for (const slong *term = state->terms; *term >= 0; term++)
            fqf_runs_add_scaled(ring, wide + (from - k + *term) * limbs, wide + from * limbs,
                                state->top_power + *term * limbs, runs);
    }
}

static slong block_length(const fqf_ring *ring, slong stride)
{
    return fqf_ceil_div(WORDS_AT_ONCE, stride * ring->limbs);
}

void fqf_extension_divide(fqf_ring *ring, fqf_word *wide, slong stride, slong count)
{
    const slong block = block_length(ring, stride);
    for (slong i = 0; i < count; i += block)
        divide_block(ring, wide + i * stride * ring->limbs, stride, fqf_min(block, count - i));
}

static void reduce_by_division(fqf_ring *ring, fqf_word *r, fqf_word *wide, slong stride,
                               slong count)
{
    const slong k = ring->field.k;
    const slong block = block_length(ring, stride);
    for (slong i = 0; i < count; i += block) {
        fqf_word *first = wide + i * stride * ring->limbs;
        fqf_runs remainders = {fqf_min(block, count - i), k, k, stride};
        divide_block(ring, first, stride, remainders.count);
        fqf_runs_copy(ring, r + i * ring->element_words, first, remainders);
    }
}

static void make_high_powers(fqf_ring *ring)
{
    fqf_extension_state *state = fqf_extension_of(ring);
    fqf_ring *inner = fqf_extension_inner(ring);
    const slong k = ring->field.k;
    fqf_poly *rows = fqf_polys_alloc(inner, k - 1);
    fqf_poly top = fqf_numbers_view(ring, state->top_power, k);
    fqf_poly_set(inner, rows, &top);
    for (slong i = 1; i < k - 1; i++) {
        fqf_poly_slice(inner, rows + i, rows + i - 1, 0, k - 1);
        fqf_poly_shift(inner, rows + i, rows + i, 1);
        if (rows[i - 1].length == k)
            fqf_poly_add_scaled(inner, rows + i, &top, rows[i - 1].words + (k - 1) * ring->limbs,
                                0);
    }
    state->high_powers =
        (fqf_matrix){k - 1, k, fqf_alloc(ring->heap, fqf_matrix_bytes(inner, k - 1, k), 1)};
    fqf_matrix_set_rows(inner, &state->high_powers, 0, rows, k - 1);
    fqf_polys_free(inner, rows, k - 1);
}

static void reduce_by_matrix(fqf_ring *ring, fqf_word *r, fqf_word *wide, slong stride, slong count)
{
    const fqf_matrix *matrix = &fqf_extension_of(ring)->high_powers;
    fqf_ring *inner = fqf_extension_inner(ring);
    const slong k = ring->field.k;
    const slong batch = fqf_min(count, ELEMENTS_AT_ONCE);
    if (!matrix->data)
        make_high_powers(ring);
    fqf_poly highs[ELEMENTS_AT_ONCE];
    fqf_poly *images = fqf_polys_alloc(inner, batch);
    for (slong done = 0; done < count; done += batch) {
        slong taken = fqf_min(batch, count - done);
        fqf_word *first = wide + done * stride * ring->limbs;
        for (slong i = 0; i < taken; i++)
            highs[i] = fqf_numbers_view(ring, first + (i * stride + k) * ring->limbs, k - 1);
        fqf_matrix_apply(inner, images, matrix, highs, taken);
        for (slong i = 0; i < taken; i++) {
            fqf_word *element = r + (done + i) * ring->element_words;
            fqf_numbers_store(ring, element, images + i);
            inner->backend->add(inner, element, element, first + i * stride * ring->limbs, k);
        }
    }
    fqf_polys_free(inner, images, batch);
}

static void reduce_by_barrett(fqf_ring *ring, fqf_word *r, fqf_word *wide, slong stride,
                              slong count)
{
    const fqf_modulus *modulus = fqf_extension_modulus(ring);
    fqf_poly remainder = {0};
    for (slong i = 0; i < count; i++) {
        fqf_poly a =
            fqf_numbers_view(ring, wide + i * stride * ring->limbs, fqf_extension_wide(ring));
        fqf_mod_reduce(modulus, &remainder, &a);
        fqf_numbers_store(ring, r + i * ring->element_words, &remainder);
    }
    fqf_poly_clear(modulus->ring, &remainder);
}

static slong division_work(const fqf_ring *ring)
{
    return (ring->field.k - 1) * fqf_extension_of(ring)->term_weight;
}

static slong matrix_work(const fqf_ring *ring)
{
    return MATRIX_ELEMENT + MATRIX_NUMBER * ring->field.k;
}

void fqf_extension_reduce(fqf_ring *ring, fqf_word *r, fqf_word *wide, slong stride, slong count)
{
    const slong k = ring->field.k;
    const slong saving = division_work(ring) - matrix_work(ring);
    const bool dense = saving > 0 && saving >= fqf_ceil_div(MATRIX_CALL, fqf_max(1, count));
    if (dense && fqf_matrix_bytes(fqf_extension_inner(ring), k - 1, k) <= MATRIX_BYTES)
        reduce_by_matrix(ring, r, wide, stride, count);
    else if (dense && fqf_extension_of(ring)->term_weight > BARRETT_NUMBER)
        reduce_by_barrett(ring, r, wide, stride, count);
    else
        reduce_by_division(ring, r, wide, stride, count);
}

double fqf_extension_reduce_cost(const fqf_ring *ring)
{
    double addition = ring->limbs == 1 ? 0.5 : 4 + 0.5 * (double)ring->limbs;
    return addition * (double)(ring->field.k + fqf_min(division_work(ring), matrix_work(ring)));
}
