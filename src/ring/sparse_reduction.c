/* Sparse moduli: by blocks of coefficients, and over GF(2) by shifts of whole polynomials. */
#include "ring/sparse_reduction.h"

#include <string.h>

#include "kernel/binary.h"

enum {
    SPARSE_GENERAL = 6, /* a product of coefficients, in additions */
    SPARSE_GAP = 128,   /* shorter blocks cost more in calls than in arithmetic */
    SPARSE_BITS = 4096  /* from this degree on, any gap below the top will do over GF(2) */
};

bool fqf_find_sparse_terms(fqf_ring *ring, slong powers[FQF_SPARSE_TERMS + 1], const fqf_poly *f)
{
    slong degree = fqf_poly_degree(f);
    fqf_word *c = fqf_elements_alloc(ring, 1);
    slong weight = 0;
    slong count = 0;
    powers[0] = fqf_poly_previous_term(ring, f, degree);
    while (powers[count] >= 0) {
        fqf_poly_get_coefficient(ring, c, f, powers[count]);
        bool unit = fqf_element_is_one(ring, c);
        fqf_element_neg(ring, c, c);
        weight += unit || fqf_element_is_one(ring, c) ? 1 : SPARSE_GENERAL;
        if (weight > FQF_SPARSE_TERMS)
            break;
        powers[count + 1] = fqf_poly_previous_term(ring, f, powers[count]);
        count++;
    }
    fqf_free(ring->heap, c);
    slong gap = degree - powers[0];
    const bool quick = ring->bit_packed ? degree >= SPARSE_BITS : gap >= SPARSE_GAP;
    return weight <= FQF_SPARSE_TERMS && (quick || 4 * gap > degree);
}

static void reduce_by_blocks(const fqf_modulus *modulus, fqf_poly *r)
{
    fqf_ring *ring = modulus->ring;
    slong degree = modulus->degree;
    fqf_word *c = fqf_elements_alloc(ring, 1);
    fqf_poly block = {0};
    for (; r->length > degree; fqf_poly_normalise(ring, r)) {
        slong from = fqf_max(degree, r->length - (degree - modulus->sparse_powers[0]));
        fqf_poly_slice(ring, &block, r, from, r->length);
        /* Not normalised: that could cross a long run of zeros, which the next term fills again. */
        fqf_poly_resize(ring, r, from);
        fqf_modulus_report_quotient(modulus, &block, from - degree);
        for (const slong *power = modulus->sparse_powers; *power >= 0; power++) {
            fqf_poly_get_coefficient(ring, c, &modulus->f, *power);
            fqf_element_neg(ring, c, c);
            fqf_poly_add_scaled(ring, r, &block, c, from - degree + *power);
        }
    }
    fqf_poly_clear(ring, &block);
    fqf_free(ring->heap, c);
}

/* r = addend + (a div x^from), in that many words. One more word of a is read. */
static void add_from(const fqf_ring *ring, fqf_word *r, const fqf_word *addend, const fqf_word *a,
                     slong from, slong words)
{
    ring->kernels->binary->add_shifted(r, addend, a + from / 64, (int)(from % 64), words);
}

/* With y = 1 / x and f = x^n (1 + t(y)), the quotient is the dividend's upper part over 1 + t(y).
 * That is a product by 1 + t(y^s) for s = 1, 2, 4, ..., as long as s times the gap below f's top is
 * less than the quotient's length. So a term that lies in the lower half of f takes one round. */
static void divide_by_series(const fqf_modulus *modulus, fqf_word *quotient, slong length,
                             fqf_word *copy)
{
    const slong degree = modulus->degree, words = fqf_ceil_div(length, 64);
    const slong *powers = modulus->sparse_powers;
    for (slong s = 1; *powers >= 0 && s * (degree - *powers) < length; s *= 2) {
        const slong first = s * (degree - *powers) / 64;
        memcpy(copy + first, quotient + first, sizeof *copy * (size_t)(words + 1 - first));
        for (const slong *power = powers; *power >= 0 && s * (degree - *power) < length; power++) {
            const slong from = s * (degree - *power);
            add_from(modulus->ring, quotient, quotient, copy, from, words - from / 64);
        }
    }
}

static void reduce_bits(const fqf_modulus *modulus, fqf_poly *r)
{
    fqf_ring *ring = modulus->ring;
    const slong degree = modulus->degree, length = r->length - degree;
    const slong words = fqf_ceil_div(length, 64), kept = fqf_ceil_div(degree, 64);
    /* The dividend and the quotient get a zero word above, and the quotient one below too. */
    fqf_poly_reserve(ring, r, r->length + 64);
    r->words[fqf_ring_words(ring, r->length)] = 0;
    fqf_word *space =
        fqf_alloc(ring->heap, 2 * (size_t)words + FQF_BINARY_LANES + 2, sizeof *space);
    fqf_word *quotient = space + FQF_BINARY_LANES;
    quotient[-1] = quotient[words] = 0;
    add_from(ring, quotient, NULL, r->words, degree, words);
    divide_by_series(modulus, quotient, length, quotient + words + 1);
    fqf_modulus_report_quotient(modulus, &(fqf_poly){.words = quotient, .length = length}, 0);
    for (const slong *power = modulus->sparse_powers; *power >= 0; power++) {
        fqf_word *target = r->words + *power / 64;
        add_from(ring, target, target, quotient - 1, 64 - *power % 64,
                 fqf_min(kept - *power / 64, words + (*power % 64 > 0)));
    }
    fqf_free(ring->heap, space);
    fqf_poly_slice(ring, r, r, 0, degree);
}

void fqf_reduce_sparse(const fqf_modulus *modulus, fqf_poly *r)
{
    (modulus->ring->bit_packed ? reduce_bits : reduce_by_blocks)(modulus, r);
}
