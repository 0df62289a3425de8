/* Finding a table's relations by a power projection, and testing them through the table itself. */
#include <assert.h>

#include "ring/composition/parts.h"

static void run(fqf_composition *table, bool (*stage)(fqf_composition *table))
{
    while (!table->modulus->ring->interrupted && (table->filling || table->argument) &&
           stage(table))
        continue;
}

static void project_one(const fqf_modulus *modulus, fqf_poly *sequence, fqf_composition_shape shape,
                        const fqf_poly *h)
{
    fqf_matrix_cut cut = fqf_uncut(shape);
    cut.projects = true;
    fqf_composition table;
    fqf_table_open(&table, modulus, cut, (fqf_owner_link){0}, h, NULL);
    run(&table, fqf_fill_stage);
    fqf_poly_set_monomial(modulus->ring, sequence, 0);
    table.argument = table.result = sequence;
    run(&table, fqf_project_stage);
    fqf_table_close(&table);
}

fqf_bivariate *fqf_find_relations(const fqf_modulus *modulus, fqf_composition_shape shape,
                                  const fqf_poly *h)
{
    fqf_ring *ring = modulus->ring;
    const slong degree = modulus->degree, width = shape.x_degree + 1;
    if (!fqf_bivariate_is_possible(ring, degree, width))
        return NULL;
    assert(shape.rows * shape.blocks >= fqf_bivariate_length(degree, width));
    fqf_poly sequence = {0};
    fqf_relations relations;
    fqf_heap_release_small_blocks(ring->heap);
    project_one(modulus, &sequence, fqf_sequence_shape(ring, degree, shape), h);
    fqf_heap_release_small_blocks(ring->heap);
    const bool found =
        fqf_relations_init(ring, &relations, fqf_relations_size_for(degree, width), &sequence);
    fqf_heap_release_small_blocks(ring->heap);
    if (!found)
        return NULL;
    fqf_bivariate *bivariate = fqf_alloc_zero(ring->heap, 1, sizeof *bivariate);
    bivariate->relations = relations;
    fqf_poly_set(ring, &bivariate->h, h);
    return bivariate;
}

bool fqf_relations_hold(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    fqf_bivariate *bivariate = table->bivariate;
    fqf_relations *relations = &bivariate->relations;
    fqf_poly value = {0};
    for (slong i = 0; i < relations->sample_count && value.length == 0; i++) {
        fqf_poly_swap(&bivariate->remainder, relations->samples + i);
        table->argument = &bivariate->remainder;
        table->result = &value;
        run(table, fqf_compose_stage);
    }
    const bool hold = value.length == 0 && !ring->interrupted;
    table->result = NULL;
    fqf_poly_clear(ring, &value);
    fqf_relations_drop_samples(ring, relations);
    return hold;
}
