/* Exact sums of products of 52-bit digits, in each lane. A sum holds up to 4,000 products. */
#ifndef FQF_KERNEL_SIMD_DIGITS_H
#define FQF_KERNEL_SIMD_DIGITS_H

#include "kernel/residue.h"
#include "kernel/simd/vector.h"

#define DIGIT_MASK ((UINT64_C(1) << FQF_DIGIT_BITS) - 1)

/* The value low + 2^52 high. */
typedef struct {
    words low, high;
} wide;

/* Without IFMA, vectors have no wide integer product, so digits are doubles. */
#if FUSED && LANES > 1 && !defined(FQF_SET_AVX512)
#define REAL_DIGITS 1
#else
#define REAL_DIGITS 0
#endif

#if REAL_DIGITS
/* Adding 2^104 rounds a
 * product to a multiple of 2^52, and a second FMA gives the rest, at most 2^51 in size. Both are
 * then read off as integers from the bits; wide_finish takes out the exponents that came along. */
typedef reals digits;

#define BITS_OF_POWER(exponent) ((UINT64_C(1023) + (exponent)) << 52) /* of two, as a double */

KERNEL_INLINE digits digits_of(words v)
{
    return reals_of(v);
}

KERNEL_INLINE digits digits_of_reals(reals v)
{
    return v;
}

KERNEL_INLINE digits digits_all(fqf_digit digit)
{
    return reals_all(digit.real);
}

KERNEL_INLINE fqf_digit digit_encode(uint64_t value)
{
    return (fqf_digit){.real = (double)value};
}

KERNEL_INLINE void wide_add_product(wide *sum, digits a, digits b)
{
    reals high = multiply_add(a, b, reals_all(0x1p104));
    sum->high += bits_of(high);
    sum->low += bits_of(multiply_add(a, b, 0x1p104 - high) + ROUNDER);
}

/* Two products below 2^102 at once, in 9 operations for 12. Added to 2^103, they round to multiples
 * of 2^51, and each leaves a rest of at most 2^50 in size, so both rests are read off as one. A sum
 * takes all of its pairs first, and then wide_close_pairs; each then counts as one product. */
KERNEL_INLINE void wide_add_pair(wide *sum, digits a, digits b, digits c, digits d)
{
    reals first = multiply_add(a, b, reals_all(0x1p103));
    reals both = multiply_add(c, d, first);
    sum->high += bits_of(both);
    sum->low +=
        bits_of(multiply_add(a, b, (0x1p103 + ROUNDER) - first) + multiply_add(c, d, first - both));
}

KERNEL_INLINE void wide_close_pairs(wide *sum, long pairs)
{
    words halves = sum->high - (uint64_t)pairs * BITS_OF_POWER(103);
    sum->low += (halves & 1) << (FQF_DIGIT_BITS - 1);
    sum->high = (halves >> 1) + (uint64_t)pairs * BITS_OF_POWER(104);
}

KERNEL_INLINE wide wide_without_bias(wide sum, long products)
{
    uint64_t count = (uint64_t)products;
    uint64_t borrowed = (count + 1) / 2; /* keeps `low` from being negative */
    sum.low += (borrowed << FQF_DIGIT_BITS) - count * UINT64_C(0x4338000000000000);
    sum.high -= borrowed + count * BITS_OF_POWER(104);
    return sum;
}
#else
typedef words digits;

KERNEL_INLINE digits digits_of(words v)
{
    return v;
}

KERNEL_INLINE digits digits_of_reals(reals v)
{
    return words_of(v);
}

KERNEL_INLINE digits digits_all(fqf_digit digit)
{
    return words_all(digit.integer);
}

KERNEL_INLINE fqf_digit digit_encode(uint64_t value)
{
    return (fqf_digit){.integer = value};
}

KERNEL_INLINE void wide_add_product(wide *sum, digits a, digits b)
{
#if defined(FQF_SET_AVX512)
    sum->low = (words)_mm512_madd52lo_epu64((__m512i)sum->low, (__m512i)a, (__m512i)b);
    sum->high = (words)_mm512_madd52hi_epu64((__m512i)sum->high, (__m512i)a, (__m512i)b);
#elif LANES > 1
    for (long i = 0; i < LANES; i++) {
        fqf_double_word product = (fqf_double_word)a[i] * b[i];
        sum->low[i] += (uint64_t)product & DIGIT_MASK;
        sum->high[i] += (uint64_t)(product >> FQF_DIGIT_BITS);
    }
#else
    fqf_double_word product = (fqf_double_word)a * b;
    sum->low += (uint64_t)product & DIGIT_MASK;
    sum->high += (uint64_t)(product >> FQF_DIGIT_BITS);
#endif
}

KERNEL_INLINE wide wide_without_bias(wide sum, long products)
{
    (void)products;
    return sum;
}
#endif

/* The sum of that many products, plus carry < 2^63, with low < 2^52. */
KERNEL_INLINE wide wide_finish(wide sum, long products, words carry)
{
    sum = wide_without_bias(sum, products);
    words low = (sum.low & DIGIT_MASK) + carry;
    return (wide){low & DIGIT_MASK,
                  sum.high + (sum.low >> FQF_DIGIT_BITS) + (low >> FQF_DIGIT_BITS)};
}

/* a b + carry. */
KERNEL_INLINE wide wide_product(digits a, digits b, words carry)
{
    wide sum = {words_all(0), words_all(0)};
    wide_add_product(&sum, a, b);
    return wide_finish(sum, 1, carry);
}

#endif
