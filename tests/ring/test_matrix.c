/* Products of vectors with a packed matrix. */
#include "ring/checks.h"

static void products_match_flint(test_context *t)
{
    const slong limit = fqf_min(200, 12 + test_affordable(t, 200));
    for (slong round = test_scaled(6); round > 0; round--)
        check_matrix(t, test_length(t, limit / 2), test_length(t, limit), test_between(t, 0, 5));
}

/* Kernels take several vectors at once, and have other code for those left over. */
static void any_number_of_vectors(test_context *t)
{
    for (slong count = 1; count <= test_scaled(14); count++)
        check_matrix(t, test_between(t, 1, 5), test_between(t, 1, 5), count);
    check_matrix(t, 3, 2, 101);
}

static void sizes_beside_a_panel(test_context *t)
{
    for (slong size = 63; size <= 65; size++) {
        check_matrix(t, 3, size, 2);
        check_matrix(t, size, 2, 2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ON_USUAL_FIELDS(products_match_flint),
                                       TEST_ON_USUAL_FIELDS(any_number_of_vectors),
                                       TEST_ON_USUAL_FIELDS(sizes_beside_a_panel)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
