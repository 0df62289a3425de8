/* Term k of the sequence is the matrix S_k, whose entry (b, a) is coefficient n - 1 of
 * x^(a + b) h^k mod f. A relation, the sum of r_i y^i, makes the sum of r_i S_(i + k) zero for all
 * k. So its reverse times the series S is a polynomial of lower degree: with that, it is an
 * approximant of S above -1, for the shifts 0 and 1. */
#include "ring/bivariate/generator.h"

#include "ring/bivariate/approximant.h"

/* Small fields leave the degrees 1 or 2 apart, and a polynomial in x^k up to k. */
static slong balanced_degree(slong degree, slong rows)
{
    const slong mean = fqf_ceil_div(degree, rows);
    return mean + mean / 256 + 2;
}

/* Fewer forms make the approximant basis smaller, and the sequence longer. */
fqf_relations_size fqf_relations_size_for(slong degree, slong width)
{
    const slong forms = fqf_ceil_div(width, 3), y_degree = balanced_degree(degree, width);
    return (fqf_relations_size){.degree = degree,
                                .width = width,
                                .y_degree = y_degree,
                                .forms = forms,
                                .shifts = width + forms - 1,
                                .terms = y_degree + balanced_degree(degree, forms)};
}

/* The entries are views of the series, one for each shift, and then of -1. */
static fqf_poly_matrix hankel_series(fqf_ring *ring, fqf_poly *series, fqf_relations_size size,
                                     const fqf_poly *sequence)
{
    for (slong a = 0; a < size.shifts; a++) {
        const fqf_poly rest = fqf_poly_window(ring, sequence, a, sequence->length);
        fqf_poly_deflate(ring, series + a, &rest, size.shifts);
    }
    const fqf_poly_matrix matrix = fqf_poly_matrix_alloc(ring, size.width + size.forms, size.forms);
    for (slong a = 0; a < size.forms; a++) {
        for (slong b = 0; b < size.width; b++)
            *fqf_entry(&matrix, b, a) = fqf_poly_window(ring, series + a + b, 0, size.terms);
        fqf_poly *diagonal = fqf_entry(&matrix, size.width + a, a);
        fqf_poly_set_monomial(ring, diagonal, 0);
        fqf_poly_neg(ring, diagonal, diagonal);
    }
    return matrix;
}

/* The relations of degree up to d are a space of dimension at least m (d + 1) - n. If m rows have
 * such degrees, and those add up to n, the approximants among which it lies have no more. They are
 * then all relations. */
static bool is_balanced(const slong *degrees, fqf_relations_size size)
{
    slong count = 0, sum = 0;
    for (slong i = 0; i < size.width + size.forms; i++) {
        count += degrees[i] <= size.y_degree;
        sum += degrees[i] <= size.y_degree ? degrees[i] : 0;
    }
    return count == size.width && sum == size.degree;
}

bool fqf_minimal_generator(fqf_ring *ring, fqf_poly_matrix *reversed, fqf_relations_size size,
                           fqf_poly *sequence)
{
    const slong width = size.width, rows = width + size.forms;
    fqf_poly *series = fqf_polys_alloc(ring, size.shifts);
    fqf_poly_matrix matrix = hankel_series(ring, series, size, sequence);
    fqf_poly_clear(ring, sequence);
    slong *degrees = fqf_alloc(ring->heap, (size_t)rows, sizeof *degrees);
    for (slong i = 0; i < rows; i++)
        degrees[i] = i >= width;
    /* All degrees add up to forms (terms + 1), and those of the other rows must be above d. */
    const slong limit =
        size.forms * (size.terms + 1) - size.degree - (size.forms - 1) * (size.y_degree + 1);
    fqf_poly_matrix basis;
    const bool found = fqf_approximant_basis(ring, &basis, degrees, &matrix, size.terms, limit) &&
                       is_balanced(degrees, size);
    *reversed = found ? fqf_poly_matrix_alloc(ring, width, width) : (fqf_poly_matrix){0};
    for (slong i = 0, row = 0; found && i < rows; i++) {
        if (degrees[i] > size.y_degree)
            continue;
        for (slong j = 0; j < width; j++)
            fqf_poly_swap(fqf_entry(reversed, row, j), fqf_entry(&basis, i, j));
        row++;
    }
    fqf_poly_matrix_clear(ring, &basis);
    fqf_free(ring->heap, degrees);
    fqf_poly_matrix_clear(ring, &matrix);
    fqf_polys_free(ring, series, size.shifts);
    return found;
}
