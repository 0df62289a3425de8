/* Quadratic division and Euclid's algorithm, for short polynomials that are not bit-packed. */
#include <string.h>

#include "ring/backend.h"

void fqf_schoolbook_divide(fqf_ring *ring, fqf_poly *quotient, const fqf_poly *a, const fqf_poly *b)
{
    const slong width = ring->element_words;
    const slong degree = fqf_poly_degree(b);
    const slong length = a->length - degree;
    fqf_word *inverse = fqf_elements_alloc(ring, 1);
    bool monic = fqf_element_is_one(ring, b->words + degree * width);
    if (!monic)
        fqf_element_invert(ring, inverse, b->words + degree * width);
    quotient->length = 0;
    fqf_poly_resize(ring, quotient, length);
    for (slong i = length - 1; i >= 0; i--) {
        fqf_word *c = quotient->words + i * width;
        slong known = fqf_min(length - 1 - i, degree);
        if (known > 0)
            ring->backend->convolve(ring, c, c + width, known, b->words + (degree - known) * width,
                                    known, known - 1, 1);
        fqf_element_sub(ring, c, a->words + (i + degree) * width, c);
        if (!monic)
            fqf_element_mul(ring, c, c, inverse);
    }
    fqf_free(ring->heap, inverse);
}

/* A remainder and its two cofactors. Each has zeros before it, so that it can be read shifted. */
typedef struct {
    fqf_word *remainder, *cofactors[2];
    slong degree;
} euclid_row;

typedef struct {
    fqf_ring *ring;
    euclid_row upper, lower;
    fqf_word *scalars; /* FQF_COMBINE_TERMS elements */
    slong start, drop;
} euclid_state;

/* upper = scalars[0] upper + scalars[1] x^shift lower + scalars[2] x^(shift - 1) lower. Only the
 * top 2 (drop - progress) + 1 coefficients of a remainder still matter. */
static void combine_rows(euclid_state *state, slong shift, int terms)
{
    fqf_ring *ring = state->ring;
    const slong width = ring->element_words;
    /* Rows are scaled anyway, so a constant factor does no harm. */
    const fqf_backend *backend = ring->backend;
    fqf_combination *combine =
        backend->combine_up_to_unit ? backend->combine_up_to_unit : backend->combine;
    const slong progress = state->start - state->lower.degree;
    for (int part = 0; part < 3; part++) {
        slong from = part ? 0 : fqf_max(0, state->start - 2 * state->drop + progress);
        slong end = part ? progress + (part == 2) : state->upper.degree + 2 - terms;
        fqf_word *target = part ? state->upper.cofactors[part - 1] : state->upper.remainder;
        const fqf_word *other = part ? state->lower.cofactors[part - 1] : state->lower.remainder;
        const fqf_word *vectors[3] = {target + from * width, other + (from - shift) * width,
                                      other + (from - shift + 1) * width};
        if (end > from)
            combine(ring, target + from * width, vectors, state->scalars, terms, end - from);
    }
    state->upper.degree -= terms - 1;
    memset(state->upper.remainder + (state->upper.degree + 1) * width, 0,
           sizeof(fqf_word) * (size_t)((terms - 1) * width));
    while (state->upper.degree >= state->start - state->drop &&
           fqf_element_is_zero(ring, state->upper.remainder + state->upper.degree * width))
        state->upper.degree--;
}

/* Cancels the leading term of the upper row, or in the usual case of a linear quotient both of its
 * leading terms. Scaling the row in place of dividing saves an inversion. */
static void eliminate(euclid_state *state)
{
    fqf_ring *ring = state->ring;
    const slong width = ring->element_words;
    const fqf_word *a = state->upper.remainder + state->upper.degree * width;
    const fqf_word *b = state->lower.remainder + state->lower.degree * width;
    fqf_word *scalars = state->scalars;
    slong shift = state->upper.degree - state->lower.degree;
    fqf_element_set(ring, scalars, b);
    fqf_element_neg(ring, scalars + width, a);
    if (shift != 1) {
        combine_rows(state, shift, 2);
        return;
    }
    /* The second term to cancel is b_n a_n - a_(n+1) b_(n-1), after the first. */
    const fqf_word *next[2] = {a - width, b - width};
    ring->backend->combine(ring, scalars + 2 * width, next, scalars, 2, 1);
    fqf_element_neg(ring, scalars + 2 * width, scalars + 2 * width);
    const fqf_word *first = scalars;
    ring->backend->combine(ring, scalars, &first, b, 1, 2);
    combine_rows(state, 1, 3);
}

static euclid_row row_in(fqf_ring *ring, fqf_word *space, slong stride, slong padding,
                         const fqf_poly *remainder, int unit)
{
    euclid_row row = {space + padding,
                      {space + stride + padding, space + 2 * stride + padding},
                      fqf_poly_degree(remainder)};
    if (remainder->length > 0)
        memcpy(row.remainder, remainder->words,
               fqf_ring_words(ring, remainder->length) * sizeof(fqf_word));
    row.cofactors[unit][0] = 1;
    return row;
}

void fqf_schoolbook_euclid(fqf_ring *ring, fqf_poly m[4], const fqf_poly *a, const fqf_poly *b,
                           slong drop)
{
    const slong width = ring->element_words;
    const slong padding = (drop + 1) * width;
    const slong stride = padding + a->length * width;
    fqf_word *space = fqf_elements_alloc(ring, 6 * (drop + 1 + a->length) + FQF_COMBINE_TERMS);
    euclid_state state = {ring,
                          row_in(ring, space, stride, padding, a, 0),
                          row_in(ring, space + 3 * stride, stride, padding, b, 1),
                          space + 6 * stride,
                          fqf_poly_degree(a),
                          drop};
    while (state.lower.degree >= state.start - drop) {
        while (state.upper.degree >= state.lower.degree)
            eliminate(&state);
        euclid_row next = state.upper;
        state.upper = state.lower;
        state.lower = next;
    }
    for (int i = 0; i < 4; i++) {
        fqf_poly entry = {.words = (i < 2 ? state.upper : state.lower).cofactors[i % 2],
                          .length = drop + 1};
        fqf_poly_normalise(ring, &entry);
        fqf_poly_set(ring, m + i, &entry);
    }
    fqf_free(ring->heap, space);
}
