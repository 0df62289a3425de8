/* The table of powers for modular composition: its layout, and filling it. */
#include "ring/composition.h"
#include "ring/power.h"

enum { ROWS_AT_ONCE = 16 }; /* packed together, so that they write whole pages of the matrix */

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

static slong length_of(fqf_range range)
{
    return range.end - range.first;
}

/* The lowest block of all is joined by 1. */
static slong slot_count(fqf_composition_shape shape, fqf_range blocks)
{
    slong count = fqf_min(length_of(blocks), shape.group + 1);
    return count - (count > 0 && blocks.first == 0);
}

bool fqf_composition_slot(const fqf_composition *composition, fqf_spectrum *slot, slong index)
{
    index -= composition->part.blocks.first == 0;
    if (index >= 0)
        *slot = fqf_slot_spectrum(composition->modulus, composition->slots, index);
    return index >= 0;
}

static size_t slab_bytes(fqf_ring *ring, slong rows, fqf_range columns)
{
    return length_of(columns) > 0 ? fqf_matrix_bytes(ring, rows, length_of(columns)) : 0;
}

size_t fqf_composition_part_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape,
                                  fqf_composition_part part)
{
    return (slab_bytes(ring, shape.rows, part.columns) + 63) / 64 * 64 +
           (size_t)slot_count(shape, part.blocks) * fqf_slot_bytes(ring, degree);
}

static fqf_composition_part whole(const fqf_ring *ring, slong degree, fqf_composition_shape shape)
{
    return (fqf_composition_part){{0, fqf_extended_length(ring, degree)}, {0, shape.blocks}};
}

size_t fqf_composition_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape)
{
    return fqf_composition_part_bytes(ring, degree, shape, whole(ring, degree, shape));
}

fqf_composition fqf_composition_alloc(const fqf_modulus *modulus, fqf_composition_shape shape,
                                      fqf_composition_part part)
{
    fqf_ring *ring = modulus->ring;
    char *memory =
        fqf_alloc(ring->heap, fqf_composition_part_bytes(ring, modulus->degree, shape, part), 1);
    return (fqf_composition){modulus,
                             shape,
                             part,
                             {shape.rows, length_of(part.columns), memory},
                             memory + (slab_bytes(ring, shape.rows, part.columns) + 63) / 64 * 64};
}

void fqf_composition_destroy(fqf_composition *composition)
{
    if (composition->modulus)
        fqf_free(composition->modulus->ring->heap, composition->matrix.data);
    *composition = (fqf_composition){0};
}

void fqf_power_sequence_init(fqf_power_sequence *sequence, const fqf_modulus *modulus,
                             const fqf_poly *base, slong first)
{
    fqf_ring *ring = modulus->ring;
    *sequence = (fqf_power_sequence){.base = {.value = {0}}};
    fqf_tracker_init(&sequence->tracker, modulus);
    fqf_tracked_set(ring, &sequence->base, base);
    fqf_mod_pow_ui(modulus, &sequence->power.value, base, (ulong)first);
    fqf_tracked_set(ring, &sequence->power, &sequence->power.value);
}

void fqf_power_sequence_clear(fqf_power_sequence *sequence)
{
    fqf_ring *ring = sequence->tracker.modulus.ring;
    if (!ring)
        return;
    fqf_tracked_multiplier_clear(&sequence->multiplier, &sequence->tracker);
    fqf_tracked_clear(ring, &sequence->base);
    fqf_tracked_clear(ring, &sequence->power);
    fqf_tracker_clear(&sequence->tracker);
    sequence->tracker.modulus.ring = NULL;
}

/* power = previous * base. `transformed` is NULL, or previous in the full shape. */
static void advance(fqf_power_sequence *sequence, const fqf_tracked *previous,
                    const fqf_spectrum *transformed)
{
    if (sequence->base.value.length < ROWS_AT_ONCE) {
        fqf_tracked_mul(&sequence->tracker, &sequence->power, previous, &sequence->base);
        return;
    }
    if (!sequence->multiplier.prepared.value.data)
        fqf_tracked_multiplier_init(&sequence->multiplier, &sequence->tracker, &sequence->base);
    fqf_tracked_mul_prepared(&sequence->tracker, &sequence->power, previous, transformed,
                             &sequence->multiplier);
}

void fqf_power_sequence_rows(fqf_power_sequence *sequence, fqf_poly *rows, slong count)
{
    const fqf_modulus *modulus = &sequence->tracker.modulus;
    fqf_ring *ring = modulus->ring;
    fqf_tracked row = {0};
    for (slong i = 0; i < count && !ring->interrupted; i++) {
        fqf_poly_swap(&row.value, &sequence->power.value);
        fqf_poly_swap(&row.print, &sequence->power.print);
        fqf_poly_reserve(ring, &sequence->power.value, fqf_extended_length(ring, modulus->degree));
        advance(sequence, &row, NULL);
        fqf_extend(modulus, rows + i, &row);
    }
    fqf_tracked_clear(ring, &row);
}

void fqf_composition_fill_joins(const fqf_composition *composition, const fqf_poly *stride)
{
    const fqf_modulus *modulus = composition->modulus;
    const fqf_range blocks = composition->part.blocks;
    const slong group = composition->shape.group;
    /* Above block 0, the power between groups does not follow on from the others. */
    const slong end = fqf_min(length_of(blocks), group + (blocks.first == 0));
    fqf_power_sequence sequence;
    fqf_spectrum slot;
    fqf_power_sequence_init(&sequence, modulus, stride, fqf_max(1, blocks.first));
    for (slong i = blocks.first == 0; i < end && !modulus->ring->interrupted; i++) {
        fqf_composition_slot(composition, &slot, i);
        fqf_slot_set(modulus, &slot, &sequence.power);
        if (i + 1 < end)
            advance(&sequence, &sequence.power, &slot);
    }
    fqf_power_sequence_clear(&sequence);
    if (blocks.first > 0 && length_of(blocks) > group) {
        fqf_power_sequence_init(&sequence, modulus, stride, group);
        fqf_composition_slot(composition, &slot, group);
        fqf_slot_set(modulus, &slot, &sequence.power);
        fqf_power_sequence_clear(&sequence);
    }
}

fqf_composition fqf_composition_create(const fqf_modulus *modulus, fqf_composition_shape shape,
                                       const fqf_poly *h)
{
    fqf_ring *ring = modulus->ring;
    fqf_composition composition =
        fqf_composition_alloc(modulus, shape, whole(ring, modulus->degree, shape));
    slong batch = fqf_round_up(ROWS_AT_ONCE, fqf_matrix_row_group(ring));
    fqf_poly *rows = fqf_polys_alloc(ring, batch);
    fqf_power_sequence sequence;
    fqf_poly stride = {0};
    fqf_power_sequence_init(&sequence, modulus, h, 0);
    for (slong first = 0; first < shape.rows && !ring->interrupted; first += batch) {
        slong count = fqf_min(batch, shape.rows - first);
        fqf_power_sequence_rows(&sequence, rows, count);
        fqf_matrix_set_rows(ring, &composition.matrix, first, rows, count);
    }
    fqf_tracked_finish(ring, &stride, &sequence.power);
    fqf_power_sequence_clear(&sequence);
    fqf_polys_free(ring, rows, batch);
    if (shape.blocks > 1)
        fqf_composition_fill_joins(&composition, &stride);
    fqf_poly_clear(ring, &stride);
    return composition;
}
