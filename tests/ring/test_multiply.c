/* Products and powers of polynomials. */
#include "ring/checks.h"

static void products_match_flint(test_context *t)
{
    const slong limit = test_affordable(t, 3000);
    fqf_poly *x = test_polys(t, 2);
    for (slong round = test_scaled(30); round > 0; round--) {
        test_sample_up_to(t, x, round % 2 ? limit : test_length(t, limit));
        test_sample_up_to(t, x + 1, round % 3 ? x->length + 1 : limit);
        check_product(t, x, round % 5 ? x + 1 : x);
    }
}

/* Lengths whose product just fills a transform of 2^a, 3 2^a or 5 2^a points, and just does not. */
static void products_at_each_transform_size(test_context *t)
{
    const slong stride = 2 * t->ring->field.k - 1;
    fqf_poly *x = test_polys(t, 2);
    for (slong odd = 1; odd <= 5; odd += 2) {
        for (slong size = 16 * odd; size <= test_scaled(test_affordable(t, 4000)) * stride;
             size *= 2) {
            for (slong length = size / stride; length <= size / stride + 1; length++) {
                test_sample(t, x, test_between(t, length / 3, length / 2) + 1);
                test_sample(t, x + 1, length + 1 - x->length);
                check_product(t, x, x + 1);
            }
        }
    }
}

static void powers_match_repeated_products(test_context *t)
{
    fqf_poly *base = test_polys(t, 1);
    fqf_poly *expected = test_polys(t, 1);
    for (slong round = test_scaled(2); round > 0; round--) {
        test_sample_up_to(t, base, 5);
        fqf_poly_set_monomial(t->ring, expected, 0);
        for (ulong exponent = 0; exponent < 12; exponent++) {
            const fqf_poly *a = base;
            fqf_poly *r = result_for(t, &a);
            fqf_poly_pow(t->ring, r, a, exponent);
            test_check_equal(t, r, expected);
            oracle_mul(t, expected, expected, base);
        }
    }
}

static void product_trees_match_flint(test_context *t)
{
    fqf_poly *expected = test_polys(t, 1);
    for (slong count = 0; count < 14; count += 1 + count / 3) {
        fqf_poly *factors = test_polys(t, count + 1);
        fqf_poly_set_monomial(t->ring, expected, 0);
        for (slong i = 0; i < count; i++) {
            test_sample(t, factors + i, count == 4 && i == 2 ? 0 : test_length(t, 20));
            oracle_mul(t, expected, expected, factors + i);
        }
        fqf_poly *r = factors + test_between(t, 0, count);
        fqf_poly_product(t->ring, r, factors, count);
        test_check_equal(t, r, expected);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ON_USUAL_FIELDS(products_match_flint),
                                       TEST_ON_USUAL_FIELDS(products_at_each_transform_size),
                                       TEST_ON_USUAL_FIELDS(powers_match_repeated_products),
                                       TEST_ON_USUAL_FIELDS(product_trees_match_flint)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
