/* Small matrices of long polynomials. Their products poll the ring. */
#ifndef FQF_RING_BIVARIATE_POLY_MATRIX_H
#define FQF_RING_BIVARIATE_POLY_MATRIX_H

#include "ring/spectrum.h"

typedef struct {
    slong rows, columns;
    fqf_poly *entries; /* by rows */
} fqf_poly_matrix;

static inline fqf_poly *fqf_entry(const fqf_poly_matrix *a, slong row, slong column)
{
    return a->entries + row * a->columns + column;
}

/* A zero matrix. */
fqf_poly_matrix fqf_poly_matrix_alloc(const fqf_ring *ring, slong rows, slong columns);
void fqf_poly_matrix_clear(const fqf_ring *ring, fqf_poly_matrix *a);
/* A new matrix, of views of (a div x^from) mod x^count. */
fqf_poly_matrix fqf_poly_matrix_window(const fqf_ring *ring, const fqf_poly_matrix *a, slong from,
                                       slong count);
/* A new matrix, (a b div x^from) mod x^count. */
fqf_poly_matrix fqf_poly_matrix_mul(fqf_ring *ring, const fqf_poly_matrix *a,
                                    const fqf_poly_matrix *b, slong from, slong count);
/* r = 1 / a mod x^length, as a new matrix. False if a is singular at 0, or after an interruption.
 */
bool fqf_poly_matrix_invert_series(fqf_ring *ring, fqf_poly_matrix *r, const fqf_poly_matrix *a,
                                   slong length);

/* A right factor that stays transformed. */
typedef struct {
    slong rows, columns;
    fqf_spectrum *entries; /* by columns */
} fqf_spectrum_matrix;

/* The shape holds sums of `rows` products. */
fqf_spectrum_matrix fqf_spectrum_matrix_alloc(fqf_ring *ring, const fqf_shape *shape, slong rows,
                                              slong columns);
void fqf_spectrum_matrix_clear(const fqf_ring *ring, fqf_spectrum_matrix *a);
void fqf_spectrum_matrix_set_row(fqf_ring *ring, const fqf_spectrum_matrix *a, slong row,
                                 const fqf_poly *entries);
/* r = (a b div x^from) mod x^count, as in fqf_spectrum_sum. Both r and a have that many rows, one
 * after the other. */
void fqf_spectrum_matrix_apply(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong rows,
                               const fqf_spectrum_matrix *b, slong from, slong count);

#endif
