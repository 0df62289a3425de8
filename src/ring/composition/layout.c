/* The layout of a table for composition: its sizes, and each owner's columns and blocks. */
#include <math.h>

#include "ring/composition/parts.h"

static slong print_offset(const fqf_ring *ring, slong degree)
{
    return ring->bit_packed ? fqf_round_up(degree, 64) : degree;
}

slong fqf_extended_length(const fqf_ring *ring, slong degree)
{
    return print_offset(ring, degree) + ring->fingerprint_length;
}

void fqf_extend(const fqf_modulus *modulus, fqf_poly *r, fqf_tracked *a)
{
    fqf_ring *ring = modulus->ring;
    fqf_poly_swap(r, &a->value);
    if (a->print.length > 0) {
        slong offset = print_offset(ring, modulus->degree);
        fqf_poly_resize(ring, r, offset + a->print.length);
        fqf_poly_store(ring, r->words + fqf_ring_words(ring, offset), &a->print, a->print.length);
    }
    a->value.length = a->print.length = 0;
}

void fqf_unextend(const fqf_modulus *modulus, fqf_tracked *r, fqf_poly *extended)
{
    fqf_ring *ring = modulus->ring;
    fqf_poly_slice(ring, &r->print, extended, print_offset(ring, modulus->degree),
                   ring->checks ? extended->length : 0);
    if (r->print.length > ring->fingerprint_length)
        fqf_fingerprint_reduce(ring, &r->print, 0);
    fqf_poly_slice(ring, extended, extended, 0, modulus->degree);
    fqf_poly_swap(&r->value, extended);
    extended->length = 0;
}

fqf_range fqf_table_columns(const fqf_composition *table, slong index, slong count)
{
    return fqf_share_of(fqf_extended_length(table->modulus->ring, table->modulus->degree),
                        FQF_SLAB_UNIT, index, count);
}

fqf_range fqf_table_blocks(const fqf_composition *table, slong joiner)
{
    const fqf_matrix_cut *cut = &table->cut;
    return joiner < 0 ? (fqf_range){0} : fqf_share_of(cut->shape.blocks, 1, joiner, cut->joiners);
}

slong fqf_rows_an_owner(const fqf_ring *ring, slong rows, slong owners)
{
    return fqf_round_up(fqf_ceil_div(rows, owners), fqf_matrix_row_group(ring));
}

/* Rows that are packed together write whole pages of a slab. But shared ones are held three times
 * over while they travel, and long ones fill their messages anyway. */
slong fqf_rows_at_once(const fqf_ring *ring, slong degree, const fqf_matrix_cut *cut)
{
    const bool is_long = fqf_ring_words(ring, degree) >= 50000;
    return fqf_round_up(cut->owners == 1 ? 16 : is_long ? 4 : 8, fqf_matrix_row_group(ring));
}

/* A matrix with few rows means little memory, which the images must not then take. */
slong fqf_composition_round(fqf_composition_shape shape, slong joiners)
{
    const slong most = fqf_min(FQF_BLOCKS_AT_ONCE, fqf_max(16, shape.rows / 2));
    return shape.group * fqf_max(1, most / (shape.group * joiners));
}

slong fqf_table_rounds(const fqf_composition *table)
{
    const fqf_matrix_cut *cut = &table->cut;
    return fqf_ceil_div(fqf_ceil_div(cut->shape.blocks, cut->joiners),
                        fqf_composition_round(cut->shape, cut->joiners));
}

fqf_range fqf_round_blocks(const fqf_composition *table, slong joiner, slong round)
{
    const fqf_range all = fqf_table_blocks(table, joiner);
    const slong size = fqf_composition_round(table->cut.shape, table->cut.joiners);
    const slong first = all.first + round * size;
    return (fqf_range){first, fqf_max(first, fqf_min(all.end, first + size))};
}

/* The lowest block of all is joined by 1. */
static slong slot_count(fqf_composition_shape shape, fqf_range blocks)
{
    slong count = fqf_min(fqf_range_length(blocks), shape.group + 1);
    return count - (count > 0 && blocks.first == 0);
}

bool fqf_table_slot(const fqf_composition *table, fqf_spectrum *slot, slong index)
{
    index -= table->part.blocks.first == 0;
    if (index >= 0)
        *slot = fqf_slot_spectrum(table->modulus, table->slots, index);
    return index >= 0;
}

static size_t slab_bytes(fqf_ring *ring, fqf_composition_shape shape, fqf_range columns)
{
    const slong count = shape.x_degree ? 0 : fqf_range_length(columns);
    return count > 0 ? (fqf_matrix_bytes(ring, shape.rows, count) + 63) / 64 * 64 : 0;
}

static size_t bivariate_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape)
{
    const slong width = shape.x_degree + 1;
    return width == 1 ? 0
                      : fqf_bivariate_matrix_bytes(ring, degree, width, shape.rows) +
                            fqf_relations_bytes(ring, fqf_relations_size_for(degree, width));
}

size_t fqf_composition_part_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape,
                                  fqf_composition_part part)
{
    const slong slots = slot_count(shape, part.blocks);
    return slab_bytes(ring, shape, part.columns) + bivariate_bytes(ring, degree, shape) +
           (slots ? (size_t)slots * fqf_slot_bytes(ring, degree) : 0);
}

size_t fqf_composition_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape)
{
    return fqf_composition_part_bytes(
        ring, degree, shape,
        (fqf_composition_part){{0, fqf_extended_length(ring, degree)}, {0, shape.blocks}});
}

/* The sequence's projection takes the most points. */
bool fqf_bivariate_is_possible(const fqf_ring *ring, slong degree, slong width)
{
    return width <= degree &&
           fmpz_cmp_si(ring->field.p,
                       fqf_toom_most_points(fqf_relations_size_for(degree, width).shifts)) >= 0;
}

slong fqf_bivariate_length(slong degree, slong width)
{
    return fqf_relations_size_for(degree, width).y_degree + 1;
}

/* A linear form costs two rows. The forms of a round are at most half as many as the rows. */
fqf_composition_shape fqf_sequence_shape(fqf_ring *ring, slong degree, fqf_composition_shape shape)
{
    const fqf_relations_size size = fqf_relations_size_for(degree, shape.x_degree + 1);
    const fqf_toom_size toom = fqf_toom_size_for(size.shifts, degree);
    const size_t row_bytes = fqf_ring_words(ring, toom.points * toom.pieces) * sizeof(fqf_word);
    const slong most = (slong)(fqf_composition_bytes(ring, degree, shape) / (2 * row_bytes));
    const slong rows = fqf_max(1, fqf_min(most, (slong)sqrt(2 * (double)size.terms)));
    return (fqf_composition_shape){rows, fqf_ceil_div(size.terms, rows), 1, size.shifts - 1};
}

fqf_composition_shape fqf_univariate_shape(fqf_ring *ring, slong degree,
                                           fqf_composition_shape shape)
{
    const size_t bytes = fqf_composition_bytes(ring, degree, shape);
    for (slong rows = degree;; rows -= 1 + rows / 32) {
        const slong blocks = fqf_ceil_div(degree, rows);
        const fqf_composition_shape plain = {rows, blocks, fqf_min(blocks, shape.group), 0};
        if (rows == 1 || fqf_composition_bytes(ring, degree, plain) <= bytes)
            return plain;
    }
}

void fqf_table_allocate(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    const fqf_composition_shape shape = table->cut.shape;
    const slong degree = table->modulus->degree;
    char *memory = fqf_alloc(ring->heap,
                             fqf_composition_part_bytes(ring, degree, shape, table->part) -
                                 bivariate_bytes(ring, degree, shape),
                             1);
    table->matrix = (fqf_matrix){shape.rows, fqf_range_length(table->part.columns), memory};
    table->slots = memory + slab_bytes(ring, shape, table->part.columns);
    if (table->bivariate)
        fqf_bivariate_matrix_init(ring, &table->bivariate->matrix, &table->modulus->f,
                                  fqf_table_width(table), shape.rows);
}
