/* Powers of the Frobenius map, traces, and what is built on them: Rabin's test and the split by
 * degree. */
#include "factor/frobenius.h"
#include "factor/intervals.h"
#include "factor/rabin.h"
#include "factor/trial.h"
#include "support/factoring.h"
#include "support/once.h"

/* x^(q^i) modulo f for i < count, by FLINT. */
static fqf_poly *oracle_steps(test_context *t, const fqf_poly *f, slong count)
{
    fqf_poly *steps = test_polys(t, count);
    fqf_poly_set_monomial(t->ring, steps, 1);
    oracle_divrem(t, NULL, steps, steps, f);
    oracle_mod_pow(t, steps + 1, steps, t->ring->order, f);
    for (slong i = 2; i < count; i++)
        oracle_compose(t, steps + i, steps + i - 1, steps + 1, f);
    return steps;
}

static void check_advances(test_context *t, const fqf_modulus *modulus, const fqf_costs *costs,
                           const fqf_poly *steps, slong count)
{
    fqf_poly *values = test_polys(t, 4);
    slong stride = test_between(t, 1, 3);
    slong times[3];
    slong ends[3];
    for (slong i = 0; i < 3; i++) {
        /* Values that are x, the step or each other take short cuts. */
        const slong start = test_between(t, 0, 1) ? test_between(t, 0, 1) * stride : i / 2 + 1;
        times[i] = test_between(t, 0, (count - 1 - start) / stride);
        ends[i] = start + times[i] * stride;
        fqf_poly_set(t->ring, values + i, steps + start);
    }
    fqf_poly_set(t->ring, values + 3, steps + stride);
    /* The least time stops it after each table or power. */
    const fqf_advance advance = {values, times, 3, values + 3, &stride};
    while (!fqf_frobenius_advance_for(modulus, costs, &advance, 1))
        test_check_equal(t, values + 3, steps + stride);
    for (slong i = 0; i < 3; i++)
        test_check_equal(t, values + i, steps + ends[i]);
}

static void check_traces(test_context *t, const fqf_modulus *modulus, const fqf_costs *costs,
                         const fqf_poly *steps, slong count)
{
    fqf_poly *sum = test_polys(t, 2);
    for (slong terms = 1; terms < count; terms++) {
        oracle_add(t, sum, sum, steps + terms);
        if (terms < 6 || test_between(t, 0, 7) == 0) {
            fqf_frobenius_trace(modulus, costs, sum + 1, steps + 1, terms, steps + 1);
            test_check_equal(t, sum + 1, sum);
        }
    }
}

/* The cost of a power is falsified both ways, so that every field takes every method. */
static void powers_and_traces_match_flint(test_context *t)
{
    enum { STEPS = 70 };
    for (slong round = 0; round < 2 + test_scaled(1); round++) {
        fqf_poly *f = test_polys(t, 2);
        test_monic(t, f, round ? test_between(t, 2, 8 + test_affordable(t, 60)) : 1, TEST_RANDOM);
        const fqf_poly *steps = oracle_steps(t, f, STEPS);
        fqf_modulus modulus;
        fqf_modulus_init(&modulus, t->ring, f);
        for (int bias = 0; bias < 3; bias++) {
            fqf_costs costs = fqf_costs_of(&modulus, (size_t)1 << test_between(t, 6, 24));
            costs.power_p *= (const double[]){1, 1e-9, 1e9}[bias];
            costs.power_q = costs.power_p * (double)t->ring->field.k;
            slong bits = (slong)fmpz_bits(t->ring->field.p) - 1;
            fqf_mod_x(&modulus, f + 1);
            fqf_frobenius_bits(&modulus, &costs, f + 1, bits, bits / 2 + 1);
            fqf_frobenius_bits(&modulus, &costs, f + 1, bits / 2 + 1, 0);
            test_check_equal(t, f + 1, steps + 1);
            fqf_frobenius(&modulus, &costs, f + 1);
            test_check_equal(t, f + 1, steps + 1);
            test_check(t, fqf_is_irreducible(&modulus, &costs, steps + 1, 0) ==
                              oracle_is_irreducible(t, f));
            fqf_stepper stepper = fqf_stepper_create(&modulus, &costs, steps + 1, 5);
            fqf_stepper_advance(&stepper, f + 1, 1);
            fqf_stepper_destroy(&stepper);
            test_check_equal(t, f + 1, steps + 2);
            for (int i = 0; i < 6; i++)
                check_advances(t, &modulus, &costs, steps, bias == 1 ? 8 : STEPS);
            check_traces(t, &modulus, &costs, steps, bias == 1 ? 4 : STEPS);
        }
        fqf_modulus_clear(&modulus);
    }
}

/* Over a large field a few compositions always beat a random trace. */
static void check_trace_of_x(test_context *t)
{
    enum { BABY_STEPS = 9 };
    fqf_poly *f = test_polys(t, 3);
    test_monic(t, f, 200, TEST_RANDOM);
    const fqf_poly *steps = oracle_steps(t, f, 3 * BABY_STEPS + 2);
    for (slong degree = 1; degree <= 3 * BABY_STEPS + 1; degree++) {
        const fqf_separation separation = {t->ring, degree, .table_bytes = 1 << 24};
        fqf_bundle sums = {0};
        oracle_add(t, f + 1, f + 1, steps + degree - 1);
        const slong rounds =
            fqf_trace_sums(t->ring, &sums, steps, BABY_STEPS, steps + BABY_STEPS, degree);
        fqf_trace_of_x(&separation, f + 2, f, sums.polys, rounds);
        test_check_equal(t, f + 2, f + 1);
        fqf_bundle_clear(t->ring, &sums);
    }
}

static void baby_steps_give_the_trace_of_x(void **state)
{
    (void)state;
    test_run_once((test_field){"2^60-93", 1, TEST_SPARSE}, check_trace_of_x, NULL);
}

static void rabin_checks_each_maximal_divisor(void **state)
{
    (void)state;
    slong exponents[FQF_RABIN_MOST_CHECKS];
    assert_int_equal(fqf_rabin_exponents(exponents, 360, 0), 4);
    assert_memory_equal(exponents, ((const slong[]){360, 180, 120, 72}), 4 * sizeof(slong));
    assert_int_equal(fqf_rabin_exponents(exponents, 360, 119), 3);
    assert_int_equal(fqf_rabin_exponents(exponents, 360, 120), 2);
    assert_int_equal(fqf_rabin_exponents(exponents, 49, 0), 2);
    assert_int_equal(exponents[1], 7);
    assert_int_equal(fqf_rabin_exponents(exponents, 19937, 1), 1);
    assert_int_equal(fqf_rabin_exponents(exponents, 223092870, 0), 10);
}

/* Each reducible one divides x^(q^60) - x. Only with a factor of a sixth of the degree or less can
 * it take a GCD to see that, and each is tested with all degrees below its least ruled out. */
static void check_late_tests(test_context *t)
{
    static const slong degrees[][5] = {{60},         {30, 30},     {20, 20, 20},
                                       {30, 15, 15}, {30, 20, 10}, {12, 12, 12, 12, 12}};
    fqf_poly *f = test_polys(t, 3);
    for (size_t i = 0; i < TEST_COUNT(degrees); i++) {
        slong least = 11;
        fqf_poly_set_monomial(t->ring, f, 0);
        for (slong j = 0; j < 5 && degrees[i][j]; j++) {
            test_irreducible(t, f + 1, degrees[i][j]);
            fqf_poly_mul(t->ring, f, f, f + 1);
            least = fqf_min(least, degrees[i][j]);
        }
        fqf_modulus modulus;
        fqf_modulus_init(&modulus, t->ring, f);
        fqf_costs costs = fqf_costs_of(&modulus, 1 << 20);
        fqf_frobenius(&modulus, &costs, f + 2);
        test_check(t, fqf_is_irreducible(&modulus, &costs, f + 2, least - 1) == (i == 0));
        fqf_modulus_clear(&modulus);
    }
}

static void rabin_needs_no_gcd_after_a_long_search(void **state)
{
    (void)state;
    test_run_once((test_field){"101", 1, TEST_SPARSE}, check_late_tests, NULL);
}

/* g is a product of distinct irreducibles whose degrees are drawn from the list. */
static void check_split(test_context *t, const slong *degrees, slong low, slong high)
{
    fqf_poly *by_degree = test_polys(t, high + 1);
    fqf_poly *g = test_polys(t, 3);
    for (slong d = 0; d <= high; d++)
        fqf_poly_set_monomial(t->ring, by_degree + d, 0);
    fqf_poly_set_monomial(t->ring, g, 0);
    for (; *degrees; degrees++) {
        test_irreducible(t, g + 1, *degrees);
        oracle_gcd(t, g + 2, g, g + 1);
        if (g[2].length == 1) {
            oracle_mul(t, g, g, g + 1);
            oracle_mul(t, by_degree + *degrees, by_degree + *degrees, g + 1);
        }
    }
    slong l = test_between(t, 1, 5);
    fqf_poly *all = oracle_steps(t, g, high + l + 1);
    fqf_poly *giant = test_polys(t, high / l + 2);
    for (slong j = 0; j * l <= high + l; j++)
        fqf_poly_set(t->ring, giant + j, all + j * l);
    fqf_factor_list pieces = {0};
    fqf_split_by_degree(t->ring, &pieces, g, &(fqf_steps){all, l, giant, 0}, low, high);
    for (slong i = 0; i < pieces.count; i++)
        test_check_equal(t, &pieces.entries[i].poly, by_degree + pieces.entries[i].degree);
    test_check(t, fqf_factors_degree(&pieces, g->length) == fqf_poly_degree(g));
    fqf_factors_clear(t->ring, &pieces);
}

static void check_splits(test_context *t)
{
    check_split(t, (const slong[]){1, 2, 3, 4, 6, 12, 12, 0}, 1, 13);
    check_split(t, (const slong[]){8, 8, 8, 0}, 5, 10);
    check_split(t, (const slong[]){4, 4, 8, 0}, 4, 8);
    for (slong round = test_scaled(30); round > 0; round--) {
        slong low = test_between(t, 1, 8);
        slong high = low + test_between(t, 0, 12);
        slong degrees[6] = {0};
        for (slong i = test_between(t, 0, 4); i >= 0; i--)
            degrees[i] = test_between(t, low, high);
        check_split(t, degrees, low, high);
    }
}

static void factors_are_told_apart_by_degree(void **state)
{
    (void)state;
    static const test_field fields[] = {
        {"2", 1, TEST_SPARSE}, {"65537", 1, TEST_SPARSE}, {"3", 2, TEST_SPARSE}};
    for (size_t i = 0; i < TEST_COUNT(fields); i++)
        test_run_once(fields[i], check_splits, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ONCE_A_FIELD(powers_and_traces_match_flint),
                                       cmocka_unit_test(baby_steps_give_the_trace_of_x),
                                       cmocka_unit_test(rabin_checks_each_maximal_divisor),
                                       cmocka_unit_test(rabin_needs_no_gcd_after_a_long_search),
                                       cmocka_unit_test(factors_are_told_apart_by_degree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
