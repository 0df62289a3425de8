/* Equal-degree splitting: classes of powers, minimal polynomials, and whole trials. */
#include <math.h>

#include "factor/frobenius.h"
#include "factor/trial.h"
#include "support/factoring.h"
#include "support/once.h"

/* Distinct irreducibles of one degree, and their product. */
static fqf_factor_list draw_piece(test_context *t, fqf_poly *piece, slong degree, slong count)
{
    fqf_factor_list factors = test_equal_degrees(t, piece, degree, count);
    for (slong i = 0; i < factors.count; i++)
        factors.entries[i].multiplicity = 1;
    fqf_factors_expand(t->ring, piece, &factors);
    return factors;
}

static fqf_separation separation_of(test_context *t, slong degree, uint64_t seed)
{
    return (fqf_separation){t->ring, degree, fqf_random_seeded(seed), 1 << 24, .root = NULL};
}

typedef struct {
    const char *p;
    slong k;
    ulong ways;
} class_case;

/* With 12 roots a class, hardly any class is empty. The root -c, of value 0, joins one of them. */
static void check_classes(test_context *t)
{
    const ulong ways = ((const class_case *)t->argument)->ways;
    fqf_poly *f = test_polys(t, 3);
    draw_piece(t, f, 1, 12 * (slong)ways);
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, f);
    fqf_mod_x(&modulus, f + 1);
    fqf_separation separation = separation_of(t, 1, fqf_random_word(&t->random));
    for (int round = 0; round < 3; round++) {
        fqf_bundle parts = {0};
        fqf_split_by_power(&separation, &parts, &modulus, f + 1, ways);
        test_check(t, parts.count <= (slong)ways && 10 * parts.count >= 9 * (slong)ways - 5);
        fqf_poly_product(t->ring, f + 2, parts.polys, parts.count);
        test_check_equal(t, f + 2, f);
        fqf_bundle_clear(t->ring, &parts);
    }
    fqf_costs costs = fqf_costs_of(&modulus, 0);
    ulong best = fqf_best_ways(&costs, 1000);
    test_check(t, best == 2 || fmpz_fdiv_ui(t->ring->order, best) == 1);
    fqf_separation_clear(&separation);
    fqf_modulus_clear(&modulus);
}

static void one_power_splits_many_ways(void **state)
{
    (void)state;
    /* 1000000007 - 1 is twice a prime. */
    static const class_case cases[] = {
        {"65537", 1, 32}, {"2^255-19", 1, 12}, {"2^127-1", 1, 42}, {"1000000007", 1, 2},
        {"3", 5, 22},     {"7", 4, 30},        {"2", 60, 2}};
    for (size_t i = 0; i < TEST_COUNT(cases); i++)
        test_run_once((test_field){cases[i].p, cases[i].k, TEST_SPARSE}, check_classes, cases + i);
}

/* The values of x^2 at the roots r and -r coincide. */
static void check_values(test_context *t)
{
    fqf_poly *values = test_polys(t, 5);
    fqf_poly *f = values + 1;
    fqf_poly *square = values + 2;
    fqf_factor_list linear = {test_bytes(t, 20 * sizeof *linear.entries), 0};
    for (slong r = 1; r <= 20; r++) {
        fqf_poly *g = test_polys(t, 1);
        test_add_term(t, g, 1, 1);
        test_add_term(t, g, -r * r, 0);
        oracle_add_factor(t, &linear, g, 1);
    }
    fqf_factors_expand(t->ring, values, &linear);
    fqf_poly_inflate(t->ring, f, values, 2);
    fqf_poly_set_monomial(t->ring, square, 2);
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, f);
    fqf_separation separation = separation_of(t, 1, 1);
    fqf_separator_values(&separation, values + 3, &modulus, square, 40);
    test_check_equal(t, values + 3, values);
    fqf_modulus_clear(&modulus);
}

static void a_separators_values_are_found_once_each(void **state)
{
    (void)state;
    test_run_once((test_field){"2^60-93", 1, TEST_SPARSE}, check_values, NULL);
}

static fqf_bundle run_trial(test_context *t, fqf_separation *separation, const fqf_poly *piece,
                            fqf_trial_options options)
{
    fqf_poly *frobenius = test_polys(t, 2);
    const fqf_poly none = {0};
    fqf_bundle results = {0};
    fqf_poly_set_monomial(t->ring, frobenius, 1);
    oracle_mod_pow(t, frobenius, frobenius, t->ring->order, piece);
    fqf_trial(separation, &results, piece, &none, frobenius, options);
    fqf_separation_clear(separation);
    return results;
}

static void check_trial(test_context *t, slong degree, slong count, fqf_trial_method method)
{
    fqf_poly *piece = test_polys(t, 1);
    const fqf_factor_list expected = draw_piece(t, piece, degree, count);
    fqf_separation separation = separation_of(t, degree, fqf_random_word(&t->random));
    const fqf_random before = separation.random;
    fqf_bundle results =
        run_trial(t, &separation, piece, (fqf_trial_options){.finish = INFINITY, .method = method});
    fqf_factor_list found = {0};
    for (slong i = 0; i < results.count; i += 2)
        fqf_factors_take(t->ring, &found, results.polys + i, degree, 1);
    fqf_factors_sort(t->ring, &found);
    test_check(t, found.count == expected.count);
    for (slong i = 0; i < found.count; i++) {
        test_check_equal(t, &found.entries[i].poly, &expected.entries[i].poly);
    }
    /* The generator is the only source of random numbers, and each draw moves it. */
    if (expected.count > 1)
        test_check(t, (separation.random.state == before.state) == (method == FQF_TRIAL_SHOUP));
    fqf_factors_clear(t->ring, &found);
    fqf_bundle_clear(t->ring, &results);
}

static void check_method(test_context *t, fqf_trial_method method, slong size)
{
    check_trial(t, 1, 2, method);
    check_trial(t, 1, 3 + test_affordable(t, size), method);
    check_trial(t, 2, 3 + test_affordable(t, size / 8), method);
    check_trial(t, test_between(t, 3, 5), 2 + test_affordable(t, size / 32), method);
}

static void traces_find_every_factor(test_context *t)
{
    check_method(t, FQF_TRIAL_TRACE, 300);
}

static void powers_find_every_factor(test_context *t)
{
    check_method(t, FQF_TRIAL_POWER, 60);
}

static void shoup_finds_every_factor_and_draws_no_random_number(test_context *t)
{
    check_method(t, FQF_TRIAL_SHOUP, 60);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_power_splits_many_ways),
        cmocka_unit_test(a_separators_values_are_found_once_each),
        TEST_ONCE_A_FIELD(traces_find_every_factor), TEST_ONCE_A_FIELD(powers_find_every_factor),
        TEST_ONCE_A_FIELD(shoup_finds_every_factor_and_draws_no_random_number)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
