/* Running whole jobs in one process, and comparing their results. */
#include "support/factoring.h"

fqf_job_result test_job(test_context *t, const fqf_poly *f, fqf_job_options options)
{
    fqf_job_result result = {0};
    fqf_error error;
    options.threads = t->ring->threads;
    if (fqf_job_run(t->ring, f, &options, NULL, &result, &error) != FQF_OK)
        fail_msg("%s, degree %ld: %s", t->label, fqf_poly_degree(f), error.message);
    return result;
}

void test_check_job(test_context *t, const fqf_poly *f, fqf_job_options options,
                    const fqf_factor_list *expected, slong cofactor_degree)
{
    fqf_job_result result = test_job(t, f, options);
    test_check(t, result.factors.count == expected->count);
    for (slong i = 0; i < expected->count; i++) {
        const fqf_factor_entry *entry = result.factors.entries + i;
        test_check_equal(t, &entry->poly, &expected->entries[i].poly);
        test_check(t, entry->degree == expected->entries[i].degree);
        test_check(t, entry->multiplicity == expected->entries[i].multiplicity);
    }
    test_check(t, cofactor_degree < 0 || result.cofactor_degree == cofactor_degree);
    fqf_poly *unit = test_polys(t, 1);
    fqf_poly_slice(t->ring, unit, f, fqf_poly_degree(f), 1);
    test_check_equal(t, &result.unit, unit);
    fqf_job_result_clear(t->ring, &result);
}

bool test_job_says_irreducible(test_context *t, const fqf_poly *f)
{
    fqf_job_result result = test_job(t, f, (fqf_job_options){.command = FQF_COMMAND_IRREDUCIBLE});
    bool irreducible = result.irreducible;
    fqf_job_result_clear(t->ring, &result);
    return irreducible;
}

fqf_factor_list test_equal_degrees(test_context *t, fqf_poly *f, slong degree, slong count)
{
    fqf_factor_list list = {test_bytes(t, sizeof *list.entries * (size_t)count), 0};
    fqf_poly *factors = test_polys(t, count);
    for (slong i = 0; i < count; i++) {
        test_irreducible(t, factors + i, degree);
        oracle_add_factor(t, &list, factors + i, 1);
    }
    fqf_poly_product(t->ring, f, factors, count);
    return list;
}

void test_check_equal_degrees(test_context *t, slong degree, slong count)
{
    fqf_poly *f = test_polys(t, 1);
    fqf_factor_list expected = test_equal_degrees(t, f, degree, count);
    test_check_job(t, f, (fqf_job_options){.seed = fqf_random_word(&t->random)}, &expected, 0);
}
