/* Vectors of WIDTH residues of RESIDUE_BITS bits, and Montgomery's arithmetic on them. Without
 * x86's product of 32-bit lanes, a vector is one residue. */
#ifndef FQF_KERNEL_SIMD_DIRECT_VECTOR_H
#define FQF_KERNEL_SIMD_DIRECT_VECTOR_H

#include "kernel/direct.h"
#include "kernel/simd/set.h"

#if RESIDUE_BITS == 32
typedef uint32_t __attribute__((may_alias)) residue;
typedef uint64_t double_residue;
#else
typedef fqf_word residue;
typedef fqf_double_word double_residue;
#endif

/* With m = a b / p mod R, a b - m p is R times a number between -p and p. */
KERNEL_INLINE residue residue_product(residue a, residue b, fqf_direct_prime prime)
{
    const double_residue whole = (double_residue)a * b;
    const residue p = (residue)prime.p, m = (residue)whole * (residue)prime.inverse;
    const residue high = (residue)(whole >> RESIDUE_BITS);
    const residue excess = (residue)((double_residue)m * p >> RESIDUE_BITS);
    return high - excess + (p & (0 - (residue)(high < excess)));
}

#if defined(WITH_AVX2)

#if defined(WITH_AVX512F)
#define VECTOR_BITS 512
#define INTRINSIC(name) _mm512_##name
typedef __m512i native;
#else
#define VECTOR_BITS 256
#define INTRINSIC(name) _mm256_##name
typedef __m256i native;
#endif

#define WIDTH (VECTOR_BITS / RESIDUE_BITS)
typedef uint64_t longs __attribute__((vector_size(VECTOR_BITS / 8)));
#if RESIDUE_BITS == 32
typedef uint32_t vector __attribute__((vector_size(VECTOR_BITS / 8)));
#else
typedef longs vector;
#endif

/* The lanes f(0, x), f(1, x), ... of a and then b. */
#define FOUR(f, x, i) f((i), x), f((i) + 1, x), f((i) + 2, x), f((i) + 3, x)
#if WIDTH == 4
#define PLACES(f, x) FOUR(f, x, 0)
#elif WIDTH == 8
#define PLACES(f, x) FOUR(f, x, 0), FOUR(f, x, 4)
#else
#define PLACES(f, x) FOUR(f, x, 0), FOUR(f, x, 4), FOUR(f, x, 8), FOUR(f, x, 12)
#endif
#define PICK(a, b, f, x) SHUFFLE(vector, a, b, PLACES(f, x))

#else

#define WIDTH 1
typedef residue vector;
#define PICK(a, b, f, x) (f(0, x) == 0 ? (a) : (b))

#endif

#define ZIPPED(i, half) ((i) / 2 + (i) % 2 * WIDTH + (half) * ((WIDTH + 1) / 2))
#define UNZIPPED(i, odd) (2 * (i) + (odd))
#define REPEATED(i, period) ((i) % (period))

typedef struct {
    vector p, inverse;
} modulus;

KERNEL_INLINE vector all(fqf_word x)
{
    return (residue)x + (vector){0};
}

KERNEL_INLINE modulus modulus_of(fqf_direct_prime prime)
{
    return (modulus){all(prime.p), all(prime.inverse)};
}

KERNEL_INLINE vector get(const void *tile, long i)
{
    return LOAD(vector, (const residue *)tile + i);
}

KERNEL_INLINE void put(void *tile, long i, vector v)
{
    STORE(vector, (residue *)tile + i, v);
}

/* Interleaves the lanes of x and y, and undoes that. */
KERNEL_INLINE void zip(vector *x, vector *y)
{
    const vector a = *x, b = *y;
    *x = PICK(a, b, ZIPPED, 0);
    *y = PICK(a, b, ZIPPED, 1);
}

KERNEL_INLINE void unzip(vector *x, vector *y)
{
    const vector a = *x, b = *y;
    *x = PICK(a, b, UNZIPPED, 0);
    *y = PICK(a, b, UNZIPPED, 1);
}

/* The first lanes again and again. period is a power of two from 2 on. */
KERNEL_INLINE vector repeat(vector v, long period)
{
#if WIDTH > 1
    if (period == 2)
        return PICK(v, v, REPEATED, 2);
    if (period == 4)
        return PICK(v, v, REPEATED, 4);
    if (period == 8)
        return PICK(v, v, REPEATED, 8);
#endif
    (void)period;
    return v;
}

/* a - b, for a < p and b <= p. In 32 bits, a negative difference wraps to above p. */
KERNEL_INLINE vector subtract(vector a, vector b, modulus z)
{
#if WIDTH == 1
    return a - b + (z.p & (0 - (residue)(a < b)));
#elif RESIDUE_BITS == 32
    return (vector)INTRINSIC(min_epu32)((native)(a - b), (native)(a - b + z.p));
#elif defined(WITH_AVX512F)
    return (vector)_mm512_mask_add_epi64((native)(a - b),
                                         _mm512_cmplt_epu64_mask((native)a, (native)b),
                                         (native)(a - b), (native)z.p);
#else
    return a - b + (z.p & (vector)(a < b));
#endif
}

KERNEL_INLINE vector add(vector a, vector b, modulus z)
{
#if WIDTH > 1 && RESIDUE_BITS == 32
    return subtract(a + b, z.p, z); /* which is as good for a sum below 2 p */
#else
    return subtract(a, z.p - b, z);
#endif
}

#if WIDTH > 1
/* Of the low 32 bits of each lane. */
KERNEL_INLINE longs half_product(longs a, longs b)
{
    return (longs)INTRINSIC(mul_epu32)((native)a, (native)b);
}

/* The high 32 bits of each lane, in the place of the low ones, where half_product reads them. */
KERNEL_INLINE longs upper(longs a)
{
    return (longs)INTRINSIC(shuffle_epi32)((native)a, 0xf5);
}

KERNEL_INLINE longs high_product(longs a, longs b)
{
    const longs first = half_product(upper(a), b) + (half_product(a, b) >> 32);
    const longs second = half_product(a, upper(b)) + (first & UINT32_MAX);
    return half_product(upper(a), upper(b)) + (first >> 32) + (second >> 32);
}

/* a b - m p, whose low 32 bits are zero. */
KERNEL_INLINE longs cleared_product(longs a, longs b, modulus z)
{
    const longs whole = half_product(a, b);
    return whole - half_product(half_product(whole, (longs)z.inverse), (longs)z.p);
}
#endif

/* As residue_product. What depends on b alone leaves a loop in which b stays the same. */
KERNEL_INLINE vector product(vector a, vector b, modulus z)
{
#if WIDTH == 1
    return residue_product(a, b, (fqf_direct_prime){z.p, z.inverse});
#elif RESIDUE_BITS == 32
    const longs even = cleared_product((longs)a, (longs)b, z);
    const longs odd = cleared_product(upper((longs)a), upper((longs)b), z);
    return subtract((vector)(even >> 32 | odd), all(0), z);
#else
    return subtract(high_product(a, b), high_product(a * (b * z.inverse), z.p), z);
#endif
}

#endif
