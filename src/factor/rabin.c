/* Rabin's irreducibility test. */
#include "factor/rabin.h"

#include "factor/frobenius.h"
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

bool fqf_rabin_passes(const fqf_modulus *modulus, const fqf_costs *costs,
                      const fqf_rabin_checks *checks)
{
    fqf_ring *ring = modulus->ring;
    fqf_poly *values = checks->starts;
    fqf_frobenius_advance(modulus, costs, values, checks->times, checks->count, checks->step,
                          checks->stride);
    if (!fqf_poly_equal(ring, values, checks->targets))
        return false;
    for (slong i = 1; i < checks->count; i++)
        if (fqf_poly_equal(ring, values + i, checks->targets + i))
            return false;
    if (checks->count == 1)
        return true;
    fqf_poly_set_monomial(ring, values, 0);
    for (slong i = 1; i < checks->count; i++) {
        fqf_checked_sub(ring, values + i, values + i, checks->targets + i);
        fqf_checked_mul(modulus, values, values, values + i);
    }
    fqf_poly_gcd(ring, values, &modulus->f, values);
    return values->length == 1;
}

bool fqf_is_irreducible(const fqf_modulus *modulus, const fqf_costs *costs,
                        const fqf_poly *frobenius, slong searched)
{
    fqf_ring *ring = modulus->ring;
    slong times[FQF_RABIN_MOST_CHECKS];
    slong count = fqf_rabin_exponents(times, modulus->degree, searched);
    fqf_poly *polys = fqf_polys_alloc(ring, 2 * count);
    for (slong i = 0; i < count; i++) {
        fqf_poly_set(ring, polys + i, frobenius);
        fqf_mod_x(modulus, polys + count + i);
        times[i]--;
    }
    fqf_rabin_checks checks = {.starts = polys,
                               .targets = polys + count,
                               .times = times,
                               .count = count,
                               .step = frobenius,
                               .stride = 1};
    bool irreducible = fqf_rabin_passes(modulus, costs, &checks);
    fqf_polys_free(ring, polys, 2 * count);
    return irreducible;
}
