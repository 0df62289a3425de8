/* Gaussian elimination on rows that are polynomials. Nearly all the work is in fqf_eliminate, where
 * it is a product with a packed matrix. */
#include "factor/nullspace.h"

#include "ring/matrix.h"
#include "ring/power.h"

enum { ROWS_AT_ONCE = 96 };

static void compute_rows(const fqf_modulus *modulus, fqf_poly *rows, slong first, slong count,
                         const fqf_poly *frobenius)
{
    fqf_multiplier multiplier;
    fqf_multiplier_init(&multiplier, modulus, frobenius);
    fqf_mod_pow_ui(modulus, rows, frobenius, (ulong)first);
    for (slong i = 1; i < count && !modulus->ring->interrupted; i++)
        fqf_mod_mul_prepared(modulus, rows + i, rows + i - 1, &multiplier);
    fqf_multiplier_clear(&multiplier, modulus);
}

void fqf_kernel_rows(const fqf_modulus *modulus, fqf_poly *rows, slong first, slong count,
                     const fqf_poly *frobenius)
{
    fqf_ring *ring = modulus->ring;
    compute_rows(modulus, rows, first, count, frobenius);
    fqf_poly monomial = {0};
    for (slong i = 0; i < count; i++) {
        fqf_poly_set_monomial(ring, &monomial, first + i);
        fqf_poly_sub(ring, rows + i, rows + i, &monomial);
    }
    fqf_poly_clear(ring, &monomial);
}

static void widen(fqf_ring *ring, fqf_poly *row, slong width, slong next_width)
{
    fqf_poly upper = {0};
    fqf_poly_slice(ring, &upper, row, width, row->length);
    fqf_poly_shift(ring, &upper, &upper, next_width);
    fqf_poly_slice(ring, row, row, 0, width);
    fqf_poly_add(ring, row, row, &upper);
    fqf_poly_clear(ring, &upper);
}

/* c is scratch. */
static void clear_power(fqf_ring *ring, fqf_poly *row, const fqf_poly *pivot, fqf_word *c)
{
    fqf_poly_get_coefficient(ring, c, row, fqf_poly_degree(pivot));
    if (fqf_element_is_one(ring, c)) {
        fqf_poly_sub(ring, row, row, pivot);
    } else if (!fqf_element_is_zero(ring, c)) {
        fqf_element_neg(ring, c, c);
        fqf_poly_add_scaled(ring, row, pivot, c, 0);
    }
}

void fqf_reduce_panel(fqf_ring *ring, fqf_poly *rows, slong count, slong width)
{
    fqf_word *c = fqf_elements_alloc(ring, 1);
    fqf_element_set_ui(ring, c, 1);
    for (slong i = 0; i < count; i++) {
        widen(ring, rows + i, width, width + count);
        fqf_poly_set_coefficient(ring, rows + i, width + i, c);
    }
    for (slong i = 0; i < count && !ring->interrupted; i++) {
        if (rows[i].length <= width + count)
            continue;
        fqf_poly_make_monic(ring, rows + i, rows + i);
        for (slong j = 0; j < count; j++)
            if (j != i)
                clear_power(ring, rows + j, rows + i, c);
        fqf_ring_poll(ring);
    }
    fqf_free(ring->heap, c);
}

/* r has the row's coefficient at each pivot's leading power. */
static void gather(fqf_ring *ring, fqf_poly *r, const fqf_poly *row, const fqf_poly *pivots,
                   slong pivot_count)
{
    fqf_word *c = fqf_elements_alloc(ring, 1);
    r->length = 0;
    for (slong j = pivot_count - 1; j >= 0; j--) {
        fqf_poly_get_coefficient(ring, c, row, fqf_poly_degree(pivots + j));
        fqf_poly_set_coefficient(ring, r, j, c);
    }
    fqf_free(ring->heap, c);
}

void fqf_eliminate(fqf_ring *ring, fqf_poly *rows, slong count, const fqf_poly *pivots,
                   slong pivot_count, slong width, slong next_width)
{
    for (slong i = 0; i < count; i++)
        widen(ring, rows + i, width, next_width);
    if (pivot_count == 0)
        return;
    fqf_matrix matrix = {.rows = pivot_count};
    for (slong j = 0; j < pivot_count; j++)
        matrix.columns = fqf_max(matrix.columns, pivots[j].length);
    matrix.data = fqf_alloc(ring->heap, fqf_matrix_bytes(ring, pivot_count, matrix.columns), 1);
    fqf_matrix_set_rows(ring, &matrix, 0, pivots, pivot_count);
    fqf_poly *vectors = fqf_polys_alloc(ring, ROWS_AT_ONCE);
    fqf_poly *images = fqf_polys_alloc(ring, ROWS_AT_ONCE);
    for (slong done = 0; done < count && !ring->interrupted; done += ROWS_AT_ONCE) {
        slong batch = fqf_min(ROWS_AT_ONCE, count - done);
        for (slong i = 0; i < batch; i++)
            gather(ring, vectors + i, rows + done + i, pivots, pivot_count);
        fqf_matrix_apply(ring, images, &matrix, vectors, batch);
        for (slong i = 0; i < batch; i++)
            fqf_poly_sub(ring, rows + done + i, rows + done + i, images + i);
    }
    fqf_polys_free(ring, vectors, ROWS_AT_ONCE);
    fqf_polys_free(ring, images, ROWS_AT_ONCE);
    fqf_free(ring->heap, matrix.data);
}
