/* The table of kernels for one instruction set, and the choice of it at run time.
 *
 * Each file of kernel/simd is compiled once for every set, over the vector operations of
 * simd/vector.h. Kernels allocate nothing and keep no state. */
#ifndef FQF_KERNEL_KERNEL_H
#define FQF_KERNEL_KERNEL_H

#include "base/error.h"

/* The times of a set's kernels over those of avx512, to which the models of cost are fitted. */
typedef struct {
    double transform;
    double conversion; /* to and from residues */
    double matrix;     /* for each byte of an entry */
} fqf_slowness;

typedef struct {
    const char *name;
    int lanes; /* 64-bit lanes of a vector */
    fqf_slowness slowness;
    const struct fqf_transform_kernels *transform;
    const struct fqf_residue_kernels *residue;
    const struct fqf_montgomery_kernels *montgomery;
    const struct fqf_matrix_kernels *matrix;
    const struct fqf_binary_kernels *binary;
    const struct fqf_direct_kernels *direct_32, *direct_64; /* by the bits of a residue */
} fqf_kernels;

/* The sets that this CPU can run; NULL past the last. A set has the same index on every CPU of an
 * architecture: "portable", "portable512", and then "avx2", "avx512f", "avx512" on x86-64 or "neon"
 * on AArch64. The second is for tests: it has every size, layout and cost figure of "avx512", in
 * slow plain C. */
const fqf_kernels *fqf_kernels_available(int index);

/* The set that the environment variable FQFACTOR_KERNELS names, or else the fastest. A name that
 * is unknown or that this CPU cannot run is FQF_BAD_INPUT. */
FQF_MUST_USE fqf_status fqf_kernels_select(const fqf_kernels **kernels, fqf_error *error);

#endif
