/* Operations on polynomials that take linear time. */
#include <string.h>

#include "ring/backend.h"

static void add_or_sub(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b,
                       bool subtract)
{
    const fqf_poly *longer = a->length >= b->length ? a : b;
    slong length = longer->length;
    slong common = fqf_min(a->length, b->length);
    size_t done = fqf_ring_words(ring, common);
    size_t rest = fqf_ring_words(ring, length) - done;
    fqf_poly_reserve(ring, r, length);
    if (common > 0)
        (subtract ? ring->backend->sub : ring->backend->add)(ring, r->words, a->words, b->words,
                                                             common);
    if (rest > 0 && subtract && longer == b && !ring->bit_packed)
        ring->backend->neg(ring, r->words + done, b->words + done, length - common);
    else if (rest > 0 && r != longer)
        memcpy(r->words + done, longer->words + done, rest * sizeof(fqf_word));
    r->length = length;
    fqf_poly_normalise(ring, r);
}

void fqf_poly_add(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    add_or_sub(ring, r, a, b, false);
}

void fqf_poly_sub(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    add_or_sub(ring, r, a, b, true);
}

void fqf_poly_neg(fqf_ring *ring, fqf_poly *r, const fqf_poly *a)
{
    fqf_poly_reserve(ring, r, a->length);
    if (a->length > 0)
        ring->backend->neg(ring, r->words, a->words, a->length);
    r->length = a->length;
}

void fqf_poly_scale(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_word *c)
{
    if (a->length == 0 || fqf_element_is_zero(ring, c)) {
        r->length = 0;
    } else if (fqf_element_is_one(ring, c)) {
        fqf_poly_set(ring, r, a);
    } else {
        fqf_poly_reserve(ring, r, a->length);
        const fqf_word *vector = a->words;
        ring->backend->combine(ring, r->words, &vector, c, 1, a->length);
        r->length = a->length;
    }
}

static void add_shifted_bits(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong shift)
{
    fqf_word *restrict target = r->words + shift / 64;
    const fqf_word *restrict source = a->words;
    const slong words = fqf_ceil_div(a->length, 64);
    const int bits = (int)(shift % 64);
    if (bits == 0) {
        ring->backend->add(ring, target, target, source, a->length);
        return;
    }
    target[0] ^= source[0] << bits;
    for (slong i = 1; i < words; i++)
        target[i] ^= source[i] << bits | source[i - 1] >> (64 - bits);
    if (a->length + bits > 64 * words)
        target[words] ^= source[words - 1] >> (64 - bits);
}

static void add_scaled_elements(fqf_ring *ring, fqf_word *target, const fqf_poly *a,
                                const fqf_word *c)
{
    fqf_word *scalars = fqf_elements_alloc(ring, 2);
    fqf_element_neg(ring, scalars, c);
    if (fqf_element_is_one(ring, c)) {
        ring->backend->add(ring, target, target, a->words, a->length);
    } else if (fqf_element_is_one(ring, scalars)) {
        ring->backend->sub(ring, target, target, a->words, a->length);
    } else {
        const fqf_word *vectors[2] = {target, a->words};
        fqf_element_set_ui(ring, scalars, 1);
        fqf_element_set(ring, scalars + ring->element_words, c);
        ring->backend->combine(ring, target, vectors, scalars, 2, a->length);
    }
    fqf_free(ring->heap, scalars);
}

void fqf_poly_add_scaled(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_word *c,
                         slong shift)
{
    if (a->length == 0 || fqf_element_is_zero(ring, c))
        return;
    fqf_poly_drop_checksum(ring, r);
    if (r->length < a->length + shift)
        fqf_poly_resize(ring, r, a->length + shift);
    if (ring->bit_packed)
        add_shifted_bits(ring, r, a, shift);
    else
        add_scaled_elements(ring, r->words + shift * ring->element_words, a, c);
    fqf_poly_normalise(ring, r);
}

void fqf_poly_make_monic(fqf_ring *ring, fqf_poly *r, const fqf_poly *a)
{
    fqf_word *c = fqf_elements_alloc(ring, 1);
    if (a->length > 0) {
        fqf_poly_get_coefficient(ring, c, a, a->length - 1);
        if (!fqf_element_is_one(ring, c))
            fqf_element_invert(ring, c, c);
    }
    fqf_poly_scale(ring, r, a, c);
    fqf_free(ring->heap, c);
}

void fqf_poly_derivative(fqf_ring *ring, fqf_poly *r, const fqf_poly *a)
{
    fqf_poly_slice(ring, r, a, 1, a->length);
    if (ring->bit_packed) {
        for (size_t i = 0; i < fqf_ring_words(ring, r->length); i++)
            r->words[i] &= 0x5555555555555555;
    } else {
        fqf_word *power = fqf_elements_alloc(ring, 1);
        for (slong i = 1; i < r->length; i++) {
            fqf_word *c = r->words + i * ring->element_words;
            if (fqf_element_is_zero(ring, c))
                continue;
            fqf_element_set_ui(ring, power, (ulong)i + 1);
            fqf_element_mul(ring, c, c, power);
        }
        fqf_free(ring->heap, power);
    }
    fqf_poly_normalise(ring, r);
}

/* A long a first goes in one pass into a multiple of the period that stays in cache. Then each
 * round halves the length, so that a short period costs no more than a long one. */
void fqf_poly_fold(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong period)
{
    fqf_poly upper = {0};
    slong wide = fqf_round_up(1024, period) * (ring->bit_packed ? 64 : 1);
    if (a->length > 2 * wide) {
        for (slong from = 0; from < a->length; from += wide) {
            fqf_poly part = fqf_poly_window(ring, a, from, wide);
            fqf_poly_add(ring, &upper, &upper, &part);
        }
        fqf_poly_swap(r, &upper);
        a = r;
    }
    for (; a->length > period; a = r) {
        slong cut = fqf_round_up(fqf_ceil_div(a->length, 2), period);
        fqf_poly_slice(ring, &upper, a, cut, cut);
        fqf_poly_slice(ring, r, a, 0, cut);
        fqf_poly_add(ring, r, r, &upper);
    }
    fqf_poly_set(ring, r, a);
    fqf_poly_clear(ring, &upper);
}

void fqf_poly_conjugate(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong times)
{
    fqf_poly_set(ring, r, a);
    if (times % ring->field.k && r->length > 0) {
        fqf_poly_drop_checksum(ring, r);
        ring->backend->conjugate(ring, r->words, r->length, times % ring->field.k);
    }
}
