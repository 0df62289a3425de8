/* Linear combinations by Montgomery's method, beside each size of p that adds a digit or a limb. */
#include "kernel/residues.h"
#include "ring/prime/prime.h"
#include "support/samples.h"

/* The sum must be the result times R. */
static void check_results(test_context *t, const fqf_word *results, const fqf_poly *vectors,
                          const fqf_poly *scalars, slong digits)
{
    const fqf_ring *ring = t->ring;
    fmpz *sum = _fmpz_vec_init(3);
    for (slong i = 0; i < vectors->length; i++) {
        fqf_element_get_component(ring, sum, results + i * ring->limbs, 0);
        test_check(t, fmpz_cmp(sum, ring->field.p) < 0);
        fmpz_mul_2exp(sum, sum, (ulong)(FQF_DIGIT_BITS * digits));
        for (slong term = 0; term < scalars->length; term++) {
            fqf_element_get_component(ring, sum + 1, scalars->words + term * ring->limbs, 0);
            fqf_element_get_component(ring, sum + 2, vectors[term].words + i * ring->limbs, 0);
            fmpz_submul(sum, sum + 1, sum + 2);
        }
        test_check(t, fmpz_divisible(sum, ring->field.p));
    }
    _fmpz_vec_clear(sum, 3);
}

static void check_combination(test_context *t, int terms, slong count, test_pattern pattern)
{
    const fqf_ring *ring = t->ring;
    const fqf_montgomery_form *form = &fqf_prime_of(ring)->montgomery;
    fqf_poly *scalars = test_polys(t, 1);
    fqf_poly *vectors = test_polys(t, terms);
    const fqf_word *words[FQF_MONTGOMERY_TERMS];
    test_patterned(t, scalars, terms, pattern);
    for (int term = 0; term < terms; term++) {
        test_patterned(t, vectors + term, count, pattern);
        words[term] = vectors[term].words;
    }
    /* One more number, which must stay zero. */
    fqf_word *results = test_elements(t, count + 1);
    const slong aliased = test_between(t, 0, terms);
    if (aliased < terms)
        words[aliased] =
            memcpy(results, words[aliased], sizeof(fqf_word) * fqf_ring_words(ring, count));
    ring->kernels->montgomery->combine(form, results, words, scalars->words, terms, count,
                                       test_bytes(t, fqf_montgomery_scratch_bytes(form)));
    test_check(t, fqf_element_is_zero(ring, results + count * ring->limbs));
    check_results(t, results, vectors, scalars, form->digits);
}

static void check_combinations(test_context *t)
{
    const test_pattern patterns[] = {TEST_LARGEST, TEST_EDGES, TEST_RANDOM};
    const slong lanes = t->ring->kernels->lanes;
    for (int terms = 1; terms <= FQF_MONTGOMERY_TERMS; terms++)
        for (size_t i = 0; i < TEST_COUNT(patterns); i++)
            for (slong round = test_scaled(t->ring->limbs > 100 ? 1 : 4); round > 0; round--)
                check_combination(t, terms, test_between(t, 1, 4 * lanes + 1), patterns[i]);
}

static void beside_each_size_of_p(void **state)
{
    (void)state;
    const char *primes[] = {"3",      "<2^32",  "<2^50",  ">2^50",     "<2^51",     "<2^52",
                            ">2^52",  "<2^64",  ">2^64",  "<2^102",    ">2^102",    "<2^104",
                            ">2^104", "<2^128", ">2^128", "<2^154",    "<2^206",    "<2^256",
                            "<2^258", "<2^830", "<2^832", "2^11213-1", "2^19937-1", "2^44497-1"};
    test_run_primes(primes, TEST_COUNT(primes), check_combinations);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(beside_each_size_of_p)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
