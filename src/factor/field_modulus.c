/* Whether a polynomial over GF(p) defines an extension field. Most that do not have a small factor,
 * which is found for a part of the cost of Rabin's test. */
#include "factor/field_modulus.h"

#include "factor/rabin.h"
#include "ring/field_check.h"
#include "ring/power.h"

enum { TABLE_BYTES = 1 << 26, SINGLE_DEGREES = 8, SEARCH_SHARE = 16 };

/* Whether the modulus is coprime to x^(p^d) - x for d up to a depth below its degree, at which
 * this has cost a part of the whole test. Later degrees share a gcd. Leaves x^p in frobenius. */
static bool lacks_small_factors(const fqf_modulus *modulus, fqf_poly *frobenius)
{
    fqf_ring *ring = modulus->ring;
    fqf_poly *polys = fqf_polys_alloc(ring, 4);
    fqf_poly *x = polys;
    fqf_poly *power = polys + 1;
    fqf_poly *difference = polys + 2;
    fqf_poly *product = polys + 3;
    slong depth = 1 + modulus->degree / (SEARCH_SHARE * (slong)fmpz_bits(ring->order));
    fqf_poly_set_monomial(ring, x, 1);
    fqf_poly_set_monomial(ring, product, 0);
    fqf_mod_pow(modulus, frobenius, x, ring->order);
    fqf_poly_set(ring, power, frobenius);
    bool coprime = true;
    for (slong d = 1; d <= depth && coprime && !ring->interrupted; d++) {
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

bool fqf_defines_field(fqf_ring *ring, const fqf_poly *f)
{
    fqf_modulus modulus;
    fqf_poly frobenius = {0};
    fqf_modulus_init(&modulus, ring, f);
    bool irreducible = lacks_small_factors(&modulus, &frobenius);
    if (irreducible && !ring->interrupted) {
        fqf_costs costs = fqf_costs_of(&modulus, TABLE_BYTES);
        irreducible = fqf_is_irreducible(&modulus, &costs, &frobenius, 0);
    }
    fqf_poly_clear(ring, &frobenius);
    fqf_modulus_clear(&modulus);
    return irreducible;
}

fqf_status fqf_check_field_modulus(fqf_ring *ring, const fqf_field *field, fqf_error *error)
{
    if (!field->modulus || !fmpz_is_one(field->modulus + field->k))
        return fqf_fail(error, FQF_BAD_INPUT, "the modulus must be monic and of degree %ld",
                        field->k);
    for (slong i = 0; i < field->k; i++)
        if (fmpz_sgn(field->modulus + i) < 0 || fmpz_cmp(field->modulus + i, field->p) >= 0)
            return fqf_fail(error, FQF_BAD_INPUT, "the modulus has a coefficient outside [0, p)");
    fqf_poly f = {0};
    fqf_word *c = fqf_elements_alloc(ring, 1);
    for (slong i = field->k; i >= 0; i--) {
        fqf_element_set_component(ring, c, 0, field->modulus + i);
        fqf_poly_set_coefficient(ring, &f, i, c);
    }
    bool irreducible = fqf_defines_field(ring, &f);
    fqf_free(ring->heap, c);
    fqf_poly_clear(ring, &f);
    if (ring->interrupted)
        return FQF_STOPPED;
    if (!irreducible)
        return fqf_fail(error, FQF_BAD_INPUT,
                        "the modulus is reducible over %s, so it defines no field",
                        fqf_field_label(field->p, 1).text);
    return FQF_OK;
}
