/* Telling factors apart by degree, from baby steps and giant steps.
 *
 * With l baby steps h_i = x^(q^i) and giant steps H_j = x^(q^(lj)), an irreducible factor divides
 * H_j - h_i exactly when its degree divides lj - i. */
#ifndef FQF_FACTOR_INTERVALS_H
#define FQF_FACTOR_INTERVALS_H

#include "factor/factors.h"
#include "ring/modulus.h"

/* The steps may be reduced modulo any multiple of the polynomial in hand. */
typedef struct {
    const fqf_poly *baby; /* h_0 .. h_(baby_count - 1) */
    slong baby_count;
    const fqf_poly *giant; /* from H_(first_giant) on */
    slong first_giant;
} fqf_steps;

/* Every degree up to high / 2 has a multiple above it, so a range's product may start here. */
static inline slong fqf_first_needed(slong low, slong high)
{
    return fqf_max(low, high / 2 + 1);
}

/* r *= something that the factors of degree low .. high divide, and no factor of higher degree.
 * One product a degree; the steps must be reduced. */
void fqf_interval_multiply(const fqf_modulus *modulus, fqf_poly *r, const fqf_steps *steps,
                           slong low, slong high);

/* g is monic and square-free, and its factors have degrees in low .. high. Appends the product of
 * the factors of each degree. */
void fqf_split_by_degree(fqf_ring *ring, fqf_factor_list *pieces, const fqf_poly *g,
                         const fqf_steps *steps, slong low, slong high);
/* The same where g may have factors of higher degrees too. It appends their product with degree 0.
 */
void fqf_split_off_degrees(fqf_ring *ring, fqf_factor_list *pieces, const fqf_poly *g,
                           const fqf_steps *steps, slong low, slong high);

#endif
