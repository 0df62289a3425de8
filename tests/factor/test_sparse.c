/* Remainders and small factors of long polynomials with few terms. */
#include "factor/reference.h"
#include "factor/sparse.h"
#include "support/factoring.h"
#include "support/once.h"

static void draw_sparse(test_context *t, fqf_poly *f, slong degree, slong terms)
{
    fqf_word *c = test_elements(t, 1);
    f->length = 0;
    for (slong i = 0; i < terms; i++) {
        test_nonzero_element(t, c);
        fqf_poly_set_coefficient(t->ring, f, i ? test_between(t, 0, degree - 1) : degree, c);
    }
}

static void remainders_match_flint(test_context *t)
{
    fqf_poly *f = test_polys(t, 4);
    for (slong round = 0; round < 3 + test_scaled(3); round++) {
        slong degree = t->ring->bit_packed ? 40000 : 2500 + test_affordable(t, 10000);
        draw_sparse(t, f, degree, round % 3 == 2 ? 500 : test_between(t, 1, 4));
        test_monic(t, f + 1, round, TEST_RANDOM);
        fqf_sparse_remainder(t->ring, f + 2, f, f + 1);
        oracle_divrem(t, NULL, f + 3, f, f + 1);
        test_check_equal(t, f + 2, f + 3);

        fqf_factor_list factors = {&(fqf_factor_entry){f[1], 0, 1}, 1};
        test_check(t, fqf_reference_divides(t->ring, &factors, f) == (f[3].length == 0));
        fqf_poly_sub(t->ring, f, f, f + 3);
        test_check(t, fqf_reference_divides(t->ring, &factors, f));
    }
}

static void check_reach(test_context *t)
{
    test_check(t, fqf_folding_reach(t->ring, 7) == 0);
    test_check(t, fqf_folding_reach(t->ring, 8) == 1);
    test_check(t, fqf_folding_reach(t->ring, 727) == 2);
    test_check(t, fqf_folding_reach(t->ring, 728) == 3);
}

static void folding_reaches_the_last_period_that_fits(void **state)
{
    (void)state;
    test_run_once((test_field){"3", 2, TEST_SPARSE}, check_reach, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ONCE_A_FIELD(remainders_match_flint),
                                       cmocka_unit_test(folding_reaches_the_last_period_that_fits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
