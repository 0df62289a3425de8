/* Single elements of the field. FLINT sees them as constant polynomials. */
#include "ring/checks.h"

static fqf_poly *constant(test_context *t, const fqf_word *c)
{
    fqf_poly *r = test_polys(t, 1);
    fqf_poly_set_constant(t->ring, r, c);
    return r;
}

static fqf_word *sampled(test_context *t)
{
    fqf_word *c = test_elements(t, 1);
    fqf_poly *a = test_polys(t, 1);
    test_sample(t, a, 2);
    fqf_poly_get_coefficient(t->ring, c, a, 0);
    return c;
}

/* The other tests reach FLINT through the components, so these are checked against the words. */
static void components_have_the_documented_layout(test_context *t)
{
    const fqf_ring *ring = t->ring;
    const bool binary = fmpz_equal_ui(ring->field.p, 2);
    const ulong bits = binary ? 1 : 64 * (ulong)ring->limbs;
    fqf_word *c = sampled(t);
    fmpz *number = _fmpz_vec_init(3);
    fmpz *value = number + 1;
    fmpz *component = number + 2;
    for (slong i = ring->field.k - 1; i >= 0; i--) {
        fmpz_set_si(value, test_between(t, -1000, 1000));
        fmpz_pow_ui(value, value, 31);
        fqf_element_set_component(ring, c, i, value);
        fmpz_mod(value, value, ring->field.p);
        fqf_element_get_component(ring, component, c, i);
        test_check(t, fmpz_equal(component, value));
        fmpz_mul_2exp(number, number, bits);
        fmpz_add(number, number, value);
    }
    fmpz_set_ui_array(value, c, ring->element_words);
    test_check(t, fmpz_equal(value, number));

    fqf_element_set_ui(ring, c, UWORD_MAX);
    fmpz_set_ui(number, UWORD_MAX);
    fmpz_mod(number, number, ring->field.p);
    fmpz_set_ui_array(value, c, ring->element_words);
    test_check(t, fmpz_equal(value, number));
    fmpz_pow_ui(number, ring->field.p, (ulong)ring->field.k);
    test_check(t, fmpz_equal(ring->order, number));
    _fmpz_vec_clear(number, 3);
}

static void elements_compare_from_the_top_component(test_context *t)
{
    const fqf_ring *ring = t->ring;
    const slong top = ring->field.k - 1;
    fqf_word *zero = test_elements(t, 1);
    fqf_word *a = test_elements(t, 1);
    fqf_word *b = test_elements(t, 1);
    const fmpz_t one = {1};
    const fmpz_t minus_one = {-1};
    test_check(t, fqf_element_is_zero(ring, a) && !fqf_element_is_one(ring, a));
    fqf_element_set_ui(ring, a, 1);
    test_check(t, !fqf_element_is_zero(ring, a) && fqf_element_is_one(ring, a));
    test_check(t, fqf_element_compare(ring, zero, a) < 0 && fqf_element_compare(ring, a, a) == 0);
    if (top == 0)
        return;
    fqf_element_set_component(ring, a, top, one);
    test_check(t, !fqf_element_is_one(ring, a));
    for (slong i = 0; i < top; i++)
        fqf_element_set_component(ring, b, i, minus_one);
    test_check(t, fqf_element_compare(ring, a, b) > 0 && fqf_element_compare(ring, b, a) < 0);
}

typedef void (*element_operation)(fqf_ring *ring, fqf_word *r, const fqf_word *a,
                                  const fqf_word *b);

static void check_operation(test_context *t, element_operation operation, const fqf_word *a,
                            const fqf_word *b, const fqf_poly *expected)
{
    fqf_word *r = sampled(t);
    operation(t->ring, r, a, b);
    test_check_equal(t, constant(t, r), expected);
    fqf_element_set(t->ring, r, a);
    operation(t->ring, r, r, a == b ? r : b);
    test_check_equal(t, constant(t, r), expected);
    fqf_element_set(t->ring, r, b);
    operation(t->ring, r, a, r);
    test_check_equal(t, constant(t, r), expected);
}

static void arithmetic_matches_flint(test_context *t)
{
    fqf_poly *zero = test_polys(t, 1);
    fqf_poly *expected = test_polys(t, 1);
    for (slong round = test_scaled(40); round > 0; round--) {
        fqf_word *a = sampled(t);
        fqf_word *b = round % 4 ? sampled(t) : a;
        oracle_add(t, expected, constant(t, a), constant(t, b));
        check_operation(t, fqf_element_add, a, b, expected);
        oracle_sub(t, expected, constant(t, a), constant(t, b));
        check_operation(t, fqf_element_sub, a, b, expected);
        oracle_mul(t, expected, constant(t, a), constant(t, b));
        check_operation(t, fqf_element_mul, a, b, expected);
        oracle_sub(t, expected, zero, constant(t, a));
        fqf_element_neg(t->ring, b, a);
        test_check_equal(t, constant(t, b), expected);
    }
}

static void inverses_and_powers_match_flint(test_context *t)
{
    fqf_poly *one = test_polys(t, 1);
    fqf_poly *expected = test_polys(t, 1);
    fqf_poly_set_monomial(t->ring, one, 0);
    fmpz_t exponent;
    fmpz_init(exponent);
    for (slong round = 0; round < test_scaled(10); round++) {
        fqf_word *a = sampled(t);
        fqf_word *r = round % 2 ? a : sampled(t);
        fmpz_set_si(exponent, round < 3 ? round : test_between(t, 3, WORD(1) << 40));
        fmpz_mul(exponent, exponent, exponent);
        if (fqf_element_is_zero(t->ring, a))
            fqf_element_set_ui(t->ring, a, 1);
        oracle_pow_coefficients(t, expected, constant(t, a), exponent);
        fqf_element_pow(t->ring, r, a, exponent);
        test_check_equal(t, constant(t, r), expected);
        oracle_divrem(t, expected, NULL, one, constant(t, a));
        fqf_element_invert(t->ring, r, a);
        test_check_equal(t, constant(t, r), expected);
    }
    fmpz_clear(exponent);
}

/* Every component must fall in both halves of [0, p), and no element outside the field. */
static void random_elements_are_reduced_and_spread(test_context *t)
{
    const fqf_ring *ring = t->ring;
    int *halves = test_bytes(t, sizeof(int) * (size_t)ring->field.k);
    fqf_word *c = test_elements(t, 1);
    fqf_word *rebuilt = test_elements(t, 1);
    fmpz_t component;
    fmpz_init(component);
    for (int round = 0; round < 80; round++) {
        fqf_element_random(ring, c, &t->random);
        for (slong i = 0; i < ring->field.k; i++) {
            fqf_element_get_component(ring, component, c, i);
            fqf_element_set_component(ring, rebuilt, i, component);
            fmpz_mul_2exp(component, component, 1);
            halves[i] |= fmpz_cmp(component, ring->field.p) < 0 ? 1 : 2;
        }
        test_check(t, fqf_element_compare(ring, c, rebuilt) == 0);
    }
    for (slong i = 0; i < ring->field.k; i++)
        test_check(t, halves[i] == 3);
    fmpz_clear(component);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_ON_USUAL_FIELDS(components_have_the_documented_layout),
        TEST_ON_USUAL_FIELDS(elements_compare_from_the_top_component),
        TEST_ON_USUAL_FIELDS(arithmetic_matches_flint),
        TEST_ON_USUAL_FIELDS(inverses_and_powers_match_flint),
        TEST_ON_USUAL_FIELDS(random_elements_are_reduced_and_spread)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
