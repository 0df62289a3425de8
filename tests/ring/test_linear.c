/* The operations on polynomials that take linear time. */
#include "ring/checks.h"

static fqf_poly *sampled(test_context *t)
{
    fqf_poly *a = test_polys(t, 1);
    test_sample_up_to(t, a, test_length(t, fqf_max(40, test_affordable(t, 200))));
    return a;
}

static void sums_match_flint(test_context *t)
{
    fqf_poly *zero = test_polys(t, 1);
    fqf_poly *expected = test_polys(t, 1);
    for (slong round = test_scaled(20); round > 0; round--) {
        const fqf_poly *a = sampled(t);
        fqf_poly *b = sampled(t);
        /* The leading terms cancel in the sum, or in the difference. */
        if (round % 4 == 0)
            oracle_sub(t, b, b, a);
        else if (round % 4 == 1)
            oracle_add(t, b, b, a);
        else if (round % 8 == 2)
            a = b;
        oracle_add(t, expected, a, b);
        check_binary(t, fqf_poly_add, a, b, expected);
        oracle_sub(t, expected, a, b);
        check_binary(t, fqf_poly_sub, a, b, expected);
        oracle_sub(t, expected, zero, a);
        fqf_poly *r = result_for(t, &a);
        fqf_poly_neg(t->ring, r, a);
        test_check_equal(t, r, expected);
    }
}

static void scalings_match_flint(test_context *t)
{
    fqf_word *c = test_elements(t, 1);
    fqf_poly *term = test_polys(t, 1);
    fqf_poly *expected = test_polys(t, 1);
    for (slong round = 0; round < test_scaled(16); round++) {
        test_sample(t, term, round % 8 > 2);
        if (term->length == 0)
            test_add_term(t, term, round % 8 - 1, 0);
        fqf_poly_get_coefficient(t->ring, c, term, 0);
        const fqf_poly *a = sampled(t);
        oracle_mul(t, expected, a, term);
        fqf_poly *r = result_for(t, &a);
        fqf_poly_scale(t->ring, r, a, c);
        test_check_equal(t, r, expected);

        slong shift = test_length(t, 70) - round % 2;
        a = sampled(t);
        fqf_poly_shift(t->ring, term, term, shift);
        if (round % 3 == 0) {
            oracle_mul(t, expected, a, term);
            oracle_sub(t, r, r, expected);
        }
        fqf_poly_set(t->ring, expected, r);
        oracle_add_product(t, expected, a, term);
        fqf_poly_add_scaled(t->ring, r, a, c, shift);
        test_check_equal(t, r, expected);
    }
}

static void monic_forms_derivatives_and_folds_match_flint(test_context *t)
{
    fqf_poly *zero = test_polys(t, 1);
    fqf_poly *expected = test_polys(t, 1);
    for (slong round = test_scaled(30); round > 0; round--) {
        const fqf_poly *a = sampled(t);
        fqf_poly *r = result_for(t, &a);
        if (round % 3 == 0) {
            oracle_gcd(t, expected, a, zero);
            fqf_poly_make_monic(t->ring, r, a);
        } else if (round % 3 == 1) {
            oracle_derivative(t, expected, a);
            fqf_poly_derivative(t->ring, r, a);
        } else {
            slong period = test_length(t, a->length + 1);
            oracle_fold(t, expected, a, period);
            fqf_poly_fold(t->ring, r, a, period);
        }
        test_check_equal(t, r, expected);
    }
}

static void conjugates_are_powers(test_context *t)
{
    const slong k = t->ring->field.k;
    const slong times[] = {1, 0, k - 1, 2, 1, k, k / 2, k + 1, 2};
    fqf_poly *a = test_polys(t, 1);
    for (size_t i = 0; i < TEST_COUNT(times); i++) {
        test_sample(t, a, i == 0 ? 100 : test_between(t, 0, 3));
        check_conjugate(t, a, times[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_ON_USUAL_FIELDS(sums_match_flint), TEST_ON_USUAL_FIELDS(scalings_match_flint),
        TEST_ON_USUAL_FIELDS(monic_forms_derivatives_and_folds_match_flint),
        TEST_ON_USUAL_FIELDS(conjugates_are_powers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
