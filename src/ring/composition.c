/* Modular composition with a table of powers: blocks through the matrix, and their joining. */
#include "ring/composition.h"

#include <assert.h>

enum { BLOCKS_AT_ONCE = 96 }; /* enough for the matrix product to run from cache */

/* A matrix with few rows means little memory, which the images must not then take. */
slong fqf_composition_round(fqf_composition_shape shape, slong parts)
{
    const slong most = fqf_min(BLOCKS_AT_ONCE, fqf_max(16, shape.rows / 2));
    return shape.group * fqf_max(1, most / (shape.group * parts));
}

void fqf_compose_blocks(const fqf_composition *composition, fqf_poly *images, const fqf_poly *g,
                        const slong *blocks, slong count)
{
    fqf_ring *ring = composition->modulus->ring;
    const slong rows = composition->shape.rows;
    const slong batch = fqf_ceil_div(count, fqf_max(1, fqf_ceil_div(count, BLOCKS_AT_ONCE)));
    fqf_poly *vectors = fqf_polys_alloc(ring, 2 * batch);
    fqf_poly *results = vectors + batch;
    slong places[BLOCKS_AT_ONCE];
    for (slong next = 0; next < count;) {
        slong ready = 0;
        for (; next < count && ready < batch; next++) {
            fqf_poly_slice(ring, vectors + ready, g, blocks[next] * rows, rows);
            images[next].length = 0;
            if (vectors[ready].length > 0 && !ring->interrupted) {
                fqf_poly_swap(results + ready, images + next);
                places[ready++] = next;
            }
        }
        fqf_matrix_apply(ring, results, &composition->matrix, vectors, ready);
        for (slong i = 0; i < ready; i++)
            fqf_poly_swap(images + places[i], results + i);
    }
    fqf_polys_free(ring, vectors, 2 * batch);
}

/* The products of one group's sum. */
typedef struct {
    fqf_poly *values, *prints, *power_prints; /* views */
    fqf_spectrum *powers;
    slong count;
} group_sum;

/* Returns false if the term's power is 1. */
static bool add_term(const fqf_composition *composition, group_sum *terms, const fqf_tracked *term,
                     slong index)
{
    fqf_spectrum *power = terms->powers + terms->count;
    if (term->value.length == 0 && term->print.length == 0)
        return true;
    if (!fqf_composition_slot(composition, power, index))
        return false;
    terms->values[terms->count] = term->value;
    terms->prints[terms->count] = term->print;
    terms->power_prints[terms->count++] = fqf_slot_print(composition->modulus, power);
    return true;
}

/* parts[0 .. count - 1] are the group's images, and parts[group] is the sum of the groups above. */
static void join_group(const fqf_composition *composition, fqf_tracker *tracker, fqf_tracked *sum,
                       const fqf_tracked *parts, slong count, group_sum *terms)
{
    const slong group = composition->shape.group;
    terms->count = 0;
    bool lowest_is_plain = !add_term(composition, terms, parts, 0);
    for (slong i = 1; i < count; i++)
        add_term(composition, terms, parts + i, i);
    add_term(composition, terms, parts + group, group);
    fqf_mod_sum_polys(&tracker->modulus, &sum->value, terms->values, terms->powers, terms->count);
    fqf_tracker_follow(tracker, &sum->print, terms->prints, terms->power_prints, terms->count);
    if (lowest_is_plain)
        fqf_tracked_add(tracker->modulus.ring, sum, sum, parts);
}

void fqf_compose_join(const fqf_composition *composition, fqf_tracked *sum, fqf_poly *images,
                      slong count)
{
    fqf_ring *ring = composition->modulus->ring;
    const slong group = composition->shape.group;
    const size_t room = (size_t)group + 1;
    fqf_tracked *parts = fqf_alloc_zero(ring->heap, room, sizeof *parts);
    fqf_poly *views = fqf_alloc(ring->heap, 3 * room, sizeof *views);
    group_sum terms = {views, views + room, views + 2 * room,
                       fqf_alloc(ring->heap, room, sizeof(fqf_spectrum)), 0};
    fqf_tracker tracker;
    fqf_tracker_init(&tracker, composition->modulus);
    for (slong end = count, first = 0; end > 0 && !ring->interrupted; end = first) {
        first = (end - 1) / group * group;
        for (slong i = first; i < end; i++)
            fqf_unextend(composition->modulus, parts + i - first, images + i);
        fqf_poly_swap(&parts[group].value, &sum->value);
        fqf_poly_swap(&parts[group].print, &sum->print);
        join_group(composition, &tracker, sum, parts, end - first, &terms);
    }
    fqf_tracker_clear(&tracker);
    for (size_t i = 0; i < room; i++)
        fqf_tracked_clear(ring, parts + i);
    fqf_free(ring->heap, terms.powers);
    fqf_free(ring->heap, views);
    fqf_free(ring->heap, parts);
}

void fqf_compose(const fqf_composition *composition, fqf_poly *r, const fqf_poly *g)
{
    fqf_ring *ring = composition->modulus->ring;
    const slong total = fqf_ceil_div(g->length, composition->shape.rows);
    const slong round = fqf_composition_round(composition->shape, 1);
    assert(total <= composition->shape.blocks);
    fqf_poly *images = fqf_polys_alloc(ring, round);
    slong *blocks = fqf_alloc(ring->heap, (size_t)round, sizeof *blocks);
    fqf_tracked sum = {0};
    for (slong end = total, first = 0; end > 0 && !ring->interrupted; end = first) {
        first = (end - 1) / round * round;
        for (slong i = first; i < end; i++)
            blocks[i - first] = i;
        fqf_compose_blocks(composition, images, g, blocks, end - first);
        fqf_compose_join(composition, &sum, images, end - first);
    }
    fqf_poly_check(ring, g);
    fqf_tracked_finish(ring, r, &sum);
    fqf_polys_free(ring, images, round);
    fqf_free(ring->heap, blocks);
}
