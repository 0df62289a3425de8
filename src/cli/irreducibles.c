/* Random polynomials for `generate`. One irreducible of degree d is found by search; the others are
 * minimal polynomials of random elements of the field that it defines, at 2d products each. */
#include "cli/irreducibles.h"

#include <xxhash.h>

#include "factor/rabin.h"
#include "ring/power.h"

enum { TABLE_BYTES = 1 << 28 };

void fqf_random_monic(fqf_ring *ring, fqf_poly *f, slong degree, fqf_random *random)
{
    fqf_word *one = fqf_elements_alloc(ring, 1);
    fqf_element_set_ui(ring, one, 1);
    fqf_poly_reserve(ring, f, degree + 1);
    fqf_poly_random(ring, f, degree, random);
    fqf_poly_set_coefficient(ring, f, degree, one);
    fqf_free(ring->heap, one);
}

/* Gauss's formula. From q^d = 2^40 on, they outnumber what the limit of degrees allows. */
bool fqf_has_irreducibles(const fqf_ring *ring, slong degree, slong count)
{
    if (((slong)fmpz_bits(ring->order) - 1) * degree >= 40)
        return true;
    slong roots = 0;
    for (slong e = 1; e <= degree; e++)
        if (degree % e == 0)
            roots += n_moebius_mu((ulong)(degree / e)) *
                     (slong)n_pow(fmpz_get_ui(ring->order), (ulong)e);
    return roots / degree >= count;
}

static void search_irreducible(fqf_ring *ring, fqf_modulus *modulus, slong degree,
                               fqf_random *random)
{
    fqf_poly *polys = fqf_polys_alloc(ring, 3);
    fqf_poly *candidate = polys;
    fqf_poly *x = polys + 1;
    fqf_poly *frobenius = polys + 2;
    fqf_poly_set_monomial(ring, x, 1);
    for (;;) {
        fqf_random_monic(ring, candidate, degree, random);
        fqf_modulus_init(modulus, ring, candidate);
        fqf_mod_pow(modulus, frobenius, x, ring->order);
        fqf_costs costs = fqf_costs_of(modulus, TABLE_BYTES);
        if (fqf_is_irreducible(modulus, &costs, frobenius, 0))
            break;
        fqf_modulus_clear(modulus);
    }
    fqf_polys_free(ring, polys, 3);
}

/* The constant terms of its powers start with 1, so their recurrence is a divisor other than 1 of
 * the element's minimal polynomial, which is irreducible. */
static void random_minimal_poly(const fqf_modulus *modulus, fqf_poly *minimal, fqf_random *random)
{
    fqf_ring *ring = modulus->ring;
    fqf_poly *polys = fqf_polys_alloc(ring, 3);
    fqf_poly *element = polys;
    fqf_poly *power = polys + 1;
    fqf_poly *terms = polys + 2;
    fqf_word *c = fqf_elements_alloc(ring, 1);
    fqf_poly_random(ring, element, modulus->degree, random);
    fqf_poly_set_monomial(ring, power, 0);
    for (slong i = 2 * modulus->degree - 1; i >= 0; i--) {
        fqf_poly_get_coefficient(ring, c, power, 0);
        fqf_poly_set_coefficient(ring, terms, i, c);
        fqf_mod_mul(modulus, power, power, element);
    }
    fqf_poly_recurrence(ring, minimal, terms, modulus->degree);
    fqf_poly_make_monic(ring, minimal, minimal);
    fqf_free(ring->heap, c);
    fqf_polys_free(ring, polys, 3);
}

/* An open hash table of the factors so far. Enters the factor unless it is there. */
static bool enter(const fqf_ring *ring, const fqf_poly **slots, size_t size, const fqf_poly *factor)
{
    size_t bytes = fqf_ring_words(ring, factor->length) * sizeof(fqf_word);
    size_t i = XXH3_64bits(factor->words, bytes) % size;
    for (; slots[i]; i = (i + 1) % size)
        if (fqf_poly_equal(ring, slots[i], factor))
            return false;
    slots[i] = factor;
    return true;
}

void fqf_product_of_irreducibles(fqf_ring *ring, fqf_poly *f, slong degree, slong count,
                                 fqf_random *random)
{
    fqf_modulus modulus;
    if (degree > 1)
        search_irreducible(ring, &modulus, degree, random);
    fqf_poly *factors = fqf_polys_alloc(ring, count);
    size_t size = 2 * (size_t)count;
    const fqf_poly **slots = fqf_alloc_zero(ring->heap, size, sizeof(void *));
    for (fqf_poly *next = factors; next < factors + count;) {
        if (degree > 1)
            random_minimal_poly(&modulus, next, random);
        else
            fqf_random_monic(ring, next, 1, random);
        next += fqf_poly_degree(next) == degree && enter(ring, slots, size, next);
    }
    fqf_poly_product(ring, f, factors, count);
    fqf_free(ring->heap, (void *)slots);
    fqf_polys_free(ring, factors, count);
    if (degree > 1)
        fqf_modulus_clear(&modulus);
}
