/* Forms of single operations that check themselves, for a ring that checks; in any other they are
 * the plain operations. Results may alias operands. */
#ifndef FQF_RING_CHECKED_H
#define FQF_RING_CHECKED_H

#include "ring/modulus.h"

void fqf_checked_add(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
void fqf_checked_sub(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
void fqf_checked_conjugate(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong times);
/* No fingerprint follows these two, so they are done twice. r is not a. */
void fqf_checked_derivative(fqf_ring *ring, fqf_poly *r, const fqf_poly *a);
void fqf_checked_fold(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong period);

void fqf_checked_reduce(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a);
void fqf_checked_mul(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);

/* Gives checksums to parts[0], parts[step], ... below `end`, and unwinds unless they multiply to
 * the whole. It does so in any ring that is not interrupted. */
void fqf_confirm_split(fqf_ring *ring, const fqf_poly *whole, fqf_poly *parts, slong end,
                       slong step);

#endif
