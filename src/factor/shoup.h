/* Shoup's deterministic splitting of a product of irreducibles of one degree. It is given no source
 * of random numbers. */
#ifndef FQF_FACTOR_SHOUP_H
#define FQF_FACTOR_SHOUP_H

#include "factor/costs.h"
#include "ring/bundle.h"

/* r = an element that is a constant of the prime field modulo each factor, and not the same one for
 * all. The modulus has at least two factors, of that degree. frobenius is x^q, unless it is 1. */
void fqf_shoup_separator(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *r,
                         const fqf_poly *frobenius, slong degree);

/* Splits by such a separator s, and by s^((p - 1) / 2) - 1, and then adds 1 to s. Appends parts
 * whose product is the modulus; within p calls there are at least two. */
void fqf_shoup_split(const fqf_modulus *modulus, fqf_bundle *parts, fqf_poly *separator);

#endif
