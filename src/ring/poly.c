/* The storage of polynomials, and their single coefficients. */
#include "ring/poly.h"

#include <string.h>

void fqf_poly_clear(const fqf_ring *ring, fqf_poly *a)
{
    if (a->capacity > 0) {
        fqf_poly_drop_checksum(ring, a);
        fqf_free(ring->heap, a->words);
    }
    *a = (fqf_poly){0};
}

fqf_poly *fqf_polys_alloc(const fqf_ring *ring, slong count)
{
    return fqf_alloc_zero(ring->heap, (size_t)count, sizeof(fqf_poly));
}

void fqf_polys_free(const fqf_ring *ring, fqf_poly *polys, slong count)
{
    for (slong i = 0; polys && i < count; i++)
        fqf_poly_clear(ring, polys + i);
    fqf_free(ring->heap, polys);
}

void fqf_poly_reserve(const fqf_ring *ring, fqf_poly *a, slong length)
{
    size_t words = fqf_ring_words(ring, fqf_max(1, length));
    fqf_poly_drop_checksum(ring, a);
    if (words > a->capacity) {
        a->words = fqf_grow(ring->heap, a->words, words, sizeof(fqf_word));
        a->capacity = words;
    }
}

void fqf_poly_resize(const fqf_ring *ring, fqf_poly *a, slong length)
{
    size_t used = fqf_ring_words(ring, a->length);
    size_t words = fqf_ring_words(ring, length);
    fqf_poly_drop_checksum(ring, a);
    if (!a->words) {
        /* Fresh zero pages cost nothing until written, which suits a huge sparse polynomial. */
        a->capacity = words ? words : 1;
        a->words = fqf_alloc_zero(ring->heap, a->capacity, sizeof(fqf_word));
    } else if (words > used) {
        fqf_poly_reserve(ring, a, length);
        memset(a->words + used, 0, (words - used) * sizeof(fqf_word));
    }
    a->length = length;
    if (ring->bit_packed && length % 64)
        a->words[length / 64] &= (UWORD(1) << (length % 64)) - 1;
}

slong fqf_poly_previous_term(const fqf_ring *ring, const fqf_poly *a, slong below)
{
    below = fqf_min(below, a->length);
    slong i = (slong)fqf_ring_words(ring, below) - 1;
    if (i < 0)
        return -1;
    fqf_word word = a->words[i];
    if (ring->bit_packed && below % 64)
        word &= (UWORD(1) << (below % 64)) - 1;
    while (!word && i > 0)
        word = a->words[--i];
    if (!word)
        return -1;
    if (ring->bit_packed)
        return 64 * i + 63 - __builtin_clzl(word);
    return i >= (below - 1) * ring->element_words ? below - 1 : i / ring->element_words;
}

void fqf_poly_normalise(const fqf_ring *ring, fqf_poly *a)
{
    a->length = fqf_poly_previous_term(ring, a, a->length) + 1;
}

void fqf_poly_set(const fqf_ring *ring, fqf_poly *r, const fqf_poly *a)
{
    if (r == a)
        return;
    fqf_poly_reserve(ring, r, a->length);
    if (a->length)
        memcpy(r->words, a->words, fqf_ring_words(ring, a->length) * sizeof(fqf_word));
    r->length = a->length;
    r->checksum = fqf_poly_checksum(a);
}

void fqf_poly_set_monomial(const fqf_ring *ring, fqf_poly *r, slong exponent)
{
    r->length = 0;
    fqf_poly_resize(ring, r, exponent + 1);
    if (ring->bit_packed)
        r->words[exponent / 64] = UWORD(1) << (exponent % 64);
    else
        r->words[exponent * ring->element_words] = 1;
}

void fqf_poly_set_constant(const fqf_ring *ring, fqf_poly *r, const fqf_word *c)
{
    r->length = 0;
    fqf_poly_set_coefficient(ring, r, 0, c);
}

void fqf_poly_get_coefficient(const fqf_ring *ring, fqf_word *c, const fqf_poly *a, slong i)
{
    if (i >= a->length)
        memset(c, 0, sizeof(fqf_word) * (size_t)ring->element_words);
    else if (ring->bit_packed)
        c[0] = a->words[i / 64] >> (i % 64) & 1;
    else
        fqf_element_set(ring, c, a->words + i * ring->element_words);
}

void fqf_poly_set_coefficient(const fqf_ring *ring, fqf_poly *a, slong i, const fqf_word *c)
{
    fqf_poly_drop_checksum(ring, a);
    if (i >= a->length) {
        if (fqf_element_is_zero(ring, c))
            return;
        fqf_poly_resize(ring, a, i + 1);
    }
    if (ring->bit_packed)
        a->words[i / 64] = (a->words[i / 64] & ~(UWORD(1) << (i % 64))) | c[0] << (i % 64);
    else
        fqf_element_set(ring, a->words + i * ring->element_words, c);
    if (i == a->length - 1)
        fqf_poly_normalise(ring, a);
}

bool fqf_poly_equal(const fqf_ring *ring, const fqf_poly *a, const fqf_poly *b)
{
    return a->length == b->length &&
           (a->length == 0 ||
            memcmp(a->words, b->words, fqf_ring_words(ring, a->length) * sizeof(fqf_word)) == 0);
}

int fqf_poly_compare(const fqf_ring *ring, const fqf_poly *a, const fqf_poly *b)
{
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return a->length ? mpn_cmp(a->words, b->words, (slong)fqf_ring_words(ring, a->length)) : 0;
}

void fqf_poly_random(const fqf_ring *ring, fqf_poly *r, slong length, fqf_random *random)
{
    fqf_poly_reserve(ring, r, length);
    if (ring->bit_packed) {
        for (size_t i = 0; i < fqf_ring_words(ring, length); i++)
            r->words[i] = fqf_random_word(random);
    } else {
        for (slong i = 0; i < length; i++)
            fqf_element_random(ring, r->words + i * ring->element_words, random);
    }
    r->length = length;
    fqf_poly_resize(ring, r, length);
    fqf_poly_normalise(ring, r);
}
