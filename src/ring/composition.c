/* Modular composition with a table of powers. */
#include "ring/composition.h"

enum {
    ROWS_AT_ONCE = 16,  /* rows packed together, so that they write whole pages of the matrix */
    BLOCKS_AT_ONCE = 96 /* enough for the matrix product to run from cache */
};

static size_t matrix_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape)
{
    return (fqf_matrix_bytes(ring, shape.rows, degree) + 63) / 64 * 64;
}

size_t fqf_composition_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape)
{
    return matrix_bytes(ring, degree, shape) +
           (size_t)shape.joins * fqf_modulus_shape(ring, degree).bytes;
}

fqf_composition fqf_composition_view(const fqf_modulus *modulus, fqf_composition_shape shape,
                                     void *memory)
{
    return (fqf_composition){modulus,
                             shape,
                             {shape.rows, modulus->degree, memory},
                             (char *)memory + matrix_bytes(modulus->ring, modulus->degree, shape)};
}

/* h^(rows * power), for 1 <= power <= joins. */
static fqf_spectrum join_power(const fqf_composition *composition, slong power)
{
    const fqf_shape *shape = &composition->modulus->full;
    return (fqf_spectrum){*shape, composition->join_data + (size_t)(power - 1) * shape->bytes};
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
        fqf_matrix_set_rows(ring, &composition->matrix, first, rows, count);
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
        fqf_spectrum spectrum = join_power(composition, i);
        fqf_spectrum_set(ring, &spectrum, &power);
        if (i < last)
            fqf_mod_mul_spectrum(modulus, &power, &spectrum, &multiplier);
    }
    fqf_multiplier_clear(&multiplier, modulus);
    fqf_poly_clear(ring, &power);
}

/* Rows, then joins, count as one sequence. Every slice but the first starts with a power, which
 * costs as much as about two rows for each bit of the exponent. */
static slong slice_start(const fqf_composition *composition, slong slice, slong slices)
{
    slong rows = composition->shape.rows;
    slong total = rows + composition->shape.joins;
    if (slice == 0 || slice == slices)
        return slice ? total : 0;
    slong head_start = fqf_min(2 * (slong)FLINT_BIT_COUNT((ulong)rows), total / slices);
    slong start = head_start + (total - head_start) * slice / slices;
    slong group = fqf_matrix_row_group(composition->modulus->ring);
    return start < rows ? start - start % group : start;
}

void fqf_composition_fill(const fqf_composition *composition, const fqf_poly *h, slong slice,
                          slong slices)
{
    slong rows = composition->shape.rows;
    slong first = slice_start(composition, slice, slices);
    slong end = slice_start(composition, slice + 1, slices);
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
        fqf_free(composition->modulus->ring->heap, composition->matrix.data);
    *composition = (fqf_composition){0};
}

/* The blocks of a batch of polynomials, from the top of the first to the bottom of the last. They
 * go through the matrix some at a time, ahead of their joining. */
typedef struct {
    const fqf_composition *composition;
    const fqf_poly *polys;
    slong count;
    slong poly, block; /* the next to cut */
    fqf_poly *blocks, *images;
    slong capacity, ready, taken;
} block_stream;

static slong block_count(const fqf_composition *composition, const fqf_poly *g)
{
    return fqf_ceil_div(g->length, composition->shape.rows);
}

static bool block_is_zero(const fqf_composition *composition, const fqf_poly *g, slong block)
{
    slong rows = composition->shape.rows;
    fqf_ring *ring = composition->modulus->ring;
    return fqf_poly_previous_term(ring, g, (block + 1) * rows) < block * rows;
}

/* Moves the image of the next non-zero block into `image`. */
static void next_image(block_stream *stream, fqf_poly *image)
{
    const fqf_composition *composition = stream->composition;
    fqf_ring *ring = composition->modulus->ring;
    if (stream->taken == stream->ready) {
        stream->taken = stream->ready = 0;
        while (stream->ready < stream->capacity && stream->poly < stream->count) {
            const fqf_poly *g = stream->polys + stream->poly;
            fqf_poly *block = stream->blocks + stream->ready;
            slong index = block_count(composition, g) - 1 - stream->block++;
            if (index < 0) {
                stream->poly++;
                stream->block = 0;
                continue;
            }
            fqf_poly_slice(ring, block, g, index * composition->shape.rows,
                           composition->shape.rows);
            stream->ready += block->length > 0;
        }
        fqf_matrix_apply(ring, stream->images, &composition->matrix, stream->blocks, stream->ready);
    }
    fqf_poly_swap(image, stream->images + stream->taken++);
}

/* Horner's rule in h^(rows * joins), over groups of `joins` blocks. The top group takes one more.
 */
static void join_blocks(block_stream *stream, fqf_poly *r, const fqf_poly *g, fqf_poly *terms,
                        fqf_spectrum *powers)
{
    const fqf_composition *composition = stream->composition;
    const fqf_modulus *modulus = composition->modulus;
    slong joins = fqf_max(1, composition->shape.joins);
    slong block = block_count(composition, g) - 1;
    while (block >= 0 && !modulus->ring->interrupted) {
        slong base =
            r->length || block % joins || block == 0 ? block - block % joins : block - joins;
        slong count = 0;
        if (r->length > 0) {
            fqf_poly_swap(terms, r);
            powers[count++] = join_power(composition, joins);
        }
        for (; block > base; block--) {
            if (!block_is_zero(composition, g, block)) {
                next_image(stream, terms + count);
                powers[count++] = join_power(composition, block - base);
            }
        }
        fqf_mod_sum_polys(modulus, r, terms, powers, count);
        if (!block_is_zero(composition, g, block--)) {
            next_image(stream, terms);
            fqf_poly_add(modulus->ring, r, r, terms);
        }
    }
}

void fqf_compose(const fqf_composition *composition, fqf_poly *results, const fqf_poly *polys,
                 slong count)
{
    fqf_ring *ring = composition->modulus->ring;
    slong blocks = 1;
    for (slong i = 0; i < count; i++)
        blocks += block_count(composition, polys + i);
    slong capacity = fqf_ceil_div(blocks, fqf_ceil_div(blocks, BLOCKS_AT_ONCE));
    block_stream stream = {.composition = composition,
                           .polys = polys,
                           .count = count,
                           .blocks = fqf_polys_alloc(ring, capacity),
                           .images = fqf_polys_alloc(ring, capacity),
                           .capacity = capacity};
    slong most = composition->shape.joins + 1;
    fqf_poly *terms = fqf_polys_alloc(ring, most);
    fqf_spectrum *powers = fqf_alloc(ring->heap, (size_t)most, sizeof *powers);
    fqf_poly *sums = fqf_polys_alloc(ring, count);
    for (slong i = 0; i < count; i++)
        join_blocks(&stream, sums + i, polys + i, terms, powers);
    for (slong i = 0; i < count; i++)
        fqf_poly_swap(results + i, sums + i);
    fqf_polys_free(ring, sums, count);
    fqf_free(ring->heap, powers);
    fqf_polys_free(ring, terms, most);
    fqf_polys_free(ring, stream.blocks, capacity);
    fqf_polys_free(ring, stream.images, capacity);
}
