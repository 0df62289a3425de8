/* The kernel table of one instruction set. */
#include "kernel/direct.h"
#include "kernel/kernel.h"
#include "kernel/matrix.h"
#include "kernel/montgomery.h"
#include "kernel/residue.h"
#include "kernel/simd/set.h"
#include "kernel/transform.h"

extern const fqf_transform_kernels KERNEL(transform);
extern const fqf_residue_kernels KERNEL(residue);
extern const fqf_montgomery_kernels KERNEL(montgomery);
extern const fqf_matrix_kernels KERNEL(matrix);
extern const struct fqf_binary_kernels KERNEL(binary);
extern const fqf_direct_kernels KERNEL(direct_32), KERNEL(direct_64);

const fqf_kernels KERNEL(kernels) = {
    .name = KERNEL_SET_NAME,
    .lanes = LANES,
#if AVX512_LAYOUTS
    .slowness = {.transform = 1, .conversion = 1, .matrix = 1},
#elif defined(FQF_SET_AVX512F)
    .slowness = {.transform = 1, .conversion = 1.2, .matrix = 1.1},
#elif defined(FQF_SET_AVX2)
    .slowness = {.transform = 1.9, .conversion = 2.2, .matrix = 2.1},
#elif defined(FQF_SET_NEON) /* not measured: those of avx2, on half the lanes */
    .slowness = {.transform = 3.8, .conversion = 4.4, .matrix = 4.2},
#else
    .slowness = {.transform = 14, .conversion = 14, .matrix = 35},
#endif
    .transform = &KERNEL(transform),
    .residue = &KERNEL(residue),
    .montgomery = &KERNEL(montgomery),
    .matrix = &KERNEL(matrix),
    .binary = &KERNEL(binary),
    .direct_32 = &KERNEL(direct_32),
    .direct_64 = &KERNEL(direct_64),
};
