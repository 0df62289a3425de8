/* `irreducible`, `roots --one` and max_degree, on several workers. */
#include "job/simulation.h"

static const test_field binary_field = {"2", 1, TEST_SPARSE};

static bool says_irreducible(test_context *t, simulation *run, const fqf_poly *f)
{
    fqf_job_result result = {0};
    run->machine = simulation_machine(t);
    run->options.command = FQF_COMMAND_IRREDUCIBLE;
    test_check(t, simulation_run(t, run, f, &result) == FQF_OK);
    bool irreducible = result.irreducible;
    fqf_job_result_clear(t->ring, &result);
    return irreducible;
}

static void irreducible_agrees_with_flint(test_context *t)
{
    simulation run = {0};
    fqf_poly *f = test_polys(t, 1);
    for (slong degree = 0; degree < 5 + test_scaled(8); degree++) {
        test_patterned(t, f, 1 + degree % 13, TEST_RANDOM);
        test_check(t, says_irreducible(t, &run, f) == oracle_is_irreducible(t, f));
    }
    /* Only the GCDs of Rabin's test expose equal degrees, and only its equation the others. */
    slong degree = test_affordable(t, 100) < 30 ? 6 : 30;
    for (slong count = 1; count <= 3; count++) {
        test_equal_degrees(t, f, degree, count);
        test_check(t, says_irreducible(t, &run, f) == (count == 1));
    }
    test_irreducible(t, f, degree);
    simulation_multiply(t, f, degree + 1, 1, 1);
    test_check(t, !says_irreducible(t, &run, f));
    test_irreducible(t, f, degree);
    fqf_poly_mul(t->ring, f, f, f);
    test_check(t, !says_irreducible(t, &run, f));
}

static fqf_poly *trinomial(test_context *t, slong degree, slong middle)
{
    fqf_poly *f = test_polys(t, 1);
    test_add_term(t, f, 1, degree);
    test_add_term(t, f, 1, middle);
    test_add_term(t, f, 1, 0);
    return f;
}

static void check_trinomials(test_context *t)
{
    simulation run = {0};
    test_check(t, says_irreducible(t, &run, trinomial(t, 19937, 9842)));
    test_check(t, !says_irreducible(t, &run, trinomial(t, 19937, 9843)));
    run.counts = (simulation_counts){0};
    test_check(t, !says_irreducible(t, &run, trinomial(t, 3000001, 2)));
    test_check(t, run.counts.tasks[FQF_TASK_FROBENIUS] + run.counts.tasks[FQF_TASK_RABIN] == 0);
}

static void trinomials_over_gf2(void **state)
{
    (void)state;
    test_run_once(binary_field, check_trinomials, NULL);
}

static void check_limits(test_context *t, const fqf_poly *f)
{
    const fqf_factor_list all = oracle_factor(t, f);
    for (slong limit = 1; limit < 2 * f->length; limit += 1 + limit / 2) {
        fqf_factor_list small = {all.entries, 0};
        while (small.count < all.count && all.entries[small.count].degree <= limit)
            small.count++;
        simulation run = {simulation_roomy((int)test_between(t, 1, 4)),
                          .options = {.max_degree = limit, .berlekamp = limit % 5 == 2}};
        simulation_check(t, &run, f, &small);
    }
}

static void max_degree_leaves_the_larger_factors(test_context *t)
{
    slong degree = 8 + test_affordable(t, 100);
    check_limits(t, simulation_mixture(t, degree));
    fqf_poly *f = trinomial(t, degree, test_between(t, 1, degree - 1));
    fqf_poly_shift(t->ring, f, f, test_between(t, 0, 2));
    simulation_multiply(t, f, 2, 1, 3);
    check_limits(t, f);
}

static void check_huge(test_context *t, const fqf_poly *f, const fqf_factor_list *expected)
{
    simulation run = {simulation_roomy(2), .options = {.max_degree = 8}};
    simulation_check(t, &run, f, expected);
    test_check(t, run.counts.largest_input <= 256);
}

static void check_huge_trinomials(test_context *t)
{
    fqf_factor_list expected = {test_bytes(t, 2 * sizeof *expected.entries), 0};
    oracle_add_factor(t, &expected, trinomial(t, 5, 3), 1);
    check_huge(t, trinomial(t, 136279841, 33), &expected);

    /* The exponents agree modulo 2^d - 1 for every d up to 8 with those of (x^5 + x^3 + 1)^4. */
    const slong period = 255L * 127 * 63 * 31 / 3;
    fqf_poly *f = trinomial(t, 20 + 4 * period, 12);
    fqf_poly_shift(t->ring, f, f, 3);
    expected.entries[0].multiplicity = 4;
    fqf_poly *x = test_polys(t, 1);
    fqf_poly_set_monomial(t->ring, x, 1);
    oracle_add_factor(t, &expected, x, 3);
    check_huge(t, f, &expected);
}

static void small_factors_need_no_work_modulo_a_huge_polynomial(void **state)
{
    (void)state;
    test_run_once(binary_field, check_huge_trinomials, NULL);
}

static void one_root_has_its_multiplicity(test_context *t)
{
    fqf_poly *f = simulation_mixture(t, 10);
    simulation_multiply(t, f, 1, 3 + test_affordable(t, 100), 2);
    simulation run = {simulation_machine(t), .options = {FQF_COMMAND_ROOTS, .one_root = true}};
    fqf_job_result result = {0};
    test_check(t, simulation_run(t, &run, f, &result) == FQF_OK);
    test_check(t, result.factors.count == 1 && result.factors.entries->poly.length == 2);
    test_check(t, run.counts.tasks[FQF_TASK_RANGE] + run.counts.tasks[FQF_TASK_SQUAREFREE] == 0);
    fqf_poly *remainder = test_polys(t, 1);
    for (slong i = 0; i <= result.factors.entries->multiplicity; i++) {
        oracle_divrem(t, f, remainder, f, &result.factors.entries->poly);
        test_check(t, (remainder->length == 0) == (i < result.factors.entries->multiplicity));
    }
    fqf_job_result_clear(t->ring, &result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_ONCE_A_FIELD(irreducible_agrees_with_flint),
        TEST_ONCE_A_FIELD(max_degree_leaves_the_larger_factors),
        TEST_ONCE_A_FIELD(one_root_has_its_multiplicity), cmocka_unit_test(trinomials_over_gf2),
        cmocka_unit_test(small_factors_need_no_work_modulo_a_huge_polynomial)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
