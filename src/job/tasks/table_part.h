/* What the composer's files share: one owner's part of one table. */
#ifndef FQF_JOB_TASKS_TABLE_PART_H
#define FQF_JOB_TASKS_TABLE_PART_H

#include "job/tasks/composer.h"

typedef struct fqf_table_part {
    struct fqf_table_part *older;
    fqf_composer *composer;
    slong id;
    fqf_matrix_order order;
    slong owner, joiner; /* this worker's indices; the second is -1 if it does not join */
    bool dropped;
    slong fetching; /* the name last asked for */

    /* Filling. */
    fqf_poly f, base;
    fqf_modulus modulus;
    fqf_composition table;
    fqf_power_sequence powers;
    slong rows_made, rows_set;
    bool joins_set, filled;

    /* Composing. */
    fqf_poly value; /* the next g */
    slong value_name;
    fqf_run_order run; /* what is left of the one in hand */
    slong step;
    slong multiplied, joined; /* rounds of this step */
    bool added;
    fqf_tracked term;
} fqf_table_part;

/* Each does one stage, or returns false (table_fill.c, table_compose.c). */
bool fqf_table_part_fill(fqf_table_part *part);
bool fqf_table_part_compose(fqf_table_part *part);

/* The mail for a part. */

/* Takes the first parcel of that type, if there is one. */
bool fqf_table_part_take(fqf_table_part *part, fqf_message_type type, fqf_parcel *parcel);
/* Sets `poly` to the stored one, reduced, if that has come; else asks for it, once. */
bool fqf_table_part_fetch(fqf_table_part *part, fqf_poly *poly, slong name);
/* If `count` parcels of that type and place have come for the step in hand, takes them, and gives
 * their bundles by the senders' indices. Else NULL. */
fqf_bundle *fqf_table_part_gather(fqf_table_part *part, fqf_message_type type, slong place,
                                  slong count);
void fqf_bundles_free(const fqf_ring *ring, fqf_bundle *bundles, slong count);
/* Takes over the bundle. */
void fqf_table_part_send(const fqf_table_part *part, slong owner, fqf_message_type type,
                         fqf_exchange exchange, fqf_bundle *polys);

/* Share `index` of `count` of the columns, and views of those columns of some polynomials. */
fqf_range fqf_table_part_columns(const fqf_table_part *part, slong index, slong count);
fqf_bundle fqf_columns_of(const fqf_ring *ring, const fqf_poly *polys, slong count,
                          fqf_range columns);

static inline fqf_range fqf_table_part_blocks(const fqf_table_part *part, slong joiner)
{
    const fqf_matrix_cut *cut = &part->order.cut;
    return joiner < 0 ? (fqf_range){0} : fqf_share_of(cut->shape.blocks, 1, joiner, cut->joiners);
}

#endif
