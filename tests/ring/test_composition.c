/* Modular composition. */
#include "ring/checks.h"
#include "ring/composition.h"

/* Some have runs of zero blocks, which are skipped. */
static fqf_poly *sampled_outer(test_context *t, slong degree, slong count)
{
    fqf_word *zero = test_elements(t, 1);
    fqf_poly *polys = test_polys(t, count);
    for (slong i = 0; i < count; i++) {
        test_sample_up_to(t, polys + i, degree);
        for (slong j = test_between(t, 0, degree); i % 2 && j < test_between(t, 0, 9 * degree); j++)
            fqf_poly_set_coefficient(t->ring, polys + i, j, zero);
    }
    return polys;
}

static fqf_composition_shape shape_of(test_context *t, slong degree, slong rows)
{
    const slong blocks = fqf_ceil_div(degree, rows);
    return (fqf_composition_shape){rows, blocks, test_between(t, 1, blocks)};
}

static void check_composition(test_context *t, slong degree, slong rows, slong count)
{
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, sampled_modulus(t, degree));
    fqf_poly *h = test_polys(t, 2);
    test_sample_up_to(t, h, degree);
    fqf_composition composition = fqf_composition_create(&modulus, shape_of(t, degree, rows), h);
    fqf_poly *polys = sampled_outer(t, degree, count);
    fqf_poly *results = test_between(t, 0, 1) ? polys : sampled_outer(t, degree, count);
    for (slong i = 0; i < count; i++) {
        oracle_compose(t, h + 1, polys + i, h, &modulus.f);
        fqf_compose(&composition, results + i, polys + i);
        test_check_equal(t, results + i, h + 1);
    }
    fqf_composition_destroy(&composition);
    fqf_modulus_clear(&modulus);
}

static void any_shape(test_context *t)
{
    for (slong round = test_scaled(8); round > 0; round--) {
        slong degree = test_length(t, 10 + test_affordable(t, 120));
        check_composition(t, degree, test_length(t, round % 2 ? degree : (degree + 3) / 4),
                          test_between(t, 1, 2));
    }
}

static void the_whole_matrix(test_context *t)
{
    for (slong round = 0; round < 4; round++) {
        slong degree = round == 1 ? 1 : test_length(t, 10 + test_affordable(t, 80));
        check_composition(t, degree, degree, 3 - round % 2);
    }
}

static void more_blocks_than_one_product_takes(test_context *t)
{
    check_composition(t, 100 + test_affordable(t, 100), 1, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ON_USUAL_FIELDS(any_shape),
                                       TEST_ON_USUAL_FIELDS(the_whole_matrix),
                                       TEST_ON_USUAL_FIELDS(more_blocks_than_one_product_takes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
