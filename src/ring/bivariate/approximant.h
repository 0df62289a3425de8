/* Minimal approximant bases (Beckermann and Labahn), by Giorgi, Jeannerod and Villard's PM-Basis.
 *
 * An approximant of a matrix a is a row v with v a = 0 modulo x^order. Given a shift for each
 * column, its degree is the largest deg v_j + shift_j. A basis is minimal if the degree of every
 * combination of its rows is that of the largest term. */
#ifndef FQF_RING_BIVARIATE_APPROXIMANT_H
#define FQF_RING_BIVARIATE_APPROXIMANT_H

#include "ring/bivariate/poly_matrix.h"

/* Gives a new square matrix, and turns `degrees` from the shifts into the degrees of its rows.
 * Returns false, and no matrix, soon after one of those passes `limit`, or after an interruption.
 */
bool fqf_approximant_basis(fqf_ring *ring, fqf_poly_matrix *basis, slong *degrees,
                           const fqf_poly_matrix *a, slong order, slong limit);

#endif
