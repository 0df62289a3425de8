/* Products in Montgomery's form, for powers: a squaring takes 7 transforms of length n, not 10.
 *
 * The form of a is a R mod f, where R depends on the modulus alone. A product of one form and one
 * ordinary residue is taken in any of the usual ways, and is a form. Fingerprints follow along. */
#ifndef FQF_RING_MONTGOMERY_H
#define FQF_RING_MONTGOMERY_H

#include "ring/tracker.h"

/* Whether a run of that many products gains from the form, for most dense f of that degree. */
bool fqf_montgomery_pays(fqf_ring *ring, slong degree, slong products);
/* Whether to use the form for such a run. The modulus is prepared for it, at half a spectrum, once
 * the runs so far have repaid that. The functions below need this to have been true. */
bool fqf_montgomery_prepare(const fqf_modulus *modulus, slong products);

/* To the form, and back. */
void fqf_montgomery_enter(fqf_tracker *tracker, fqf_tracked *r);
void fqf_montgomery_leave(fqf_tracker *tracker, fqf_tracked *r);
/* r = r b, all in the form. b may be r. */
void fqf_montgomery_mul(fqf_tracker *tracker, fqf_tracked *r, const fqf_tracked *b);

#endif
