/* Vectors of LANES doubles or words, and arithmetic modulo numbers below 2^49 in them.
 * The ordinary operators work on them. In the portable set a vector is a scalar. */
#ifndef FQF_KERNEL_SIMD_VECTOR_H
#define FQF_KERNEL_SIMD_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "base/floats.h"
#include "kernel/simd/set.h"

#if LANES > 1
typedef double reals __attribute__((vector_size(8 * LANES)));
typedef uint64_t words __attribute__((vector_size(8 * LANES)));
typedef int64_t signed_words __attribute__((vector_size(8 * LANES)));
#define MASK_IF(condition) ((words)(condition))
#define CONVERT(v, type) __builtin_convertvector(v, type)
#else
typedef double reals;
typedef uint64_t words;
typedef int64_t signed_words;
#define MASK_IF(condition) (0 - (words)(condition))
#define CONVERT(v, type) ((type)(v))
#endif

/* Adding this to x, |x| < 2^51, rounds x to an integer and leaves that in the low bits. */
#define ROUNDER 0x1.8p52

KERNEL_INLINE reals reals_load(const double *from)
{
    return LOAD(reals, from);
}

KERNEL_INLINE void reals_store(double *to, reals v)
{
    STORE(reals, to, v);
}

KERNEL_INLINE words words_load(const void *from)
{
    return LOAD(words, from);
}

KERNEL_INLINE void words_store(void *to, words v)
{
    STORE(words, to, v);
}

KERNEL_INLINE reals reals_all(double x)
{
    return x - (reals){0};
}

KERNEL_INLINE words words_all(uint64_t x)
{
    return x + (words){0};
}

KERNEL_INLINE words bits_of(reals v)
{
    return words_load(&v);
}

KERNEL_INLINE reals reals_of_bits(words v)
{
    return LOAD(reals, &v);
}

/* Conversions of integers in [0, 2^52). */
KERNEL_INLINE reals reals_of(words v)
{
#if defined(WITH_AVX512F)
    return _mm512_cvtepu64_pd((__m512i)v);
#elif defined(FQF_SET_NEON)
    return CONVERT(v, reals);
#else
    return reals_of_bits(v | bits_of(reals_all(0x1p52))) - 0x1p52;
#endif
}

KERNEL_INLINE words words_of(reals v)
{
#if defined(WITH_AVX512F)
    return (words)_mm512_cvtpd_epu64(v);
#elif defined(FQF_SET_NEON)
    return CONVERT(v, words);
#else
    return bits_of(v + 0x1p52) ^ bits_of(reals_all(0x1p52));
#endif
}

/* v + amount in the lanes where v is negative. */
KERNEL_INLINE reals raise_negative(reals v, reals amount)
{
#if defined(WITH_AVX512F)
    return _mm512_mask_add_pd(v, _mm512_cmp_pd_mask(v, reals_all(0), _CMP_LT_OQ), v, amount);
#else
    return v + reals_of_bits(MASK_IF(v < 0.0) & bits_of(amount));
#endif
}

/* Lane i of the result is lane source(i, x) of a and then b. */
#if LANES > 1
#define SELECT_LANES(a, b, source, x) SHUFFLE(words, a, b, EACH_LANE(source, x))
#else
#define SELECT_LANES(a, b, source, x) ((const reals[]){a, b}[source(0, x)])
#endif
#define REVERSED_LANE(i, last) ((last) - (i))
#define ZIPPED_LANE(i, half) ((i) / 2 + (i) % 2 * LANES + (half) * ((LANES + 1) / 2))
#define UNZIPPED_LANE(i, parity) (2 * (i) + (parity))

KERNEL_INLINE reals reals_reversed(reals v)
{
    return SELECT_LANES(v, v, REVERSED_LANE, LANES - 1);
}

/* from[0 .. period - 1], repeated; period is a power of two up to LANES. */
KERNEL_INLINE reals reals_load_periodic(const double *from, long period)
{
    if (period == LANES)
        return reals_load(from);
#if defined(WITH_AVX512F)
    if (period == 4)
        return _mm512_broadcast_f64x4(_mm256_loadu_pd(from));
    if (period == 2)
        return _mm512_broadcast_f64x2(_mm_loadu_pd(from));
#elif defined(FQF_SET_AVX2)
    if (period == 2)
        return _mm256_broadcast_pd((const __m128d *)(const void *)from);
#elif LANES > 1
    if (period > 1) {
        double lanes[LANES];
        for (long i = 0; i < LANES; i++)
            lanes[i] = from[i & (period - 1)];
        return reals_load(lanes);
    }
#endif
    return reals_all(*from);
}

/* Interleaves the lanes of x and y, and undoes that. */
KERNEL_INLINE void reals_zip(reals *x, reals *y)
{
    reals a = *x;
    reals b = *y;
    *x = SELECT_LANES(a, b, ZIPPED_LANE, 0);
    *y = SELECT_LANES(a, b, ZIPPED_LANE, 1);
}

KERNEL_INLINE void reals_unzip(reals *x, reals *y)
{
    reals a = *x;
    reals b = *y;
    *x = SELECT_LANES(a, b, UNZIPPED_LANE, 0);
    *y = SELECT_LANES(a, b, UNZIPPED_LANE, 1);
}

/* a b + c and c - a b, rounded once where the CPU can. */
#if defined(WITH_AVX512F)
#define FUSED 1
#define multiply_add _mm512_fmadd_pd
#define multiply_sub _mm512_fnmadd_pd
#elif defined(FQF_SET_AVX2)
#define FUSED 1
#define multiply_add _mm256_fmadd_pd
#define multiply_sub _mm256_fnmadd_pd
#elif defined(FQF_SET_NEON)
#define FUSED 1
#define multiply_add(a, b, c) vfmaq_f64(c, a, b)
#define multiply_sub(a, b, c) vfmsq_f64(c, a, b)
#elif LANES == 1 && defined(FP_FAST_FMA)
#define FUSED 1
#define multiply_add fma
#define multiply_sub(a, b, c) fma(-(a), b, c)
#else
#define FUSED 0
#define multiply_add(a, b, c) ((a) * (b) + (c))
#endif

/* A modulus m < 2^49 and 1 / m. */
typedef struct {
    reals m, inverse;
} ring_of_residues;

KERNEL_INLINE ring_of_residues residues_modulo(double m, double inverse)
{
    return (ring_of_residues){reals_all(m), reals_all(inverse)};
}

KERNEL_INLINE reals nearest_quotient(reals a, ring_of_residues z)
{
    return multiply_add(a, z.inverse, reals_all(ROUNDER)) - ROUNDER;
}

#if !FUSED
/* a b - q m, which is small, so arithmetic modulo 2^64 gets it right. */
KERNEL_INLINE reals exact_difference(reals a, reals b, reals q, reals m)
{
    words difference = (words)CONVERT(a, signed_words) * (words)CONVERT(b, signed_words) -
                       (words)CONVERT(q, signed_words) * (words)CONVERT(m, signed_words);
    return CONVERT((signed_words)difference, reals);
}
#endif

/* A residue of the integer a, for |a| / m < 2^51. Its size is at most m / 2 + 2^-52 |a|. */
KERNEL_INLINE reals reduce(reals a, ring_of_residues z)
{
#if FUSED
    return multiply_sub(nearest_quotient(a, z), z.m, a);
#else
    return exact_difference(a, reals_all(1), nearest_quotient(a, z), z.m);
#endif
}

/* A residue of a b, for |a b| / m < 2^51: so for |a| < 2^52 if |b| <= m / 2.
 *
 * The quotient suffers at most three roundings of 2^-53 each (a b, 1 / m and their product), so the
 * result's size is at most m / 2 + 3 * 2^-53 |a b|. With sizes in units of m < 2^49, that is
 * 1/2 + (3/16) |a| |b|, and 1/2 + (3/32) |a| for |b| <= 1/2. It is exact: a b is high + low, and
 * high - q m is an integer below 2^53. */
KERNEL_INLINE reals mulmod(reals a, reals b, ring_of_residues z)
{
    reals high = a * b;
    reals q = nearest_quotient(high, z);
#if FUSED
    return multiply_sub(q, z.m, high) - multiply_sub(a, b, high);
#else
    return exact_difference(a, b, q, z.m);
#endif
}

#if FUSED
/* An exact sum of products of integers, at four operations each. `rounded` starts at an offset, and
 * must stay in [2^e, 2^(e + 1)] for the offset's exponent e <= 105. Each product then rounds to a
 * multiple of 2^(e - 52), and leaves an exact rest of at most 2^(e - 53) in size. */
typedef struct {
    reals rounded, rests;
} long_sum;

KERNEL_INLINE long_sum long_sum_from(double offset, reals addend)
{
    return (long_sum){reals_all(offset), addend};
}

KERNEL_INLINE void long_sum_add(long_sum *sum, reals a, reals b)
{
    const reals before = sum->rounded;
    sum->rounded = multiply_add(a, b, before);
    sum->rests += multiply_add(a, b, before - sum->rounded);
}

/* The rests plus a residue of the rounded products, whose sum must be below 2^51 step m in size for
 * a power of two `step`. Their quotient by m is taken to a multiple of `step`, so that residue is
 * below step m / 2 + 2^-53 2^51 step m = 0.75 step m in size. The result must stay below 2^53. */
KERNEL_INLINE reals long_sum_residue(long_sum sum, double offset, double step, ring_of_residues z)
{
    const reals products = sum.rounded - offset;
    const reals quotient =
        multiply_add(products, z.inverse, reals_all(step * ROUNDER)) - step * ROUNDER;
    return sum.rests + multiply_sub(quotient, z.m, products);
}
#endif

#endif
