/* Splitting a product of irreducibles of one degree by a separator: an element that is, modulo each
 * factor, a constant of the field. For linear factors x is one; else a trace is.
 *
 * Each function appends monic, non-constant parts whose product is the modulus. */
#ifndef FQF_FACTOR_SEPARATE_H
#define FQF_FACTOR_SEPARATE_H

#include "factor/power_table.h"
#include "ring/bundle.h"

/* What the splits of one piece share. `root` starts as NULL. */
typedef struct {
    fqf_ring *ring;
    slong degree; /* of the factors */
    fqf_random random;
    size_t table_bytes;
    fqf_word *root; /* of unity, of order root_order */
    ulong root_order;
    bool stuck;                 /* a part would not split, so it, x^q or the separator is wrong */
    const fqf_sharing *sharing; /* as in fqf_costs */
} fqf_separation;

fqf_costs fqf_separation_costs(const fqf_separation *separation, const fqf_modulus *modulus);

void fqf_separation_clear(fqf_separation *separation);

/* More than chance explains: no method fails more than three draws in four. */
bool fqf_are_too_many_draws(slong failures);
/* For a loop that draws until something splits, after each draw that has not. A fault would make it
 * endless, so from the second on the ring checks its arithmetic. After more draws than chance
 * explains, this unwinds. */
void fqf_note_failed_draw(fqf_ring *ring, slong failures);

/* Appends gcd(g, a) and the rest of g, each unless it is 1. */
void fqf_split_by_gcd(fqf_ring *ring, fqf_bundle *parts, const fqf_poly *g, const fqf_poly *a);

/* How many classes a split by powering should make of that many factors: a smooth divisor of q - 1,
 * or 2 in characteristic 2. */
ulong fqf_best_ways(const fqf_costs *costs, slong factors);

/* Splits by the class of separator + c, for a random c, among the ways-th powers; in characteristic
 * 2 by the trace of c * separator. ways is 2, or comes from fqf_best_ways. */
void fqf_split_by_power(fqf_separation *separation, fqf_bundle *parts, const fqf_modulus *modulus,
                        const fqf_poly *separator, ulong ways);
/* The same for each of `count` divisors of the modulus, with one power for all. */
void fqf_split_each_by_power(fqf_separation *separation, fqf_bundle *parts,
                             const fqf_modulus *modulus, const fqf_poly *divisors, slong count,
                             const fqf_poly *separator, ulong ways);

/* The polynomial whose roots are the separator's values, of which there are at most `most`. Each
 * value is missed with probability 1 / q. Not over GF(2). */
void fqf_separator_values(fqf_separation *separation, fqf_poly *r, const fqf_modulus *modulus,
                          const fqf_poly *separator, slong most);

/* Splits g by the separator's value, given `count` coprime polynomials with those values as roots.
 */
void fqf_split_by_values(fqf_separation *separation, fqf_bundle *parts, const fqf_poly *g,
                         const fqf_poly *separator, const fqf_poly *values, slong count);

#endif
