/* The table of powers for modular composition: its layout, and filling it. */
#include "ring/composition.h"
#include "ring/power.h"

enum { ROWS_AT_ONCE = 16 }; /* packed together, so that they write whole pages of the matrix */

static slong slab_width(slong degree, fqf_composition_shape shape)
{
    return shape.slab ? shape.slab : degree;
}

slong fqf_composition_slabs(slong degree, fqf_composition_shape shape)
{
    return fqf_ceil_div(degree, slab_width(degree, shape));
}

static size_t slab_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape)
{
    return (fqf_matrix_bytes(ring, shape.rows, slab_width(degree, shape)) + 63) / 64 * 64;
}

static size_t matrix_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape)
{
    return (size_t)fqf_composition_slabs(degree, shape) * slab_bytes(ring, degree, shape);
}

size_t fqf_composition_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape)
{
    return matrix_bytes(ring, degree, shape) +
           (size_t)shape.joins * fqf_modulus_shape(ring, degree).bytes;
}

fqf_composition fqf_composition_view(const fqf_modulus *modulus, fqf_composition_shape shape,
                                     void *memory)
{
    return (fqf_composition){modulus, shape, memory,
                             (char *)memory + matrix_bytes(modulus->ring, modulus->degree, shape)};
}

fqf_matrix fqf_composition_slab(const fqf_composition *composition, slong slab)
{
    slong degree = composition->modulus->degree;
    slong width = slab_width(degree, composition->shape);
    size_t bytes = slab_bytes(composition->modulus->ring, degree, composition->shape);
    return (fqf_matrix){composition->shape.rows, fqf_min(width, degree - slab * width),
                        composition->matrix_data + (size_t)slab * bytes};
}

fqf_spectrum fqf_composition_join(const fqf_composition *composition, slong power)
{
    const fqf_shape *shape = &composition->modulus->full;
    return (fqf_spectrum){*shape, composition->join_data + (size_t)(power - 1) * shape->bytes};
}

static void set_rows(const fqf_composition *composition, slong first, const fqf_poly *rows,
                     slong count)
{
    fqf_ring *ring = composition->modulus->ring;
    slong degree = composition->modulus->degree;
    fqf_poly *views = fqf_alloc(ring->heap, (size_t)count, sizeof *views);
    for (slong slab = 0; slab < fqf_composition_slabs(degree, composition->shape); slab++) {
        fqf_matrix matrix = fqf_composition_slab(composition, slab);
        for (slong i = 0; i < count; i++)
            views[i] =
                fqf_poly_window(ring, rows + i, slab * composition->shape.slab, matrix.columns);
        fqf_matrix_set_rows(ring, &matrix, first, views, count);
    }
    fqf_free(ring->heap, views);
}

/* Leaves power = h^end if any row was set. */
static void fill_rows(const fqf_composition *composition, fqf_poly *power, const fqf_poly *h,
                      slong first, slong end)
{
    const fqf_modulus *modulus = composition->modulus;
    fqf_ring *ring = modulus->ring;
    slong batch = fqf_round_up(ROWS_AT_ONCE, fqf_matrix_row_group(ring));
    fqf_poly *rows = fqf_polys_alloc(ring, batch);
    fqf_multiplier multiplier;
    fqf_multiplier_init(&multiplier, modulus, h);
    fqf_mod_pow_ui(modulus, power, h, (ulong)first);
    for (; first < end && !ring->interrupted; first += batch) {
        slong count = fqf_min(batch, end - first);
        for (slong i = 0; i < count; i++) {
            fqf_poly_swap(rows + i, power);
            if (h->length < ROWS_AT_ONCE)
                fqf_mod_mul(modulus, power, rows + i, h);
            else
                fqf_mod_mul_prepared(modulus, power, rows + i, &multiplier);
        }
        set_rows(composition, first, rows, count);
    }
    fqf_multiplier_clear(&multiplier, modulus);
    fqf_polys_free(ring, rows, batch);
}

static void fill_joins(const fqf_composition *composition, const fqf_poly *stride, slong first,
                       slong last)
{
    const fqf_modulus *modulus = composition->modulus;
    fqf_ring *ring = modulus->ring;
    fqf_poly power = {0};
    fqf_multiplier multiplier = {0};
    if (last > first)
        fqf_multiplier_init(&multiplier, modulus, stride);
    fqf_mod_pow_ui(modulus, &power, stride, (ulong)first);
    for (slong i = first; i <= last && !ring->interrupted; i++) {
        fqf_spectrum spectrum = fqf_composition_join(composition, i);
        fqf_spectrum_set(ring, &spectrum, &power);
        if (i < last)
            fqf_mod_mul_spectrum(modulus, &power, &spectrum, &multiplier);
    }
    fqf_multiplier_clear(&multiplier, modulus);
    fqf_poly_clear(ring, &power);
}

/* In rows: a squaring is about one and a half, and preparing the base two. */
static slong power_cost(slong exponent)
{
    return exponent < 2 ? 0
                        : 3 * (slong)FLINT_BIT_COUNT((ulong)exponent) / 2 +
                              __builtin_popcountl((ulong)exponent) - 1;
}

/* Rows, then joins, count as one sequence. Gives its place after that many slices, each of which
 * starts with a power and costs at most `budget` rows in all. */
static slong reach(const fqf_composition *composition, slong slices, slong budget)
{
    slong rows = composition->shape.rows;
    slong total = rows + composition->shape.joins;
    slong group = fqf_matrix_row_group(composition->modulus->ring);
    slong place = 0;
    for (; slices > 0 && place < total; slices--) {
        slong start =
            place < rows ? power_cost(place) : power_cost(rows) + power_cost(place - rows + 1);
        place += fqf_max(0, budget - start);
        place -= place < rows ? place % group : 0;
    }
    return fqf_min(place, total);
}

static fqf_range slice_of(const fqf_composition *composition, slong slice, slong slices)
{
    slong total = composition->shape.rows + composition->shape.joins;
    slong budget = fqf_ceil_div(total, slices);
    while (reach(composition, slices, budget) < total)
        budget++;
    return (fqf_range){reach(composition, slice, budget), reach(composition, slice + 1, budget)};
}

void fqf_composition_fill(const fqf_composition *composition, const fqf_poly *h, slong slice,
                          slong slices)
{
    slong rows = composition->shape.rows;
    fqf_range own = slice_of(composition, slice, slices);
    slong first = own.first;
    slong end = own.end;
    if (first >= end)
        return;
    fqf_poly power = {0};
    if (first < rows)
        fill_rows(composition, &power, h, first, fqf_min(end, rows));
    else
        fqf_mod_pow_ui(composition->modulus, &power, h, (ulong)rows);
    if (end > rows)
        fill_joins(composition, &power, fqf_max(first, rows) - rows + 1, end - rows);
    fqf_poly_clear(composition->modulus->ring, &power);
}

fqf_composition fqf_composition_create(const fqf_modulus *modulus, fqf_composition_shape shape,
                                       const fqf_poly *h)
{
    fqf_ring *ring = modulus->ring;
    void *memory = fqf_alloc(ring->heap, fqf_composition_bytes(ring, modulus->degree, shape), 1);
    fqf_composition composition = fqf_composition_view(modulus, shape, memory);
    fqf_composition_fill(&composition, h, 0, 1);
    return composition;
}

void fqf_composition_destroy(fqf_composition *composition)
{
    if (composition->modulus)
        fqf_free(composition->modulus->ring->heap, composition->matrix_data);
    *composition = (fqf_composition){0};
}
