/* Telling factors apart by degree. */
#include "factor/intervals.h"

#include "ring/checked.h"

/* The two steps that are d apart. */
static const fqf_poly *giant_step(const fqf_steps *steps, slong d)
{
    return steps->giant + fqf_ceil_div(d, steps->baby_count) - steps->first_giant;
}

static const fqf_poly *baby_step(const fqf_steps *steps, slong d)
{
    return steps->baby + fqf_round_up(d, steps->baby_count) - d;
}

void fqf_interval_multiply(const fqf_modulus *modulus, fqf_poly *r, const fqf_steps *steps,
                           slong low, slong high)
{
    fqf_ring *ring = modulus->ring;
    fqf_poly difference = {0};
    for (slong d = fqf_first_needed(low, high); d <= high && r->length && !ring->interrupted; d++) {
        fqf_checked_sub(ring, &difference, giant_step(steps, d), baby_step(steps, d));
        fqf_checked_mul(modulus, r, r, &difference);
    }
    fqf_poly_clear(ring, &difference);
}

/* A copy modulo a smaller polynomial of the steps that degrees low .. high need. */
static fqf_poly *reduce_steps(const fqf_modulus *modulus, fqf_steps *steps, slong low, slong high,
                              slong *count)
{
    slong l = steps->baby_count;
    slong first = fqf_ceil_div(low, l);
    slong giants = fqf_ceil_div(high, l) - first + 1;
    *count = l + giants;
    fqf_poly *copies = fqf_polys_alloc(modulus->ring, *count);
    for (slong d = low; d <= high && d < low + l; d++) {
        slong i = fqf_round_up(d, l) - d;
        fqf_mod_reduce(modulus, copies + i, steps->baby + i);
    }
    for (slong j = 0; j < giants; j++)
        fqf_mod_reduce(modulus, copies + l + j, steps->giant + first + j - steps->first_giant);
    *steps =
        (fqf_steps){.baby = copies, .baby_count = l, .giant = copies + l, .first_giant = first};
    return copies;
}

/* The least degree in the range that all the factors' degrees divide, as its steps agree; or 0. */
static slong common_multiple(fqf_ring *ring, const fqf_steps *steps, slong low, slong high)
{
    for (slong d = low; d <= high; d++)
        if (fqf_poly_equal(ring, giant_step(steps, d), baby_step(steps, d)))
            return d;
    return 0;
}

/* Appends the products for those degrees, which are g's lowest, and leaves the rest of g. It clears
 * the modulus, which is g prepared. */
static void split_lower(fqf_modulus *modulus, fqf_factor_list *pieces, fqf_poly *rest,
                        const fqf_poly *g, const fqf_steps *reduced, fqf_range degrees)
{
    fqf_ring *ring = modulus->ring;
    fqf_poly_set_monomial(ring, rest, 0);
    fqf_interval_multiply(modulus, rest, reduced, degrees.first, degrees.end - 1);
    fqf_modulus_clear(modulus);
    fqf_poly_gcd(ring, rest, g, rest);
    fqf_split_by_degree(ring, pieces, rest, reduced, degrees.first, degrees.end - 1);
    fqf_poly_divrem(ring, rest, NULL, g, rest);
}

/* By halving the range of degrees, so that the GCDs are few. */
void fqf_split_by_degree(fqf_ring *ring, fqf_factor_list *pieces, const fqf_poly *g,
                         const fqf_steps *steps, slong low, slong high)
{
    slong degree = fqf_poly_degree(g);
    if (degree == 0 || ring->interrupted)
        return;
    if (degree < 2 * low || low >= high) {
        fqf_factors_add(ring, pieces, g, low == high ? low : degree, 1);
        return;
    }
    high = fqf_min(high, degree);
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, ring, g);
    fqf_steps reduced = *steps;
    slong count = 0;
    fqf_poly *copies = reduce_steps(&modulus, &reduced, low, high, &count);
    /* A degree that divides the common multiple is that, or at most half of it. */
    slong multiple = common_multiple(ring, &reduced, low, high);
    slong middle = multiple ? multiple / 2 : fqf_min(low + (high - low) / 2, degree / 2);
    fqf_poly part = {0};
    split_lower(&modulus, pieces, &part, g, &reduced, (fqf_range){.first = low, .end = middle + 1});
    fqf_split_by_degree(ring, pieces, &part, &reduced, multiple ? multiple : middle + 1,
                        multiple ? multiple : high);
    fqf_poly_clear(ring, &part);
    fqf_polys_free(ring, copies, count);
}

void fqf_split_off_degrees(fqf_ring *ring, fqf_factor_list *pieces, const fqf_poly *g,
                           const fqf_steps *steps, slong low, slong high)
{
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, ring, g);
    fqf_steps reduced = *steps;
    slong count = 0;
    fqf_poly *copies = reduce_steps(&modulus, &reduced, low, high, &count);
    fqf_poly part = {0};
    split_lower(&modulus, pieces, &part, g, &reduced, (fqf_range){.first = low, .end = high + 1});
    if (part.length > 1)
        fqf_factors_take(ring, pieces, &part, 0, 1);
    fqf_poly_clear(ring, &part);
    fqf_polys_free(ring, copies, count);
}
