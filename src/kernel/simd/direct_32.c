/* The direct transform on residues of 32 bits. */
#define RESIDUE_BITS 32
#include "kernel/simd/direct.h"

const fqf_direct_kernels KERNEL(direct_32) = DIRECT_KERNELS;
