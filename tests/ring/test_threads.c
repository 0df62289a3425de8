/* Operands long enough for a ring to start its threads. One thread's results are the reference, and
 * the first of them is checked against FLINT. */
#include "ring/checks.h"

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

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(long_operands)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
