/* Extension fields with each kind of modulus, and with degrees on both sides of each switch. */
#include "ring/checks.h"

static void check_field(test_context *t)
{
    const slong k = t->ring->field.k;
    fqf_poly *a = test_polys(t, 1);
    for (slong length = 1; length <= 3; length++)
        check_everything(t, length);
    check_everything(t, 1 + test_scaled(fqf_min(24, test_affordable(t, 400))));
    test_sample(t, a, 3);
    check_conjugate(t, a, 1);
    check_conjugate(t, a, fqf_min(k - 1, 3));
}

static void odd_fields(void **state)
{
    (void)state;
    static const test_field fields[] = {
        {"3", 2, TEST_SPARSE},       {"3", 3, TEST_DENSE},         {"11", 4, TEST_DENSE},
        {"13", 9, TEST_SPARSE},      {"251", 12, TEST_DENSE},      {"251", 13, TEST_DENSE},
        {"<2^32", 5, TEST_DENSE},    {">2^32", 6, TEST_DENSE},     {"2^60-93", 17, TEST_DENSE},
        {"<2^64", 2, TEST_SPARSE},   {">2^64", 4, TEST_DENSE},     {">2^64", 7, TEST_SPARSE},
        {"2^127-1", 13, TEST_DENSE}, {"2^255-19", 2, TEST_SPARSE}, {"2^1279-1", 2, TEST_DENSE},
        {"3", 40, TEST_DENSE},       {"3", 200, TEST_SPARSE},      {"3", 136, TEST_CYCLOTOMIC}};
    test_run_fields(TEST_FIELDS(fields), check_field);
}

static void binary_fields(void **state)
{
    (void)state;
    static const test_field fields[] = {{"2", 2, TEST_SPARSE},  {"2", 8, TEST_DENSE},
                                        {"2", 32, TEST_SPARSE}, {"2", 33, TEST_DENSE},
                                        {"2", 64, TEST_DENSE},  {"2", 65, TEST_SPARSE},
                                        {"2", 129, TEST_DENSE}, {"2", 210, TEST_CYCLOTOMIC}};
    test_run_fields(TEST_FIELDS(fields), check_field);
}

static void check_short_operands(test_context *t)
{
    fqf_poly *x = test_polys(t, 2);
    test_patterned(t, x, 3, TEST_RANDOM);
    test_patterned(t, x + 1, 2, TEST_RANDOM);
    check_product(t, x, x + 1);
    check_division(t, x, x + 1);
    check_matrix(t, 2, 2, 1);
    check_conjugate(t, x + 1, 1);
    check_conjugate(t, x + 1, 2);
}

/* Too large for the matrices of the reduction and of the Frobenius map. */
static void a_huge_degree(void **state)
{
    (void)state;
    test_run_once((test_field){"3", 1060, TEST_CYCLOTOMIC}, check_short_operands, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(odd_fields),
                                       cmocka_unit_test(binary_fields),
                                       cmocka_unit_test(a_huge_degree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
