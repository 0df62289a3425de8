/* Joining the images of blocks, by Horner's rule over groups. */
#include "ring/composition/parts.h"

/* The products of one group's sum. */
typedef struct {
    fqf_poly *values, *prints, *power_prints; /* views */
    fqf_spectrum *powers;
    slong count;
} group_sum;

/* Returns false if the term's power is 1. */
static bool add_term(const fqf_composition *table, group_sum *terms, const fqf_tracked *term,
                     slong index)
{
    fqf_spectrum *power = terms->powers + terms->count;
    if (term->value.length == 0 && term->print.length == 0)
        return true;
    if (!fqf_table_slot(table, power, index))
        return false;
    terms->values[terms->count] = term->value;
    terms->prints[terms->count] = term->print;
    terms->power_prints[terms->count++] = fqf_slot_print(table->modulus, power);
    return true;
}

/* parts[0 .. count - 1] are the group's images, and parts[group] is the sum of the groups above. */
static void join_group(const fqf_composition *table, fqf_tracker *tracker, fqf_tracked *sum,
                       const fqf_tracked *parts, slong count, group_sum *terms)
{
    const slong group = table->cut.shape.group;
    terms->count = 0;
    bool lowest_is_plain = !add_term(table, terms, parts, 0);
    for (slong i = 1; i < count; i++)
        add_term(table, terms, parts + i, i);
    add_term(table, terms, parts + group, group);
    fqf_mod_sum_polys(&tracker->modulus, &sum->value, terms->values, terms->powers, terms->count);
    fqf_tracker_follow(tracker, &sum->print, terms->prints, terms->power_prints, terms->count);
    if (lowest_is_plain)
        fqf_tracked_add(tracker->modulus.ring, sum, sum, parts);
}

void fqf_join_images(fqf_composition *table, fqf_poly *images, slong count)
{
    fqf_tracked *sum = &table->term;
    fqf_ring *ring = table->modulus->ring;
    const slong group = table->cut.shape.group;
    const size_t room = (size_t)group + 1;
    fqf_tracked *parts = fqf_alloc_zero(ring->heap, room, sizeof *parts);
    fqf_poly *views = fqf_alloc(ring->heap, 3 * room, sizeof *views);
    group_sum terms = {views, views + room, views + 2 * room,
                       fqf_alloc(ring->heap, room, sizeof(fqf_spectrum)), 0};
    fqf_tracker tracker;
    fqf_tracker_init(&tracker, table->modulus);
    for (slong end = count, first = 0; end > 0 && !ring->interrupted; end = first) {
        first = (end - 1) / group * group;
        for (slong i = first; i < end; i++)
            fqf_unextend(table->modulus, parts + i - first, images + i);
        fqf_poly_swap(&parts[group].value, &sum->value);
        fqf_poly_swap(&parts[group].print, &sum->print);
        join_group(table, &tracker, sum, parts, end - first, &terms);
    }
    fqf_tracker_clear(&tracker);
    for (size_t i = 0; i < room; i++)
        fqf_tracked_clear(ring, parts + i);
    fqf_free(ring->heap, terms.powers);
    fqf_free(ring->heap, views);
    fqf_free(ring->heap, parts);
}
