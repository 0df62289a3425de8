/* Arithmetic in F_q[x]/f that carries fingerprints along.
 *
 * Each reduction reports the fingerprint of its quotient, from which that of the result follows
 * without a look at the result. One comparison at the end of a chain then checks all its products,
 * and all that lay in memory between them. Unless the ring checks, the fingerprints stay zero and
 * cost nothing. Results may alias operands. */
#ifndef FQF_RING_TRACKER_H
#define FQF_RING_TRACKER_H

#include "ring/modulus.h"

/* A polynomial, and the fingerprint that it ought to have. {0} is zero. */
typedef struct {
    fqf_poly value, print;
} fqf_tracked;

typedef struct {
    fqf_multiplier prepared;
    fqf_poly print;
} fqf_tracked_multiplier;

/* It must not move. */
typedef struct {
    fqf_modulus modulus; /* a view, which reports its quotients here */
    fqf_poly quotients;
    fqf_poly negated_print; /* of -f */
} fqf_tracker;

void fqf_tracker_init(fqf_tracker *tracker, const fqf_modulus *modulus);
void fqf_tracker_clear(fqf_tracker *tracker);
/* After a reduction by the tracker's modulus: print becomes that of the remainder. */
void fqf_tracker_subtract_quotients(fqf_tracker *tracker, fqf_poly *print);
/* After an operation on the tracker's modulus that has reduced the sum of `count` products: the
 * result's fingerprint, from those of the operands. */
void fqf_tracker_follow(fqf_tracker *tracker, fqf_poly *print, const fqf_poly *left,
                        const fqf_poly *right, slong count);

void fqf_tracked_set(fqf_ring *ring, fqf_tracked *r, const fqf_poly *a);
void fqf_tracked_copy(fqf_ring *ring, fqf_tracked *r, const fqf_tracked *a);
void fqf_tracked_add(fqf_ring *ring, fqf_tracked *r, const fqf_tracked *a, const fqf_tracked *b);
/* Unwinds unless a has its fingerprint. */
void fqf_tracked_confirm(fqf_ring *ring, fqf_tracked *a);
/* The same, and then moves a's value to r and clears a. */
void fqf_tracked_finish(fqf_ring *ring, fqf_poly *r, fqf_tracked *a);
void fqf_tracked_clear(fqf_ring *ring, fqf_tracked *a);

/* r = r x^shift, reduced. r may have any degree. */
void fqf_tracked_shift(fqf_tracker *tracker, fqf_tracked *r, slong shift);
void fqf_tracked_mul(fqf_tracker *tracker, fqf_tracked *r, const fqf_tracked *a,
                     const fqf_tracked *b);
/* As fqf_mod_spread. */
void fqf_tracked_spread(fqf_tracker *tracker, fqf_tracked *r);

void fqf_tracked_multiplier_init(fqf_tracked_multiplier *multiplier, const fqf_tracker *tracker,
                                 const fqf_tracked *b);
void fqf_tracked_multiplier_clear(fqf_tracked_multiplier *multiplier, const fqf_tracker *tracker);
/* `transformed` is NULL, or a's value in the full shape. */
void fqf_tracked_mul_prepared(fqf_tracker *tracker, fqf_tracked *r, const fqf_tracked *a,
                              const fqf_spectrum *transformed,
                              const fqf_tracked_multiplier *multiplier);

/* A table is an array of slots, each a spectrum in the full shape and then its fingerprint. */

/* A multiple of 64, which suffices for every kernel set. */
size_t fqf_slot_bytes(fqf_ring *ring, slong degree);
fqf_spectrum fqf_slot_spectrum(const fqf_modulus *modulus, char *slots, slong index);
/* A view. */
fqf_poly fqf_slot_print(const fqf_modulus *modulus, const fqf_spectrum *slot);
void fqf_slot_set(const fqf_modulus *modulus, fqf_spectrum *slot, const fqf_tracked *a);
/* As fqf_tracker_follow, for operands that are slots. */
void fqf_tracker_follow_slots(fqf_tracker *tracker, fqf_poly *print, const fqf_spectrum *left,
                              const fqf_spectrum *right, slong count);
/* r = the sum of left[i] * right[i], all of them slots. */
void fqf_tracked_sum(fqf_tracker *tracker, fqf_tracked *r, const fqf_spectrum *left,
                     const fqf_spectrum *right, slong count);

#endif
