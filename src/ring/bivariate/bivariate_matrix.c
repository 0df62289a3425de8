/* A sum of products of rows with short polynomials passes the degree of f by a few terms. Its
 * quotient by f is linear in the vector, and so is known beforehand. As the entry for one more row,
 * f itself, it makes the sum come out reduced. */
#include "ring/bivariate/bivariate_matrix.h"

#include "ring/fingerprint.h"

fqf_toom_size fqf_bivariate_matrix_size(const fqf_ring *ring, slong degree, slong width)
{
    return fqf_toom_size_for(width, degree + ring->fingerprint_length + width - 1);
}

static size_t aligned_bytes(fqf_ring *ring, slong rows, slong columns)
{
    return (fqf_matrix_bytes(ring, rows, columns) + 63) / 64 * 64;
}

/* f has a group of rows to itself, so that those of the caller are whole. */
size_t fqf_bivariate_matrix_bytes(fqf_ring *ring, slong degree, slong width, slong rows)
{
    const fqf_toom_size size = fqf_bivariate_matrix_size(ring, degree, width);
    return (size_t)size.points *
               aligned_bytes(ring, rows + fqf_matrix_row_group(ring), size.pieces) +
           aligned_bytes(ring, rows * width, width - 1);
}

static fqf_matrix matrix_at(fqf_ring *ring, const fqf_bivariate_matrix *matrix, slong point)
{
    fqf_matrix at = matrix->first;
    at.data = (char *)at.data + (size_t)point * aligned_bytes(ring, at.rows, at.columns);
    return at;
}

/* Coefficient c of a product is the sum of v_a w_(a + c), where v is the short factor reversed and
 * w is the row times x^(m - 1). */
static void set_weights(fqf_ring *ring, const fqf_bivariate_matrix *matrix, slong first,
                        const fqf_poly *rows, slong count)
{
    const fqf_toom_size size = matrix->toom.size;
    fqf_poly *weights = fqf_polys_alloc(ring, 2 * count), *windows = weights + count;
    for (slong i = 0; i < count; i++)
        if (rows[i].length > 0)
            fqf_toom_weights(ring, &matrix->toom, weights + i, rows + i, size.width - 1);
    for (slong point = 0; point < size.points; point++) {
        const fqf_matrix at = matrix_at(ring, matrix, point);
        for (slong i = 0; i < count; i++)
            windows[i] = fqf_poly_window(ring, weights + i, point * size.pieces, size.pieces);
        fqf_matrix_set_rows(ring, &at, first, windows, count);
    }
    fqf_polys_free(ring, weights, 2 * count);
}

static void set_modulus_row(fqf_ring *ring, const fqf_bivariate_matrix *matrix, const fqf_poly *f)
{
    const slong group = fqf_matrix_row_group(ring);
    fqf_poly *rows = fqf_polys_alloc(ring, group);
    fqf_fingerprint(ring, rows, f);
    fqf_poly_shift(ring, rows, rows, matrix->degree);
    fqf_poly_add(ring, rows, rows, f);
    set_weights(ring, matrix, 0, rows, group);
    fqf_polys_free(ring, rows, group);
}

void fqf_bivariate_matrix_init(fqf_ring *ring, fqf_bivariate_matrix *matrix, const fqf_poly *f,
                               slong width, slong rows)
{
    const slong degree = fqf_poly_degree(f);
    const fqf_toom_size size = fqf_bivariate_matrix_size(ring, degree, width);
    void *data = fqf_alloc(ring->heap, fqf_bivariate_matrix_bytes(ring, degree, width, rows), 1);
    *matrix = (fqf_bivariate_matrix){
        .degree = degree, .first = {rows + fqf_matrix_row_group(ring), size.pieces, data}};
    matrix->quotients =
        (fqf_matrix){rows * width, width - 1, matrix_at(ring, matrix, size.points).data};
    fqf_toom_init(ring, &matrix->toom, size);
    fqf_poly *reciprocal = &matrix->reciprocal;
    const fqf_poly top = fqf_poly_window(ring, f, degree - (width - 1), width);
    fqf_poly_reverse(ring, reciprocal, &top, width);
    fqf_poly_invert_series(ring, reciprocal, reciprocal, width - 1);
    fqf_poly_reverse(ring, reciprocal, reciprocal, width - 1);
    fqf_poly_neg(ring, reciprocal, reciprocal);
    set_modulus_row(ring, matrix, f);
}

void fqf_bivariate_matrix_clear(const fqf_ring *ring, fqf_bivariate_matrix *matrix)
{
    fqf_toom_clear(ring, &matrix->toom);
    fqf_poly_clear(ring, &matrix->reciprocal);
    fqf_free(ring->heap, matrix->first.data);
    *matrix = (fqf_bivariate_matrix){0};
}

static void set_quotients(fqf_ring *ring, const fqf_bivariate_matrix *matrix, slong first,
                          const fqf_poly *rows, slong count)
{
    const slong width = matrix->toom.size.width, excess = width - 1;
    fqf_poly *quotients = fqf_polys_alloc(ring, count * width);
    for (slong i = 0; i < count; i++) {
        fqf_poly *last = quotients + i * width + excess;
        const fqf_poly top = fqf_poly_window(ring, rows + i, matrix->degree - excess, excess);
        fqf_poly_mul_slice(ring, last, &top, &matrix->reciprocal, excess - 1, excess);
        for (slong back = 1; back <= excess; back++)
            last[-back] = fqf_poly_window(ring, last, back, excess);
    }
    fqf_matrix_set_rows(ring, &matrix->quotients, first * width, quotients, count * width);
    fqf_polys_free(ring, quotients, count * width);
}

void fqf_bivariate_matrix_set_rows(fqf_ring *ring, const fqf_bivariate_matrix *matrix, slong first,
                                   const fqf_poly *rows, slong count)
{
    set_weights(ring, matrix, first + fqf_matrix_row_group(ring), rows, count);
    set_quotients(ring, matrix, first, rows, count);
}

/* The values of each vector's entries, after that for f. */
static void evaluate_vectors(fqf_ring *ring, fqf_poly *values, const fqf_bivariate_matrix *matrix,
                             const fqf_poly *vectors, slong count)
{
    fqf_poly entries = {0};
    fqf_matrix_apply(ring, values, &matrix->quotients, vectors, count);
    for (slong i = 0; i < count; i++) {
        fqf_poly_shift(ring, &entries, vectors + i,
                       fqf_matrix_row_group(ring) * matrix->toom.size.width);
        fqf_poly_add(ring, &entries, &entries, values + i);
        fqf_toom_reverse_values(ring, &matrix->toom, values + i, &entries, matrix->first.rows);
    }
    fqf_poly_clear(ring, &entries);
}

void fqf_bivariate_matrix_apply(fqf_ring *ring, fqf_poly *results,
                                const fqf_bivariate_matrix *matrix, const fqf_poly *vectors,
                                slong count)
{
    const fqf_toom_size size = matrix->toom.size;
    const slong rows = matrix->first.rows;
    fqf_poly *values = fqf_polys_alloc(ring, 3 * count + size.points);
    fqf_poly *products = values + count, *entries = products + count, *windows = entries + count;
    evaluate_vectors(ring, values, matrix, vectors, count);
    /* Until they are combined, the products are in the results, by point. */
    for (slong i = 0; i < count; i++) {
        results[i].length = 0;
        fqf_poly_reserve(ring, results + i, size.points * size.pieces);
    }
    for (slong point = 0; point < size.points; point++) {
        const fqf_matrix at = matrix_at(ring, matrix, point);
        for (slong i = 0; i < count; i++)
            entries[i] = fqf_poly_window(ring, values + i, point * rows, rows);
        fqf_matrix_apply(ring, products, &at, entries, count);
        for (slong i = 0; i < count; i++)
            fqf_poly_store(ring, results[i].words + fqf_ring_words(ring, point * size.pieces),
                           products + i, size.pieces);
    }
    for (slong i = 0; i < count; i++) {
        for (slong point = 0; point < size.points; point++)
            windows[point] = fqf_poly_view(
                ring, results[i].words + fqf_ring_words(ring, point * size.pieces), size.pieces);
        fqf_toom_combine(ring, &matrix->toom, products, windows, size.pieces, size.piece);
        fqf_poly_swap(results + i, products);
    }
    fqf_polys_free(ring, values, 3 * count + size.points);
}
