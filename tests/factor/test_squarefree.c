/* Square-free decomposition, of the whole and within a divisor. */
#include "factor/squarefree.h"
#include "support/factoring.h"
#include "support/once.h"

/* Each part must be the product of the factors that have its multiplicity, and none be missing. */
static void check_parts(test_context *t, fqf_factor_list *parts, const fqf_factor_list *factors)
{
    slong used = 0;
    for (slong i = 0; i < parts->count; i++) {
        fqf_poly *product = test_polys(t, 1);
        fqf_poly_set_monomial(t->ring, product, 0);
        for (slong j = 0; j < factors->count; j++) {
            if (factors->entries[j].multiplicity == parts->entries[i].multiplicity) {
                oracle_mul(t, product, product, &factors->entries[j].poly);
                used++;
            }
        }
        test_check(t, product->length > 1);
        test_check_equal(t, &parts->entries[i].poly, product);
    }
    test_check(t, used == factors->count);
    fqf_factors_clear(t->ring, parts);
}

static void check_factors(test_context *t, const fqf_factor_list *factors)
{
    fqf_poly *f = test_polys(t, 3);
    fqf_poly *divisor = f + 1;
    fqf_poly *radical = f + 2;
    fqf_factor_list parts = {0};
    fqf_factors_expand(t->ring, f, factors);
    fqf_squarefree(t->ring, &parts, f);
    check_parts(t, &parts, factors);
    fqf_poly_set_monomial(t->ring, divisor, 0);
    for (fqf_factor_list some = {factors->entries, 0}; some.count < factors->count;) {
        oracle_mul(t, divisor, divisor, &factors->entries[some.count++].poly);
        fqf_squarefree_within(t->ring, &parts, f, divisor);
        check_parts(t, &parts, &some);
    }
    fqf_radical(t->ring, radical, f);
    test_check_equal(t, radical, divisor);
}

/* Where the field is small, irreducibles that repeat add their multiplicities. */
static void check_multiplicities(test_context *t, const slong *multiplicities, slong count)
{
    fqf_factor_list factors = {test_bytes(t, (size_t)count * sizeof *factors.entries), 0};
    for (slong i = 0; i < count; i++) {
        fqf_poly *g = test_polys(t, 1);
        test_irreducible(t, g, test_between(t, 1, 4));
        oracle_add_factor(t, &factors, g, multiplicities[i]);
    }
    check_factors(t, &factors);
}

static void low_multiplicities(test_context *t)
{
    check_multiplicities(t, (const slong[]){1, 1, 1}, 3);
    check_multiplicities(t, (const slong[]){6, 6}, 2);
    check_multiplicities(t, (const slong[]){1, 2, 3, 4, 5, 2}, 6);
    check_multiplicities(t, (const slong[]){2, 17}, 2);
}

static void multiplicities_around_powers_of_p(test_context *t)
{
    if (fmpz_cmp_ui(t->ring->field.p, 7) > 0)
        return;
    const slong p = fmpz_get_si(t->ring->field.p);
    const slong choices[] = {1,         p - 1, p,         p + 1,     2 * p,
                             p * p - 1, p * p, p * p + 1, p * p + p, p * p + p + 1};
    for (slong round = test_scaled(10); round > 0; round--) {
        slong multiplicities[4];
        for (int i = 0; i < 4; i++)
            multiplicities[i] = choices[test_between(t, 0, TEST_COUNT(choices) - 1)];
        check_multiplicities(t, multiplicities, 1 + round % 4);
    }
}

/* (x + 1)^100000 (x^3 + x + 1), whose factors are coprime in every field. */
static void check_high_power(test_context *t)
{
    fqf_poly *g = test_polys(t, 2);
    test_add_term(t, g, 1, 1);
    test_add_term(t, g, 1, 0);
    fqf_poly_set(t->ring, g + 1, g);
    test_add_term(t, g + 1, 1, 3);
    fqf_factor_list factors = {(fqf_factor_entry[]){{g[0], 1, 100000}, {g[1], 3, 1}}, 2};
    check_factors(t, &factors);
}

static void a_very_high_multiplicity(void **state)
{
    (void)state;
    static const char *const primes[] = {"2", "5", "65537", "2^60-93"};
    for (size_t i = 0; i < TEST_COUNT(primes); i++)
        test_run_once((test_field){primes[i], 1, TEST_SPARSE}, check_high_power, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ONCE_A_FIELD(low_multiplicities),
                                       TEST_ONCE_A_FIELD(multiplicities_around_powers_of_p),
                                       cmocka_unit_test(a_very_high_multiplicity)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
