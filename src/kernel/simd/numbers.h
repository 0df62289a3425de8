/* Blocks of numbers as rows of digits, one number a lane. The includer defines WAYS, the vectors in
 * a block. Digit d of vector w is at index d * WAYS + w. */
#ifndef FQF_KERNEL_SIMD_NUMBERS_H
#define FQF_KERNEL_SIMD_NUMBERS_H

#include "kernel/simd/digits.h"

#ifndef WAYS
#define WAYS 1L
#endif
#define BLOCK (WAYS * LANES)
#define EACH_WAY UNROLLED for (long w = 0; w < WAYS; w++)

/* One vector of numbers of one limb, of which only the first `count` exist. */
KERNEL_INLINE words load_numbers(const void *numbers, long count)
{
    if (count >= LANES)
        return words_load(numbers);
#if defined(WITH_AVX512F)
    return (words)_mm512_maskz_loadu_epi64((__mmask8)((1U << fqf_max(0, count)) - 1), numbers);
#elif defined(FQF_SET_AVX2)
    return (words)_mm256_maskload_epi64((const long long *)numbers,
                                        (__m256i){0, 1, 2, 3} < (long long)count);
#else
    uint64_t lanes[LANES] = {0};
    for (long i = 0; i < LANES - 1 && i < count; i++)
        lanes[i] = LOAD(uint64_t, (const uint64_t *)numbers + i);
    return words_load(lanes);
#endif
}

/* AVX2's masked store is microcode on Zen 2 and 3. */
KERNEL_INLINE void store_numbers(fqf_word *numbers, words v, long count)
{
    if (count >= LANES) {
        words_store(numbers, v);
        return;
    }
#if defined(WITH_AVX512F)
    if (count > 0)
        _mm512_mask_storeu_epi64(numbers, (__mmask8)((1U << count) - 1), (__m512i)v);
#elif LANES > 1
    UNROLLED
    for (long i = 0; i < LANES - 1; i++)
        if (i < count)
            numbers[i] = v[i];
#endif
}

enum { MOST_TRANSPOSED = 8 };

/* Exchanges the rows and columns of a matrix held in 1, 2, 4 or 8 vectors, one of whose sides is
 * LANES. Zipping rotates the bits of an index, so `rounds` is the logarithm of the number of rows.
 */
KERNEL_INLINE void transpose(reals m[MOST_TRANSPOSED], long vectors, int rounds)
{
    UNROLLED
    for (int round = 0; round < rounds; round++) {
        reals zipped[MOST_TRANSPOSED];
        UNROLLED
        for (long i = 0; i < vectors / 2; i++) {
            zipped[2 * i] = m[i];
            zipped[2 * i + 1] = m[i + vectors / 2];
            reals_zip(zipped + 2 * i, zipped + 2 * i + 1);
        }
        UNROLLED
        for (long i = 0; i < vectors; i++)
            m[i] = zipped[i];
    }
}

/* Numbers of 2 or 4 limbs fill whole vectors as they lie, which pays where that is spelled out. */
#define is_short(limbs) (__builtin_constant_p(limbs) && ((limbs) == 2 || (limbs) == 4))

KERNEL_INLINE void load_short_limbs(words *rows, const fqf_word *numbers, long limbs, long count)
{
    reals m[MOST_TRANSPOSED];
    UNROLLED
    for (long i = 0; i < limbs; i++)
        m[i] = reals_of_bits(load_numbers(numbers + LANES * i, count * limbs - LANES * i));
    transpose(m, limbs, LANE_BITS);
    UNROLLED
    for (long i = 0; i < limbs; i++)
        rows[i * WAYS] = bits_of(m[i]);
}

/* Row `limb` of `rows` gets that limb of one vector of numbers; up to 7 more rows get zeros. */
KERNEL_INLINE void load_limbs(words *rows, const fqf_word *numbers, long limbs, long count)
{
    if (is_short(limbs)) {
        load_short_limbs(rows, numbers, limbs, count);
        return;
    }
    for (long first = 0; first < limbs; first += LANES) {
        reals m[MOST_TRANSPOSED];
        UNROLLED
        for (long j = 0; j < LANES; j++)
            m[j] =
                reals_of_bits(j < count ? load_numbers(numbers + j * limbs + first, limbs - first)
                                        : words_all(0));
        transpose(m, LANES, LANE_BITS);
        UNROLLED
        for (long i = 0; i < LANES; i++)
            rows[(first + i) * WAYS] = bits_of(m[i]);
    }
}

/* The first `length` digits of a block. `rows` is space for limbs + 8 rows of words. */
KERNEL_INLINE void load_digits(digits *out, long length, const fqf_word *numbers, long limbs,
                               long count, words *rows)
{
    EACH_WAY
    {
        if (limbs == 1)
            rows[w] = load_numbers(numbers + w * LANES, count - w * LANES);
        else
            load_limbs(rows + w, numbers + w * LANES * limbs, limbs, count - w * LANES);
        rows[limbs * WAYS + w] = rows[(limbs + 1) * WAYS + w] = words_all(0);
    }
    for (long d = 0; d < length; d++) {
        const words *row = rows + d * FQF_DIGIT_BITS / 64 * WAYS;
        long shift = d * FQF_DIGIT_BITS % 64;
        EACH_WAY out[d * WAYS + w] =
            digits_of((row[w] >> shift | row[WAYS + w] << 1 << (63 - shift)) & DIGIT_MASK);
    }
}

/* Subtracts p where the number, whose top digit may have 53 bits, is not below it. */
KERNEL_INLINE void subtract_once(words *number, const uint64_t *p, long length)
{
    words borrow[WAYS];
    words keep[WAYS];
    EACH_WAY borrow[w] = words_all(0);
    for (long d = 0; d < length; d++)
        EACH_WAY borrow[w] = (number[d * WAYS + w] - p[d] - borrow[w]) >> 63;
    EACH_WAY
    {
        keep[w] = borrow[w] - 1;
        borrow[w] = words_all(0);
    }
    for (long d = 0; d < length; d++) {
        EACH_WAY
        {
            words digit = number[d * WAYS + w] - (keep[w] & p[d]) - borrow[w];
            borrow[w] = digit >> 63;
            number[d * WAYS + w] = digit & DIGIT_MASK;
        }
    }
}

/* Limb `limb` of one vector of numbers, which draws on up to three digits. */
KERNEL_INLINE words limb_of_digits(const words *number, long length, long limb)
{
    long d = 64 * limb / FQF_DIGIT_BITS;
    long shift = 64 * limb % FQF_DIGIT_BITS;
    words result = number[d * WAYS] >> shift;
    if (d + 1 < length)
        result |= number[(d + 1) * WAYS] << (FQF_DIGIT_BITS - shift);
    if (d + 2 < length && 2L * FQF_DIGIT_BITS - shift < 64)
        result |= number[(d + 2) * WAYS] << (2L * FQF_DIGIT_BITS - shift);
    return result;
}

KERNEL_INLINE void store_limbs(fqf_word *numbers, long limbs, long count, const words *number,
                               long length)
{
    reals m[MOST_TRANSPOSED];
    if (is_short(limbs)) {
        UNROLLED
        for (long i = 0; i < limbs; i++)
            m[i] = reals_of_bits(limb_of_digits(number, length, i));
        transpose(m, limbs, (int)limbs / 2);
        UNROLLED
        for (long i = 0; i < limbs; i++)
            store_numbers(numbers + LANES * i, bits_of(m[i]), count * limbs - LANES * i);
        return;
    }
    for (long first = 0; first < limbs; first += LANES) {
        UNROLLED
        for (long i = 0; i < LANES; i++)
            m[i] = reals_of_bits(first + i < limbs ? limb_of_digits(number, length, first + i)
                                                   : words_all(0));
        transpose(m, LANES, LANE_BITS);
        UNROLLED
        for (long j = 0; j < LANES; j++)
            if (j < count)
                store_numbers(numbers + j * limbs + first, bits_of(m[j]), limbs - first);
    }
}

/* Writes the first `count` numbers of a block. */
KERNEL_INLINE void store_digits(fqf_word *numbers, long limbs, long count, const words *block,
                                long length)
{
    for (long w = 0; w < WAYS && w * LANES < count; w++) {
        if (limbs == 1)
            store_numbers(numbers + w * LANES, limb_of_digits(block + w, length, 0),
                          count - w * LANES);
        else
            store_limbs(numbers + w * LANES * limbs, limbs, count - w * LANES, block + w, length);
    }
}

#endif
