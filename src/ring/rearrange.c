/* Moving the coefficients of a polynomial without changing them. */
#include <string.h>

#include "kernel/binary.h"
#include "ring/poly.h"

static size_t bytes_of(const fqf_ring *ring, slong coefficients)
{
    return fqf_ring_words(ring, coefficients) * sizeof(fqf_word);
}

/* Takes r's first `length` coefficients as written. */
static void finish(const fqf_ring *ring, fqf_poly *r, slong length)
{
    r->length = length;
    fqf_poly_resize(ring, r, length);
    fqf_poly_normalise(ring, r);
}

static void replace(const fqf_ring *ring, fqf_poly *r, fqf_poly *result)
{
    fqf_poly_normalise(ring, result);
    fqf_poly_swap(r, result);
    fqf_poly_clear(ring, result);
}

void fqf_poly_slice(const fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong from, slong count)
{
    count = fqf_min(count, a->length - from);
    if (count <= 0) {
        r->length = 0;
        return;
    }
    fqf_poly_reserve(ring, r, count);
    if (ring->bit_packed && from % 64) {
        const fqf_word *source = a->words + from / 64;
        slong words = fqf_ceil_div(count, 64);
        bool straddles = from % 64 + count > 64 * words;
        fqf_word above = straddles ? source[words] << (64 - from % 64) : 0;
        mpn_rshift(r->words, source, words, (unsigned)(from % 64));
        r->words[words - 1] |= above;
    } else if (r != a || from > 0) {
        memmove(r->words, a->words + fqf_ring_words(ring, from), bytes_of(ring, count));
    }
    finish(ring, r, count);
}

void fqf_poly_shift(const fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong shift)
{
    slong length = a->length;
    if (length == 0) {
        r->length = 0;
        return;
    }
    fqf_poly_reserve(ring, r, length + shift + (ring->bit_packed ? 64 : 0));
    slong bits = ring->bit_packed ? shift % 64 : 0;
    fqf_word *target = r->words + fqf_ring_words(ring, shift - bits);
    if (bits) {
        slong words = fqf_ceil_div(length, 64);
        target[words] = mpn_lshift(target, a->words, words, (unsigned)bits);
    } else {
        memmove(target, a->words, bytes_of(ring, length));
    }
    memset(r->words, 0, bytes_of(ring, shift - bits));
    r->length = length + shift;
}

/* The masks of 1, 2 and 4 bits on, and as many off. */
static const fqf_word alternating[3] = {0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f};

static fqf_word reversed_bits(fqf_word word)
{
    for (int i = 0; i < 3; i++)
        word = (word >> (1 << i) & alternating[i]) | (word & alternating[i]) << (1 << i);
    return __builtin_bswap64(word);
}

/* Copies a's coefficient i to r's coefficient j, which is zero. */
static void copy_coefficient(const fqf_ring *ring, fqf_poly *r, slong j, const fqf_poly *a, slong i)
{
    slong width = ring->element_words;
    if (ring->bit_packed)
        r->words[j / 64] |= (a->words[i / 64] >> (i % 64) & 1) << (j % 64);
    else if (width == 1)
        r->words[j] = a->words[i];
    else
        memcpy(r->words + j * width, a->words + i * width, bytes_of(ring, 1));
}

void fqf_poly_reverse(const fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong length)
{
    fqf_poly result = {0};
    if (ring->bit_packed) {
        slong words = fqf_ceil_div(length, 64);
        fqf_poly_resize(ring, &result, 64 * words);
        for (slong i = 0; 64 * i < a->length; i++)
            result.words[words - 1 - i] = reversed_bits(a->words[i]);
        fqf_poly_slice(ring, &result, &result, 64 * words - length, length);
    } else {
        fqf_poly_resize(ring, &result, length);
        for (slong i = 0; i < a->length; i++)
            copy_coefficient(ring, &result, length - 1 - i, a, i);
    }
    replace(ring, r, &result);
}

void fqf_poly_inflate(const fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong factor)
{
    const slong length = a->length ? (a->length - 1) * factor + 1 : 0;
    if (ring->bit_packed && factor == 2 && length > 0) {
        const slong words = fqf_ceil_div(a->length, 64);
        fqf_poly_reserve(ring, r, 128 * words);
        ring->kernels->binary->square(r->words, a->words, words);
        r->length = length;
        return;
    }
    fqf_poly result = {0};
    fqf_poly_resize(ring, &result, length);
    for (slong i = 0; i < a->length; i++)
        copy_coefficient(ring, &result, i * factor, a, i);
    replace(ring, r, &result);
}

void fqf_poly_deflate(const fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong factor)
{
    fqf_poly result = {0};
    fqf_poly_resize(ring, &result, fqf_ceil_div(a->length, factor));
    for (slong i = 0; i < result.length; i++)
        copy_coefficient(ring, &result, i, a, i * factor);
    replace(ring, r, &result);
}
