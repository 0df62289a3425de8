/* Products and remainders modulo a prepared polynomial. */
#include "ring/checks.h"

static void products_match_flint(test_context *t)
{
    fqf_poly *x = test_polys(t, 2);
    for (slong round = test_scaled(16); round > 0; round--) {
        slong degree = round < 4 ? round : test_length(t, test_affordable(t, 1500));
        const fqf_poly *f = sampled_modulus(t, degree);
        test_sample_up_to(t, x, degree);
        test_sample(t, x + 1, round % 3 ? degree : test_length(t, degree));
        check_modular_product(t, x + 1, round % 4 ? x : x + 1, f);
    }
}

static void remainders_of_any_degree(test_context *t)
{
    fqf_poly *dividend = test_polys(t, 1);
    fqf_poly *expected = test_polys(t, 1);
    for (slong round = test_scaled(5); round > 0; round--) {
        slong n = test_length(t, test_affordable(t, 600));
        fqf_modulus modulus;
        fqf_modulus_init(&modulus, t->ring, sampled_modulus(t, n));
        test_check(t, fqf_modulus_shape(t->ring, n).bytes == modulus.full.bytes);
        const slong lengths[] = {0, n, n + 1, 2 * n, 2 * n + 1, test_between(t, n, 5 * n + 20)};
        for (size_t i = 0; i < TEST_COUNT(lengths); i++) {
            test_sample(t, dividend, lengths[i]);
            oracle_divrem(t, NULL, expected, dividend, &modulus.f);
            const fqf_poly *a = dividend;
            fqf_poly *r = result_for(t, &a);
            fqf_mod_reduce(&modulus, r, a);
            test_check_equal(t, r, expected);
        }
        fqf_modulus_clear(&modulus);
    }
}

static void only_few_terms_are_sparse(test_context *t)
{
    fqf_poly *f = test_polys(t, 1);
    test_add_term(t, f, 1, 200);
    test_add_term(t, f, -1, 7);
    test_add_term(t, f, 1, 0);
    test_check(t, fqf_modulus_is_sparse(t->ring, f));
    test_monic(t, f, 200, TEST_LARGEST);
    test_check(t, !fqf_modulus_is_sparse(t->ring, f));
}

static void sums_match_flint(test_context *t)
{
    for (slong count = 0; count <= test_scaled(20); count += 1 + count / 2) {
        slong degree = test_length(t, test_affordable(t, 400));
        check_modular_sum(t, sampled_modulus(t, degree), count);
    }
}

/* One transform prime holds only a few products of these, so long sums spill into coefficients. */
static void sums_beyond_the_capacity(test_context *t)
{
    fqf_poly *f = test_polys(t, 1);
    slong degree = 60;
    while (fqf_modulus_shape(t->ring, degree).capacity > 4 && degree < 1000)
        degree += 10;
    slong capacity = fqf_modulus_shape(t->ring, degree).capacity;
    test_check(t, capacity <= 4);
    test_monic(t, f, degree, TEST_RANDOM);
    for (slong count = capacity - 1; count <= 2 * capacity + 1; count++)
        check_modular_sum(t, f, count);
}

static void long_sums_spill(void **state)
{
    (void)state;
    static const test_field fields[] = {{"<2^21", 1, TEST_SPARSE}, {"<2^20", 3, TEST_DENSE}};
    test_run_fields(TEST_FIELDS(fields), sums_beyond_the_capacity);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_ON_USUAL_FIELDS(products_match_flint), TEST_ON_USUAL_FIELDS(remainders_of_any_degree),
        TEST_ON_USUAL_FIELDS(only_few_terms_are_sparse), TEST_ON_USUAL_FIELDS(sums_match_flint),
        cmocka_unit_test(long_sums_spill)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
