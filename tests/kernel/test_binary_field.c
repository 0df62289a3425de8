/* GF(2^k) against FLINT, on every kernel set, for each k at which the layout of words changes. */
#include "ring/backend.h"
#include "support/oracle.h"
#include "support/samples.h"

static void on_edge_fields(void **state)
{
    static const test_field fields[] = {
        {"2", 2, TEST_SPARSE},   {"2", 3, TEST_SPARSE},      {"2", 16, TEST_DENSE},
        {"2", 17, TEST_SPARSE},  {"2", 32, TEST_DENSE},      {"2", 33, TEST_DENSE},
        {"2", 64, TEST_DENSE},   {"2", 65, TEST_DENSE},      {"2", 96, TEST_SPARSE},
        {"2", 128, TEST_SPARSE}, {"2", 128, TEST_DENSE},     {"2", 129, TEST_SPARSE},
        {"2", 192, TEST_DENSE},  {"2", 268, TEST_CYCLOTOMIC}};
    test_run_fields(TEST_FIELDS(fields), *(test_body *)*state);
}

static void products_around_the_thresholds(test_context *t)
{
    const fqf_thresholds limits = t->ring->backend->thresholds(t->ring);
    const slong lengths[] = {1, 7, 8, 31, 32, limits.transform - 1, limits.transform};
    fqf_poly *x = test_polys(t, 4);
    for (size_t i = 0; i < TEST_COUNT(lengths); i++) {
        test_sample(t, x, lengths[i]);
        test_sample(t, x + 1, lengths[i] + test_between(t, 0, 9));
        fqf_poly_mul(t->ring, x + 2, x, x + 1);
        oracle_mul(t, x + 3, x, x + 1);
        test_check_equal(t, x + 2, x + 3);
        const slong from = test_between(t, 0, x[3].length - 1);
        const slong count = test_between(t, 1, x[3].length);
        fqf_poly_mul_slice(t->ring, x + 2, x, x + 1, from, count);
        oracle_slice(t, x + 3, x + 3, from, count);
        test_check_equal(t, x + 2, x + 3);
    }
}

static void inverses(test_context *t)
{
    fqf_poly *x = test_polys(t, 4);
    fqf_poly_set_monomial(t->ring, x + 3, 0);
    for (slong round = test_scaled(10); round > 0; round--) {
        test_sample(t, x, 1);
        fqf_poly_set(t->ring, x + 1, x);
        fqf_element_invert(t->ring, x[1].words, x[1].words);
        oracle_divrem(t, x + 2, NULL, x + 3, x);
        test_check_equal(t, x + 1, x + 2);
    }
}

static void conjugates(test_context *t)
{
    const slong k = t->ring->field.k;
    const slong powers[] = {1, k - 1, test_between(t, 1, k - 1)};
    fqf_poly *x = test_polys(t, 2);
    fmpz_t exponent;
    fmpz_init(exponent);
    for (size_t i = 0; i < TEST_COUNT(powers); i++) {
        test_sample(t, x, test_between(t, 1, 11));
        fmpz_one(exponent);
        fmpz_mul_2exp(exponent, exponent, (ulong)powers[i]);
        oracle_pow_coefficients(t, x + 1, x, exponent);
        fqf_poly_conjugate(t->ring, x, x, powers[i]);
        test_check_equal(t, x, x + 1);
    }
    fmpz_clear(exponent);
}

/* Two whole panels and a part, however many columns share a word. */
static void matrix_products(test_context *t)
{
    enum { ROWS = 3 };
    const slong columns = 16 * fqf_max(1, 64 / (2 * t->ring->field.k - 1)) + test_between(t, 1, 7);
    const fqf_matrix matrix = {ROWS, columns,
                               test_bytes(t, fqf_matrix_bytes(t->ring, ROWS, columns))};
    fqf_poly *rows = test_polys(t, ROWS);
    fqf_poly *x = test_polys(t, 4);
    test_sample(t, x, ROWS);
    for (slong i = 0; i < ROWS; i++) {
        test_sample(t, rows + i, i ? test_between(t, 0, columns) : columns);
        oracle_slice(t, x + 1, x, i, 1);
        oracle_add_product(t, x + 2, x + 1, rows + i);
    }
    fqf_matrix_set_rows(t->ring, &matrix, 0, rows, ROWS);
    fqf_matrix_apply(t->ring, x + 3, &matrix, x, 1);
    test_check_equal(t, x + 3, x + 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_BODY(products_around_the_thresholds, on_edge_fields),
                                       TEST_BODY(inverses, on_edge_fields),
                                       TEST_BODY(conjugates, on_edge_fields),
                                       TEST_BODY(matrix_products, on_edge_fields)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
