/* A growing list of factors. */
#include "factor/factors.h"

#include <string.h>

void fqf_factors_take(const fqf_ring *ring, fqf_factor_list *list, fqf_poly *poly, slong degree,
                      slong multiplicity)
{
    list->entries =
        fqf_grow(ring->heap, list->entries, (size_t)list->count + 1, sizeof *list->entries);
    list->entries[list->count++] =
        (fqf_factor_entry){.poly = *poly, .degree = degree, .multiplicity = multiplicity};
    *poly = (fqf_poly){0};
}

void fqf_factors_add(const fqf_ring *ring, fqf_factor_list *list, const fqf_poly *poly,
                     slong degree, slong multiplicity)
{
    fqf_poly copy = {0};
    fqf_poly_set(ring, &copy, poly);
    fqf_factors_take(ring, list, &copy, degree, multiplicity);
}

void fqf_factors_clear(const fqf_ring *ring, fqf_factor_list *list)
{
    for (slong i = 0; i < list->count; i++)
        fqf_poly_clear(ring, &list->entries[i].poly);
    fqf_free(ring->heap, list->entries);
    *list = (fqf_factor_list){0};
}

/* qsort cannot pass the ring to its comparison. */
static void merge_sort(const fqf_ring *ring, fqf_factor_entry *entries, fqf_factor_entry *space,
                       slong count)
{
    if (count < 2)
        return;
    slong half = count / 2;
    merge_sort(ring, entries, space, half);
    merge_sort(ring, entries + half, space, count - half);
    memcpy(space, entries, sizeof *entries * (size_t)half);
    for (slong left = 0, right = half; left < half;) {
        fqf_factor_entry *next = entries + left + right - half;
        if (right < count && fqf_poly_compare(ring, &entries[right].poly, &space[left].poly) < 0)
            *next = entries[right++];
        else
            *next = space[left++];
    }
}

void fqf_factors_sort(const fqf_ring *ring, fqf_factor_list *list)
{
    fqf_factor_entry *space = fqf_alloc(ring->heap, (size_t)list->count / 2, sizeof *space);
    merge_sort(ring, list->entries, space, list->count);
    fqf_free(ring->heap, space);
}

fqf_factor_list fqf_factors_ranking(const fqf_ring *ring, const fqf_factor_list *list)
{
    fqf_factor_list views = {.entries =
                                 fqf_alloc(ring->heap, (size_t)list->count, sizeof *views.entries),
                             .count = list->count};
    for (slong i = 0; i < list->count; i++)
        views.entries[i] =
            (fqf_factor_entry){.poly = list->entries[i].poly, .degree = i, .multiplicity = 1};
    fqf_factors_sort(ring, &views);
    return views;
}

slong fqf_factors_degree(const fqf_factor_list *list, slong most)
{
    slong total = 0;
    for (slong i = 0; i < list->count && total <= most; i++)
        total += fqf_poly_degree(&list->entries[i].poly) * list->entries[i].multiplicity;
    return total;
}

void fqf_factors_expand(fqf_ring *ring, fqf_poly *r, const fqf_factor_list *list)
{
    fqf_poly *powers = fqf_polys_alloc(ring, list->count);
    for (slong i = 0; i < list->count; i++) {
        const fqf_factor_entry *entry = list->entries + i;
        if (entry->multiplicity == 1)
            powers[i] = fqf_poly_borrowed(&entry->poly);
        else
            fqf_poly_pow(ring, powers + i, &entry->poly, (ulong)entry->multiplicity);
    }
    fqf_poly_product(ring, r, powers, list->count);
    fqf_polys_free(ring, powers, list->count);
}
