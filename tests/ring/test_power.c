/* Powers modulo a prepared polynomial. */
#include "ring/checks.h"
#include "ring/power.h"

/* x, another linear base, or anything. */
static const fqf_poly *sampled_base(test_context *t, slong degree)
{
    fqf_poly *a = test_polys(t, 1);
    slong kind = degree > 1 ? test_between(t, 0, 3) : 3;
    if (kind == 0)
        fqf_poly_set_monomial(t->ring, a, 1);
    else if (kind == 1)
        test_sample(t, a, 2);
    else
        test_sample_up_to(t, a, degree);
    return a;
}

/* Exactly that many bits: random, all set, or mostly clear. */
static void sampled_exponent(test_context *t, fmpz_t exponent, slong bits)
{
    const slong odds[] = {2, 2, 1, 12};
    const slong one_in = odds[test_between(t, 0, 3)];
    fmpz_zero(exponent);
    for (slong i = 0; i < bits; i++)
        if (i == bits - 1 || test_between(t, 1, one_in) == 1)
            fmpz_setbit(exponent, (ulong)i);
}

static void check_power(test_context *t, slong degree, slong bits)
{
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, sampled_modulus(t, degree));
    fmpz_t exponent;
    fmpz_init(exponent);
    sampled_exponent(t, exponent, bits);
    const fqf_poly *base = sampled_base(t, degree);
    fqf_poly *expected = test_polys(t, 1);
    oracle_mod_pow(t, expected, base, exponent, &modulus.f);

    const fqf_poly *a = base;
    fqf_poly *r = result_for(t, &a);
    if (bits <= 64 && bits % 2 == 0)
        fqf_mod_pow_ui(&modulus, r, a, fmpz_get_ui(exponent));
    else
        fqf_mod_pow(&modulus, r, a, exponent);
    test_check_equal(t, r, expected);

    slong middle = test_between(t, 0, bits);
    fqf_poly_set_monomial(t->ring, r, 0);
    fqf_mod_pow_bits(&modulus, r, base, exponent, bits, middle);
    fqf_mod_pow_bits(&modulus, r, base, exponent, middle, 0);
    test_check_equal(t, r, expected);
    fmpz_clear(exponent);
    fqf_modulus_clear(&modulus);
}

static void powers_match_flint(test_context *t)
{
    for (slong round = 0; round < test_scaled(12); round++)
        check_power(t, test_length(t, 8 + test_affordable(t, 200)), round < 3 ? round : round + 6);
}

/* From 24 on, leading ones are made by doubling. */
static void leading_ones(test_context *t)
{
    static const slong runs[] = {23, 24, 25, 31, 32, 53};
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, sampled_modulus(t, 4));
    fqf_poly *polys = test_polys(t, 2);
    fmpz_t exponent;
    fmpz_init(exponent);
    for (size_t i = 0; i < TEST_COUNT(runs); i++) {
        slong rest = test_between(t, 0, 3) * 4;
        sampled_exponent(t, exponent, fqf_max(0, rest - 1));
        for (slong bit = rest; bit < rest + runs[i]; bit++)
            fmpz_setbit(exponent, (ulong)bit);
        test_patterned(t, polys, 4, TEST_RANDOM);
        oracle_mod_pow(t, polys + 1, polys, exponent, &modulus.f);
        fqf_mod_pow(&modulus, polys, polys, exponent);
        test_check_equal(t, polys, polys + 1);
    }
    fmpz_clear(exponent);
    fqf_modulus_clear(&modulus);
}

/* The window widens with the exponent. */
static void long_exponents(test_context *t)
{
    const slong bits[] = {64, 65, 80, 250, 730};
    for (size_t i = 0; i < TEST_COUNT(bits); i++)
        if (bits[i] <= test_scaled(test_affordable(t, 8000)))
            check_power(t, test_between(t, 1, 6), bits[i]);
}

static void powers_of_the_characteristic(test_context *t)
{
    const slong limit = test_affordable(t, 1500 / (slong)fmpz_bits(t->ring->field.p));
    fqf_poly *expected = test_polys(t, 1);
    fmpz_t exponent;
    fmpz_init(exponent);
    for (slong round = 0; round < test_scaled(6); round++) {
        fqf_modulus modulus;
        fqf_modulus_init(&modulus, t->ring, sampled_modulus(t, test_length(t, limit)));
        const fqf_poly *a = sampled_base(t, modulus.degree);
        const slong times = (round + 1) % 4;
        fmpz_pow_ui(exponent, t->ring->field.p, (ulong)times);
        oracle_mod_pow(t, expected, a, exponent, &modulus.f);
        fqf_poly *r = result_for(t, &a);
        fqf_mod_pow_characteristic(&modulus, r, a, times);
        test_check_equal(t, r, expected);
        fqf_modulus_clear(&modulus);
    }
    fmpz_clear(exponent);
}

static bool stop_at_tenth_call(void *calls)
{
    return ++*(slong *)calls == 10;
}

static void polling_ends_a_long_power(test_context *t)
{
    const slong bits = 100000;
    fqf_poly *x = test_polys(t, 3);
    test_monic(t, x, 40, TEST_RANDOM);
    test_patterned(t, x + 1, 40, TEST_RANDOM);
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, x);
    fmpz_t exponent;
    fmpz_init(exponent);
    sampled_exponent(t, exponent, bits);
    slong calls = 0;
    t->ring->poll = stop_at_tenth_call;
    t->ring->poll_context = &calls;
    fqf_mod_pow(&modulus, x + 2, x + 1, exponent);
    test_check(t, t->ring->interrupted && calls < bits / 10);
    t->ring->poll = NULL;
    t->ring->interrupted = false;
    /* Nothing that the ring or the modulus keeps was left half made. */
    fqf_mod_pow_characteristic(&modulus, x + 2, x + 1, 1);
    fqf_mod_pow(&modulus, x + 1, x + 1, t->ring->field.p);
    test_check_equal(t, x + 2, x + 1);
    fmpz_clear(exponent);
    fqf_modulus_clear(&modulus);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_ON_USUAL_FIELDS(powers_match_flint), TEST_ON_USUAL_FIELDS(long_exponents),
        TEST_ON_USUAL_FIELDS(leading_ones), TEST_ON_USUAL_FIELDS(powers_of_the_characteristic),
        TEST_ON_USUAL_FIELDS(polling_ends_a_long_power)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
