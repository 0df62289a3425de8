/* GF(2) against FLINT, on every kernel set, on both sides of each change of method. */
#include "ring/binary/binary.h"
#include "support/oracle.h"
#include "support/samples.h"

static void on_gf2(void **state)
{
    const char *const two = "2";
    test_run_primes(&two, 1, *(test_body *)*state);
}

/* The Cantor basis: x^2 + x takes point 2i to point i. The twiddle of block i is point 2i. */
static void twiddles_form_a_tower(test_context *t)
{
    const fqf_binary_twiddles *twiddles = &fqf_binary_state_of(t->ring)->twiddles;
    fqf_poly *x = test_polys(t, 3);
    for (const slong *power = (const slong[]){64, 4, 3, 1, 0, -1}; *power >= 0; power++)
        test_add_term(t, x + 2, 1, *power);
    for (int bit = 0; bit < 32; bit++) {
        fqf_poly_resize(t->ring, x, 64);
        x->words[0] = fqf_binary_twiddle(twiddles, WORD(1) << bit);
        fqf_poly_normalise(t->ring, x);
        oracle_mod_mul(t, x + 1, x, x, x + 2);
        oracle_add(t, x, x, x + 1);
        test_check(t, x->length > 0);
        test_check(t,
                   x->words[0] == (bit ? fqf_binary_twiddle(twiddles, WORD(1) << (bit - 1)) : 1));
    }
}

static void check_convolution(test_context *t, slong a_length, slong b_length)
{
    fqf_poly *x = test_polys(t, 4);
    test_sample(t, x, a_length);
    test_sample(t, x + 1, b_length);
    oracle_mul(t, x + 2, x, x + 1);
    const slong length = x[2].length;
    const slong from = test_between(t, 0, 1) ? 0 : test_between(t, 0, length - 1);
    const slong count = from ? test_between(t, 1, length - from) : length;
    oracle_slice(t, x + 2, x + 2, from, count);
    fqf_poly_resize(t->ring, x + 3, count);
    fqf_bits_convolve(t->ring, x[3].words, x->words, a_length, x[1].words, b_length, from, count);
    fqf_poly_normalise(t->ring, x + 3);
    test_check_equal(t, x + 3, x + 2);
}

static void short_products_of_all_shapes(test_context *t)
{
    for (slong a = 1; a <= 19; a++)
        for (slong b = 1; b <= a; b++)
            check_convolution(t, 64 * a - test_between(t, 0, 1), 64 * b - test_between(t, 0, 63));
}

/* Balanced, on both sides of the split into blocks, and far from balanced. */
static void karatsuba_products(test_context *t)
{
    const slong least = t->ring->kernels->binary->karatsuba_words;
    for (slong b = least - 1; b <= least + 1; b++)
        for (slong a = 2 * b - 2; a <= 2 * b + 1; a++)
            check_convolution(t, 64 * a, 64 * b);
    for (slong round = test_scaled(15); round > 0; round--)
        check_convolution(t, test_between(t, 1, 40000), test_between(t, 1, 20000));
}

/* addend + two products that fill the shape, the first through `keep` alone. */
static void check_transform(test_context *t, slong length)
{
    fqf_ring *ring = t->ring;
    const fqf_shape shape = fqf_bits_shape(ring, (fqf_shape_request){.length = length});
    test_check(t, shape.size >= length);
    fqf_poly *x = test_polys(t, 6);
    fqf_spectrum spectra[5];
    for (int i = 0; i < 5; i++)
        spectra[i] = (fqf_spectrum){shape, test_bytes(t, shape.bytes)};
    for (int i = 0; i < 2; i++) {
        test_sample(t, x + i, i ? test_between(t, 1, 200) : test_between(t, 1, shape.size));
        test_patterned(t, x + 2 + i, shape.size + 1 - x[i].length, TEST_RANDOM);
        oracle_add_product(t, x + 4, x + i, x + 2 + i);
    }
    for (int i = 0; i < 4; i++)
        fqf_spectrum_set(ring, spectra + i, x + i);
    fqf_product_sum sum = {.left = spectra, .right = spectra + 2, .count = 1, .keep = spectra + 4};
    fqf_spectrum_sum(ring, NULL, &shape, &sum, 0, 0);
    sum = (fqf_product_sum){
        .left = spectra + 1, .right = spectra + 3, .count = 1, .addend = spectra + 4};
    fqf_spectrum_sum(ring, x + 5, &shape, &sum, 0, shape.size);
    test_check_equal(t, x + 5, x + 4);
    const slong from = test_between(t, 0, shape.size - 1);
    const slong count = test_between(t, 1, shape.size - from);
    fqf_spectrum_sum(ring, x + 5, &shape, &sum, from, count);
    oracle_slice(t, x + 4, x + 4, from, count);
    test_check_equal(t, x + 5, x + 4);
}

static void transforms_of_each_truncation(test_context *t)
{
    for (slong blocks = 1; blocks <= 18; blocks++)
        check_transform(t, blocks * 32 * FQF_BINARY_LEAF);
}

/* Long enough for threads. */
static void long_transforms(test_context *t)
{
    check_transform(t, test_between(t, 1 << 19, 5 << 17));
}

/* Blocks that exceed the cache. FLINT is slow here, so check modulo a random polynomial. */
static void products_of_millions_of_terms(test_context *t)
{
    fqf_poly *x = test_polys(t, 4);
    test_monic(t, x + 3, 64, TEST_RANDOM);
    for (int i = 0; i < 2; i++)
        test_patterned(t, x + i, test_between(t, 1 << 20, 5 << 18), TEST_RANDOM);
    fqf_poly_mul(t->ring, x + 2, x, x + 1);
    test_check(t, x[2].length == x[0].length + x[1].length - 1);
    for (int i = 0; i < 3; i++)
        fqf_poly_divrem(t->ring, NULL, x + i, x + i, x + 3);
    oracle_mod_mul(t, x, x, x + 1, x + 3);
    test_check_equal(t, x + 2, x);
}

static void short_divisions(test_context *t)
{
    static const slong lengths[] = {1, 2, 63, 64, 65, 66, 128, 129, 130, 700};
    fqf_poly *x = test_polys(t, 4);
    for (size_t i = 0; i < TEST_COUNT(lengths); i++) {
        for (size_t j = 0; j < TEST_COUNT(lengths); j++) {
            test_sample(t, x, lengths[i] + lengths[j] - 1);
            test_sample(t, x + 1, lengths[j]);
            t->ring->backend->divide_short(t->ring, x + 2, x, x + 1);
            oracle_divrem(t, x + 3, NULL, x, x + 1);
            test_check_equal(t, x + 2, x + 3);
        }
    }
}

/* A sequence built backwards from quotients of degrees around a word's 31, then stepped through. */
static void euclid_stops_at_the_right_pair(test_context *t)
{
    for (slong round = test_scaled(60); round > 0; round--) {
        fqf_poly *m = test_polys(t, 4);
        fqf_poly *pair = test_polys(t, 2);
        fqf_poly *x = test_polys(t, 3);
        const slong degree = test_between(t, 2, 600);
        test_sample(t, pair, test_between(t, 1, degree / 2));
        while (pair->length <= degree) {
            test_sample(t, x, 1 + (test_between(t, 0, 7) ? 1 : test_between(t, 1, 70)));
            oracle_add_product(t, pair + 1, x, pair);
            fqf_poly_swap(pair, pair + 1);
        }
        const slong drop = test_between(t, pair->length / 2, pair->length - 1);
        const slong goal = fqf_poly_degree(pair) - drop;
        fqf_bits_euclid(t->ring, m, pair, pair + 1, drop);
        for (int i = 0; i < 4; i++)
            oracle_add_product(t, x + 1 + i / 2, m + i, pair + i % 2);
        while (fqf_poly_degree(pair + 1) >= goal) {
            oracle_divrem(t, NULL, pair, pair, pair + 1);
            fqf_poly_swap(pair, pair + 1);
        }
        test_check_equal(t, x + 1, pair);
        test_check_equal(t, x + 2, pair + 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_BODY(twiddles_form_a_tower, on_gf2),
                                       TEST_BODY(short_products_of_all_shapes, on_gf2),
                                       TEST_BODY(karatsuba_products, on_gf2),
                                       TEST_BODY(transforms_of_each_truncation, on_gf2),
                                       TEST_BODY(long_transforms, on_gf2),
                                       TEST_BODY(products_of_millions_of_terms, on_gf2),
                                       TEST_BODY(short_divisions, on_gf2),
                                       TEST_BODY(euclid_stops_at_the_right_pair, on_gf2)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
