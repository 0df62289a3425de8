/* Products in Montgomery's form: a squaring takes 7 transforms of length n, not 10.
 *
 * The form of a is a R mod f, where R depends on the modulus alone. A product of one form and one
 * ordinary residue is taken in any of the usual ways, and is a form. Fingerprints follow along. */
#ifndef FQF_RING_MONTGOMERY_H
#define FQF_RING_MONTGOMERY_H

#include "ring/tracker.h"

/* Whether a run of that many products gains from the form, for most dense f of that degree. */
bool fqf_montgomery_pays(fqf_ring *ring, slong degree, slong products);
/* Whether to use the form for such a run. The modulus is prepared for it, at half a spectrum, once
 * the runs so far have repaid that. The fqf_montgomery functions below need this to have been true.
 */
bool fqf_montgomery_prepare(const fqf_modulus *modulus, slong products);

/* To the form, and back. */
void fqf_montgomery_enter(fqf_tracker *tracker, fqf_tracked *r);
void fqf_montgomery_leave(fqf_tracker *tracker, fqf_tracked *r);
/* r = r b, all in the form. b may be r. */
void fqf_montgomery_mul(fqf_tracker *tracker, fqf_tracked *r, const fqf_tracked *b);
/* A form may be multiplied by x up to this many times, and be squared or left without a reduction.
 */
slong fqf_montgomery_room(const fqf_modulus *modulus);
/* R itself, which is the form of 1 but not reduced. It serves only as a slot's value. */
void fqf_montgomery_one(const fqf_modulus *modulus, fqf_tracked *r);
/* As fqf_tracked_sum, where the right operands are in the form, and the result is then like the
 * left ones. That takes 5 transforms, not 8. count is positive, and below the full shape's
 * capacity. */
void fqf_montgomery_sum(fqf_tracker *tracker, fqf_tracked *r, const fqf_spectrum *left,
                        const fqf_spectrum *right, slong count);

/* An ordinary residue b that is a factor of many products, for any modulus. If they are enough, it
 * is held as b R and as b R / f mod R: in half the memory, and for 5 transforms a product, not 6.
 */
typedef struct {
    fqf_tracked_multiplier multiplier;
    bool montgomery;
} fqf_repeated_factor;

void fqf_repeated_factor_init(fqf_repeated_factor *factor, fqf_tracker *tracker,
                              const fqf_tracked *b, slong products);
void fqf_repeated_factor_clear(fqf_repeated_factor *factor, const fqf_tracker *tracker);
/* As fqf_tracked_mul_prepared. */
void fqf_repeated_factor_mul(fqf_tracker *tracker, fqf_tracked *r, const fqf_tracked *a,
                             const fqf_spectrum *transformed, const fqf_repeated_factor *factor);

#endif
