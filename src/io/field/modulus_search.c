/* Searching a fixed sequence of polynomials for its first irreducible. About k are tried. */
#include "io/field/modulus_search.h"

#include "factor/field_modulus.h"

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
        if (!fmpz_is_zero(modulus) && fqf_defines_field(ring, &f))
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
