/* Short linear combinations of vectors modulo an odd p, by Montgomery's method. */
#ifndef FQF_KERNEL_MONTGOMERY_H
#define FQF_KERNEL_MONTGOMERY_H

#include "kernel/residue.h"

enum { FQF_MONTGOMERY_TERMS = 3 };

/* R is 2^(52 digits), the least such power above 4 p. The kernel takes up to 1,000 digits. */
typedef struct {
    long limbs, digits;
    uint64_t *p_digits;
    fqf_digit *p_encoded;
    fqf_digit inverse; /* -1 / p mod 2^52 */
} fqf_montgomery_form;

typedef struct fqf_montgomery_kernels {
    /* r = (the sum of scalars[t] * vectors[t]) / R, for 1 <= terms <= FQF_MONTGOMERY_TERMS. All
     * numbers are in [0, p). r may be one of the vectors. */
    void (*combine)(const fqf_montgomery_form *form, fqf_word *r, const fqf_word *const *vectors,
                    const fqf_word *scalars, int terms, long count, void *scratch);
} fqf_montgomery_kernels;

/* Aligned to 64. */
static inline size_t fqf_montgomery_scratch_bytes(const fqf_montgomery_form *form)
{
    return (size_t)(6 * form->digits + 8) * 64;
}

#endif
