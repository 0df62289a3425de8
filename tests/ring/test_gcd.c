/* The greatest common divisor. */
#include "ring/backend.h"
#include "ring/checks.h"

static void gcds_match_flint(test_context *t)
{
    const slong limit = test_affordable(t, 700);
    fqf_poly *x = test_polys(t, 3);
    for (slong round = test_scaled(12); round > 0; round--) {
        test_sample_up_to(t, x, limit);
        test_sample_up_to(t, x + 1, round % 2 ? limit : x->length + 1);
        test_sample(t, x + 2, round % 4 ? test_length(t, limit) : 1);
        fqf_poly_mul(t->ring, x, x, x + 2);
        fqf_poly_mul(t->ring, x + 1, x + 1, x + 2);
        check_gcd(t, x, round == 3 ? x : x + 1);
    }
    x->length = 0;
    check_gcd(t, x, x);
    check_gcd(t, x, x + 2);
}

/* Euclid's algorithm backwards from its last remainder, so that the GCD is known. One quotient in
 * `rarity` is longer than linear, with a degree of up to `jump`. */
static void check_sequence(test_context *t, slong degree, slong rarity, slong jump)
{
    fqf_ring *ring = t->ring;
    fqf_poly *pair = test_polys(t, 2);
    fqf_poly *quotient = test_polys(t, 1);
    fqf_poly *expected = test_polys(t, 1);
    test_sample(t, pair, test_between(t, 2, 2 + degree / test_between(t, 2, 40)));
    oracle_gcd(t, expected, pair, pair + 1);
    while (pair->length <= degree) {
        test_sample(t, quotient, 1 + (test_between(t, 1, rarity) == 1 ? test_length(t, jump) : 1));
        fqf_poly_mul(ring, quotient, quotient, pair);
        fqf_poly_add(ring, pair + 1, pair + 1, quotient);
        fqf_poly_swap(pair, pair + 1);
    }
    fqf_poly_gcd(ring, quotient, pair, pair + 1);
    test_check_equal(t, quotient, expected);
}

static void abnormal_remainder_sequences(test_context *t)
{
    const slong threshold = t->ring->backend->thresholds(t->ring).euclid;
    const slong limit = fqf_max(12 * threshold, test_affordable(t, 500));
    for (slong round = test_scaled(4); round > 0; round--) {
        slong degree = test_between(t, limit / 4, limit);
        check_sequence(t, degree, 1, 4);
        check_sequence(t, degree, 1, degree / 3);
        check_sequence(t, degree, 6, 2 * threshold + 2);
        check_sequence(t, degree, degree / 6 + 1, degree / 2);
    }
}

/* gcd(x^m - 1, x^n - 1) = x^gcd(m, n) - 1, by quotients that are mostly zeros. */
static void binomials(test_context *t)
{
    const slong limit = test_affordable(t, 4000) + 30;
    for (slong round = test_scaled(8); round > 0; round--) {
        fqf_poly *x = test_polys(t, 3);
        slong degrees[3] = {test_length(t, limit), test_between(t, 1, limit)};
        degrees[2] = (slong)n_gcd((ulong)degrees[0], (ulong)degrees[1]);
        for (int i = 0; i < 3; i++) {
            test_add_term(t, x + i, 1, degrees[i]);
            test_add_term(t, x + i, -1, 0);
        }
        fqf_poly_gcd(t->ring, x, x, x + 1);
        test_check_equal(t, x, x + 2);
    }
}

/* The expansion of n / d in 1 / x follows the recurrence d / gcd(n, d), and no shorter one. */
static void recurrences_are_minimal(test_context *t)
{
    fqf_poly *terms = test_polys(t, 1);
    fqf_poly *common = test_polys(t, 1);
    fqf_poly *expected = test_polys(t, 1);
    for (slong round = test_scaled(10); round > 0; round--) {
        const slong degree = test_length(t, 8 + test_affordable(t, 300));
        const slong order = degree + (round % 2 ? 0 : test_length(t, 2 * degree));
        const fqf_poly *denominator = sampled_modulus(t, degree);
        test_sample_up_to(t, terms, degree);
        oracle_gcd(t, common, terms, denominator);
        oracle_divrem(t, expected, NULL, denominator, common);
        fqf_poly_shift(t->ring, terms, terms, 2 * order);
        oracle_divrem(t, terms, NULL, terms, denominator);
        const fqf_poly *a = terms;
        fqf_poly *r = result_for(t, &a);
        fqf_poly_recurrence(t->ring, r, a, order);
        test_check_equal(t, r, expected);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_ON_USUAL_FIELDS(gcds_match_flint), TEST_ON_USUAL_FIELDS(abnormal_remainder_sequences),
        TEST_ON_USUAL_FIELDS(binomials), TEST_ON_USUAL_FIELDS(recurrences_are_minimal)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
