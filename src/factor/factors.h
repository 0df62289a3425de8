/* A growing list of factors. */
#ifndef FQF_FACTOR_FACTORS_H
#define FQF_FACTOR_FACTORS_H

#include "ring/poly.h"

/* poly is monic. It is a product of distinct irreducibles, each of the given degree, or of unknown
 * degrees if that is 0. */
typedef struct {
    fqf_poly poly;
    slong degree;
    slong multiplicity;
} fqf_factor_entry;

/* {0} is the empty list. */
typedef struct {
    fqf_factor_entry *entries;
    slong count;
} fqf_factor_list;

/* Appends poly, taking over its storage and leaving it zero. */
void fqf_factors_take(const fqf_ring *ring, fqf_factor_list *list, fqf_poly *poly, slong degree,
                      slong multiplicity);
/* Appends a copy. */
void fqf_factors_add(const fqf_ring *ring, fqf_factor_list *list, const fqf_poly *poly,
                     slong degree, slong multiplicity);
void fqf_factors_clear(const fqf_ring *ring, fqf_factor_list *list);
/* Sorts by fqf_poly_compare. */
void fqf_factors_sort(const fqf_ring *ring, fqf_factor_list *list);
/* Sorted views of the polynomials, each with its index in the list as its `degree`. Only the array
 * of entries is to be freed. */
fqf_factor_list fqf_factors_ranking(const fqf_ring *ring, const fqf_factor_list *list);
/* The degree of the product, or something above `most`. No one term may overflow. */
slong fqf_factors_degree(const fqf_factor_list *list, slong most);
/* The product of the entries, each to its multiplicity. */
void fqf_factors_expand(fqf_ring *ring, fqf_poly *r, const fqf_factor_list *list);

#endif
