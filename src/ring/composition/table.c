/* The life of a table for composition, and the choice of its next stage. */
#include <assert.h>

#include "ring/composition/parts.h"

void fqf_composition_init(fqf_composition *table, const fqf_modulus *modulus, fqf_matrix_cut cut,
                          fqf_owner_link link, const fqf_poly *h)
{
    fqf_ring *ring = modulus->ring;
    assert(link.owner < cut.owners && cut.joiners <= fqf_min(cut.owners, cut.shape.blocks));
    *table =
        (fqf_composition){.modulus = modulus, .cut = cut, .link = link, .joiner = cut.joiners - 1};
    while (table->joiner >= 0 && fqf_joiner_owner(&cut, table->joiner) != link.owner)
        table->joiner--;
    table->part = (fqf_composition_part){fqf_table_columns(table, link.owner, cut.owners),
                                         fqf_table_blocks(table, table->joiner)};
    if (cut.projects) {
        table->projection = fqf_alloc_zero(ring->heap, 1, sizeof *table->projection);
        table->projection->rows = fqf_polys_alloc(ring, cut.shape.rows);
    } else {
        fqf_table_allocate(table);
    }
    fqf_filling_start(table, h);
}

void fqf_composition_destroy(fqf_composition *table)
{
    if (!table->modulus)
        return;
    fqf_table_clear_mail(table);
    fqf_filling_clear(table);
    fqf_projection_clear(table);
    fqf_tracked_clear(table->modulus->ring, &table->term);
    fqf_free(table->modulus->ring->heap, table->matrix.data);
    *table = (fqf_composition){0};
}

void fqf_composition_begin(fqf_composition *table, fqf_poly *r, const fqf_poly *g)
{
    assert(!table->filling && !table->argument);
    assert(table->cut.projects || g->length <= table->cut.shape.rows * table->cut.shape.blocks);
    table->argument = g;
    table->result = r;
}

bool fqf_composition_work(fqf_composition *table)
{
    if (table->filling)
        return fqf_fill_stage(table);
    return table->argument && (table->projection ? fqf_project_stage : fqf_compose_stage)(table);
}

static void work_alone(fqf_composition *table)
{
    assert(table->cut.owners == 1);
    while (!table->modulus->ring->interrupted && fqf_composition_work(table))
        continue;
}

fqf_composition fqf_composition_create(const fqf_modulus *modulus, fqf_matrix_cut cut,
                                       const fqf_poly *h)
{
    fqf_composition table;
    fqf_composition_init(&table, modulus, cut, (fqf_owner_link){0}, h);
    work_alone(&table);
    return table;
}

void fqf_compose(fqf_composition *table, fqf_poly *r, const fqf_poly *g)
{
    const fqf_ring *ring = table->modulus->ring;
    if (!ring->interrupted)
        fqf_composition_begin(table, r, g);
    work_alone(table);
    if (ring->interrupted)
        fqf_poly_clear(ring, r);
}
