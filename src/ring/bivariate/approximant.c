/* Approximant bases: by halving the order, and for a small one by elimination. */
#include "ring/bivariate/approximant.h"

#include <string.h>

#include "ring/backend.h"

enum { LARGEST_DIRECT_DEGREE = 8 }; /* of a balanced basis that elimination makes */

/* A row holds its product with a, and then the row of the basis, both by rising powers of x. What
 * is not zero is then in one run, which moves right as the order rises. */
typedef struct {
    fqf_ring *ring;
    slong size, columns;
    slong basis_start, row_length;
    slong degree; /* no entry of the basis has a higher one */
    slong *degrees, *raised;
    fqf_word *rows, *scalars;
} elimination;

static fqf_word *place(const elimination *self, slong row, slong index)
{
    return self->rows + fqf_ring_words(self->ring, row * self->row_length + index);
}

/* Moves elements first .. end - step - 1 of a row up by `step`, and puts zeros before them. */
static void move_up(const elimination *self, slong row, slong first, slong end, slong step)
{
    const fqf_ring *ring = self->ring;
    step = fqf_min(step, end - first);
    memmove(place(self, row, first + step), place(self, row, first),
            fqf_ring_words(ring, end - first - step) * sizeof(fqf_word));
    memset(place(self, row, first), 0, fqf_ring_words(ring, step) * sizeof(fqf_word));
}

/* Makes one more element of all rows zero: with the row of least degree where it is not, which is
 * then multiplied by x. Rows may be scaled freely, so that takes no inversion. */
static void eliminate(elimination *self, slong index)
{
    fqf_ring *ring = self->ring;
    const fqf_backend *backend = ring->backend;
    fqf_combination *combine =
        backend->combine_up_to_unit ? backend->combine_up_to_unit : backend->combine;
    slong pivot = -1;
    for (slong i = 0; i < self->size; i++)
        if (!fqf_element_is_zero(ring, place(self, i, index)) &&
            (pivot < 0 || self->degrees[i] < self->degrees[pivot]))
            pivot = i;
    if (pivot < 0)
        return;
    const slong end = self->basis_start + (self->degree + 1) * self->size;
    fqf_element_neg(ring, self->scalars, place(self, pivot, index));
    for (slong i = 0; i < self->size; i++) {
        fqf_word *row = place(self, i, index);
        if (i == pivot || fqf_element_is_zero(ring, row))
            continue;
        fqf_element_set(ring, self->scalars + ring->element_words, row);
        combine(ring, row, (const fqf_word *[]){row, place(self, pivot, index)}, self->scalars, 2,
                end - index);
        self->raised[i] = fqf_max(self->raised[i], self->raised[pivot]);
    }
    move_up(self, pivot, index, self->basis_start, self->columns);
    move_up(self, pivot, self->basis_start, end + self->size, self->size);
    self->degrees[pivot]++;
    self->degree = fqf_max(self->degree, ++self->raised[pivot]);
}

static void read_entry(const elimination *self, fqf_poly *entry, slong row, slong column)
{
    const fqf_ring *ring = self->ring;
    fqf_poly_reserve(ring, entry, self->raised[row] + 1);
    for (entry->length = 0; entry->length <= self->raised[row]; entry->length++)
        fqf_element_set(ring, entry->words + fqf_ring_words(ring, entry->length),
                        place(self, row, self->basis_start + entry->length * self->size + column));
    fqf_poly_normalise(ring, entry);
}

/* A row that has been multiplied by x takes no part in the rest of that order. So each order adds
 * at most 1 to the degree of the basis. */
static fqf_poly_matrix eliminate_all(fqf_ring *ring, slong *degrees, const fqf_poly_matrix *a,
                                     slong order)
{
    const slong size = a->rows, columns = a->columns;
    elimination self = {.ring = ring,
                        .size = size,
                        .columns = columns,
                        .basis_start = order * columns,
                        .row_length = order * columns + (order + 2) * size,
                        .degrees = degrees,
                        .raised = fqf_alloc_zero(ring->heap, (size_t)size, sizeof(slong)),
                        .scalars = fqf_elements_alloc(ring, 2)};
    self.rows = fqf_elements_alloc(ring, size * self.row_length);
    for (slong i = 0; i < size; i++) {
        for (slong k = 0; k < order * columns; k++)
            fqf_poly_get_coefficient(ring, place(&self, i, k), fqf_entry(a, i, k % columns),
                                     k / columns);
        fqf_element_set_ui(ring, place(&self, i, self.basis_start + i), 1);
    }
    for (slong k = 0; k < order * columns; k++)
        eliminate(&self, k);
    const fqf_poly_matrix basis = fqf_poly_matrix_alloc(ring, size, size);
    for (slong i = 0; i < size * size; i++)
        read_entry(&self, basis.entries + i, i / size, i % size);
    fqf_free(ring->heap, self.rows);
    fqf_free(ring->heap, self.scalars);
    fqf_free(ring->heap, self.raised);
    fqf_ring_poll(ring);
    return basis;
}

bool fqf_approximant_basis(fqf_ring *ring, fqf_poly_matrix *basis, slong *degrees,
                           const fqf_poly_matrix *a, slong order, slong limit)
{
    bool found = true;
    *basis = (fqf_poly_matrix){0};
    if (order * a->columns <= LARGEST_DIRECT_DEGREE * a->rows) {
        *basis = eliminate_all(ring, degrees, a, order);
        for (slong i = 0; i < a->rows; i++)
            found = found && degrees[i] <= limit;
    } else {
        const slong half = order / 2;
        fqf_poly_matrix low;
        fqf_poly_matrix high;
        if (!fqf_approximant_basis(ring, &low, degrees, a, half, limit))
            return false;
        fqf_poly_matrix rest = fqf_poly_matrix_mul(ring, &low, a, half, order - half);
        found = fqf_approximant_basis(ring, &high, degrees, &rest, order - half, limit);
        fqf_poly_matrix_clear(ring, &rest);
        if (found)
            *basis = fqf_poly_matrix_mul(ring, &high, &low, 0, order + 1);
        fqf_poly_matrix_clear(ring, &high);
        fqf_poly_matrix_clear(ring, &low);
    }
    if (found && !ring->interrupted)
        return true;
    fqf_poly_matrix_clear(ring, basis);
    return false;
}
