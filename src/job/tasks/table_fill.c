/* Filling a table that is cut across its owners. */
#include "job/tasks/table_part.h"
#include "ring/power.h"

static fqf_range rows_of(const fqf_table_part *part, slong owner)
{
    const fqf_matrix_cut *cut = &part->order.cut;
    return fqf_share_of(cut->shape.rows, fqf_matrix_row_group(part->composer->ring), owner,
                        cut->owners);
}

static slong batch_size(const fqf_table_part *part)
{
    return fqf_rows_at_once(part->composer->ring, part->modulus.degree, &part->order.cut);
}

static void allocate(fqf_table_part *part)
{
    const fqf_matrix_cut *cut = &part->order.cut;
    fqf_ring *ring = part->composer->ring;
    fqf_modulus_init(&part->modulus, ring, &part->f);
    fqf_poly_clear(ring, &part->f);
    const fqf_composition_part own = {.columns =
                                          fqf_table_part_columns(part, part->owner, cut->owners),
                                      .blocks = fqf_table_part_blocks(part, part->joiner)};
    part->table = fqf_composition_alloc(&part->modulus, cut->shape, own);
    fqf_heap_trim(ring->heap);
}

/* No owner gets more than one batch ahead of the slowest, which bounds the rows in the mail. */
static bool may_make_rows(const fqf_table_part *part)
{
    slong due = 0;
    for (slong owner = 0; owner < part->order.cut.owners; owner++) {
        fqf_range rows = rows_of(part, owner);
        due += fqf_min(rows.end - rows.first, part->rows_made - batch_size(part));
    }
    return part->rows_set >= due;
}

static void make_rows(fqf_table_part *part, fqf_range own)
{
    fqf_ring *ring = part->composer->ring;
    const slong owners = part->order.cut.owners;
    const slong first = own.first + part->rows_made;
    const slong count = fqf_min(batch_size(part), own.end - first);
    fqf_poly *rows = fqf_polys_alloc(ring, count);
    fqf_power_sequence_rows(&part->powers, rows, count);
    part->rows_made += count;
    /* A fault is then found where it happened. */
    if (first + count == own.end)
        fqf_tracked_confirm(ring, &part->powers.power);
    for (slong i = 1; i <= owners; i++) {
        slong owner = (part->owner + i) % owners;
        fqf_bundle views =
            fqf_columns_of(ring, rows, count, fqf_table_part_columns(part, owner, owners));
        if (owner != part->owner)
            fqf_table_part_send(part, owner, FQF_MESSAGE_ROWS, (fqf_exchange){.place = first},
                                &views);
        else
            fqf_matrix_set_rows(ring, &part->table.matrix, first, views.polys, count);
        fqf_bundle_clear(ring, &views);
    }
    part->rows_set += count;
    fqf_polys_free(ring, rows, count);
}

static void set_joins(fqf_table_part *part, fqf_range own)
{
    fqf_ring *ring = part->composer->ring;
    const slong rows = part->order.cut.shape.rows;
    const bool joins = part->joiner >= 0 && part->order.cut.shape.blocks > 1;
    fqf_poly stride = {0};
    if (joins && own.first < own.end && own.end == rows)
        fqf_tracked_finish(ring, &stride, &part->powers.power);
    else if (joins)
        fqf_mod_pow_ui(&part->modulus, &stride, &part->base, (ulong)rows);
    fqf_power_sequence_clear(&part->powers);
    if (joins)
        fqf_composition_fill_joins(&part->table, &stride);
    fqf_poly_clear(ring, &stride);
    part->joins_set = true;
}

static bool start_rows(fqf_table_part *part, fqf_range own)
{
    if (!fqf_table_part_fetch(part, &part->base, part->order.base))
        return false;
    fqf_power_sequence_init(&part->powers, &part->modulus, &part->base,
                            own.first < own.end ? own.first : 0);
    return true;
}

bool fqf_table_part_fill(fqf_table_part *part)
{
    fqf_ring *ring = part->composer->ring;
    const fqf_range own = rows_of(part, part->owner);
    const bool all_made = part->rows_made == own.end - own.first;
    fqf_parcel parcel;
    if (!part->table.modulus) {
        allocate(part);
    } else if (fqf_table_part_take(part, FQF_MESSAGE_ROWS, &parcel)) {
        fqf_matrix_set_rows(ring, &part->table.matrix, parcel.message.exchange.place,
                            parcel.polys.polys, parcel.polys.count);
        part->rows_set += parcel.polys.count;
        fqf_parcel_clear(ring, &parcel);
    } else if (!part->joins_set && !part->powers.tracker.modulus.ring) {
        return start_rows(part, own);
    } else if (!all_made && may_make_rows(part)) {
        make_rows(part, own);
    } else if (all_made && !part->joins_set) {
        set_joins(part, own);
    } else if (part->joins_set && part->rows_set == part->order.cut.shape.rows) {
        /* Most chains go on from the base itself. */
        fqf_poly_swap(&part->value, &part->base);
        part->value_name = part->order.base;
        part->filled = true;
    } else {
        return false;
    }
    return true;
}
