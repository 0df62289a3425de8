/* Fields for tests, from short descriptions. */
#include "support/fields.h"

#include <stdlib.h>
#include <string.h>

#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

#include "base/random.h"
#include "support/cmocka.h"

test_fields test_usual_fields(void)
{
    static const test_field fields[] = {
        {"2", 1, TEST_SPARSE},        {"3", 1, TEST_SPARSE},     {"65537", 1, TEST_SPARSE},
        {"2^60-93", 1, TEST_SPARSE},  {"<2^64", 1, TEST_SPARSE}, {"2^127-1", 1, TEST_SPARSE},
        {"2^255-19", 1, TEST_SPARSE}, {"2", 3, TEST_SPARSE},     {"2", 60, TEST_DENSE},
        {"2", 128, TEST_SPARSE},      {"3", 5, TEST_SPARSE},     {"7", 2, TEST_DENSE},
        {"5", 21, TEST_DENSE},        {"65537", 8, TEST_SPARSE}, {"<2^64", 3, TEST_DENSE},
        {"2^127-1", 2, TEST_SPARSE}};
    return TEST_FIELDS(fields);
}

void test_step_to_prime(fmpz_t p, int direction)
{
    do
        fmpz_add_si(p, p, direction);
    while (!fmpz_is_probabprime(p));
}

void test_parse_prime(fmpz_t p, const char *text)
{
    int direction = (*text == '>') - (*text == '<');
    text += direction != 0;
    const char *power = strstr(text, "2^");
    if (power) {
        char *offset = NULL;
        fmpz_set_ui(p, power == text ? 1 : strtoul(text, NULL, 10));
        fmpz_mul_2exp(p, p, strtoul(power + 2, &offset, 10));
        fmpz_add_si(p, p, strtol(offset, NULL, 10));
    } else {
        assert_int_equal(fmpz_set_str(p, text, 10), 0);
    }
    if (direction)
        test_step_to_prime(p, direction);
}

static bool is_irreducible(const fmpz *modulus, slong k, const fmpz_t p)
{
    bool irreducible = false;
    if (fmpz_abs_fits_ui(p)) {
        nmod_poly_t m;
        nmod_poly_init(m, fmpz_get_ui(p));
        for (slong i = k; i >= 0; i--)
            nmod_poly_set_coeff_ui(m, i, fmpz_get_ui(modulus + i));
        irreducible = nmod_poly_is_irreducible(m);
        nmod_poly_clear(m);
    } else {
        fmpz_mod_ctx_t context;
        fmpz_mod_poly_t m;
        fmpz_mod_ctx_init(context, p);
        fmpz_mod_poly_init(m, context);
        for (slong i = k; i >= 0; i--)
            fmpz_mod_poly_set_coeff_fmpz(m, i, modulus + i, context);
        irreducible = fmpz_mod_poly_is_irreducible(m, context);
        fmpz_mod_poly_clear(m, context);
        fmpz_mod_ctx_clear(context);
    }
    return irreducible;
}

static void dense_candidate(fmpz *modulus, slong k, const fmpz_t p, fqf_random *random)
{
    for (slong i = 0; i < k; i++) {
        for (size_t limb = 0; limb <= (size_t)fmpz_size(p); limb++) {
            fmpz_mul_2exp(modulus + i, modulus + i, 64);
            fmpz_add_ui(modulus + i, modulus + i, fqf_random_word(random));
        }
    }
}

static void sparse_candidate(fmpz *modulus, slong k, slong attempt, fqf_random *random)
{
    const slong binomials = 12;
    const slong growing = (attempt % 2 ? 1 : -1) * (1 + attempt / 32);
    fmpz_set_si(modulus, attempt == 0 ? 1 : attempt < binomials ? -attempt : growing);
    for (slong term = 0; attempt >= binomials && term < 1 + attempt % 3; term++)
        fmpz_set_si(modulus + 1 + fqf_random_word(random) % (ulong)(k - 1),
                    (slong)(fqf_random_word(random) % 5) - 2);
}

static void find_modulus(fmpz *modulus, const fmpz_t p, slong k, test_modulus_kind kind)
{
    fqf_random random = fqf_random_seeded((uint64_t)k);
    fmpz_one(modulus + k);
    for (slong attempt = 0; attempt == 0 || !is_irreducible(modulus, k, p); attempt++) {
        _fmpz_vec_zero(modulus, k);
        if (kind == TEST_DENSE)
            dense_candidate(modulus, k, p, &random);
        else
            sparse_candidate(modulus, k, attempt, &random);
        _fmpz_vec_scalar_mod_fmpz(modulus, modulus, k, p);
    }
}

/* It is irreducible exactly when p has order k modulo k + 1. */
static void cyclotomic_modulus(fmpz *modulus, const fmpz_t p, slong k)
{
    const ulong base = fmpz_fdiv_ui(p, (ulong)k + 1);
    ulong power = 1;
    for (slong i = 1; i <= k; i++) {
        power = power * base % ((ulong)k + 1);
        assert_int_equal(power == 1, i == k);
    }
    for (slong i = 0; i <= k; i++)
        fmpz_one(modulus + i);
}

void test_field_init(fqf_field *field, test_field description)
{
    const slong k = description.k;
    fmpz *modulus = _fmpz_vec_init(k + 1);
    fmpz_t p;
    fmpz_init(p);
    test_parse_prime(p, description.p);
    if (k > 1 && description.modulus == TEST_CYCLOTOMIC)
        cyclotomic_modulus(modulus, p, k);
    else if (k > 1)
        find_modulus(modulus, p, k, description.modulus);
    fqf_field_init(field, p, k, modulus);
    fmpz_clear(p);
    _fmpz_vec_clear(modulus, k + 1);
}
