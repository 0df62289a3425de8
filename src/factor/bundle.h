/* A growing array of polynomials, each with a number. */
#ifndef FQF_FACTOR_BUNDLE_H
#define FQF_FACTOR_BUNDLE_H

#include "factor/factors.h"

/* {0} is the empty bundle. Appending moves the arrays. */
typedef struct {
    fqf_poly *polys;
    slong *tags;
    slong count;
} fqf_bundle;

/* Appends the zero polynomial, to be filled in. */
fqf_poly *fqf_bundle_push(const fqf_ring *ring, fqf_bundle *bundle, slong tag);
/* Appends a copy of poly, which is not in the bundle. */
void fqf_bundle_add(const fqf_ring *ring, fqf_bundle *bundle, const fqf_poly *poly, slong tag);
/* Appends a view of poly, whose coefficients must stay as they are while the view is in use. */
void fqf_bundle_lend(const fqf_ring *ring, fqf_bundle *bundle, const fqf_poly *poly, slong tag);
/* Replaces the views by copies. */
void fqf_bundle_own(const fqf_ring *ring, fqf_bundle *bundle);
/* Appends poly itself, and leaves it zero. */
void fqf_bundle_take(const fqf_ring *ring, fqf_bundle *bundle, fqf_poly *poly, slong tag);
void fqf_bundle_clear(const fqf_ring *ring, fqf_bundle *bundle);

#endif
