/* Conversion to and from residues, at the bounds that kernel/residue.h states. */
#include "kernel/residues.h"
#include "ring/prime/prime.h"
#include "support/samples.h"

enum { STRIDE = 3 * FQF_RESIDUE_BLOCK };

static ulong modulus_of(const fqf_residue_basis *basis, slong i)
{
    return (ulong)basis->moduli[i].modulus;
}

static void *scratch_for(test_context *t, const fqf_residue_basis *basis)
{
    return test_bytes(t, fqf_residue_scratch_bytes(basis));
}

static void check_split(test_context *t, const fqf_residue_basis *basis, slong count)
{
    const fqf_ring *ring = t->ring;
    fqf_poly *numbers = test_polys(t, 1);
    test_patterned(t, numbers, count, count % 2 ? TEST_EDGES : TEST_RANDOM);
    double *data = unset_residues(t, basis->count * STRIDE);
    ring->kernels->residue->split(basis, (fqf_residues){data, STRIDE, 1}, numbers->words, count,
                                  scratch_for(t, basis));
    fmpz_t value;
    fmpz_init(value);
    for (slong j = 0; j < count; j++) {
        fqf_element_get_component(ring, value, numbers->words + j * ring->limbs, 0);
        if (ring->limbs == 1)
            fmpz_smod(value, value, ring->field.p);
        for (slong i = 0; i < basis->count; i++) {
            const ulong m = modulus_of(basis, i);
            const double bound = m >> 48 || ring->limbs > 1 ? (double)m : 0x1p49;
            test_check(t, residue_of(t, data[i * STRIDE + j], bound, m) == fmpz_fdiv_ui(value, m));
        }
    }
    fmpz_clear(value);
}

/* With every power of 2^52 replaced by nearly the modulus, the sums are the largest. */
static void check_largest_sums(test_context *t, const fqf_residue_basis *given)
{
    const fqf_residue_kernels *kernel = t->ring->kernels->residue;
    fqf_residue_basis basis = *given;
    basis.count = 1;
    const ulong m = modulus_of(&basis, 0);
    ulong *powers = test_bytes(t, sizeof *powers * (size_t)basis.digits);
    basis.powers = test_bytes(t, sizeof *basis.powers * (size_t)basis.digits);
    for (slong d = 0; d < basis.digits; d++) {
        powers[d] = d ? m - (ulong)test_between(t, 1, 2) : 1;
        basis.powers[d] = kernel->encode(powers[d]);
    }
    fqf_word *numbers = test_elements(t, STRIDE);
    for (slong i = 0; i < STRIDE * basis.limbs; i++)
        numbers[i] = basis.p[i % basis.limbs] & ~(UWORD(1) << test_between(t, 0, 63));
    double *data = unset_residues(t, STRIDE);
    kernel->split(&basis, (fqf_residues){data, STRIDE, 1}, numbers, STRIDE, scratch_for(t, &basis));
    for (slong j = 0; j < STRIDE; j++) {
        ulong sum = 0;
        for (slong d = 0; d < basis.digits; d++) {
            const ulong digit = fqf_digit_of(numbers + j * basis.limbs, basis.limbs, d);
            sum = n_addmod(sum, n_mulmod2(digit, powers[d], m), m);
        }
        test_check(t, residue_of(t, data[j], (double)m, m) == sum);
    }
}

/* The ends of the range (-0.499 M, 0.499 M), its middle, multiples of p, and anything between. */
static void sampled_integer(test_context *t, fmpz_t value, const fmpz_t product)
{
    const slong scale = 1000000000;
    const slong kind = test_between(t, 0, 3);
    fmpz_mul_si(value, product, kind < 2 ? 499 * scale : test_between(t, 0, 499 * scale));
    fmpz_tdiv_q_ui(value, value, 1000 * scale);
    if (kind == 1) {
        fmpz_set_si(value, test_between(t, 0, fmpz_cmp_ui(product, 9) > 0));
    } else if (kind == 2) {
        fmpz_tdiv_q(value, value, t->ring->field.p);
        fmpz_mul(value, value, t->ring->field.p);
    }
    if (test_between(t, 0, 1))
        fmpz_neg(value, value);
}

/* Less the sum of the M / m_i. Each multiplier is -1, which the kernel raises to 2 m_i - 1. */
static void integer_of_largest_multipliers(const fqf_residue_basis *basis, fmpz_t value,
                                           const fmpz_t product)
{
    fmpz_t cofactor;
    fmpz_init(cofactor);
    fmpz_zero(value);
    for (slong i = 0; i < basis->count; i++) {
        fmpz_divexact_ui(cofactor, product, modulus_of(basis, i));
        fmpz_sub(value, value, cofactor);
    }
    fmpz_clear(cofactor);
}

/* The residues come divided by a factor that the scales restore, and as large as they may be. */
static void check_join(test_context *t, const fqf_residue_basis *basis, slong count, slong step)
{
    const fqf_ring *ring = t->ring;
    double *data = unset_residues(t, basis->count * STRIDE) + (step < 0 ? count - 1 : 0);
    double *scales = unset_residues(t, basis->count);
    ulong *divisors = test_bytes(t, sizeof *divisors * (size_t)basis->count);
    fmpz *product = _fmpz_vec_init(2);
    fmpz *value = product + 1;
    fmpz_one(product);
    for (slong i = 0; i < basis->count; i++) {
        const ulong m = modulus_of(basis, i);
        ulong scale = m / 2;
        while (n_gcd(scale, m) != 1)
            scale--;
        scale = count % 2 ? scale : m - scale;
        const ulong inverse = residue_of(t, basis->moduli[i].cofactor_inverse, (double)m / 2, m);
        scales[i] = fqf_prime_centred(scale, m);
        divisors[i] = n_mulmod2(inverse, n_invmod(scale, m), m);
        fmpz_mul_ui(product, product, m);
    }
    /* One more number, which must stay zero. */
    fqf_word *expected = test_elements(t, count + 1);
    fqf_word *numbers = test_elements(t, count + 1);
    for (slong j = 0; j < count; j++) {
        if (j == 1)
            integer_of_largest_multipliers(basis, value, product);
        else
            sampled_integer(t, value, product);
        fqf_element_set_component(ring, expected + j * ring->limbs, 0, value);
        for (slong i = 0; i < basis->count; i++) {
            const ulong m = modulus_of(basis, i);
            data[i * STRIDE + j * step] =
                farthest(n_mulmod2(fmpz_fdiv_ui(value, m), divisors[i], m), m, 0x1p52,
                         test_between(t, 0, 1));
        }
    }
    ring->kernels->residue->join(basis, numbers, (fqf_residues){data, STRIDE, step}, scales, count,
                                 scratch_for(t, basis));
    test_check(t, mpn_cmp(numbers, expected, (count + 1) * ring->limbs) == 0);
    _fmpz_vec_clear(product, 2);
}

static void check_basis(test_context *t, const fqf_prime_basis *basis)
{
    const slong counts[] = {1, FQF_RESIDUE_BLOCK, FQF_RESIDUE_BLOCK + 1,
                            test_between(t, 2, 2L * FQF_RESIDUE_BLOCK)};
    for (size_t i = 0; i < TEST_COUNT(counts); i++) {
        check_split(t, &basis->residues, counts[i]);
        check_join(t, &basis->residues, counts[i], 1);
        check_join(t, &basis->residues, counts[i], -1);
    }
    if (t->ring->limbs > 1)
        check_largest_sums(t, &basis->residues);
}

/* The bases that the back end picks for sums of 1 to 2^56 products. */
static void check_bases(test_context *t)
{
    for (int bits = 0; bits <= 56; bits += 28) {
        double capacity = 0;
        slong count = fqf_prime_channels_for(t->ring, ldexp(1, bits), &capacity);
        check_basis(t, fqf_prime_transform_basis(t->ring, count));
    }
    check_basis(t, fqf_prime_matrix_basis(t->ring, 2));
    check_basis(t, fqf_prime_matrix_basis(t->ring, 1 << 20));
}

/* In word arithmetic the quotient is an estimate, so the rare worst roundings need many tries. */
static void check_many_words(test_context *t)
{
    for (slong round = test_scaled(300); round > 0; round--)
        check_join(t, &fqf_prime_transform_basis(t->ring, 2 + round / 2 % 2)->residues,
                   2L * FQF_RESIDUE_BLOCK - round % 2, 1);
}

static void quotients_of_words(void **state)
{
    (void)state;
    const char *primes[] = {"3", "<2^32", "<2^63", ">2^63", "18446744069414584321", "<2^64"};
    test_run_primes(primes, TEST_COUNT(primes), check_many_words);
}

static void beside_each_size_of_p(void **state)
{
    (void)state;
    const char *primes[] = {"3",      "<2^12",  ">2^12",  "<2^24",  "<2^48",  ">2^48",
                            "<2^49",  "<2^52",  ">2^52",  "<2^63",  ">2^63",  "<2^64",
                            ">2^64",  "<2^104", ">2^104", "<2^128", ">2^128", "<2^156",
                            ">2^208", "<2^256", "<2^364", ">2^364", "<2^832", "2^4423-1"};
    test_run_primes(primes, TEST_COUNT(primes), check_bases);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(beside_each_size_of_p),
                                       cmocka_unit_test(quotients_of_words)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
