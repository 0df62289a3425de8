/* The kernel table of one instruction set. */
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

const fqf_kernels KERNEL(kernels) = {
    KERNEL_SET_NAME,     LANES,           &KERNEL(transform), &KERNEL(residue),
    &KERNEL(montgomery), &KERNEL(matrix), &KERNEL(binary)};
