/* The roots of many short polynomials at once. A product modulo a polynomial of degree 3 costs
 * nearly as much as modulo one of degree 30, so each power is taken modulo a product of several. */
#ifndef FQF_FACTOR_ROOTS_H
#define FQF_FACTOR_ROOTS_H

#include "factor/separate.h"

/* The degree beyond which the cost of a power, for each coefficient, falls little further. */
slong fqf_roots_batch_degree(fqf_ring *ring);

/* Replaces coprime products of distinct linear factors by those factors. */
void fqf_roots_in_batches(fqf_separation *separation, fqf_bundle *parts, slong batch_degree);

#endif
