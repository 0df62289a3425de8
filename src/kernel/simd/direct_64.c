/* The direct transform on residues of 64 bits. */
#define RESIDUE_BITS 64
#include "kernel/simd/direct.h"

const fqf_direct_kernels KERNEL(direct_64) = DIRECT_KERNELS;
