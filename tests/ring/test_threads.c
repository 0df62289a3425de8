/* Operands long enough for a ring to start its threads. One thread's results are the reference, and
 * the first of them is checked against FLINT. */
#include "ring/checks.h"
#include "ring/power.h"

enum { ROWS = 10, VECTORS = 8, RESULTS = VECTORS + 2 };

static void compute(test_context *t, fqf_poly *results, const fqf_poly *operands, const fqf_poly *f)
{
    fqf_ring *ring = t->ring;
    fqf_poly_mul(ring, results, operands, operands + 1);
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, ring, f);
    fqf_mod_pow_ui(&modulus, results + 1, operands, 3);
    fqf_modulus_clear(&modulus);
    fqf_poly *vectors = test_polys(t, VECTORS);
    for (slong i = 0; i < VECTORS; i++)
        fqf_poly_slice(ring, vectors + i, operands, i, ROWS);
    fqf_matrix matrix = matrix_of(t, operands, ROWS, f->length - 1);
    fqf_matrix_apply(ring, results + 2, &matrix, vectors, VECTORS);
}

static void threads_change_nothing(test_context *t)
{
    const slong words = fqf_max(9000, test_scaled(14000));
    const slong length = words / t->ring->element_words + test_between(t, 0, 100);
    fqf_poly *operands = test_polys(t, ROWS);
    fqf_poly *f = test_polys(t, 1);
    fqf_poly *expected = test_polys(t, RESULTS);
    fqf_poly *results = test_polys(t, RESULTS);
    for (slong i = 0; i < ROWS; i++)
        test_patterned(t, operands + i, length - i, TEST_RANDOM);
    test_monic(t, f, length, TEST_RANDOM);
    t->ring->threads = 1;
    compute(t, expected, operands, f);
    oracle_mul(t, results, operands, operands + 1);
    test_check_equal(t, expected, results);
    for (slong round = 0; round < test_scaled(2); round++) {
        t->ring->threads = 2 + (int)(round % 2);
        compute(t, results, operands, f);
        for (slong i = 0; i < RESULTS; i++)
            test_check_equal(t, results + i, expected + i);
    }
}

static void long_operands(void **state)
{
    (void)state;
    static const test_field fields[] = {{"65537", 1, TEST_SPARSE},
                                        {"2^60-93", 1, TEST_SPARSE},
                                        {"2^255-19", 1, TEST_SPARSE},
                                        {"2^127-1", 2, TEST_SPARSE},
                                        {"65537", 8, TEST_SPARSE}};
    test_run_fields(TEST_FIELDS(fields), threads_change_nothing);
}

/* Every kind of sum: with a kept half, with an addend, and one that is only kept. */
static void compute_sums(test_context *t, fqf_poly *results, const fqf_poly *operands, slong size)
{
    fqf_ring *ring = t->ring;
    const fqf_shape full = fqf_shape_for(ring, (fqf_shape_request){size, size, size / 2, 3, true});
    const fqf_shape half = fqf_shape_half(ring, &full);
    fqf_spectrum x[4];
    for (int i = 0; i < 4; i++)
        x[i] = fqf_spectrum_alloc(ring, i < 3 ? &full : &half);
    fqf_spectrum_set(ring, x, operands);
    fqf_spectrum_set(ring, x + 1, operands + 1);
    fqf_product_sum sum = {.left = x, .right = x + 1, .count = 1, .keep = x + 2};
    fqf_spectrum_sum(ring, NULL, &full, &sum, 0, 0);
    sum = (fqf_product_sum){.left = x, .right = x, .count = 1, .addend = x + 2, .keep = x + 3};
    fqf_spectrum_sum(ring, results, &full, &sum, 1, size);
    sum = (fqf_product_sum){.left = x, .right = x + 1, .count = 1, .addend = x + 3};
    sum.spent = x[3].data;
    fqf_spectrum_sum(ring, results + 1, &half, &sum, 0, size);
    for (int i = 0; i < 4; i++)
        fqf_spectrum_clear(ring, x + i);
}

static void check_shared_transforms(test_context *t)
{
    const slong sizes[] = {5 << 15, 3 << 16, 1 << 18};
    fqf_poly *operands = test_polys(t, 2);
    fqf_poly *expected = test_polys(t, 2);
    fqf_poly *results = test_polys(t, 2);
    for (size_t i = 0; i < TEST_COUNT(sizes); i++) {
        test_patterned(t, operands, sizes[i] / 2, TEST_RANDOM);
        test_patterned(t, operands + 1, sizes[i] / 2 - 1001, TEST_RANDOM);
        for (int threads = 1; threads <= 3; threads++) {
            t->ring->threads = threads;
            compute_sums(t, threads == 1 ? expected : results, operands, sizes[i]);
            for (int j = 0; j < 2 && threads > 1; j++)
                test_check_equal(t, results + j, expected + j);
        }
    }
}

/* From 3 * 2^15 points on, threads share the primes that are left over, of one, three or five here.
 */
static void shared_transforms(void **state)
{
    (void)state;
    test_run_once((test_field){"251", 1, TEST_SPARSE}, check_shared_transforms, NULL);
    test_run_once((test_field){"2^60-93", 1, TEST_SPARSE}, check_shared_transforms, NULL);
    test_run_once((test_field){"2^100-15", 1, TEST_SPARSE}, check_shared_transforms, NULL);
}

/* Long enough for the products at the top to be shared, and those below them not. */
static void check_shared_gcd(test_context *t)
{
    const slong length = 5000 / t->ring->limbs;
    fqf_poly *x = test_polys(t, 4);
    test_patterned(t, x, length + 1, TEST_RANDOM);
    test_patterned(t, x + 1, length, TEST_RANDOM);
    test_monic(t, x + 2, length / 7, TEST_RANDOM);
    fqf_poly_mul(t->ring, x, x, x + 2);
    fqf_poly_mul(t->ring, x + 1, x + 1, x + 2);
    oracle_gcd(t, x + 2, x, x + 1);
    for (int threads = 2; threads <= 7; threads += threads - 1) {
        t->ring->threads = threads;
        fqf_poly_gcd(t->ring, x + 3, x, x + 1);
        test_check_equal(t, x + 3, x + 2);
    }
}

static void shared_gcds(void **state)
{
    (void)state;
    static const test_field fields[] = {
        {"65537", 1, TEST_SPARSE}, {"2^60-93", 1, TEST_SPARSE}, {"2^255-19", 1, TEST_SPARSE}};
    test_run_fields(TEST_FIELDS(fields), check_shared_gcd);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(long_operands),
                                       cmocka_unit_test(shared_transforms),
                                       cmocka_unit_test(shared_gcds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
