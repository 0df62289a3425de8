/* Polynomials on their way into and out of the vectors of direct.h. */
#ifndef FQF_RING_DIRECT_POLY_H
#define FQF_RING_DIRECT_POLY_H

#include "ring/direct.h"

/* (x d/dx)^derivatives of a polynomial: its coefficient of x^i is multiplied by i^derivatives. At a
 * point other than 0, the first of these that does not vanish tells the multiplicity of a root. */
typedef struct {
    const fqf_poly *poly;
    slong derivatives;
} fqf_derived;

/* The sequence first ratio^i chirp^(i (i - 1) / 2). */
typedef struct {
    fqf_word first, ratio, chirp;
} fqf_twist;

static inline fqf_twist fqf_powers_of(fqf_word ratio)
{
    return (fqf_twist){.first = 1, .ratio = ratio, .chirp = 1};
}

/* r = factor * that tile of a's coefficients + addend, which may be NULL. On any thread. */
void fqf_tile_of_poly(const fqf_direct *direct, void *r, fqf_derived a, slong tile, fqf_word factor,
                      const void *addend);
/* The first tile of the powers of `ratio`. */
void fqf_tile_of_powers(const fqf_direct *direct, void *r, fqf_word ratio);

/* Multiplies a vector by the sequence, or with `fills` sets it to that. */
void fqf_direct_twist(const fqf_direct *direct, void *vector, slong size, fqf_twist twist,
                      bool fills);
/* The coefficients of a, each times its term of the sequence, modulo x^size - 1. With a chirp, a
 * must be no longer than the size. */
void fqf_direct_load(const fqf_direct *direct, void *vector, slong size, fqf_derived a,
                     fqf_twist twist);
/* numbers[i] = factor * vector[stride i mod size], for i < count. */
void fqf_direct_store(const fqf_direct *direct, fqf_word *numbers, slong count, const void *vector,
                      slong size, slong stride, fqf_word factor);

/* The `period` coefficients of a(point x) mod x^period - 1, in one pass. The period is odd, or a
 * power of two up to FQF_TILE. */
void fqf_direct_fold(const fqf_direct *direct, fqf_word *numbers, slong period, fqf_derived a,
                     fqf_word point);
fqf_word fqf_direct_evaluate(const fqf_direct *direct, fqf_derived a, fqf_word point);

/* The points at which identities are checked: generators g^s for the first few s, and enough of
 * them that a random error passes all with probability below 2^-40. Returns their number. */
enum { FQF_MOST_CHECK_POINTS = 4 };
int fqf_direct_check_points(const fqf_direct *direct, fqf_word points[FQF_MOST_CHECK_POINTS]);

#endif
