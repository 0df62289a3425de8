/* A matrix of residues modulo f, for vectors whose entries are short polynomials in x.
 *
 * It is held as one ordinary matrix for each point of toom.h. A product with entries of degree
 * below m then takes about 1.3 times the memory and the time of one with constants. */
#ifndef FQF_RING_BIVARIATE_BIVARIATE_MATRIX_H
#define FQF_RING_BIVARIATE_BIVARIATE_MATRIX_H

#include "ring/bivariate/toom.h"
#include "ring/matrix.h"

/* A row is a residue plus x^n times its fingerprint, for n = deg f. */
typedef struct {
    slong degree;
    fqf_toom toom;
    fqf_matrix first;     /* for the first point; the others follow. It begins with a row for f */
    fqf_matrix quotients; /* row i m + a is -(x^a times residue i) div f */
    fqf_poly reciprocal;  /* -x^(n + m - 2) div f */
} fqf_bivariate_matrix;

/* m is the width, with 2 <= m <= n. */
fqf_toom_size fqf_bivariate_matrix_size(const fqf_ring *ring, slong degree, slong width);
size_t fqf_bivariate_matrix_bytes(fqf_ring *ring, slong degree, slong width, slong rows);

void fqf_bivariate_matrix_init(fqf_ring *ring, fqf_bivariate_matrix *matrix, const fqf_poly *f,
                               slong width, slong rows);
void fqf_bivariate_matrix_clear(const fqf_ring *ring, fqf_bivariate_matrix *matrix);

/* These two are as in matrix.h, but a vector has m coefficients for each row. A result is reduced
 * modulo f, and ends in a polynomial whose fingerprint is the one that it ought to have. */
void fqf_bivariate_matrix_set_rows(fqf_ring *ring, const fqf_bivariate_matrix *matrix, slong first,
                                   const fqf_poly *rows, slong count);
void fqf_bivariate_matrix_apply(fqf_ring *ring, fqf_poly *results,
                                const fqf_bivariate_matrix *matrix, const fqf_poly *vectors,
                                slong count);

#endif
