/* Making and releasing the parts of a table for composition. */
#include "ring/composition/parts.h"

#include <assert.h>

void fqf_table_open(fqf_composition *table, const fqf_modulus *modulus, fqf_matrix_cut cut,
                    fqf_owner_link link, const fqf_poly *h, fqf_bivariate *bivariate)
{
    assert(link.owner < cut.owners && cut.joiners <= fqf_min(cut.owners, cut.shape.blocks));
    *table = (fqf_composition){.modulus = modulus,
                               .cut = cut,
                               .link = link,
                               .joiner = cut.joiners - 1,
                               .bivariate = bivariate};
    while (table->joiner >= 0 && fqf_joiner_owner(&cut, table->joiner) != link.owner)
        table->joiner--;
    table->part = (fqf_composition_part){fqf_table_columns(table, link.owner, cut.owners),
                                         fqf_table_blocks(table, table->joiner)};
    (cut.projects ? fqf_projection_start : fqf_table_allocate)(table);
    fqf_filling_start(table, h);
}

static void free_bivariate(const fqf_ring *ring, fqf_bivariate *bivariate)
{
    fqf_relations_clear(ring, &bivariate->relations);
    fqf_bivariate_matrix_clear(ring, &bivariate->matrix);
    fqf_poly_clear(ring, &bivariate->h);
    fqf_poly_clear(ring, &bivariate->remainder);
    fqf_free(ring->heap, bivariate);
    fqf_heap_release_small_blocks(ring->heap);
}

void fqf_table_close(fqf_composition *table)
{
    if (table->bivariate)
        free_bivariate(table->modulus->ring, table->bivariate);
    fqf_table_clear_mail(table);
    fqf_filling_clear(table);
    fqf_projection_clear(table);
    fqf_tracked_clear(table->modulus->ring, &table->term);
    fqf_free(table->modulus->ring->heap, table->matrix.data);
    *table = (fqf_composition){0};
}
