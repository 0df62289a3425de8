/* One case of each heavy operation against FLINT, for the tests that choose the cases. */
#include "ring/checks.h"

#include <string.h>

void check_binary(test_context *t, binary_operation operation, const fqf_poly *a, const fqf_poly *b,
                  const fqf_poly *expected)
{
    fqf_poly *r = test_polys(t, 1);
    operation(t->ring, r, a, b);
    test_check_equal(t, r, expected);
    fqf_poly_set(t->ring, r, a);
    operation(t->ring, r, r, a == b ? r : b);
    test_check_equal(t, r, expected);
    fqf_poly_set(t->ring, r, b);
    operation(t->ring, r, a, r);
    test_check_equal(t, r, expected);
}

fqf_poly *result_for(test_context *t, const fqf_poly **a)
{
    fqf_poly *r = test_polys(t, 1);
    slong kind = test_between(t, 0, 2);
    if (kind == 0) {
        fqf_poly_set(t->ring, r, *a);
        *a = r;
    } else if (kind == 1) {
        test_patterned(t, r, test_between(t, 0, 2 * (*a)->length + 2), TEST_LARGEST);
    }
    return r;
}

void *unset_bytes(test_context *t, size_t bytes)
{
    return memset(test_bytes(t, bytes), 0xff, bytes);
}

fqf_spectrum spectrum_of(test_context *t, const fqf_shape *shape, const fqf_poly *a)
{
    fqf_spectrum spectrum = {*shape, unset_bytes(t, shape->bytes)};
    if (a)
        fqf_spectrum_set(t->ring, &spectrum, a);
    return spectrum;
}

const fqf_poly *sampled_modulus(test_context *t, slong degree)
{
    fqf_poly *f = test_polys(t, 1);
    slong kind = test_between(t, 0, 5);
    if (kind == 0) {
        for (slong terms = test_between(t, 0, 4); terms > 0; terms--)
            test_add_term(t, f, terms % 2 ? 1 : -1, test_between(t, 0, degree - 1));
    } else if (kind == 1) {
        test_patterned(t, f, test_length(t, degree), TEST_FEW_TERMS);
    } else {
        test_sample(t, f, degree);
    }
    test_add_term(t, f, 1, degree);
    return f;
}

void check_product(test_context *t, const fqf_poly *a, const fqf_poly *b)
{
    fqf_poly *expected = test_polys(t, 1);
    oracle_mul(t, expected, a, b);
    check_binary(t, fqf_poly_mul, a, b, expected);
    slong from = test_between(t, 0, expected->length + 1);
    slong count = test_between(t, 0, expected->length + 1);
    fqf_poly *r = result_for(t, &a);
    fqf_poly_mul_slice(t->ring, r, a, b, from, count);
    oracle_slice(t, expected, expected, from, count);
    test_check_equal(t, r, expected);
}

static void quotient_only(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    fqf_poly_divrem(ring, r, NULL, a, b);
}

static void remainder_only(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    fqf_poly_divrem(ring, NULL, r, a, b);
}

void check_division(test_context *t, const fqf_poly *a, const fqf_poly *b)
{
    fqf_poly *expected = test_polys(t, 2);
    fqf_poly *both = test_polys(t, 2);
    oracle_divrem(t, expected, expected + 1, a, b);
    slong way = test_between(t, 0, 1);
    check_binary(t, way ? remainder_only : quotient_only, a, b, expected + way);
    fqf_poly_set(t->ring, both, a);
    fqf_poly_set(t->ring, both + 1, b);
    fqf_poly_divrem(t->ring, both + way, both + 1 - way, both, both + 1);
    test_check_equal(t, both + way, expected);
    test_check_equal(t, both + 1 - way, expected + 1);
}

void check_gcd(test_context *t, const fqf_poly *a, const fqf_poly *b)
{
    fqf_poly *expected = test_polys(t, 1);
    oracle_gcd(t, expected, a, b);
    fqf_poly *r = result_for(t, test_between(t, 0, 1) ? &a : &b);
    fqf_poly_gcd(t->ring, r, a, b);
    test_check_equal(t, r, expected);
}

void check_modular_product(test_context *t, const fqf_poly *a, const fqf_poly *b, const fqf_poly *f)
{
    fqf_poly *expected = test_polys(t, 1);
    oracle_mod_mul(t, expected, a, b, f);
    fqf_modulus modulus;
    fqf_multiplier multiplier;
    fqf_modulus_init(&modulus, t->ring, f);
    fqf_multiplier_init(&multiplier, &modulus, b);
    fqf_spectrum spectrum = spectrum_of(t, &modulus.full, a);
    for (int way = 0; way < 5; way++) {
        const fqf_poly *operand = a;
        fqf_poly *r = result_for(t, &operand);
        if (way == 0) {
            fqf_mod_mul(&modulus, r, operand, a == b ? operand : b);
        } else if (way == 1) {
            fqf_mod_mul_prepared(&modulus, r, operand, &multiplier);
        } else if (way == 2) {
            fqf_mod_mul_spectrum(&modulus, r, &spectrum, &multiplier);
        } else if (way == 3) {
            fqf_mod_sum(&modulus, r, &spectrum, &multiplier.value, 1);
        } else {
            fqf_poly_mul(t->ring, r, operand, b);
            fqf_mod_reduce(&modulus, r, r);
        }
        test_check_equal(t, r, expected);
    }
    fqf_multiplier_clear(&multiplier, &modulus);
    fqf_modulus_clear(&modulus);
}

void check_modular_sum(test_context *t, const fqf_poly *f, slong count)
{
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, f);
    fqf_poly *polys = test_polys(t, count);
    fqf_spectrum *left = test_bytes(t, 2 * sizeof *left * (size_t)count);
    fqf_spectrum *right = left + count;
    fqf_poly *r = test_polys(t, 1);
    fqf_poly *expected = test_polys(t, 1);
    /* Equal extremes make the largest sum. */
    const bool extreme = test_between(t, 0, 1);
    for (slong i = 0; i < count; i++) {
        test_patterned(t, r, modulus.degree, extreme ? TEST_BELOW_HALF : TEST_RANDOM);
        if (extreme)
            fqf_poly_set(t->ring, polys + i, r);
        else
            test_sample_up_to(t, polys + i, modulus.degree);
        left[i] = spectrum_of(t, &modulus.full, polys + i);
        right[i] = spectrum_of(t, &modulus.full, r);
        oracle_add_product(t, expected, polys + i, r);
    }
    oracle_divrem(t, NULL, expected, expected, f);
    fqf_mod_sum(&modulus, r, left, right, count);
    test_check_equal(t, r, expected);
    test_sample(t, r, modulus.degree);
    fqf_mod_sum_polys(&modulus, r, polys, right, count);
    test_check_equal(t, r, expected);
    fqf_modulus_clear(&modulus);
}

fqf_matrix matrix_of(test_context *t, const fqf_poly *rows, slong count, slong columns)
{
    fqf_matrix matrix = {count, columns, unset_bytes(t, fqf_matrix_bytes(t->ring, count, columns))};
    const slong group = fqf_matrix_row_group(t->ring);
    for (slong end = count; end > 0;) {
        slong first = test_between(t, 0, (end - 1) / group) * group;
        fqf_matrix_set_rows(t->ring, &matrix, first, rows + first, end - first);
        end = first;
    }
    return matrix;
}

static void oracle_apply(test_context *t, fqf_poly *results, const fqf_poly *rows, slong row_count,
                         const fqf_poly *vectors, slong count)
{
    fq_default_poly_t *loaded = test_bytes(t, sizeof *loaded * (size_t)row_count);
    fq_default_t c;
    fq_default_init(c, t->oracle->field);
    for (slong j = 0; j < row_count; j++)
        oracle_load(t, loaded[j], rows + j);
    for (slong i = 0; i < count; i++) {
        fq_default_poly_t vector;
        fq_default_poly_t term;
        fq_default_poly_t sum;
        oracle_load(t, vector, vectors + i);
        oracle_load(t, term, NULL);
        oracle_load(t, sum, NULL);
        for (slong j = 0; j < vectors[i].length; j++) {
            fq_default_poly_get_coeff(c, vector, j, t->oracle->field);
            fq_default_poly_scalar_mul_fq_default(term, loaded[j], c, t->oracle->field);
            fq_default_poly_add(sum, sum, term, t->oracle->field);
        }
        oracle_unload(t, NULL, vector);
        oracle_unload(t, NULL, term);
        oracle_unload(t, results + i, sum);
    }
    for (slong j = 0; j < row_count; j++)
        oracle_unload(t, NULL, loaded[j]);
    fq_default_clear(c, t->oracle->field);
}

void check_matrix(test_context *t, slong rows, slong columns, slong count)
{
    fqf_poly *entries = test_polys(t, rows);
    fqf_poly *vectors = test_polys(t, count);
    fqf_poly *results = test_polys(t, count);
    fqf_poly *expected = test_polys(t, count);
    for (slong j = 0; j < rows; j++)
        test_sample_up_to(t, entries + j, columns);
    for (slong i = 0; i < count; i++) {
        test_sample_up_to(t, vectors + i, rows);
        test_sample_up_to(t, results + i, columns + 2);
    }
    fqf_matrix matrix = matrix_of(t, entries, rows, columns);
    fqf_matrix_apply(t->ring, results, &matrix, vectors, count);
    oracle_apply(t, expected, entries, rows, vectors, count);
    for (slong i = 0; i < count; i++)
        test_check_equal(t, results + i, expected + i);
}

void check_conjugate(test_context *t, const fqf_poly *a, slong times)
{
    fqf_poly *expected = test_polys(t, 1);
    fmpz_t exponent;
    fmpz_init(exponent);
    fmpz_pow_ui(exponent, t->ring->field.p, (ulong)times);
    oracle_pow_coefficients(t, expected, a, exponent);
    fmpz_clear(exponent);
    fqf_poly *r = result_for(t, &a);
    fqf_poly_conjugate(t->ring, r, a, times);
    test_check_equal(t, r, expected);
}

void check_everything(test_context *t, slong length)
{
    fqf_poly *x = test_polys(t, 4);
    test_patterned(t, x, length, TEST_RANDOM);
    test_sample(t, x + 1, length);
    test_monic(t, x + 2, length, TEST_RANDOM);
    test_sample(t, x + 3, test_between(t, 1, length));
    check_product(t, x, x + 1);
    check_product(t, x + 1, x + 3);
    check_modular_product(t, x, x + 1, x + 2);
    check_division(t, x + 2, x + 3);
    check_matrix(t, fqf_min(length, 5), length, 2);
    oracle_slice(t, x, x, 0, 40);
    oracle_slice(t, x + 2, x + 2, 0, 41);
    oracle_slice(t, x + 3, x + 3, 0, 3);
    oracle_mul(t, x, x, x + 3);
    oracle_mul(t, x + 2, x + 2, x + 3);
    check_gcd(t, x, x + 2);
}
