/* Polynomials over F_q[x]/f, from their roots. */
#include "ring/checks.h"
#include "ring/evaluation.h"

static fqf_poly *sampled_residues(test_context *t, const fqf_modulus *modulus, slong count)
{
    fqf_poly *residues = test_polys(t, count);
    for (slong i = 0; i < count; i++)
        test_sample_up_to(t, residues + i, modulus->degree);
    return residues;
}

static void init_sampled(test_context *t, fqf_modulus *modulus)
{
    slong degree = test_length(t, 4 + test_affordable(t, 200));
    fqf_modulus_init(modulus, t->ring, sampled_modulus(t, degree));
}

static void values_are_products_of_differences(test_context *t)
{
    fqf_poly *difference = test_polys(t, 1);
    fqf_poly *expected = test_polys(t, 1);
    for (slong round = test_scaled(8); round > 0; round--) {
        fqf_modulus modulus;
        init_sampled(t, &modulus);
        fqf_evaluation_shape shape = {.roots = test_between(t, 1, 14)};
        shape.part_roots = test_between(t, 1, shape.roots);
        shape.powers = test_between(t, 1, shape.part_roots);
        size_t bytes = fqf_evaluation_bytes(t->ring, modulus.degree, shape);
        fqf_evaluation evaluation = {&modulus, shape, unset_bytes(t, bytes)};
        fqf_poly *roots = sampled_residues(t, &modulus, shape.roots);
        for (slong part = fqf_evaluation_parts(shape) - 1; part >= 0; part--)
            fqf_evaluation_fill(&evaluation, part, roots + part * shape.part_roots);

        const fqf_poly *y = round == 2 ? roots : sampled_residues(t, &modulus, 1);
        fqf_poly *r = sampled_residues(t, &modulus, 1);
        fqf_poly_set(t->ring, expected, r);
        for (slong i = 0; i < shape.roots; i++) {
            oracle_sub(t, difference, y, roots + i);
            oracle_mod_mul(t, expected, expected, difference, &modulus.f);
        }
        fqf_evaluation_multiply(&evaluation, r, y);
        test_check_equal(t, r, expected);
        fqf_modulus_clear(&modulus);
    }
}

static void coefficients_match_one_root_at_a_time(test_context *t)
{
    fqf_poly *product = test_polys(t, 1);
    for (slong count = 1; count <= test_scaled(7); count += 1 + count / 3) {
        fqf_modulus modulus;
        init_sampled(t, &modulus);
        fqf_poly *roots = sampled_residues(t, &modulus, count);
        /* Highest power first. */
        fqf_poly *expected = test_polys(t, count + 1);
        fqf_poly_set_monomial(t->ring, expected, 0);
        for (slong i = 0; i < count; i++) {
            for (slong j = i + 1; j > 0; j--) {
                oracle_mod_mul(t, product, expected + j - 1, roots + i, &modulus.f);
                oracle_sub(t, expected + j, expected + j, product);
            }
        }
        fqf_poly *coefficients = sampled_residues(t, &modulus, count);
        fqf_mod_from_roots(&modulus, coefficients, roots, count);
        for (slong i = 0; i < count; i++)
            test_check_equal(t, coefficients + i, expected + count - i);
        fqf_modulus_clear(&modulus);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ON_USUAL_FIELDS(values_are_products_of_differences),
                                       TEST_ON_USUAL_FIELDS(coefficients_match_one_root_at_a_time)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
