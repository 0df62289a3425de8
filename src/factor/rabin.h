/* Rabin's test: g of degree m is irreducible exactly when it divides x^(q^m) - x and is coprime to
 * x^(q^(m/r)) - x for each prime r dividing m. With any d in place of m, the same test tells
 * whether all of g's factors have degree d. */
#ifndef FQF_FACTOR_RABIN_H
#define FQF_FACTOR_RABIN_H

#include "factor/advance.h"

enum { FQF_RABIN_MOST_CHECKS = 16 };

/* The exponents to check, m first, if g has no factor of degree up to `searched`. */
slong fqf_rabin_exponents(slong exponents[FQF_RABIN_MOST_CHECKS], slong degree, slong searched);

typedef enum { FQF_RABIN_UNDECIDED, FQF_RABIN_PASSED, FQF_RABIN_FAILED } fqf_rabin_outcome;

/* Carries the test on for about that many nanoseconds. Once value i has been advanced, it less
 * targets[i] must be a power q^j of x^(q^e) - x, for exponent i. Without targets each is x. The
 * modulus is square-free, unless every j is 0. An outcome overwrites the values. */
fqf_rabin_outcome fqf_rabin_test(const fqf_modulus *modulus, const fqf_costs *costs,
                                 const fqf_advance *advance, const fqf_poly *targets, double time);

/* The whole test of the modulus, from frobenius = x^q. It has no factor up to degree `searched`. */
bool fqf_is_irreducible(const fqf_modulus *modulus, const fqf_costs *costs,
                        const fqf_poly *frobenius, slong searched);

#endif
