/* High powers of the Frobenius map, from one step x^(q^s). The steps to go are written in a mixed
 * radix. Each round takes their lowest digit, by powering or through one table, and multiplies s by
 * the radix. */
#ifndef FQF_FACTOR_ADVANCE_H
#define FQF_FACTOR_ADVANCE_H

#include "factor/frobenius.h"

enum { FQF_ADVANCE_MOST_VALUES = 17 };

/* Given step = x^(q^stride), each values[i] is to be raised to the power q^(stride * times[i]).
 * All of them are reduced, and change as the advance goes on. */
typedef struct {
    fqf_poly *values;
    slong *times;
    slong count;
    fqf_poly *step;
    slong *stride;
} fqf_advance;

/* Goes on for about that many nanoseconds, or one round, unless the ring is interrupted. Returns
 * whether all times are 0. */
bool fqf_frobenius_advance_for(const fqf_modulus *modulus, const fqf_costs *costs,
                               const fqf_advance *advance, double time);
/* The cost of a whole advance of x. */
double fqf_frobenius_advance_cost(const fqf_costs *costs, slong times, slong stride);
/* Of reaching x^(q^e) for each of the exponents, once the rounds have come to that stride. */
double fqf_frobenius_powers_cost(const fqf_costs *costs, const slong *exponents, slong count,
                                 slong stride);

#endif
