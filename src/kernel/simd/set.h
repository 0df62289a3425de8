/* What the set is that a kernel file is compiled for, and the name of the file's exported table.
 *
 * Sizes and layouts depend on LANES, REGISTERS and AVX512_LAYOUTS alone; FQF_SET_* and WITH_* only
 * choose instructions. So portable512, which is plain C, lays out its data as avx512 does. */
#ifndef FQF_KERNEL_SIMD_SET_H
#define FQF_KERNEL_SIMD_SET_H

#if defined(FQF_SET_AVX512)
#define KERNEL(name) fqf_##name##_avx512
#define KERNEL_SET_NAME "avx512"
#define LANE_BITS 3
#elif defined(FQF_SET_AVX512F)
#define KERNEL(name) fqf_##name##_avx512f
#define KERNEL_SET_NAME "avx512f"
#define LANE_BITS 3
#elif defined(FQF_SET_AVX2)
#define KERNEL(name) fqf_##name##_avx2
#define KERNEL_SET_NAME "avx2"
#define LANE_BITS 2
#elif defined(FQF_SET_NEON)
#define KERNEL(name) fqf_##name##_neon
#define KERNEL_SET_NAME "neon"
#define LANE_BITS 1
#elif defined(FQF_SET_PORTABLE512)
#define KERNEL(name) fqf_##name##_portable512
#define KERNEL_SET_NAME "portable512"
#define LANE_BITS 3
#else
#define KERNEL(name) fqf_##name##_portable
#define KERNEL_SET_NAME "portable"
#define LANE_BITS 0
#endif

#define LANES (1L << LANE_BITS) /* of 64 bits, in a vector */
#define REGISTERS (LANES == 8 || LANES == 2 ? 32 : 16)

/* Each x86 set has the instructions of those before it. */
#if defined(FQF_SET_AVX512F) || defined(FQF_SET_AVX512)
#define WITH_AVX512F
#endif
#if defined(FQF_SET_AVX2) || defined(WITH_AVX512F)
#define WITH_AVX2
#include <immintrin.h>
#elif defined(FQF_SET_NEON)
#include <arm_neon.h>
#endif

/* Data is laid out for products of bytes, of 8 x 8 bits, and of eight words without carries. */
#if defined(FQF_SET_AVX512) || defined(FQF_SET_PORTABLE512)
#define AVX512_LAYOUTS 1
#else
#define AVX512_LAYOUTS 0
#endif

/* UNROLLED unrolls the next loop, whose count is a small constant, so that its arrays live in
 * registers. The vectors of portable512 fit in none, and it would only take long to compile. */
#if defined(FQF_SET_PORTABLE512) || defined(FQF_NO_UNROLLING)
#define KERNEL_INLINE static inline
#define UNROLLED
#else
#define KERNEL_INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")
#endif

/* A vector at any address, in memory of any type. For memcpy, GCC 9 would take it through the stack
 * in pieces, which makes the kernels five times slower. */
#define UNALIGNED(type)                                                                            \
    struct __attribute__((packed, may_alias)) {                                                    \
        type value;                                                                                \
    }
#define LOAD(type, from) (((const UNALIGNED(type) *)(from))->value)
#define STORE(type, to, v) (((UNALIGNED(type) *)(to))->value = (v))

/* The lanes of a and then b that the constants select; `indices` is a vector type of as many 64-bit
 * integers. GCC has clang's form only from version 12. */
#if defined(__clang__)
#define SHUFFLE(indices, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(indices, a, b, ...) __builtin_shuffle(a, b, (indices){__VA_ARGS__})
#endif

/* The list f(0, x), f(1, x), ... with an entry for each lane, and at least two. */
#if LANES == 8
#define EACH_LANE(f, x) f(0, x), f(1, x), f(2, x), f(3, x), f(4, x), f(5, x), f(6, x), f(7, x)
#elif LANES == 4
#define EACH_LANE(f, x) f(0, x), f(1, x), f(2, x), f(3, x)
#else
#define EACH_LANE(f, x) f(0, x), f(1, x)
#endif

#endif
