/* Strings of bits as polynomials over GF(2): shifts, Karatsuba's product and short division. */
#include <string.h>

#include "ring/binary/binary.h"

enum { STACK_WORDS = 256 };

void fqf_bits_extract(fqf_word *r, const fqf_word *a, slong from, slong count)
{
    const slong last = fqf_bits_words(count) - 1;
    const slong shift = from & 63;
    a += from >> 6;
    for (slong i = 0; i < last; i++)
        r[i] = a[i] >> shift | a[i + 1] << 1 << (63 - shift);
    r[last] = fqf_bits_window(a + last, shift, count - 64 * last);
}

void fqf_bits_add_shifted(fqf_word *r, const fqf_word *a, slong length, slong shift)
{
    const slong words = fqf_bits_words(length);
    r += shift >> 6;
    shift &= 63;
    r[0] ^= a[0] << shift;
    for (slong i = 1; i < words; i++)
        r[i] ^= a[i] << shift | a[i - 1] >> 1 >> (63 - shift);
    if (length + shift > 64 * words)
        r[words] ^= a[words - 1] >> 1 >> (63 - shift);
}

/* r = a b, in a_words + b_words words. A level takes 4 ceil(n / 2) words of scratch for operands of
 * n words, and n stays below twice the shorter length: 8 times that length, plus 256, is enough. */
static void karatsuba(const fqf_binary_kernels *kernels, fqf_word *r, const fqf_word *a,
                      slong a_words, const fqf_word *b, slong b_words, fqf_word *scratch)
{
    const slong half = (a_words + 1) / 2;
    if (a_words < b_words) {
        karatsuba(kernels, r, b, b_words, a, a_words, scratch);
    } else if (b_words < kernels->karatsuba_words) {
        kernels->multiply(r, a, a_words, b, b_words);
    } else if (b_words <= half) {
        karatsuba(kernels, r, a, b_words, b, b_words, scratch);
        for (slong done = b_words; done < a_words; done += b_words) {
            memcpy(scratch, r + done, (size_t)b_words * sizeof *r);
            karatsuba(kernels, r + done, a + done, fqf_min(b_words, a_words - done), b, b_words,
                      scratch + b_words);
            kernels->add(r + done, r + done, scratch, b_words);
        }
    } else {
        fqf_word *middle = scratch + 2 * half;
        fqf_word *deeper = scratch + 4 * half;
        const slong upper = a_words + b_words - 2 * half;
        memcpy(scratch, a, (size_t)half * sizeof *a);
        memcpy(scratch + half, b, (size_t)half * sizeof *b);
        karatsuba(kernels, r, a, half, b, half, deeper);
        kernels->add(scratch, a, a + half, a_words - half);
        kernels->add(scratch + half, b, b + half, b_words - half);
        karatsuba(kernels, r + 2 * half, a + half, a_words - half, b + half, b_words - half,
                  deeper);
        karatsuba(kernels, middle, scratch, half, scratch + half, half, deeper);
        kernels->add(middle, middle, r, 2 * half);
        kernels->add(middle, middle, r + 2 * half, upper);
        kernels->add(r + half, r + half, middle, 2 * half);
    }
}

void fqf_bits_convolve(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong a_length,
                       const fqf_word *b, slong b_length, slong from, slong count)
{
    const fqf_binary_kernels *kernels = ring->kernels->binary;
    const slong a_words = fqf_bits_words(fqf_min(a_length, from + count));
    const slong b_words = fqf_bits_words(fqf_min(b_length, from + count));
    const slong shorter = fqf_min(a_words, b_words);
    const slong words = fqf_round_up(a_words + b_words, FQF_BINARY_LANES);
    const slong scratch = shorter < kernels->karatsuba_words ? 0 : 8 * shorter + 256;
    _Alignas(64) fqf_word small[STACK_WORDS];
    fqf_word *large =
        words + scratch > STACK_WORDS ? fqf_binary_alloc(ring, words + scratch) : NULL;
    fqf_word *product = large ? large : small;
    karatsuba(kernels, product, a, a_words, b, b_words, product + words);
    fqf_bits_extract(r, product, from, count);
    fqf_free(ring->heap, large);
}

double fqf_bits_convolve_cost(const fqf_ring *ring, slong length)
{
    const fqf_binary_kernels *kernels = ring->kernels->binary;
    const slong words = fqf_bits_words(length);
    if (words < kernels->karatsuba_words)
        return 15 + kernels->word_product * (double)(words * (words + kernels->lanes - 1));
    return 3 * fqf_bits_convolve_cost(ring, length / 2) + 0.3 * (double)words;
}

/* Both are shifted until b's leading term starts a word. Terms of b that lie further below it than
 * the quotient is long cannot matter. */
void fqf_bits_divide(fqf_ring *ring, fqf_word *quotient, const fqf_word *a, slong a_length,
                     const fqf_word *b, slong b_length)
{
    const slong degree = b_length - 1;
    const slong words = fqf_bits_words(a_length - degree);
    const slong kept = fqf_min(degree, 64 * words);
    const slong b_words = fqf_bits_words(kept);
    if (degree == 0) {
        fqf_bits_extract(quotient, a, 0, a_length);
        return;
    }
    fqf_word *top = fqf_binary_alloc_zero(ring, words + 2 * b_words);
    fqf_word *divisor = top + words + b_words;
    fqf_bits_extract(top, b, degree - kept, kept);
    fqf_bits_add_shifted(divisor, top, kept, 64 * b_words - kept);
    fqf_bits_extract(top + b_words, a, degree, a_length - degree);
    ring->kernels->binary->divide(quotient, words, top, divisor, b_words);
    fqf_free(ring->heap, top);
}
