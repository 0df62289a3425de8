/* Vectors of words and their carry-less products, for each instruction set. */
#ifndef FQF_KERNEL_SIMD_BINARY_VECTOR_H
#define FQF_KERNEL_SIMD_BINARY_VECTOR_H

#include <string.h>

#include "kernel/binary.h"
#include "kernel/simd/set.h"

/* PMULL, and PCLMUL without its vector form, work on two words. */
#if AVX512_LAYOUTS
#define WIDTH 8L
#else
#define WIDTH 2L
#endif

typedef fqf_word bits __attribute__((vector_size(8 * WIDTH), may_alias));
typedef fqf_word word_pair __attribute__((vector_size(16)));

/* Work without products takes whole registers, which may be wider: parts of PART words. */
#define PART (LANES > WIDTH ? LANES : WIDTH)
typedef fqf_word part __attribute__((vector_size(8 * PART), may_alias));

/* The double words that belong to the even lanes, and to the odd ones. */
typedef struct {
    bits even, odd;
} products;

KERNEL_INLINE bits load(const fqf_word *p)
{
    return LOAD(bits, p);
}

KERNEL_INLINE void store(fqf_word *p, bits v)
{
    STORE(bits, p, v);
}

KERNEL_INLINE part load_part(const fqf_word *p)
{
    return LOAD(part, p);
}

/* The part at p gains v. */
KERNEL_INLINE void add_part(fqf_word *p, part v)
{
    STORE(part, p, load_part(p) ^ v);
}

/* The part v moved up by a constant number of lanes, with the last lanes of `below` coming in. */
#if defined(WITH_AVX512F)
#define lanes_up(v, below, count)                                                                  \
    ((part)_mm512_alignr_epi64((__m512i)(v), (__m512i)(below), 8 - (count)))
#else
#define LOWER_LANE(i, count) (PART + (i) - (count))
#define lanes_up(v, below, count) SHUFFLE(part, below, v, EACH_LANE(LOWER_LANE, count))
#endif

KERNEL_INLINE bits broadcast(fqf_word word)
{
    return (bits){0} ^ word;
}

#if defined(WITH_AVX2)

KERNEL_INLINE word_pair word_product(fqf_word a, fqf_word b)
{
    return (word_pair)_mm_clmulepi64_si128(_mm_cvtsi64_si128((long long)a),
                                           _mm_cvtsi64_si128((long long)b), 0);
}

#elif defined(FQF_SET_NEON)

KERNEL_INLINE word_pair word_product(fqf_word a, fqf_word b)
{
    return (word_pair)vreinterpretq_u64_p128(vmull_p64(a, b));
}

#else

/* Integer products of every fifth bit: a column adds at most 13 ones, so no carry reaches the next
 * column that is kept. */
static inline word_pair word_product(fqf_word a, fqf_word b)
{
    const fqf_word fifth = UWORD(0x1084210842108421);
    word_pair r = {0, 0};
    UNROLLED
    for (int column = 0; column < 5; column++) {
        unsigned __int128 sum = 0;
        UNROLLED
        for (int i = 0; i < 5; i++)
            sum ^= (unsigned __int128)(a & fifth << i) * (b & fifth << (column + 5 - i) % 5);
        r ^= (word_pair){(fqf_word)sum & fifth << column,
                         (fqf_word)(sum >> 64) & fifth << (column + 1) % 5};
    }
    return r;
}

#endif

#if defined(FQF_SET_AVX512)

KERNEL_INLINE __mmask8 first_lanes(slong count)
{
    return (__mmask8)((1U << fqf_max(0, fqf_min(count, WIDTH))) - 1);
}

/* Only the first count lanes, for any count; the others load as zero. */
KERNEL_INLINE bits load_some(const fqf_word *p, slong count)
{
    return (bits)_mm512_maskz_loadu_epi64(first_lanes(count), p);
}

KERNEL_INLINE void store_some(fqf_word *p, bits v, slong count)
{
    _mm512_mask_storeu_epi64(p, first_lanes(count), (__m512i)v);
}

/* The even lanes of a and b in turn; likewise the odd ones. */
KERNEL_INLINE bits even_lanes(bits a, bits b)
{
    return (bits)_mm512_unpacklo_epi64((__m512i)a, (__m512i)b);
}

KERNEL_INLINE bits odd_lanes(bits a, bits b)
{
    return (bits)_mm512_unpackhi_epi64((__m512i)a, (__m512i)b);
}

/* The even pairs of lanes of a, and then those of b; likewise the odd ones. */
KERNEL_INLINE bits even_pairs(bits a, bits b)
{
    return (bits)_mm512_shuffle_i64x2((__m512i)a, (__m512i)b, 0x88);
}

KERNEL_INLINE bits odd_pairs(bits a, bits b)
{
    return (bits)_mm512_shuffle_i64x2((__m512i)a, (__m512i)b, 0xdd);
}

KERNEL_INLINE products multiply_lanes(bits a, bits b)
{
    return (products){(bits)_mm512_clmulepi64_epi128((__m512i)a, (__m512i)b, 0x00),
                      (bits)_mm512_clmulepi64_epi128((__m512i)a, (__m512i)b, 0x11)};
}

#elif WIDTH == 8

KERNEL_INLINE bits load_some(const fqf_word *p, slong count)
{
    bits v = {0};
    for (slong i = 0; i < fqf_min(count, WIDTH); i++)
        v[i] = p[i];
    return v;
}

KERNEL_INLINE void store_some(fqf_word *p, bits v, slong count)
{
    for (slong i = 0; i < fqf_min(count, WIDTH); i++)
        p[i] = v[i];
}

#define even_lanes(a, b) SHUFFLE(bits, a, b, 0, 8, 2, 10, 4, 12, 6, 14)
#define odd_lanes(a, b) SHUFFLE(bits, a, b, 1, 9, 3, 11, 5, 13, 7, 15)
#define even_pairs(a, b) SHUFFLE(bits, a, b, 0, 1, 4, 5, 8, 9, 12, 13)
#define odd_pairs(a, b) SHUFFLE(bits, a, b, 2, 3, 6, 7, 10, 11, 14, 15)

KERNEL_INLINE products multiply_lanes(bits a, bits b)
{
    word_pair halves[2][WIDTH / 2];
    for (slong i = 0; i < WIDTH; i++)
        halves[i % 2][i / 2] = a[i] && b[i] ? word_product(a[i], b[i]) : (word_pair){0, 0};
    products result;
    memcpy(&result, halves, sizeof result);
    return result;
}

#else

KERNEL_INLINE bits load_some(const fqf_word *p, slong count)
{
    return count >= WIDTH ? load(p) : (bits){count > 0 ? p[0] : 0, 0};
}

KERNEL_INLINE void store_some(fqf_word *p, bits v, slong count)
{
    if (count >= WIDTH)
        store(p, v);
    else if (count > 0)
        p[0] = v[0];
}

KERNEL_INLINE bits even_lanes(bits a, bits b)
{
    return (bits){a[0], b[0]};
}

KERNEL_INLINE bits odd_lanes(bits a, bits b)
{
    return (bits){a[1], b[1]};
}

KERNEL_INLINE products multiply_lanes(bits a, bits b)
{
#if defined(WITH_AVX2)
    return (products){(bits)_mm_clmulepi64_si128((__m128i)a, (__m128i)b, 0x00),
                      (bits)_mm_clmulepi64_si128((__m128i)a, (__m128i)b, 0x11)};
#elif defined(FQF_SET_NEON)
    return (products){(bits)word_product(a[0], b[0]),
                      (bits)vreinterpretq_u64_p128(vmull_high_p64((poly64x2_t)a, (poly64x2_t)b))};
#else
    return (products){(bits)word_product(a[0], b[0]), (bits)word_product(a[1], b[1])};
#endif
}

#endif

KERNEL_INLINE bits lane_up(bits v, bits below)
{
#if WIDTH == 8
    return lanes_up(v, below, 1);
#else
    return (bits){below[1], v[0]};
#endif
}

KERNEL_INLINE products multiply_add(products sum, bits a, bits b)
{
    products term = multiply_lanes(a, b);
    sum.even ^= term.even;
    sum.odd ^= term.odd;
    return sum;
}

KERNEL_INLINE products no_products(void)
{
    return (products){{0}, {0}};
}

KERNEL_INLINE bits low_words(products p)
{
    return even_lanes(p.even, p.odd);
}

KERNEL_INLINE bits high_words(products p)
{
    return odd_lanes(p.even, p.odd);
}

#endif
