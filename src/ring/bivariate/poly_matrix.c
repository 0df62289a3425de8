/* Products of matrices of polynomials, which transform each entry once, and Newton's inversion. */
#include "ring/bivariate/poly_matrix.h"

#include "ring/backend.h"

enum { ROWS_AT_ONCE = 4 }; /* of a left factor, for each pass over the right one */

fqf_poly_matrix fqf_poly_matrix_alloc(const fqf_ring *ring, slong rows, slong columns)
{
    return (fqf_poly_matrix){rows, columns, fqf_polys_alloc(ring, rows * columns)};
}

void fqf_poly_matrix_clear(const fqf_ring *ring, fqf_poly_matrix *a)
{
    fqf_polys_free(ring, a->entries, a->rows * a->columns);
    *a = (fqf_poly_matrix){0};
}

fqf_poly_matrix fqf_poly_matrix_window(const fqf_ring *ring, const fqf_poly_matrix *a, slong from,
                                       slong count)
{
    const fqf_poly_matrix r = fqf_poly_matrix_alloc(ring, a->rows, a->columns);
    for (slong i = 0; i < a->rows * a->columns; i++)
        r.entries[i] = fqf_poly_window(ring, a->entries + i, from, count);
    return r;
}

fqf_spectrum_matrix fqf_spectrum_matrix_alloc(fqf_ring *ring, const fqf_shape *shape, slong rows,
                                              slong columns)
{
    const size_t count = (size_t)(rows * columns);
    fqf_spectrum *entries = fqf_alloc(ring->heap, count, sizeof *entries);
    char *data = fqf_alloc(ring->heap, count, shape->bytes);
    for (size_t i = 0; i < count; i++)
        entries[i] = (fqf_spectrum){*shape, data + i * shape->bytes};
    return (fqf_spectrum_matrix){rows, columns, entries};
}

void fqf_spectrum_matrix_clear(const fqf_ring *ring, fqf_spectrum_matrix *a)
{
    if (a->entries)
        fqf_free(ring->heap, a->entries->data);
    fqf_free(ring->heap, a->entries);
    *a = (fqf_spectrum_matrix){0};
}

void fqf_spectrum_matrix_set_row(fqf_ring *ring, const fqf_spectrum_matrix *a, slong row,
                                 const fqf_poly *entries)
{
    for (slong j = 0; j < a->columns; j++)
        fqf_spectrum_set(ring, a->entries + j * a->rows + row, entries + j);
}

void fqf_spectrum_matrix_apply(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong rows,
                               const fqf_spectrum_matrix *b, slong from, slong count)
{
    const fqf_shape *shape = &b->entries->shape;
    const slong inner = b->rows;
    fqf_spectrum_matrix left =
        fqf_spectrum_matrix_alloc(ring, shape, inner, fqf_min(rows, ROWS_AT_ONCE));
    for (slong first = 0; first < rows && !ring->interrupted; first += ROWS_AT_ONCE) {
        const slong taken = fqf_min(ROWS_AT_ONCE, rows - first);
        for (slong i = 0; i < taken * inner; i++)
            fqf_spectrum_set(ring, left.entries + i, a + first * inner + i);
        for (slong j = 0; j < b->columns; j++) {
            for (slong i = 0; i < taken; i++) {
                const fqf_product_sum sum = {.left = left.entries + i * inner,
                                             .right = b->entries + j * inner,
                                             .count = inner};
                fqf_spectrum_sum(ring, r + (first + i) * b->columns + j, shape, &sum, from, count);
            }
        }
        fqf_ring_poll(ring);
    }
    fqf_spectrum_matrix_clear(ring, &left);
}

/* At least 1. */
static slong longest_entry(const fqf_poly_matrix *a)
{
    slong length = 1;
    for (slong i = 0; i < a->rows * a->columns; i++)
        length = fqf_max(length, a->entries[i].length);
    return length;
}

/* Only some of b reaches the coefficients that are wanted, and those above may wrap onto the ones
 * below them. A transform serves a whole row or column, so even the shortest pays. */
fqf_poly_matrix fqf_poly_matrix_mul(fqf_ring *ring, const fqf_poly_matrix *a,
                                    const fqf_poly_matrix *b, slong from, slong count)
{
    const fqf_poly_matrix r = fqf_poly_matrix_alloc(ring, a->rows, b->columns);
    fqf_poly_matrix left = fqf_poly_matrix_window(ring, a, 0, from + count);
    const slong left_length = longest_entry(&left);
    const slong skipped = fqf_max(0, from - left_length + 1);
    from -= skipped;
    fqf_poly_matrix right = fqf_poly_matrix_window(ring, b, skipped, from + count);
    const slong right_length = longest_entry(&right), length = left_length + right_length - 1;
    count = fqf_min(count, length - from);
    const fqf_shape shape = ring->backend->shape(
        ring, (fqf_shape_request){.length = length,
                                  .period = fqf_max(from + count, length - from),
                                  .overlap = fqf_min(left_length, right_length),
                                  .sums = b->rows});
    fqf_spectrum_matrix spectra = fqf_spectrum_matrix_alloc(ring, &shape, b->rows, b->columns);
    for (slong i = 0; i < b->rows && !ring->interrupted; i++)
        fqf_spectrum_matrix_set_row(ring, &spectra, i, fqf_entry(&right, i, 0));
    fqf_spectrum_matrix_apply(ring, r.entries, left.entries, a->rows, &spectra, from, count);
    fqf_spectrum_matrix_clear(ring, &spectra);
    fqf_poly_matrix_clear(ring, &right);
    fqf_poly_matrix_clear(ring, &left);
    return r;
}

/* One step of Gauss and Jordan's elimination, on rows that are polynomials. False without a pivot.
 */
static bool clear_column(fqf_ring *ring, fqf_poly *rows, slong count, slong column,
                         fqf_word *scalar)
{
    for (slong i = column;; i++) {
        if (i == count)
            return false;
        fqf_poly_get_coefficient(ring, scalar, rows + i, column);
        if (!fqf_element_is_zero(ring, scalar)) {
            fqf_poly_swap(rows + column, rows + i);
            break;
        }
    }
    fqf_element_invert(ring, scalar, scalar);
    fqf_poly_scale(ring, rows + column, rows + column, scalar);
    for (slong i = 0; i < count; i++) {
        fqf_poly_get_coefficient(ring, scalar, rows + i, column);
        fqf_element_neg(ring, scalar, scalar);
        if (i != column)
            fqf_poly_add_scaled(ring, rows + i, rows + column, scalar, 0);
    }
    return true;
}

static bool invert_constants(fqf_ring *ring, const fqf_poly_matrix *r, const fqf_poly_matrix *a)
{
    const slong size = a->rows;
    fqf_poly *rows = fqf_polys_alloc(ring, size);
    fqf_word *scalar = fqf_elements_alloc(ring, 1);
    for (slong i = 0; i < size; i++) {
        fqf_poly_set_monomial(ring, rows + i, size + i);
        for (slong j = 0; j < size; j++) {
            fqf_poly_get_coefficient(ring, scalar, fqf_entry(a, i, j), 0);
            fqf_poly_set_coefficient(ring, rows + i, j, scalar);
        }
    }
    bool regular = true;
    for (slong j = 0; j < size && regular; j++)
        regular = clear_column(ring, rows, size, j, scalar);
    for (slong i = 0; i < size * size; i++)
        fqf_poly_slice(ring, r->entries + i, rows + i / size, size + i % size, 1);
    fqf_free(ring->heap, scalar);
    fqf_polys_free(ring, rows, size);
    return regular;
}

/* r is right modulo x, and becomes so modulo x^length. */
static void lift_inverse(fqf_ring *ring, const fqf_poly_matrix *r, const fqf_poly_matrix *a,
                         slong length)
{
    if (length == 1)
        return;
    const slong known = fqf_ceil_div(length, 2);
    lift_inverse(ring, r, a, known);
    fqf_poly_matrix error = fqf_poly_matrix_mul(ring, a, r, known, length - known);
    fqf_poly_matrix excess = fqf_poly_matrix_mul(ring, r, &error, 0, length - known);
    for (slong i = 0; i < r->rows * r->columns; i++) {
        fqf_poly_shift(ring, excess.entries + i, excess.entries + i, known);
        fqf_poly_sub(ring, r->entries + i, r->entries + i, excess.entries + i);
        fqf_poly_clear(ring, excess.entries + i);
    }
    fqf_poly_matrix_clear(ring, &excess);
    fqf_poly_matrix_clear(ring, &error);
}

bool fqf_poly_matrix_invert_series(fqf_ring *ring, fqf_poly_matrix *r, const fqf_poly_matrix *a,
                                   slong length)
{
    *r = fqf_poly_matrix_alloc(ring, a->rows, a->rows);
    if (!invert_constants(ring, r, a))
        return false;
    lift_inverse(ring, r, a, length);
    return !ring->interrupted;
}
