/* Division with remainder, and inverse power series. */
#include "ring/checks.h"

static void divisions_match_flint(test_context *t)
{
    const slong limit = test_affordable(t, 2000);
    fqf_poly *x = test_polys(t, 3);
    for (slong round = test_scaled(20); round > 0; round--) {
        test_sample(t, x + 1, test_length(t, limit));
        test_sample(t, x, x[1].length + test_length(t, limit) - 1);
        if (round % 7 == 0)
            test_sample_up_to(t, x, x[1].length);
        if (round % 5 == 0) {
            test_sample_up_to(t, x + 2, limit);
            oracle_mul(t, x, x + 1, x + 2);
        }
        check_division(t, x, x + 1);
    }
}

static void series_times_its_inverse_is_one(test_context *t)
{
    const slong limit = test_affordable(t, 2000);
    fqf_word *c = test_elements(t, 1);
    fqf_poly *series = test_polys(t, 1);
    fqf_poly *one = test_polys(t, 1);
    for (slong round = test_scaled(10); round > 0; round--) {
        test_sample_up_to(t, series, limit);
        test_nonzero_element(t, c);
        fqf_poly_set_coefficient(t->ring, series, 0, c);
        const slong length = round == 1 ? 0 : test_length(t, limit);
        const fqf_poly *a = series;
        fqf_poly *r = result_for(t, &a);
        fqf_poly_invert_series(t->ring, r, a, length);
        test_check(t, r->length <= length);
        oracle_mul(t, r, r, series);
        oracle_slice(t, r, r, 0, length);
        test_patterned(t, one, 0, TEST_RANDOM);
        test_add_term(t, one, length > 0, 0);
        test_check_equal(t, r, one);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ON_USUAL_FIELDS(divisions_match_flint),
                                       TEST_ON_USUAL_FIELDS(series_times_its_inverse_is_one)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
