/* What the files of a table for composition share. */
#ifndef FQF_RING_COMPOSITION_PARTS_H
#define FQF_RING_COMPOSITION_PARTS_H

#include "ring/bivariate/bivariate_matrix.h"
#include "ring/bivariate/relations.h"
#include "ring/composition.h"

enum { FQF_BLOCKS_AT_ONCE = 96 }; /* enough for the matrix product to run from cache */

/* What a table with m > 1 has of its own. */
typedef struct fqf_bivariate {
    fqf_relations relations;
    fqf_bivariate_matrix matrix;
    fqf_poly h;         /* until the relations have passed their test */
    fqf_poly remainder; /* G, for the use in hand */
} fqf_bivariate;

/* Who holds what (layout.c). */

static inline slong fqf_table_width(const fqf_composition *table)
{
    return table->cut.shape.x_degree + 1;
}

static inline slong fqf_range_length(fqf_range range)
{
    return range.end - range.first;
}

static inline slong fqf_joiner_owner(const fqf_matrix_cut *cut, slong joiner)
{
    return joiner * cut->owners / cut->joiners;
}

/* Share `index` of `count` of the columns. */
fqf_range fqf_table_columns(const fqf_composition *table, slong index, slong count);
/* None for the joiner -1. */
fqf_range fqf_table_blocks(const fqf_composition *table, slong joiner);
slong fqf_table_rounds(const fqf_composition *table);
/* A joiner's blocks in one round, counted from its lowest. The last may be none. */
fqf_range fqf_round_blocks(const fqf_composition *table, slong joiner, slong round);
/* A shape with m = 1 that takes no more memory than this one, if any does. */
fqf_composition_shape fqf_univariate_shape(fqf_ring *ring, slong degree,
                                           fqf_composition_shape shape);
/* Allocates the matrix and the slots. */
void fqf_table_allocate(fqf_composition *table);
/* The power that joins a group's block `index`; with index = shape.group, the one between groups.
 * False if it is 1, and so has no slot. */
bool fqf_table_slot(const fqf_composition *table, fqf_spectrum *slot, slong index);

/* Each moves its last argument into the other form, and leaves it zero. */
void fqf_extend(const fqf_modulus *modulus, fqf_poly *r, fqf_tracked *a);
void fqf_unextend(const fqf_modulus *modulus, fqf_tracked *r, fqf_poly *extended);

/* The owners' mail (exchange.c). */

/* Each sender starts with another of `count` receivers, so that no link is crowded. */
slong fqf_receiver_in_turn(const fqf_composition *table, slong turn, slong count);
/* Takes over the bundle, and fills in the step. The receiver may be the sender. */
void fqf_table_send(fqf_composition *table, slong owner, fqf_exchange exchange, fqf_bundle *polys);
/* Views of those columns of some polynomials. */
fqf_bundle fqf_columns_of(const fqf_ring *ring, const fqf_poly *polys, slong count,
                          fqf_range columns);
/* Takes some rows that have come, and gives the first one's index; or gives -1. */
slong fqf_table_take_rows(fqf_composition *table, fqf_bundle *rows);
/* If `count` bundles of that kind and place have come for the use in hand, takes them, and gives
 * them by the senders' indices. Else NULL. */
fqf_bundle *fqf_table_gather(fqf_composition *table, fqf_exchange_kind kind, slong place,
                             slong count);
void fqf_bundles_free(const fqf_ring *ring, fqf_bundle *bundles, slong count);
void fqf_table_clear_mail(fqf_composition *table);

/* A table's parts (parts.c). Opening takes over `bivariate`, which is NULL or has its relations. */

void fqf_table_open(fqf_composition *table, const fqf_modulus *modulus, fqf_matrix_cut cut,
                    fqf_owner_link link, const fqf_poly *h, fqf_bivariate *bivariate);
void fqf_table_close(fqf_composition *table);

/* Relations (relation_search.c). */

/* NULL if there is no balanced basis for that shape. */
fqf_bivariate *fqf_find_relations(const fqf_modulus *modulus, fqf_composition_shape shape,
                                  const fqf_poly *h);
/* Whether a table that has just been filled takes the samples of its basis to zero. */
bool fqf_relations_hold(fqf_composition *table);

/* Stages. Each of the three does one, or returns false. */

void fqf_filling_start(fqf_composition *table, const fqf_poly *h);
bool fqf_fill_stage(fqf_composition *table);
void fqf_filling_clear(fqf_composition *table);

bool fqf_compose_stage(fqf_composition *table);
/* Whether the owner's slots are to hold Montgomery's forms, for which it prepares the modulus. */
bool fqf_joins_use_form(const fqf_composition *table);
/* Joins `count` whole images, of whole groups of the owner's blocks, below those that its term
 * holds. That starts as zero. The images become zero (join.c). */
void fqf_join_images(fqf_composition *table, fqf_poly *images, slong count);

typedef struct fqf_projection {
    fqf_toom toom;   /* if m > 1 */
    fqf_poly *rows;  /* the slab's columns of each; if m > 1, the values of its pieces */
    fqf_poly stride; /* h^rows */
    fqf_multiplier multiplier;
    fqf_poly series; /* 1 / f, reversed */
    fqf_poly next;   /* the argument times the power for the joiner's next block */
    fqf_poly values;
} fqf_projection;

void fqf_projection_start(fqf_composition *table);
void fqf_projection_set_row(const fqf_composition *table, slong index, const fqf_poly *row);
bool fqf_project_stage(fqf_composition *table);
void fqf_projection_clear(fqf_composition *table);

static inline void fqf_end_use(fqf_composition *table)
{
    table->argument = NULL;
    table->step++;
    table->sent = table->received = 0;
    table->added = false;
}

#endif
