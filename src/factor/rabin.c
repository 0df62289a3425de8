/* Rabin's irreducibility test. */
#include "factor/rabin.h"

#include <math.h>

#include "ring/checked.h"

slong fqf_rabin_exponents(slong exponents[FQF_RABIN_MOST_CHECKS], slong degree, slong searched)
{
    slong count = 0;
    exponents[count++] = degree;
    for (slong prime = 2, rest = degree; rest > 1; prime++) {
        if (prime * prime > rest)
            prime = rest;
        if (rest % prime == 0 && degree / prime > searched)
            exponents[count++] = degree / prime;
        while (rest % prime == 0)
            rest /= prime;
    }
    return count;
}

/* The first difference is zero, and the others are coprime to the modulus. */
static bool are_as_required(const fqf_modulus *modulus, fqf_poly *differences, slong count)
{
    fqf_ring *ring = modulus->ring;
    for (slong i = 0; i < count; i++)
        if ((differences[i].length == 0) != (i == 0))
            return false;
    if (count == 1)
        return true;
    for (slong i = 2; i < count; i++)
        fqf_checked_mul(modulus, differences + 1, differences + 1, differences + i);
    fqf_poly_gcd(ring, differences, &modulus->f, differences + 1);
    return differences->length == 1;
}

fqf_rabin_outcome fqf_rabin_test(const fqf_modulus *modulus, const fqf_costs *costs,
                                 const fqf_advance *advance, const fqf_poly *targets, double time)
{
    fqf_ring *ring = modulus->ring;
    fqf_poly *values = advance->values;
    if (!fqf_frobenius_advance_for(modulus, costs, advance, time))
        return FQF_RABIN_UNDECIDED;
    fqf_poly x = {0};
    fqf_mod_x(modulus, &x);
    for (slong i = 0; i < advance->count; i++)
        fqf_checked_sub(ring, values + i, values + i, targets ? targets + i : &x);
    fqf_poly_clear(ring, &x);
    return are_as_required(modulus, values, advance->count) ? FQF_RABIN_PASSED : FQF_RABIN_FAILED;
}

bool fqf_is_irreducible(const fqf_modulus *modulus, const fqf_costs *costs,
                        const fqf_poly *frobenius, slong searched)
{
    fqf_ring *ring = modulus->ring;
    slong times[FQF_RABIN_MOST_CHECKS];
    slong stride = 1;
    const slong count = fqf_rabin_exponents(times, modulus->degree, searched);
    fqf_poly *polys = fqf_polys_alloc(ring, count + 1);
    for (slong i = 0; i < count; i++)
        fqf_mod_x(modulus, polys + i);
    fqf_poly_set(ring, polys + count, frobenius);
    const fqf_advance advance = {
        .values = polys, .times = times, .count = count, .step = polys + count, .stride = &stride};
    const fqf_rabin_outcome outcome = fqf_rabin_test(modulus, costs, &advance, NULL, INFINITY);
    fqf_polys_free(ring, polys, count + 1);
    return outcome == FQF_RABIN_PASSED;
}
