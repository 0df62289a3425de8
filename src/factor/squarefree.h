/* Square-free decomposition. */
#ifndef FQF_FACTOR_SQUAREFREE_H
#define FQF_FACTOR_SQUAREFREE_H

#include "factor/factors.h"

/* Appends to the empty list `parts`, for each multiplicity in the monic f, the product of the
 * irreducible factors that have it. */
void fqf_squarefree(fqf_ring *ring, fqf_factor_list *parts, const fqf_poly *f);

/* The same, for only those factors of f that divide `divisor`, a monic square-free divisor of f.
 * Beyond a few passes over f, the cost follows the size of the result. */
void fqf_squarefree_within(fqf_ring *ring, fqf_factor_list *parts, const fqf_poly *f,
                           const fqf_poly *divisor);

/* The product of the distinct irreducible factors of the monic f. r may be f. */
void fqf_radical(fqf_ring *ring, fqf_poly *r, const fqf_poly *f);

#endif
