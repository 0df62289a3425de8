/* Filling a table for composition. */
#include "ring/checked.h"
#include "ring/composition/parts.h"
#include "ring/montgomery.h"
#include "ring/power.h"

enum { LEAST_PREPARED = 16 }; /* the length of a base that is worth a prepared multiplier */

/* Successive powers of one base. It must not move. */
typedef struct {
    fqf_tracker tracker;
    fqf_tracked base, power;
    fqf_repeated_factor factor;
    slong count; /* of the powers that will be asked for */
} power_sequence;

typedef struct fqf_filling {
    fqf_poly h;
    fqf_poly share_power; /* h to the rows that an owner makes */
    power_sequence powers;
    slong rows_made, rows_set;
    bool started, joins_set;
} filling;

/* The powers of `base`, from root^exponent on. */
static void start_sequence(power_sequence *sequence, const fqf_modulus *modulus,
                           const fqf_poly *base, const fqf_poly *root, slong exponent, slong count)
{
    fqf_ring *ring = modulus->ring;
    *sequence = (power_sequence){.count = count};
    fqf_tracker_init(&sequence->tracker, modulus);
    fqf_tracked_set(ring, &sequence->base, base);
    fqf_mod_pow_ui(modulus, &sequence->power.value, root, (ulong)exponent);
    fqf_tracked_set(ring, &sequence->power, &sequence->power.value);
}

static void clear_sequence(power_sequence *sequence)
{
    fqf_ring *ring = sequence->tracker.modulus.ring;
    if (!ring)
        return;
    fqf_repeated_factor_clear(&sequence->factor, &sequence->tracker);
    fqf_tracked_clear(ring, &sequence->base);
    fqf_tracked_clear(ring, &sequence->power);
    fqf_tracker_clear(&sequence->tracker);
    sequence->tracker.modulus.ring = NULL;
}

/* power = previous * base. `transformed` is NULL, or previous in the full shape. */
static void advance(power_sequence *sequence, const fqf_tracked *previous,
                    const fqf_spectrum *transformed)
{
    if (sequence->base.value.length < LEAST_PREPARED) {
        fqf_tracked_mul(&sequence->tracker, &sequence->power, previous, &sequence->base);
        return;
    }
    if (!sequence->factor.multiplier.prepared.value.data)
        fqf_repeated_factor_init(&sequence->factor, &sequence->tracker, &sequence->base,
                                 sequence->count);
    fqf_repeated_factor_mul(&sequence->tracker, &sequence->power, previous, transformed,
                            &sequence->factor);
}

/* Gives the next `count` powers, extended. */
static void next_rows(power_sequence *sequence, fqf_poly *rows, slong count)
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

static slong share_size(const fqf_composition *table)
{
    return fqf_rows_an_owner(table->modulus->ring, table->cut.shape.rows, table->cut.owners);
}

static fqf_range rows_of(const fqf_composition *table, slong owner)
{
    const slong rows = table->cut.shape.rows, share = share_size(table);
    return (fqf_range){fqf_min(rows, owner * share), fqf_min(rows, (owner + 1) * share)};
}

static slong batch_size(const fqf_composition *table)
{
    return fqf_rows_at_once(table->modulus->ring, table->modulus->degree, &table->cut);
}

void fqf_filling_start(fqf_composition *table, const fqf_poly *h)
{
    fqf_ring *ring = table->modulus->ring;
    table->filling = fqf_alloc_zero(ring->heap, 1, sizeof *table->filling);
    fqf_poly_set(ring, &table->filling->h, h);
}

void fqf_filling_clear(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    filling *self = table->filling;
    if (!self)
        return;
    clear_sequence(&self->powers);
    fqf_poly_clear(ring, &self->h);
    fqf_poly_clear(ring, &self->share_power);
    fqf_free(ring->heap, self);
    table->filling = NULL;
}

static void start_rows(const fqf_composition *table, fqf_range own)
{
    filling *self = table->filling;
    const slong owner = table->link.owner;
    if (owner > 0)
        fqf_mod_pow_ui(table->modulus, &self->share_power, &self->h, (ulong)share_size(table));
    start_sequence(&self->powers, table->modulus, &self->h, &self->share_power,
                   own.first < own.end ? owner : 0, fqf_range_length(own));
    self->started = true;
}

static void set_rows(const fqf_composition *table, slong first, const fqf_bundle *rows)
{
    fqf_ring *ring = table->modulus->ring;
    for (slong i = 0; i < rows->count && table->projection; i++)
        fqf_projection_set_row(table, first + i, rows->polys + i);
    if (table->bivariate)
        fqf_bivariate_matrix_set_rows(ring, &table->bivariate->matrix, first, rows->polys,
                                      rows->count);
    else if (!table->projection)
        fqf_matrix_set_rows(ring, &table->matrix, first, rows->polys, rows->count);
    table->filling->rows_set += rows->count;
}

/* No owner gets more than one batch ahead of the slowest, which bounds the rows in the mail. */
static bool may_make_rows(const fqf_composition *table)
{
    const slong behind = table->filling->rows_made - batch_size(table);
    slong due = 0;
    for (slong owner = 0; owner < table->cut.owners; owner++)
        due += fqf_min(fqf_range_length(rows_of(table, owner)), behind);
    return table->filling->rows_set >= due;
}

static void make_rows(fqf_composition *table, fqf_range own)
{
    fqf_ring *ring = table->modulus->ring;
    filling *self = table->filling;
    const slong owners = table->cut.owners;
    const slong first = own.first + self->rows_made;
    const slong count = fqf_min(batch_size(table), own.end - first);
    fqf_poly *rows = fqf_polys_alloc(ring, count);
    next_rows(&self->powers, rows, count);
    self->rows_made += count;
    /* A fault is then found where it happened. */
    if (first + count == own.end)
        fqf_tracked_confirm(ring, &self->powers.power);
    for (slong turn = 0; turn < owners; turn++) {
        const slong owner = fqf_receiver_in_turn(table, turn, owners);
        fqf_bundle views =
            fqf_columns_of(ring, rows, count, fqf_table_columns(table, owner, owners));
        if (owner != table->link.owner)
            fqf_table_send(table, owner, (fqf_exchange){FQF_EXCHANGE_ROWS, .place = first}, &views);
        else
            set_rows(table, first, &views);
        fqf_bundle_clear(ring, &views);
    }
    fqf_polys_free(ring, rows, count);
}

/* stride = h^rows. An owner's own rows end at that, or for owner 0 at the power of its share. */
static void make_stride(const fqf_composition *table, fqf_poly *stride, fqf_range own)
{
    const fqf_modulus *modulus = table->modulus;
    filling *self = table->filling;
    const slong rows = table->cut.shape.rows, share = share_size(table);
    if (own.first < own.end && own.end == rows) {
        fqf_tracked_finish(modulus->ring, stride, &self->powers.power);
        return;
    }
    if (own.first == 0)
        fqf_tracked_finish(modulus->ring, &self->share_power, &self->powers.power);
    fqf_mod_pow_ui(modulus, stride, &self->share_power, (ulong)(rows / share));
    if (rows % share) {
        fqf_mod_pow_ui(modulus, &self->h, &self->h, (ulong)(rows % share));
        fqf_checked_mul(modulus, stride, stride, &self->h);
    }
}

static void start_slots(const fqf_composition *table, power_sequence *sequence,
                        const fqf_poly *stride, slong exponent, slong count)
{
    start_sequence(sequence, table->modulus, stride, stride, exponent, count);
    if (table->slots_in_form)
        fqf_montgomery_enter(&sequence->tracker, &sequence->power);
}

static void set_slots(fqf_composition *table, const fqf_poly *stride)
{
    const fqf_modulus *modulus = table->modulus;
    const fqf_range blocks = table->part.blocks;
    const slong group = table->cut.shape.group;
    /* Above block 0, the power between groups does not follow on from the others. */
    const slong end = fqf_min(fqf_range_length(blocks), group + (blocks.first == 0));
    power_sequence sequence;
    fqf_spectrum slot;
    table->slots_in_form = fqf_joins_use_form(table);
    start_slots(table, &sequence, stride, fqf_max(1, blocks.first), end);
    for (slong i = blocks.first == 0; i < end && !modulus->ring->interrupted; i++) {
        fqf_table_slot(table, &slot, i);
        fqf_slot_set(modulus, &slot, &sequence.power);
        if (i + 1 < end)
            advance(&sequence, &sequence.power, &slot);
    }
    clear_sequence(&sequence);
    if (blocks.first > 0 && fqf_range_length(blocks) > group) {
        start_slots(table, &sequence, stride, group, 1);
        fqf_table_slot(table, &slot, group);
        fqf_slot_set(modulus, &slot, &sequence.power);
        clear_sequence(&sequence);
    }
}

static void set_joins(fqf_composition *table, fqf_range own)
{
    const bool joins = table->joiner >= 0 && table->cut.shape.blocks > 1;
    fqf_poly stride = {0};
    if (joins)
        make_stride(table, &stride, own);
    clear_sequence(&table->filling->powers);
    if (table->projection)
        fqf_poly_swap(&table->projection->stride, &stride);
    else if (joins)
        set_slots(table, &stride);
    fqf_poly_clear(table->modulus->ring, &stride);
    table->filling->joins_set = true;
}

bool fqf_fill_stage(fqf_composition *table)
{
    const filling *self = table->filling;
    const fqf_range own = rows_of(table, table->link.owner);
    const bool all_made = self->rows_made == fqf_range_length(own);
    fqf_bundle rows;
    const slong first = fqf_table_take_rows(table, &rows);
    if (first >= 0) {
        set_rows(table, first, &rows);
        fqf_bundle_clear(table->modulus->ring, &rows);
    } else if (!self->started) {
        start_rows(table, own);
    } else if (!all_made && may_make_rows(table)) {
        make_rows(table, own);
    } else if (all_made && !self->joins_set) {
        set_joins(table, own);
    } else if (self->joins_set && self->rows_set == table->cut.shape.rows) {
        fqf_filling_clear(table);
    } else {
        return false;
    }
    return true;
}
