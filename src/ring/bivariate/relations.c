/* Division by a basis of relations, by Barrett's method with matrices in place of polynomials. */
#include "ring/bivariate/relations.h"

#include "ring/fingerprint.h"

enum { TEST_BITS = 40 }; /* all samples of a wrong basis are relations with probability 2^-this */

static const char wrong_division[] = "a division by relations came out wrong";

/* For products of two remainders; or for a remainder, which has fewer than d + 1 coefficients. */
static fqf_shape shape_of(fqf_ring *ring, fqf_relations_size size, bool whole)
{
    const slong d = size.y_degree;
    return fqf_shape_for(ring, (fqf_shape_request){.length = 2 * d,
                                                   .period = whole ? 2 * d - 1 : d,
                                                   .overlap = d,
                                                   .sums = size.width});
}

static slong power_count(fqf_relations_size size)
{
    return fqf_ceil_div(size.degree, size.y_degree);
}

size_t fqf_relations_bytes(fqf_ring *ring, fqf_relations_size size)
{
    const size_t width = (size_t)size.width;
    return width * ((width + (size_t)power_count(size)) * shape_of(ring, size, true).bytes +
                    width * shape_of(ring, size, false).bytes);
}

/* Coefficient k m + a of r is coefficient k of row[a], for k < length. */
static void interleave(const fqf_ring *ring, fqf_poly *r, const fqf_poly *row, slong width,
                       slong length)
{
    r->length = 0;
    fqf_poly_resize(ring, r, width * length);
    for (slong a = 0; a < width; a++)
        for (slong k = 0; k < row[a].length; k++)
            fqf_element_set(ring, r->words + fqf_ring_words(ring, k * width + a),
                            row[a].words + fqf_ring_words(ring, k));
    fqf_poly_normalise(ring, r);
}

/* Reduces a row of degree below 2d. Its fingerprints follow, and are confirmed. */
static void reduce_row(fqf_ring *ring, const fqf_relations *relations, fqf_poly *row,
                       fqf_poly *prints)
{
    const slong width = relations->size.width, d = relations->size.y_degree;
    const fqf_shape *shape = &relations->basis.entries->shape;
    fqf_poly *high = fqf_polys_alloc(ring, 4 * width), *quotient = high + width;
    fqf_poly *multiple = quotient + width, *quotient_prints = multiple + width;
    for (slong a = 0; a < width; a++)
        high[a] = fqf_poly_window(ring, row + a, d, d);
    fqf_spectrum_matrix_apply(ring, quotient, high, 1, &relations->reciprocal, d - 1, d);
    fqf_spectrum_matrix_apply(ring, multiple, quotient, 1, &relations->basis, 0, d);
    for (slong a = 0; a < width; a++) {
        fqf_fingerprint(ring, quotient_prints + a, quotient + a);
        if (shape->cyclic)
            fqf_shape_reduce(ring, row + a, row + a, shape);
        fqf_poly_slice(ring, row + a, row + a, 0, d);
        fqf_poly_sub(ring, row + a, row + a, multiple + a);
    }
    for (slong a = 0; a < width && ring->checks; a++) {
        fqf_fingerprint_dot(ring, multiple, quotient_prints,
                            fqf_entry(&relations->basis_prints, a, 0), width);
        fqf_poly_sub(ring, prints + a, prints + a, multiple);
        fqf_fingerprint_confirm(ring, row + a, prints + a, wrong_division);
    }
    fqf_polys_free(ring, high, 4 * width);
}

/* Reverses the entries in place, and transforms them. */
static fqf_spectrum_matrix transform_reversed(fqf_ring *ring, const fqf_poly_matrix *a,
                                              slong length, fqf_shape shape)
{
    const fqf_spectrum_matrix r = fqf_spectrum_matrix_alloc(ring, &shape, a->rows, a->columns);
    for (slong i = 0; i < a->rows; i++) {
        for (slong j = 0; j < a->columns; j++) {
            fqf_poly_slice(ring, fqf_entry(a, i, j), fqf_entry(a, i, j), 0, length);
            fqf_poly_reverse(ring, fqf_entry(a, i, j), fqf_entry(a, i, j), length);
        }
        fqf_spectrum_matrix_set_row(ring, &r, i, fqf_entry(a, i, 0));
        fqf_ring_poll(ring);
    }
    return r;
}

/* The samples come after the fingerprints, and so vouch for those too. */
static void describe_basis(fqf_ring *ring, fqf_relations *relations, const fqf_poly_matrix *basis)
{
    const slong width = basis->rows;
    relations->basis_prints = fqf_poly_matrix_alloc(ring, width, width);
    for (slong i = 0; i < width * width; i++)
        fqf_fingerprint(ring, fqf_entry(&relations->basis_prints, i % width, i / width),
                        basis->entries + i);
    relations->sample_count = fqf_ceil_div(TEST_BITS, (slong)fmpz_bits(ring->order) - 1);
    relations->samples = fqf_polys_alloc(ring, relations->sample_count);
    fqf_random random = fqf_random_seeded(fqf_poly_hash(ring, basis->entries));
    fqf_word *scalar = fqf_elements_alloc(ring, 1);
    for (slong s = 0; s < relations->sample_count; s++) {
        fqf_poly *row = fqf_polys_alloc(ring, width);
        for (slong i = 0; i < width; i++) {
            fqf_element_random(ring, scalar, &random);
            for (slong j = 0; j < width; j++)
                fqf_poly_add_scaled(ring, row + j, fqf_entry(basis, i, j), scalar, 0);
        }
        interleave(ring, relations->samples + s, row, width, relations->size.y_degree + 1);
        fqf_polys_free(ring, row, width);
    }
    fqf_free(ring->heap, scalar);
}

static void set_powers(fqf_ring *ring, fqf_relations *relations)
{
    const fqf_relations_size size = relations->size;
    const fqf_shape shape = shape_of(ring, size, true);
    const slong width = size.width, count = power_count(size);
    fqf_poly *row = fqf_polys_alloc(ring, 2 * width), *prints = row + width;
    relations->powers = fqf_spectrum_matrix_alloc(ring, &shape, count, width);
    relations->power_prints = fqf_poly_matrix_alloc(ring, width, count);
    fqf_poly_set_monomial(ring, row, 0);
    fqf_fingerprint(ring, prints, row);
    for (slong j = 0; j < count && !ring->interrupted; j++) {
        if (j > 0)
            reduce_row(ring, relations, row, prints);
        fqf_spectrum_matrix_set_row(ring, &relations->powers, j, row);
        for (slong a = 0; a < width; a++) {
            fqf_poly_set(ring, fqf_entry(&relations->power_prints, a, j), prints + a);
            fqf_poly_shift(ring, row + a, row + a, size.y_degree);
            fqf_fingerprint_reduce(ring, prints + a, size.y_degree);
        }
    }
    fqf_polys_free(ring, row, 2 * width);
}

/* A row of lower degree than d is multiplied by a power of y, which leaves its reverse as it is. */
bool fqf_relations_init(fqf_ring *ring, fqf_relations *relations, fqf_relations_size size,
                        fqf_poly *sequence)
{
    const slong d = size.y_degree;
    fqf_poly_matrix basis;
    fqf_poly_matrix inverse = {0};
    *relations = (fqf_relations){.size = size};
    const bool found = fqf_minimal_generator(ring, &basis, size, sequence) &&
                       fqf_poly_matrix_invert_series(ring, &inverse, &basis, d);
    if (found) {
        relations->reciprocal = transform_reversed(ring, &inverse, d, shape_of(ring, size, true));
        relations->basis = transform_reversed(ring, &basis, d + 1, shape_of(ring, size, false));
        describe_basis(ring, relations, &basis);
    }
    fqf_poly_matrix_clear(ring, &inverse);
    fqf_poly_matrix_clear(ring, &basis);
    if (found)
        set_powers(ring, relations);
    if (found && !ring->interrupted)
        return true;
    fqf_relations_clear(ring, relations);
    return false;
}

void fqf_relations_drop_samples(const fqf_ring *ring, fqf_relations *relations)
{
    fqf_polys_free(ring, relations->samples, relations->sample_count);
    relations->samples = NULL;
    relations->sample_count = 0;
}

void fqf_relations_clear(const fqf_ring *ring, fqf_relations *relations)
{
    fqf_relations_drop_samples(ring, relations);
    fqf_spectrum_matrix_clear(ring, &relations->basis);
    fqf_spectrum_matrix_clear(ring, &relations->reciprocal);
    fqf_spectrum_matrix_clear(ring, &relations->powers);
    fqf_poly_matrix_clear(ring, &relations->basis_prints);
    fqf_poly_matrix_clear(ring, &relations->power_prints);
}

void fqf_relations_reduce(fqf_ring *ring, const fqf_relations *relations, fqf_poly *r,
                          const fqf_poly *g)
{
    const slong width = relations->size.width, d = relations->size.y_degree;
    const slong count = relations->powers.rows;
    fqf_poly *row = fqf_polys_alloc(ring, 2 * (width + count)), *prints = row + width;
    fqf_poly *blocks = prints + width, *block_prints = blocks + count;
    for (slong j = 0; j < count; j++) {
        blocks[j] = fqf_poly_window(ring, g, j * d, d);
        fqf_fingerprint(ring, block_prints + j, blocks + j);
    }
    fqf_poly_check(ring, g);
    fqf_spectrum_matrix_apply(ring, row, blocks, 1, &relations->powers, 0, 2 * d - 1);
    for (slong a = 0; a < width && ring->checks; a++)
        fqf_fingerprint_dot(ring, prints + a, block_prints,
                            fqf_entry(&relations->power_prints, a, 0), count);
    reduce_row(ring, relations, row, prints);
    interleave(ring, r, row, width, d);
    if (ring->checks)
        fqf_poly_set_checksum(ring, r);
    fqf_polys_free(ring, row, 2 * (width + count));
}
