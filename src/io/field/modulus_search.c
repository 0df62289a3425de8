/* Searching a fixed sequence of polynomials for its first irreducible. About k are tried, so most
 * of the work is to discard those with a small factor cheaply. */
#include "io/field/modulus_search.h"

#include "factor/rabin.h"

enum { TABLE_BYTES = 1 << 26, SINGLE_DEGREES = 8, SIEVE_SHARE = 16 };

/* Whether the modulus is coprime to x^(p^d) - x for d up to a depth below its degree, at which
 * this has cost a part of the whole test. Later degrees share a gcd. Leaves x^p in frobenius. */
static bool passes_sieve(const fqf_modulus *modulus, fqf_poly *frobenius)
{
    fqf_ring *ring = modulus->ring;
    fqf_poly *polys = fqf_polys_alloc(ring, 4);
    fqf_poly *x = polys;
    fqf_poly *power = polys + 1;
    fqf_poly *difference = polys + 2;
    fqf_poly *product = polys + 3;
    slong depth = 1 + modulus->degree / (SIEVE_SHARE * (slong)fmpz_bits(ring->order));
    fqf_poly_set_monomial(ring, x, 1);
    fqf_poly_set_monomial(ring, product, 0);
    fqf_mod_pow(modulus, frobenius, x, ring->order);
    fqf_poly_set(ring, power, frobenius);
    bool coprime = true;
    for (slong d = 1; d <= depth && coprime; d++) {
        if (d > 1)
            fqf_mod_pow_characteristic(modulus, power, power, 1);
        fqf_poly_sub(ring, difference, power, x);
        fqf_mod_mul(modulus, product, product, difference);
        if (d <= SINGLE_DEGREES || (d & (d - 1)) == 0 || d == depth) {
            fqf_poly_gcd(ring, product, &modulus->f, product);
            coprime = product->length == 1;
        }
    }
    fqf_polys_free(ring, polys, 4);
    return coprime;
}

static bool is_irreducible(fqf_ring *ring, const fqf_poly *f)
{
    fqf_modulus modulus;
    fqf_poly frobenius = {0};
    fqf_modulus_init(&modulus, ring, f);
    bool irreducible = passes_sieve(&modulus, &frobenius);
    if (irreducible) {
        fqf_costs costs = fqf_costs_of(&modulus, TABLE_BYTES);
        irreducible = fqf_is_irreducible(&modulus, &costs, &frobenius, 0);
    }
    fqf_poly_clear(ring, &frobenius);
    fqf_modulus_clear(&modulus);
    return irreducible;
}

/* The lower terms are drawn from a set that grows with each attempt, so the search ends. */
void fqf_search_modulus(fqf_ring *ring, fmpz *modulus, slong k)
{
    fqf_random random = fqf_random_seeded(0);
    fqf_poly f = {0};
    fqf_word *c = fqf_elements_alloc(ring, 1);
    fqf_poly_set_monomial(ring, &f, k);
    _fmpz_vec_zero(modulus, k);
    fmpz_one(modulus + k);
    for (ulong bound = 2;; bound++) {
        slong terms = fqf_min(k, 1 + (slong)FLINT_BIT_COUNT(bound));
        for (slong i = 0; i < terms; i++) {
            fqf_element_set_ui(ring, c, fqf_random_word(&random) % bound);
            fqf_element_get_component(ring, modulus + i, c, 0);
            fqf_poly_set_coefficient(ring, &f, i, c);
        }
        if (!fmpz_is_zero(modulus) && is_irreducible(ring, &f))
            break;
    }
    fqf_free(ring->heap, c);
    fqf_poly_clear(ring, &f);
}

/* Each of about k candidates costs some log p products of k log p bits. */
bool fqf_modulus_search_is_long(const fmpz_t p, slong k)
{
    return k >= 1000 || k * (slong)fmpz_bits(p) >= 16000;
}
