/* The coordinator with shuffled, late and repeated results, against FLINT. */
#include "job/simulation.h"

static const test_field word_field = {"2^60-93", 1, TEST_SPARSE};

static void check_on_machines(test_context *t, simulation *run, const fqf_poly *f,
                              const fqf_factor_list *expected, slong machines)
{
    for (; machines > 0; machines--) {
        run->machine = simulation_machine(t);
        run->options.seed = fqf_random_word(&t->random);
        simulation_check(t, run, f, expected);
    }
}

static void any_order_gives_the_same_factors(test_context *t)
{
    simulation run = {0};
    for (slong round = test_scaled(2); round > 0; round--) {
        const fqf_poly *f = simulation_mixture(t, test_between(t, 4, 8 + test_affordable(t, 200)));
        fqf_factor_list expected = oracle_factor(t, f);
        check_on_machines(t, &run, f, &expected, 4);
    }
}

static void check_spare_trials(test_context *t)
{
    simulation run = {0};
    for (slong round = 0; round < 3 + test_scaled(3); round++) {
        fqf_poly *f = test_polys(t, 1);
        fqf_factor_list expected =
            test_equal_degrees(t, f, 1 + round % 3 * 4, 600 / (1 + round % 3 * 7));
        check_on_machines(t, &run, f, &expected, 3);
    }
    test_check(t, run.counts.spare_trials > 0 && run.counts.interrupted > 0);
    test_check(t, run.counts.repeated > 0 && run.counts.overtaken > 0);
}

static void late_trials_refine_the_pieces(void **state)
{
    (void)state;
    test_run_once(word_field, check_spare_trials, NULL);
    test_run_once((test_field){"2", 12, TEST_SPARSE}, check_spare_trials, NULL);
}

/* Adds g(x + c) for a random c, which keeps it irreducible: FLINT takes too long
 * to find many large irreducibles. */
static void add_shifted(test_context *t, fqf_factor_list *list, const fqf_poly *g)
{
    fqf_poly *polys = test_polys(t, 3);
    test_monic(t, polys, 1, TEST_RANDOM);
    fqf_poly_set_monomial(t->ring, polys + 1, g->length);
    oracle_compose(t, polys + 2, g, polys, polys + 1);
    oracle_add_factor(t, list, polys + 2, 1);
}

/* Over GF(65537), x^d - 3 is irreducible for d a power of 2. `degrees` ends with 0. */
static void check_degrees(test_context *t, simulation *run, const slong *degrees)
{
    fqf_factor_list expected = {test_bytes(t, 64 * sizeof *expected.entries), 0};
    for (; *degrees; degrees++) {
        fqf_poly *g = test_polys(t, 1);
        if (*degrees > 1 && (*degrees & (*degrees - 1)) == 0) {
            test_add_term(t, g, 1, *degrees);
            test_add_term(t, g, -3, 0);
        } else {
            test_irreducible(t, g, *degrees);
        }
        add_shifted(t, &expected, g);
    }
    fqf_poly *f = test_polys(t, 1);
    fqf_factors_expand(t->ring, f, &expected);
    for (int ranks = 1; ranks <= 3; ranks += 2) {
        run->machine = simulation_roomy(ranks);
        simulation_check(t, run, f, &expected);
    }
    check_on_machines(t, run, f, &expected, test_scaled(1));
}

static void check_cofactors(test_context *t)
{
    simulation one = {0};
    check_degrees(t, &one, (const slong[]){1, 7, 1024, 0});
    test_check(t, one.counts.largest_tested == 1024);
    /* All of these divide x^(q^m) - x for their degree m, as an irreducible would. */
    static const slong reducible[][5] = {{3, 512, 512}, {5, 512, 512, 512}, {2, 256, 256, 512}};
    simulation several = {0};
    for (size_t i = 0; i < TEST_COUNT(reducible); i++)
        check_degrees(t, &several, reducible[i]);
    test_check(t, several.counts.largest_tested >= 1024);
}

static void the_cofactors_test_passes_only_irreducibles(void **state)
{
    (void)state;
    test_run_once((test_field){"65537", 1, TEST_SPARSE}, check_cofactors, NULL);
}

static void check_shrinking(test_context *t)
{
    simulation run = {0};
    /* Three quarters of the degree go early, and the search must then go eight times as far. */
    slong degrees[60] = {9, 256, 256};
    for (int i = 3; i < 59; i++)
        degrees[i] = 32;
    check_degrees(t, &run, degrees);
    test_check(t, run.counts.smaller_moduli > 0);
}

static void the_modulus_shrinks_with_the_cofactor(void **state)
{
    (void)state;
    test_run_once((test_field){"65537", 1, TEST_SPARSE}, check_shrinking, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_ONCE_A_FIELD(any_order_gives_the_same_factors),
        cmocka_unit_test(late_trials_refine_the_pieces),
        cmocka_unit_test(the_cofactors_test_passes_only_irreducibles),
        cmocka_unit_test(the_modulus_shrinks_with_the_cofactor)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
