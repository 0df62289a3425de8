/* Powers of the Frobenius map a -> a^q modulo f, by composition or by powering, whichever the cost
 * model prefers. All functions end early if the ring is interrupted. */
#ifndef FQF_FACTOR_FROBENIUS_H
#define FQF_FACTOR_FROBENIUS_H

#include "factor/costs.h"

/* r = x mod f. */
void fqf_mod_x(const fqf_modulus *modulus, fqf_poly *r);

/* Turns x^p into x^q. */
void fqf_frobenius_lift(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *r);

/* r = x^q. */
void fqf_frobenius(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *r);

/* Given step = x^(q^stride), raises each values[i] to the power q^(stride * times[i]). */
void fqf_frobenius_advance(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *values,
                           const slong *times, slong count, const fqf_poly *step, slong stride);
/* Its cost for one value. */
double fqf_frobenius_advance_cost(const fqf_costs *costs, slong times, slong stride);

/* r = a + a^q + ... + a^(q^(terms - 1)), given frobenius = x^q. r is not a. */
void fqf_frobenius_trace(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *r,
                         const fqf_poly *a, slong terms, const fqf_poly *frobenius);

/* r = a + a^p + ... + a^(p^(terms - 1)), by powering. */
void fqf_characteristic_trace(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a,
                              slong terms);

#endif
