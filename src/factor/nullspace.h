/* The kernel of v -> v^q - v modulo g, by Gaussian elimination in panels of rows.
 *
 * Row i starts as x^(qi) - x^i. Once the first `width` rows have been through a panel, any later
 * row is held as one polynomial, row * x^width + history, where the history is the combination of
 * those rows that has been added to it. The row shortens as its history grows. */
#ifndef FQF_FACTOR_NULLSPACE_H
#define FQF_FACTOR_NULLSPACE_H

#include "ring/modulus.h"

/* Sets rows first .. first + count - 1, from frobenius = x^q. */
void fqf_kernel_rows(const fqf_modulus *modulus, fqf_poly *rows, slong first, slong count,
                     const fqf_poly *frobenius);

/* Reduces rows width .. width + count - 1 among themselves, and moves them to the next width. Each
 * becomes a monic pivot row, whose leading power no other has, or else, if it is no longer than the
 * new width, an element of the kernel. */
void fqf_reduce_panel(fqf_ring *ring, fqf_poly *rows, slong count, slong width);

/* Moves later rows from `width` to `next_width`, and clears the pivots' leading powers in them. */
void fqf_eliminate(fqf_ring *ring, fqf_poly *rows, slong count, const fqf_poly *pivots,
                   slong pivot_count, slong width, slong next_width);

#endif
