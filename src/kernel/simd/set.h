/* Names a kernel file's exported table after the instruction set that it is compiled for. */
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
#else
#define KERNEL(name) fqf_##name##_portable
#define KERNEL_SET_NAME "portable"
#define LANES 1L
#endif

#define KERNEL_INLINE static inline __attribute__((always_inline))

/* Unrolls the next loop, whose count is a small constant, so that its arrays live in registers. */
#define UNROLLED _Pragma("GCC unroll 16")

#endif
