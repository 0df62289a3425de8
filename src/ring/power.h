/* Powers in F_q[x]/f. They check themselves, and end early if the ring is interrupted. */
#ifndef FQF_RING_POWER_H
#define FQF_RING_POWER_H

#include "ring/tracker.h"

/* exponent >= 0. A base of degree 1 costs only the squarings. */
void fqf_mod_pow(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a, const fmpz_t exponent);
void fqf_mod_pow_ui(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a, ulong exponent);
/* About what such a power takes beside its squarings, in products with a prepared multiplier. */
double fqf_pow_products(const fmpz_t exponent);
/* Part of a power: given r = a^(exponent >> high), makes r = a^(exponent >> low). r is not a. */
void fqf_mod_pow_bits(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a,
                      const fmpz_t exponent, slong high, slong low);
/* r = a^(p^times). */
void fqf_mod_pow_characteristic(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a,
                                slong times);

#endif
