/* Whole numbers held in doubles, as the kernels take and give them. */
#ifndef FQF_TESTS_KERNEL_RESIDUES_H
#define FQF_TESTS_KERNEL_RESIDUES_H

#include <math.h>
#include <string.h>

#include "support/context.h"

/* Borrowed from t, and not numbers until written. A kernel may run a block over either end. */
static inline double *unset_residues(test_context *t, slong count)
{
    const size_t margin = 64;
    const size_t bytes = sizeof(double) * ((size_t)count + 2 * margin);
    return (double *)memset(test_bytes(t, bytes), 0xff, bytes) + margin;
}

/* The residue in [0, modulus) of x, which must be whole and below `bound` in size. */
static inline ulong residue_of(const test_context *t, double x, double bound, ulong modulus)
{
    test_check(t, fabs(x) < bound && x == floor(x));
    slong residue = (slong)x % (slong)modulus;
    return (ulong)(residue < 0 ? residue + (slong)modulus : residue);
}

/* The number with that residue that is farthest from 0 on one side, and below bound in size. */
static inline double farthest(ulong residue, ulong modulus, double bound, bool negative)
{
    const ulong start = negative ? (modulus - residue) % modulus : residue;
    const ulong size = start + ((ulong)bound - 1 - start) / modulus * modulus;
    return negative ? -(double)size : (double)size;
}

#endif
