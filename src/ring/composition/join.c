/* Joining the images of blocks, by Horner's rule over groups. */
#include "ring/composition/parts.h"
#include "ring/montgomery.h"

/* Montgomery's reduction needs all of a sum's terms transformed at once. It saves a good part only
 * of a short sum, which is what each of many joiners has. */
enum { MOST_TERMS_IN_FORM = 4 };

bool fqf_joins_use_form(const fqf_composition *table)
{
    const fqf_composition_shape shape = table->cut.shape;
    const slong terms = fqf_min(fqf_range_length(table->part.blocks), shape.group + 1);
    return terms <= MOST_TERMS_IN_FORM && terms < table->modulus->full.capacity &&
           fqf_montgomery_prepare(table->modulus, shape.blocks);
}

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

static void sum_in_form(fqf_tracker *tracker, fqf_tracked *sum, const group_sum *terms)
{
    const fqf_modulus *modulus = &tracker->modulus;
    fqf_ring *ring = modulus->ring;
    fqf_spectrum slots[MOST_TERMS_IN_FORM];
    for (slong i = 0; i < terms->count; i++) {
        slots[i] = fqf_slot_spectrum(
            modulus, fqf_alloc(ring->heap, fqf_slot_bytes(ring, modulus->degree), 1), 0);
        fqf_slot_set(modulus, slots + i, &(fqf_tracked){terms->values[i], terms->prints[i]});
    }
    fqf_montgomery_sum(tracker, sum, slots, terms->powers, terms->count);
    for (slong i = 0; i < terms->count; i++)
        fqf_spectrum_clear(ring, slots + i);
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
    if (table->slots_in_form && terms->count > 0) {
        sum_in_form(tracker, sum, terms);
    } else {
        fqf_mod_sum_polys(&tracker->modulus, &sum->value, terms->values, terms->powers,
                          terms->count);
        fqf_tracker_follow(tracker, &sum->print, terms->prints, terms->power_prints, terms->count);
    }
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
