/* Names a kernel file's exported table after the set that it is compiled for.
 *
 * Sizes and layouts depend on LANES alone, and FQF_SET_* only chooses instructions. So portable512,
 * which is plain C on eight lanes, lays out its data as avx512 does. */
#ifndef FQF_KERNEL_SIMD_SET_H
#define FQF_KERNEL_SIMD_SET_H

#if defined(FQF_SET_AVX512)
#define KERNEL(name) fqf_##name##_avx512
#define KERNEL_SET_NAME "avx512"
#define LANES 8L
#elif defined(FQF_SET_AVX2)
#define KERNEL(name) fqf_##name##_avx2
#define KERNEL_SET_NAME "avx2"
#define LANES 4L
#elif defined(FQF_SET_PORTABLE512)
#define KERNEL(name) fqf_##name##_portable512
#define KERNEL_SET_NAME "portable512"
#define LANES 8L
#else
#define KERNEL(name) fqf_##name##_portable
#define KERNEL_SET_NAME "portable"
#define LANES 1L
#endif

#if defined(FQF_SET_AVX512) || defined(FQF_SET_AVX2)
#include <immintrin.h>
#endif

/* UNROLLED unrolls the next loop, whose count is a small constant, so that its arrays live in
 * registers. The vectors of portable512 fit in none, and it would only take long to compile. */
#if defined(FQF_SET_PORTABLE512)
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

#endif
