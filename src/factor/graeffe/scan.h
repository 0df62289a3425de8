/* From the zeros of a Graeffe pair (steps.h) back to the roots of f.
 *
 * At a zero b of A, of multiplicity m, the residue of B / A is the sum of R b / r over the m roots
 * r of f(x + shift) with r^R = b. If those are one root, it is R (D^m A)(b) / (D^(m - 1) B)(b),
 * where D = x d/dx. That is certain for m = 1, and for R = 1, where r = b and B is not needed.
 * Otherwise different roots may have *collided* in b. Mostly r^R is then not b, but only a division
 * tells. */
#ifndef FQF_FACTOR_GRAEFFE_SCAN_H
#define FQF_FACTOR_GRAEFFE_SCAN_H

#include "factor/factors.h"
#include "factor/graeffe/sweep.h"

/* A *root list* is held as a polynomial, for its checksum and its way into messages and records.
 * Its coefficients are a root and its multiplicity, by turns. */

static inline slong fqf_root_count(const fqf_poly *list)
{
    return list->length / 2;
}

void fqf_root_list_add(const fqf_ring *ring, fqf_poly *list, fqf_word root, slong multiplicity);
/* Appends x - r for each root r. It sorts the list first, so that the factors lie in memory in the
 * order in which they are checked and printed. */
void fqf_root_list_factors(const fqf_ring *ring, fqf_factor_list *factors, fqf_poly *list);

/* The zeros of A that gave no root. */
typedef struct {
    slong collided; /* or taken to have: another round, with another shift, will tell */
    slong deep;     /* their multiplicities would take too long to count */
} fqf_scan_misses;

/* Appends the roots that belong to some blocks, and gives the list a checksum. Checks itself. */
fqf_scan_misses fqf_scan(const fqf_direct *direct, fqf_poly *list, const fqf_poly pair[2],
                         fqf_word shift, fqf_sweep_shape shape, fqf_range blocks);

/* quotient = f over the product of the list's x - r, to their multiplicities. If that does not
 * divide f, the multiple roots are first dropped from the list. */
void fqf_divide_by_roots(fqf_ring *ring, fqf_poly *quotient, const fqf_poly *f, fqf_poly *list);

#endif
