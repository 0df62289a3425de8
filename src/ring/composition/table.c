/* The life of a table for composition, and the choice of its next stage. */
#include <assert.h>

#include "ring/composition/parts.h"

void fqf_composition_init(fqf_composition *table, const fqf_modulus *modulus, fqf_matrix_cut cut,
                          fqf_owner_link link, const fqf_poly *h)
{
    fqf_bivariate *bivariate = NULL;
    assert(cut.owners == 1 || cut.shape.x_degree == 0);
    if (cut.shape.x_degree > 0 && !cut.projects) {
        bivariate = fqf_find_relations(modulus, cut.shape, h);
        if (!bivariate)
            cut.shape = fqf_univariate_shape(modulus->ring, modulus->degree, cut.shape);
    }
    fqf_table_open(table, modulus, cut, link, h, bivariate);
}

void fqf_composition_destroy(fqf_composition *table)
{
    if (table->modulus)
        fqf_table_close(table);
}

/* If they fail, the table starts again without them. */
static void test_relations(fqf_composition *table)
{
    const fqf_modulus *modulus = table->modulus;
    fqf_poly h = {0};
    fqf_poly_swap(&h, &table->bivariate->h);
    if (!fqf_relations_hold(table)) {
        const fqf_owner_link link = table->link;
        fqf_matrix_cut cut = table->cut;
        cut.shape = fqf_univariate_shape(modulus->ring, modulus->degree, cut.shape);
        fqf_table_close(table);
        fqf_table_open(table, modulus, cut, link, &h, NULL);
    }
    fqf_poly_clear(modulus->ring, &h);
    fqf_heap_release_small_blocks(modulus->ring->heap);
}

void fqf_composition_begin(fqf_composition *table, fqf_poly *r, const fqf_poly *g)
{
    assert(!table->filling && !table->argument);
    assert(table->cut.projects || table->bivariate ||
           g->length <= table->cut.shape.rows * table->cut.shape.blocks);
    table->argument = g;
    table->result = r;
}

bool fqf_composition_work(fqf_composition *table)
{
    if (!table->filling)
        return table->argument &&
               (table->projection ? fqf_project_stage : fqf_compose_stage)(table);
    const bool worked = fqf_fill_stage(table);
    if (!table->filling && table->bivariate)
        test_relations(table);
    return worked;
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
