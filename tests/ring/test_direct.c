/* Direct transforms and their vectors, against FLINT's values of polynomials. */
#include "ring/direct_poly.h"
#include "support/samples.h"

#include <flint/nmod_poly.h>

/* The least with transforms, and those beside 2^31, 2^32, 2^63 and 2^64. */
static const char *const primes[] = {"12289",     "127*2^24+1",        "2^31+81921", "4095*2^20+1",
                                     "27*2^56+1", "4294967295*2^32+1", "2^64-1023"};

static fqf_word value_at(const fqf_direct *direct, const fqf_poly *a, fqf_word point)
{
    return _nmod_poly_evaluate_nmod(a->words, a->length, point, direct->mod);
}

static void check_transform(test_context *t, const fqf_direct *direct, slong size, bool negacyclic)
{
    fqf_poly *a = test_polys(t, 2), *numbers = a + 1;
    void *vector = fqf_direct_alloc(direct, size);
    const ulong order = (ulong)size << negacyclic;
    const fqf_word root = fqf_direct_root_of_unity(direct, order);
    test_check(t, fqf_direct_pow(direct, root, order / 2) == direct->prime.p - 1);
    test_sample(t, a, size);
    fqf_poly_resize(t->ring, numbers, size);
    fqf_direct_load(direct, vector, size, (fqf_derived){.poly = a}, fqf_powers_of(1));
    fqf_direct_forward(direct, vector, size, negacyclic);
    fqf_direct_store(direct, numbers->words, size, vector, size, 1, 1);
    for (slong i = 0; i < 12; i++) {
        const slong place = i < 2 ? i * (size - 1) : test_between(t, 0, size - 1);
        const ulong exponent = n_revbin((ulong)(place + negacyclic * size), FLINT_FLOG2(order));
        test_check(t, numbers->words[place] ==
                          value_at(direct, a, fqf_direct_pow(direct, root, exponent)));
    }
    if (!negacyclic) {
        fqf_direct_back(direct, vector, size);
        fqf_direct_store(direct, numbers->words, size, vector, size, 1,
                         fqf_direct_invert(direct, (fqf_word)size));
        test_check_equal(t, numbers, a);
    }
    fqf_free(t->ring->heap, vector);
}

static void transforms_give_the_values(test_context *t)
{
    fqf_direct *direct = fqf_direct_create(t->ring);
    const slong largest = fqf_direct_largest_size(t->ring);
    test_check(t, largest >= FQF_TILE);
    for (slong size = FQF_TILE; size <= fqf_min(largest, 32 * FQF_TILE); size *= 2)
        for (int negacyclic = 0; negacyclic <= (size < largest); negacyclic++)
            check_transform(t, direct, size, negacyclic);
    fqf_free(t->ring->heap, direct);
}

/* It reads all three tables of roots, and polls between its parts. */
static void check_long_transform(test_context *t)
{
    fqf_direct *direct = fqf_direct_create(t->ring);
    check_transform(t, direct, 1 << 21, true);
    check_transform(t, direct, 1 << 20, false);
    fqf_free(t->ring->heap, direct);
}

static void long_transforms_give_the_values(void **state)
{
    (void)state;
    test_run_once((test_field){"15*2^27+1", 1, TEST_SPARSE}, check_long_transform, NULL);
}

static void folds_and_derivatives_match_flint(test_context *t)
{
    static const slong periods[] = {1, 2, 3, 17, 256, 1021, FQF_TILE};
    fqf_direct *direct = fqf_direct_create(t->ring);
    fqf_poly *a = test_polys(t, 3), *scaled = a + 1, *folded = a + 2;
    for (size_t i = 0; i < TEST_COUNT(periods); i++) {
        const slong derivatives = test_between(t, 0, 5);
        fqf_word point = 0, power = 1;
        fqf_element_random(t->ring, &point, &t->random);
        test_sample(t, a, FQF_TILE * test_between(t, 1, 20) + test_between(t, -1, 1));
        fqf_poly_set(t->ring, scaled, a);
        for (slong k = 0; k < a->length; k++, power = fqf_direct_mul(direct, power, point))
            scaled->words[k] =
                fqf_direct_mul(direct, fqf_direct_mul(direct, a->words[k], power),
                               n_powmod2((ulong)k % direct->prime.p, derivatives, direct->prime.p));
        fqf_poly_normalise(t->ring, scaled);
        fqf_poly_fold(t->ring, scaled, scaled, periods[i]);
        fqf_poly_resize(t->ring, folded, periods[i]);
        fqf_direct_fold(direct, folded->words, periods[i], (fqf_derived){a, derivatives}, point);
        fqf_poly_normalise(t->ring, folded);
        test_check_equal(t, folded, scaled);
    }
    fqf_free(t->ring->heap, direct);
}

static void on_every_prime(void **state)
{
    test_run_primes(primes, TEST_COUNT(primes), *(test_body *)*state);
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_BODY(transforms_give_the_values, on_every_prime),
                                       TEST_BODY(folds_and_derivatives_match_flint, on_every_prime),
                                       cmocka_unit_test(long_transforms_give_the_values)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
