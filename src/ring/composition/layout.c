/* The layout of a table for composition: its sizes, and each owner's columns and blocks. */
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
                   ring->checks ? ring->fingerprint_length : 0);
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

static size_t slab_bytes(fqf_ring *ring, slong rows, fqf_range columns)
{
    const slong count = fqf_range_length(columns);
    return count > 0 ? (fqf_matrix_bytes(ring, rows, count) + 63) / 64 * 64 : 0;
}

size_t fqf_composition_part_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape,
                                  fqf_composition_part part)
{
    const slong slots = slot_count(shape, part.blocks);
    return slab_bytes(ring, shape.rows, part.columns) +
           (slots ? (size_t)slots * fqf_slot_bytes(ring, degree) : 0);
}

size_t fqf_composition_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape)
{
    return fqf_composition_part_bytes(
        ring, degree, shape,
        (fqf_composition_part){{0, fqf_extended_length(ring, degree)}, {0, shape.blocks}});
}

void fqf_table_allocate(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    const fqf_composition_shape shape = table->cut.shape;
    char *memory =
        fqf_alloc(ring->heap,
                  fqf_composition_part_bytes(ring, table->modulus->degree, shape, table->part), 1);
    table->matrix = (fqf_matrix){shape.rows, fqf_range_length(table->part.columns), memory};
    table->slots = memory + slab_bytes(ring, shape.rows, table->part.columns);
}
