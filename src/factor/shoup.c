/* Shoup's deterministic splitting. Modulo a factor g, the product of Y - x^(q^i) for i < d is g(Y),
 * so its coefficients tell any two factors apart. */
#include "factor/shoup.h"

#include "factor/frobenius.h"
#include "factor/separate.h"
#include "ring/evaluation.h"
#include "ring/power.h"

static void first_varying_coefficient(const fqf_modulus *modulus, const fqf_costs *costs,
                                      fqf_poly *r, const fqf_poly *frobenius, slong degree)
{
    fqf_ring *ring = modulus->ring;
    fqf_poly *conjugates = fqf_polys_alloc(ring, 2 * degree);
    fqf_poly *coefficients = conjugates + degree;
    fqf_stepper stepper = fqf_stepper_create(modulus, costs, frobenius, fqf_max(0, degree - 2));
    fqf_mod_x(modulus, conjugates);
    for (slong i = 1; i < degree && !ring->interrupted; i++) {
        fqf_poly_set(ring, conjugates + i, i == 1 ? frobenius : conjugates + i - 1);
        if (i > 1)
            fqf_stepper_advance(&stepper, conjugates + i, 1);
    }
    fqf_stepper_destroy(&stepper);
    fqf_mod_from_roots(modulus, coefficients, conjugates, degree);
    slong chosen = 0;
    while (chosen + 1 < degree && coefficients[chosen].length <= 1)
        chosen++;
    fqf_poly_swap(r, coefficients + chosen);
    fqf_polys_free(ring, conjugates, 2 * degree);
}

/* Two elements of F_q differ in the trace of their product with some power of the generator. */
void fqf_shoup_separator(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *r,
                         const fqf_poly *frobenius, slong degree)
{
    fqf_ring *ring = modulus->ring;
    fqf_poly coefficient = {0};
    fqf_word *basis = fqf_elements_alloc(ring, ring->field.k);
    fmpz_t one = {1};
    first_varying_coefficient(modulus, costs, &coefficient, frobenius, degree);
    r->length = 0;
    for (slong i = 0; i < ring->field.k && r->length <= 1 && !ring->interrupted; i++) {
        fqf_word *power = basis + i * ring->element_words;
        fqf_element_set_component(ring, power, i, one);
        fqf_poly_scale(ring, r, &coefficient, power);
        fqf_characteristic_trace(modulus, r, r, ring->field.k);
    }
    fqf_free(ring->heap, basis);
    fqf_poly_clear(ring, &coefficient);
}

void fqf_shoup_split(const fqf_modulus *modulus, fqf_bundle *parts, fqf_poly *separator)
{
    fqf_ring *ring = modulus->ring;
    fqf_bundle halves = {0};
    fqf_poly one = {0};
    fqf_poly character = {0};
    fmpz_t exponent;
    fmpz_init(exponent);
    fmpz_sub_ui(exponent, ring->field.p, 1);
    fmpz_fdiv_q_2exp(exponent, exponent, 1);
    fqf_poly_set_monomial(ring, &one, 0);
    fqf_mod_pow(modulus, &character, separator, exponent);
    fmpz_clear(exponent);
    fqf_poly_sub(ring, &character, &character, &one);
    fqf_split_by_gcd(ring, &halves, &modulus->f, separator);
    for (slong i = 0; i < halves.count; i++)
        fqf_split_by_gcd(ring, parts, halves.polys + i, &character);
    fqf_poly_add(ring, separator, separator, &one);
    fqf_bundle_clear(ring, &halves);
    fqf_poly_clear(ring, &one);
    fqf_poly_clear(ring, &character);
}
