/* Packed matrices, which are wholly the back end's. */
#include "ring/matrix.h"

#include "ring/backend.h"

size_t fqf_matrix_bytes(fqf_ring *ring, slong rows, slong columns)
{
    return ring->backend->matrix_bytes(ring, rows, columns);
}

slong fqf_matrix_row_group(const fqf_ring *ring)
{
    return ring->backend->matrix_row_group;
}

void fqf_matrix_set_rows(fqf_ring *ring, const fqf_matrix *matrix, slong first,
                         const fqf_poly *rows, slong count)
{
    if (count > 0)
        ring->backend->matrix_set_rows(ring, matrix, first, rows, count);
}

void fqf_matrix_apply(fqf_ring *ring, fqf_poly *results, const fqf_matrix *matrix,
                      const fqf_poly *vectors, slong count)
{
    if (count > 0)
        ring->backend->matrix_apply(ring, results, matrix, vectors, count);
}
