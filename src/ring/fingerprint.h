/* Fingerprints: checking arithmetic on polynomials as casting out nines checks it on integers.
 *
 * The fingerprint of a is a mod x^t (x^m - 1), for a small prime m: its t lowest coefficients, and
 * the others added up by their places modulo m. It takes one pass of additions, and it respects
 * sums and products, so a b = u f + r must hold between the fingerprints too. m is at least 7, and
 * so divides the size N of no transform: an error that is a multiple of x^N - 1 shows. And x^m - 1
 * has an irreducible factor whose field has at least 2^40 elements, so a random error passes with
 * probability below 2^-40, even after further products.
 *
 * A wrong value at one point of a transform makes an error that is periodic, not random. Over a
 * multiple of m coefficients it can add up to zero in every place. But it is in the lowest
 * coefficients too, and t of those have at least 20 bits. In characteristic 2 the transform's
 * points are no roots of unity of small order, and t is 0. */
#ifndef FQF_RING_FINGERPRINT_H
#define FQF_RING_FINGERPRINT_H

#include "ring/poly.h"

/* sum += the fingerprint of x^shift a. sum is not a. */
void fqf_fingerprint_add(fqf_ring *ring, fqf_poly *sum, const fqf_poly *a, slong shift);
/* a = the fingerprint of x^shift a. */
void fqf_fingerprint_reduce(fqf_ring *ring, fqf_poly *a, slong shift);
/* On fingerprints: r = a b, and r = the sum of a[i] b[i]. r may be any of them. */
void fqf_fingerprint_mul(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
void fqf_fingerprint_dot(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b,
                         slong count);
/* Turns the fingerprint of r x^shift (x^period + 1) / 2 into that of r, for an odd p and a period
 * of at least t that m does not divide. A positive shift has lost the t lowest coefficients, and
 * only those are then read from r. */
void fqf_fingerprint_divide(fqf_ring *ring, fqf_poly *print, slong period, slong shift,
                            const fqf_poly *r);

/* These two do nothing unless the ring checks. An operation that calls the first on its operands
 * and the second on its result leaves no moment at which they are guarded by neither their
 * checksums nor their fingerprints. */

/* Takes a's fingerprint, and then checks its checksum. */
void fqf_fingerprint(fqf_ring *ring, fqf_poly *print, const fqf_poly *a);
/* Gives a a checksum, and then unwinds with the message unless a has that fingerprint. The results
 * of an interrupted ring mean nothing, and pass. */
void fqf_fingerprint_confirm(fqf_ring *ring, fqf_poly *a, const fqf_poly *print,
                             const char *message);

#endif
