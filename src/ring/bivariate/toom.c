/* Evaluation at the points, and its transposes. Each takes all pieces through one matrix product.
 */
#include "ring/bivariate/toom.h"

#include <string.h>

#include "kernel/matrix.h"
#include "ring/matrix.h"

enum { TILE = 8 }; /* words of a cache line */

/* More points make fewer values in all, but each coefficient of a result takes a product a point.
 */
slong fqf_toom_most_points(slong width)
{
    return 3 * width + 16;
}

/* The pieces are a matrix's columns, and so fill whole panels. */
fqf_toom_size fqf_toom_size_for(slong width, slong length)
{
    const slong longest = fqf_toom_most_points(width) - width + 1;
    const slong piece =
        fqf_ceil_div(length, fqf_round_up(fqf_ceil_div(length, longest), FQF_PANEL_COLUMNS));
    return (fqf_toom_size){.width = width,
                           .piece = piece,
                           .points = piece + width - 1,
                           .pieces = fqf_ceil_div(length, piece)};
}

/* r = x - t. */
static void set_linear(fqf_ring *ring, fqf_poly *r, slong t, fqf_word *space)
{
    fqf_element_set_ui(ring, space, (ulong)t);
    fqf_element_neg(ring, space, space);
    fqf_poly_set_monomial(ring, r, 1);
    fqf_poly_set_coefficient(ring, r, 0, space);
}

static void set_lagrange(fqf_ring *ring, fqf_poly *lagrange, slong points)
{
    fqf_word *scalar = fqf_elements_alloc(ring, 1);
    fqf_poly *linear = fqf_polys_alloc(ring, points);
    fqf_poly product = {0};
    fqf_poly value = {0};
    for (slong t = 0; t < points; t++)
        set_linear(ring, linear + t, t, scalar);
    fqf_poly_product(ring, &product, linear, points);
    for (slong t = 0; t < points && !ring->interrupted; t++) {
        fqf_poly_divrem(ring, lagrange + t, NULL, &product, linear + t);
        fqf_poly_divrem(ring, NULL, &value, lagrange + t, linear + t);
        fqf_poly_get_coefficient(ring, scalar, &value, 0);
        if (!ring->interrupted)
            fqf_element_invert(ring, scalar, scalar);
        fqf_poly_scale(ring, lagrange + t, lagrange + t, scalar);
    }
    fqf_poly_clear(ring, &value);
    fqf_poly_clear(ring, &product);
    fqf_polys_free(ring, linear, points);
    fqf_free(ring->heap, scalar);
}

void fqf_toom_init(fqf_ring *ring, fqf_toom *toom, fqf_toom_size size)
{
    fqf_poly *polys = fqf_polys_alloc(ring, 3 * size.points);
    *toom = (fqf_toom){size, polys, polys + size.points, polys + 2 * size.points};
    fqf_word *point = fqf_elements_alloc(ring, 2), *power = point + ring->element_words;
    for (slong t = 0; t < size.points; t++) {
        fqf_element_set_ui(ring, point, (ulong)t);
        fqf_element_set_ui(ring, power, 1);
        for (slong c = 0; c < fqf_max(size.piece, size.width); c++) {
            fqf_poly_set_coefficient(ring, toom->powers + t, c, power);
            fqf_poly_set_coefficient(ring, toom->columns + c, t, power);
            fqf_element_mul(ring, power, power, point);
        }
    }
    fqf_free(ring->heap, point);
    set_lagrange(ring, toom->lagrange, size.points);
}

void fqf_toom_clear(const fqf_ring *ring, fqf_toom *toom)
{
    fqf_polys_free(ring, toom->powers, 3 * toom->size.points);
    *toom = (fqf_toom){0};
}

/* Element (i, j) of a matrix, whose rows are `step` apart in `in`, becomes element j rows + i. */
static void transpose(const fqf_ring *ring, fqf_word *out, const fqf_word *in, slong step,
                      slong rows, slong columns)
{
    const slong words = ring->element_words;
    for (slong first = 0; first < rows; first += TILE) {
        const slong end = fqf_min(rows, first + TILE);
        for (slong j = 0; j < columns; j++) {
            for (slong i = first; i < end && words == 1; i++)
                out[j * rows + i] = in[i * step + j];
            for (slong i = first; i < end && words > 1; i++)
                memcpy(out + (j * rows + i) * words, in + (i * step + j) * words,
                       (size_t)words * sizeof *out);
        }
    }
}

static fqf_word *unset_elements(const fqf_ring *ring, slong count)
{
    return fqf_alloc(ring->heap, fqf_ring_words(ring, count), sizeof(fqf_word));
}

/* Writes the products of `count` vectors with a matrix of those rows, one after the other. */
static void multiply(fqf_ring *ring, fqf_word *out, const fqf_poly *vectors, slong count,
                     const fqf_poly *rows, fqf_matrix matrix)
{
    fqf_poly *results = fqf_polys_alloc(ring, 2 * count), *windows = results + count;
    for (slong i = 0; i < count; i++)
        windows[i] = fqf_poly_window(ring, vectors + i, 0, matrix.rows);
    matrix.data = fqf_alloc(ring->heap, fqf_matrix_bytes(ring, matrix.rows, matrix.columns), 1);
    fqf_matrix_set_rows(ring, &matrix, 0, rows, matrix.rows);
    fqf_matrix_apply(ring, results, &matrix, windows, count);
    for (slong i = 0; i < count; i++)
        fqf_poly_store(ring, out + fqf_ring_words(ring, i * matrix.columns), results + i,
                       matrix.columns);
    fqf_free(ring->heap, matrix.data);
    fqf_polys_free(ring, results, 2 * count);
}

/* `count` windows of a x^shift, each `step` after the last. */
typedef struct {
    slong count, length, step, shift;
    bool reversed;
} window_set;

/* The inner products of each point's vector with each window. */
static void map_windows(fqf_ring *ring, const fqf_toom *toom, fqf_poly *r, const fqf_poly *vectors,
                        const fqf_poly *a, window_set windows)
{
    const slong count = windows.count, length = windows.length;
    const slong covered = (count - 1) * windows.step + length - windows.shift;
    const fqf_poly used = fqf_poly_window(ring, a, 0, covered);
    fqf_word *padded = unset_elements(ring, windows.shift + covered);
    fqf_word *entries = unset_elements(ring, count * length);
    fqf_poly *rows = fqf_polys_alloc(ring, length);
    fqf_poly_store(ring, padded, &(fqf_poly){0}, windows.shift);
    fqf_poly_store(ring, padded + fqf_ring_words(ring, windows.shift), &used, covered);
    transpose(ring, entries, padded, windows.step, count, length);
    fqf_free(ring->heap, padded);
    for (slong i = 0; i < length; i++)
        rows[windows.reversed ? length - 1 - i : i] =
            fqf_poly_view(ring, entries + fqf_ring_words(ring, i * count), count);
    fqf_poly_reserve(ring, r, toom->size.points * count);
    multiply(ring, r->words, vectors, toom->size.points, rows,
             (fqf_matrix){.rows = length, .columns = count});
    r->length = toom->size.points * count;
    fqf_poly_normalise(ring, r);
    fqf_polys_free(ring, rows, length);
    fqf_free(ring->heap, entries);
}

void fqf_toom_piece_values(fqf_ring *ring, const fqf_toom *toom, fqf_poly *r, const fqf_poly *a)
{
    const fqf_toom_size size = toom->size;
    map_windows(ring, toom, r, toom->powers, a,
                (window_set){.count = size.pieces, .length = size.piece, .step = size.piece});
}

void fqf_toom_reverse_values(fqf_ring *ring, const fqf_toom *toom, fqf_poly *r, const fqf_poly *a,
                             slong count)
{
    const slong width = toom->size.width;
    map_windows(ring, toom, r, toom->powers, a,
                (window_set){.count = count, .length = width, .step = width, .reversed = true});
}

void fqf_toom_weights(fqf_ring *ring, const fqf_toom *toom, fqf_poly *r, const fqf_poly *a,
                      slong shift)
{
    const fqf_toom_size size = toom->size;
    map_windows(
        ring, toom, r, toom->lagrange, a,
        (window_set){
            .count = size.pieces, .length = size.points, .step = size.piece, .shift = shift});
}

void fqf_toom_combine(fqf_ring *ring, const fqf_toom *toom, fqf_poly *r, const fqf_poly *products,
                      slong count, slong length)
{
    fqf_word *entries = unset_elements(ring, count * length);
    multiply(ring, entries, toom->columns, length, products,
             (fqf_matrix){.rows = toom->size.points, .columns = count});
    fqf_poly_reserve(ring, r, count * length);
    transpose(ring, r->words, entries, count, length, count);
    r->length = count * length;
    fqf_poly_normalise(ring, r);
    fqf_free(ring->heap, entries);
}

void fqf_toom_inner_products(fqf_ring *ring, const fqf_toom *toom, fqf_poly *results,
                             const fqf_poly *rows, slong row_count, const fqf_poly *vectors,
                             slong count)
{
    const slong points = toom->size.points, pieces = toom->size.pieces;
    fqf_poly *products = fqf_polys_alloc(ring, count * points);
    fqf_poly *windows = fqf_polys_alloc(ring, row_count + 2 * count);
    fqf_poly *sums = windows + row_count + count;
    for (slong point = 0; point < points; point++) {
        for (slong i = 0; i < row_count + count; i++)
            windows[i] = fqf_poly_window(ring, i < row_count ? rows + i : vectors + i - row_count,
                                         point * pieces, pieces);
        fqf_inner_products(ring, sums, windows, row_count, windows + row_count, count);
        for (slong v = 0; v < count; v++)
            fqf_poly_swap(products + v * points + point, sums + v);
    }
    for (slong v = 0; v < count; v++)
        fqf_toom_combine(ring, toom, results + v, products + v * points, row_count,
                         toom->size.width);
    fqf_polys_free(ring, windows, row_count + 2 * count);
    fqf_polys_free(ring, products, count * points);
}
