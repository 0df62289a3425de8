/* Products and remainders modulo a prepared polynomial. */
#include "ring/checked.h"
#include "ring/checks.h"
#include "ring/power.h"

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

static void long_sparse_dividends(test_context *t)
{
    const slong length = test_affordable(t, 4000) + 20;
    fqf_poly *x = test_polys(t, 3);
    test_add_term(t, x, 1, 3);
    test_add_term(t, x, 1, 1);
    test_add_term(t, x, 1, 0);
    test_add_term(t, x + 1, 1, length);
    test_add_term(t, x + 1, 1, length / 3);
    test_add_term(t, x + 1, 1, 0);
    oracle_divrem(t, NULL, x + 2, x + 1, x);
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, x);
    fqf_mod_reduce(&modulus, x + 1, x + 1);
    test_check_equal(t, x + 1, x + 2);
    fqf_modulus_clear(&modulus);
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

/* Lower terms at the ends of words, and at any gap below the top. Each fingerprint is compared. */
static void check_sparse_bits(test_context *t, slong degree, slong terms)
{
    const slong places[] = {0,           1,           63,        64, 65, degree / 2, degree / 2 + 1,
                            degree - 65, degree - 64, degree - 1};
    fqf_poly *x = test_polys(t, 4);
    test_add_term(t, x, 1, degree);
    for (slong i = 0; i < terms; i++)
        test_add_term(t, x, 1,
                      i == 2 ? test_between(t, 0, degree - 1)
                             : places[test_between(t, 0, TEST_COUNT(places) - 1)]);
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, x);
    test_check(t, degree < 4096 || modulus.sparse_powers != NULL);
    const slong lengths[] = {degree + 1, degree + 64, degree + 65, 2 * degree - 1, 3 * degree + 7};
    for (size_t i = 0; i < TEST_COUNT(lengths); i++) {
        test_sample(t, x + 1, lengths[i]);
        oracle_divrem(t, NULL, x + 2, x + 1, x);
        fqf_checked_reduce(&modulus, x + 3, x + 1);
        test_check_equal(t, x + 3, x + 2);
    }
    test_sample(t, x + 1, degree - test_between(t, 0, 64));
    oracle_mod_mul(t, x + 2, x + 1, x + 1, x);
    oracle_mod_mul(t, x + 2, x + 2, x + 2, x);
    fqf_mod_pow_characteristic(&modulus, x + 1, x + 1, 2);
    test_check_equal(t, x + 1, x + 2);
    fqf_modulus_clear(&modulus);
}

static void sparse_bits_match_flint(test_context *t)
{
    const slong degrees[] = {127, 128, 129, 521, 4096, 4097, 4159};
    t->ring->checks = true;
    for (size_t i = 0; i < TEST_COUNT(degrees); i++)
        for (slong terms = 0; terms <= 4; terms += 1 + (degrees[i] > 4096))
            check_sparse_bits(t, degrees[i], terms);
}

static void sparse_moduli_over_gf2(void **state)
{
    (void)state;
    static const char *const two[] = {"2"};
    test_run_primes(two, 1, sparse_bits_match_flint);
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
    const struct CMUnitTest tests[] = {TEST_ON_USUAL_FIELDS(products_match_flint),
                                       TEST_ON_USUAL_FIELDS(remainders_of_any_degree),
                                       TEST_ON_USUAL_FIELDS(long_sparse_dividends),
                                       TEST_ON_USUAL_FIELDS(only_few_terms_are_sparse),
                                       TEST_ON_USUAL_FIELDS(sums_match_flint),
                                       cmocka_unit_test(sparse_moduli_over_gf2),
                                       cmocka_unit_test(long_sums_spill)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
