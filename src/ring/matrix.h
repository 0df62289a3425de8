/* A matrix over the field, whose rows are polynomials, packed for many products. */
#ifndef FQF_RING_MATRIX_H
#define FQF_RING_MATRIX_H

#include "ring/poly.h"

/* data is fqf_matrix_bytes long, aligned to 64, and holds no pointers. It starts with any
 * contents. Processes that share it may set different rows at the same time. */
typedef struct {
    slong rows, columns;
    void *data;
} fqf_matrix;

size_t fqf_matrix_bytes(fqf_ring *ring, slong rows, slong columns);

/* Rows are set in whole groups of this many; the matrix's last group may be short. */
slong fqf_matrix_row_group(const fqf_ring *ring);

/* Sets rows first .. first + count - 1 from polynomials of at most `columns` coefficients. */
void fqf_matrix_set_rows(fqf_ring *ring, const fqf_matrix *matrix, slong first,
                         const fqf_poly *rows, slong count);

/* results[i] = the sum over j of (coefficient j of vectors[i]) * (row j), for i < count. Vectors
 * have at most `rows` coefficients, and are not the results. May end early if the ring is
 * interrupted. */
void fqf_matrix_apply(fqf_ring *ring, fqf_poly *results, const fqf_matrix *matrix,
                      const fqf_poly *vectors, slong count);

/* Coefficient i of results[v] is the inner product of the coefficients of vectors[v] and rows[i].
 * The results start as zero. Not over GF(2). May end early if the ring is interrupted. */
void fqf_inner_products(fqf_ring *ring, fqf_poly *results, const fqf_poly *rows, slong row_count,
                        const fqf_poly *vectors, slong count);

#endif
