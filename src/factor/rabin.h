/* Rabin's test: g of degree m is irreducible exactly when it divides x^(q^m) - x and is coprime to
 * x^(q^(m/r)) - x for each prime r dividing m. With any d in place of m, the same test tells
 * whether all of g's factors have degree d. */
#ifndef FQF_FACTOR_RABIN_H
#define FQF_FACTOR_RABIN_H

#include "factor/costs.h"

enum { FQF_RABIN_MOST_CHECKS = 16 };

/* The exponents to check, m first, if g has no factor of degree up to `searched`. */
slong fqf_rabin_exponents(slong exponents[FQF_RABIN_MOST_CHECKS], slong degree, slong searched);

/* Check i stands for its exponent e as starts[i]^(q^(stride * times[i])) - targets[i], which must
 * be a power q^j of x^(q^e) - x. step is x^(q^stride). The starts are overwritten. */
typedef struct {
    fqf_poly *starts;
    const fqf_poly *targets;
    const slong *times;
    slong count;
    const fqf_poly *step;
    slong stride;
} fqf_rabin_checks;

/* For a square-free modulus, or for any if every j is 0. All polynomials are reduced. */
bool fqf_rabin_passes(const fqf_modulus *modulus, const fqf_costs *costs,
                      const fqf_rabin_checks *checks);

/* The whole test of the modulus, from frobenius = x^q. It has no factor up to degree `searched`. */
bool fqf_is_irreducible(const fqf_modulus *modulus, const fqf_costs *costs,
                        const fqf_poly *frobenius, slong searched);

#endif
