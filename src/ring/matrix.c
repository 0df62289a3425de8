/* Packed matrices, which are the back end's, and inner products through them. */
#include "ring/matrix.h"

#include <assert.h>
#include <string.h>

#include "ring/backend.h"

enum { TRANSPOSED_AT_ONCE = 512 }; /* columns: enough to outweigh the cost of a result */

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

/* Row j of the matrix gets coefficient from + j of each of `rows`. */
static void set_transposed(fqf_ring *ring, const fqf_matrix *matrix, const fqf_poly *rows,
                           slong from)
{
    const slong width = ring->element_words;
    fqf_word *entries = fqf_elements_alloc(ring, matrix->rows * matrix->columns);
    for (slong i = 0; i < matrix->columns; i++)
        for (slong j = 0; j < fqf_min(matrix->rows, rows[i].length - from); j++)
            memcpy(entries + (j * matrix->columns + i) * width, rows[i].words + (from + j) * width,
                   (size_t)width * sizeof *entries);
    fqf_poly views[TRANSPOSED_AT_ONCE];
    for (slong j = 0; j < matrix->rows; j++)
        views[j] = fqf_poly_view(ring, entries + j * matrix->columns * width, matrix->columns);
    fqf_matrix_set_rows(ring, matrix, 0, views, matrix->rows);
    fqf_free(ring->heap, entries);
}

void fqf_inner_products(fqf_ring *ring, fqf_poly *results, const fqf_poly *rows, slong row_count,
                        const fqf_poly *vectors, slong count)
{
    assert(!ring->bit_packed);
    slong length = 1;
    for (slong v = 0; v < count; v++)
        length = fqf_max(length, vectors[v].length);
    fqf_matrix matrix = {.rows = fqf_min(length, TRANSPOSED_AT_ONCE), .columns = row_count};
    matrix.data = fqf_alloc(ring->heap, fqf_matrix_bytes(ring, matrix.rows, row_count), 1);
    fqf_poly *windows = fqf_polys_alloc(ring, 2 * count);
    fqf_poly *terms = windows + count;
    for (slong from = 0; from < length && !ring->interrupted; from += matrix.rows) {
        set_transposed(ring, &matrix, rows, from);
        for (slong v = 0; v < count; v++)
            windows[v] = fqf_poly_window(ring, vectors + v, from, matrix.rows);
        fqf_matrix_apply(ring, terms, &matrix, windows, count);
        for (slong v = 0; v < count; v++)
            fqf_poly_add(ring, results + v, results + v, terms + v);
    }
    fqf_polys_free(ring, windows, 2 * count);
    fqf_free(ring->heap, matrix.data);
}
