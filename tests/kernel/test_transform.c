/* The transform kernels, on the largest inputs that kernel/transform.h allows. */
#include "kernel/residues.h"
#include "ring/prime/prime.h"

#include <flint/nmod_poly.h>

enum { MOST_TERMS = 19, PATTERNS = 5 };

typedef struct {
    fqf_transform_prime prime;
    nmod_t modulus;
    slong rows, width;
    bool negacyclic;
    bool in_parts; /* through `across` and `within` */
} transform;

/* With roots of its own, each checked against the contract. */
static transform transform_of(test_context *t, slong index, slong rows, slong width)
{
    fqf_prime_transform_basis(t->ring, index + 1);
    const fqf_prime_channel *channel = fqf_prime_of(t->ring)->channels + index;
    const nmod_t modulus = channel->modulus;
    transform made = {channel->kernel, modulus, rows, width, test_between(t, 0, 1), false};
    const slong count = made.negacyclic ? width : width / 2;
    double *roots = made.prime.roots = unset_residues(t, count);
    roots[0] = 1;
    for (slong known = 1; known < count; known *= 2) {
        ulong exponent = (UWORD(1) << FQF_TRANSFORM_WIDTH_BITS) / (4 * (ulong)known);
        double factor = fqf_prime_centred(nmod_pow_ui(channel->root, exponent, modulus), modulus.n);
        t->ring->kernels->transform->extend_roots(&made.prime, known, factor);
    }
    for (slong j = 0; j < count; j++) {
        ulong root = residue_of(t, roots[j], made.prime.prime / 2, modulus.n);
        ulong parent = residue_of(t, roots[j / 2], made.prime.prime / 2, modulus.n);
        test_check(t, nmod_mul(root, root, modulus) == (j % 2 ? modulus.n - parent : parent));
    }
    return made;
}

/* Equal signs make a butterfly's sums grow fastest, and signs that follow one bit its differences.
 */
static double sampled_input(test_context *t, double prime, slong pattern, slong i, slong bit)
{
    const double nearly = prime - (double)test_between(t, 0, 1000);
    if (pattern == 0)
        return nearly;
    if (pattern == 1)
        return i >> bit & 1 ? nearly : -nearly;
    if (pattern == 2)
        return test_between(t, 0, 1) ? nearly : -nearly;
    if (pattern == 3)
        return (prime - 1) / 2;
    return (double)test_between(t, -(slong)prime, (slong)prime);
}

static fqf_transform_size size_of(const transform *x)
{
    return (fqf_transform_size){x->rows, x->width, x->negacyclic};
}

static void transform_in_parts(test_context *t, const transform *x, double *data,
                               fqf_transform_size size, bool inverse)
{
    const fqf_transform_kernels *kernel = t->ring->kernels->transform;
    const slong parts = fqf_transform_parts(x->rows);
    const slong columns = size.rows * size.width / parts;
    const slong cut = 16 * test_between(t, 0, columns / 16);
    for (slong part = 0; inverse && part < parts; part++)
        kernel->within(&x->prime, data, size, part, true);
    kernel->across(&x->prime, data, size, cut, columns, inverse);
    kernel->across(&x->prime, data, size, 0, cut, inverse);
    for (slong part = 0; !inverse && part < parts; part++)
        kernel->within(&x->prime, data, size, part, false);
}

static const double *sampled_transform(test_context *t, const transform *x, nmod_poly_t value)
{
    const slong size = x->rows * x->width;
    const slong lengths[] = {size, size, size / 2, size / 2 + 1, test_between(t, 0, size)};
    const slong length = lengths[test_between(t, 0, TEST_COUNT(lengths) - 1)];
    const slong pattern = test_between(t, 0, PATTERNS - 1);
    const slong bit = test_between(t, 0, (slong)FLINT_BIT_COUNT((ulong)size) - 2);
    double *data = unset_residues(t, size);
    nmod_poly_zero(value);
    for (slong i = length - 1; i >= 0; i--) {
        data[i] = sampled_input(t, x->prime.prime, pattern, i, bit);
        nmod_poly_set_coeff_ui(value, i, residue_of(t, data[i], x->prime.prime + 1, x->modulus.n));
    }
    if (x->in_parts && test_between(t, 0, 3)) {
        memset(data + length, 0, sizeof(double) * (size_t)(size - length));
        transform_in_parts(t, x, data, size_of(x), false);
    } else {
        t->ring->kernels->transform->forward(&x->prime, data, size_of(x), length);
    }
    return data;
}

static void check_inverse(test_context *t, const transform *x, double *data,
                          const nmod_poly_t expected)
{
    const slong size = x->rows * x->width;
    if (x->in_parts && x->width >= 1024)
        transform_in_parts(t, x, data, size_of(x), true);
    else
        t->ring->kernels->transform->inverse(&x->prime, data, size_of(x));
    for (slong i = 0; i < size; i++) {
        ulong sum = 0;
        for (slong j = i; j < nmod_poly_length(expected); j += size) {
            const bool negated = x->negacyclic && (j / size + (i > 0)) % 2;
            sum = (negated ? nmod_sub : nmod_add)(sum, nmod_poly_get_coeff_ui(expected, j),
                                                  x->modulus);
        }
        test_check(t, residue_of(t, data[(size - i) % size], 0x1p52, x->modulus.n) ==
                          nmod_mul(sum, (ulong)size, x->modulus));
    }
}

/* One product `terms` times over, which is the worst for the sum, and that sum `rounds` times. */
static void check_transform(test_context *t, transform x, slong terms, slong rounds)
{
    const slong size = x.rows * x.width;
    nmod_poly_t a;
    nmod_poly_t b;
    nmod_poly_init(a, x.modulus.n);
    nmod_poly_init(b, x.modulus.n);
    const double *left[MOST_TERMS] = {sampled_transform(t, &x, a)};
    const double *right[MOST_TERMS] = {sampled_transform(t, &x, b)};
    for (slong i = 1; i < terms; i++) {
        left[i] = left[0];
        right[i] = right[0];
    }
    nmod_poly_mul(a, a, b);
    nmod_poly_scalar_mul_nmod(a, a, (ulong)(terms * rounds));
    double *sum = unset_residues(t, size);
    for (slong round = 0; round < rounds; round++)
        t->ring->kernels->transform->dot(&x.prime, sum, round ? sum : NULL, left, right, terms,
                                         size);
    if (x.width > FQF_TRANSFORM_LEAST_WIDTH && !x.negacyclic) {
        transform half = x;
        half.width /= 2;
        half.negacyclic = test_between(t, 0, 1);
        double *data = unset_residues(t, size / 2);
        for (slong row = 0; row < x.rows; row++)
            memcpy(data + row * half.width, sum + row * x.width + half.negacyclic * half.width,
                   sizeof(double) * (size_t)half.width);
        check_inverse(t, &half, data, a);
    }
    check_inverse(t, &x, sum, a);
    nmod_poly_clear(a);
    nmod_poly_clear(b);
}

static void every_size(test_context *t)
{
    for (slong width = FQF_TRANSFORM_LEAST_WIDTH; width <= test_scaled(1 << 14); width *= 2)
        for (slong rows = 1; rows <= 5; rows += 2)
            for (slong round = 0; round < 1 + test_scaled(512) / width; round++)
                check_transform(t, transform_of(t, test_between(t, 0, 3), rows, width),
                                test_between(t, 1, 3), 1);
}

/* Whole transforms and those in parts must be interchangeable. */
static void in_parts(test_context *t)
{
    for (slong width = 1024; width <= 1024 + test_scaled(7168); width *= 2) {
        for (slong rows = 1; rows <= 5; rows += 2) {
            transform x = transform_of(t, test_between(t, 0, 3), rows, width);
            x.in_parts = true;
            check_transform(t, x, test_between(t, 1, MOST_TERMS), 1);
        }
    }
}

static void long_sums(test_context *t)
{
    for (slong terms = 1; terms <= MOST_TERMS; terms++)
        check_transform(t, transform_of(t, 0, 2 * (terms % 3) + 1, 64), terms, terms % 4 ? 2 : 50);
}

/* `forward` may leave any value below 1.41 times the prime, but hardly ever comes near that. */
static void sums_of_the_largest_values(test_context *t)
{
    enum { COUNT = 256, TERMS = 8 };
    const transform x = transform_of(t, 0, 1, FQF_TRANSFORM_LEAST_WIDTH);
    const double prime = x.prime.prime, largest = floor(1.41 * prime);
    double *operands[2][TERMS];
    for (slong k = 0; k < 2L * TERMS; k++) {
        double *values = operands[k % 2][k / 2] = unset_residues(t, COUNT);
        for (slong i = 0; i < COUNT; i++)
            values[i] = (i >> k % 2 & 1 ? -1 : 1) * (largest - (double)test_between(t, 0, 1 << 30));
    }
    double *sums = unset_residues(t, COUNT);
    for (slong terms = 1; terms <= TERMS; terms++) {
        t->ring->kernels->transform->dot(&x.prime, sums, NULL, (const double *const *)operands[0],
                                         (const double *const *)operands[1], terms, COUNT);
        for (slong i = 0; i < COUNT; i++) {
            ulong sum = 0;
            for (slong k = 0; k < terms; k++) {
                const ulong a = residue_of(t, operands[0][k][i], largest + 1, x.modulus.n);
                const ulong b = residue_of(t, operands[1][k][i], largest + 1, x.modulus.n);
                sum = nmod_add(sum, nmod_mul(a, b, x.modulus), x.modulus);
            }
            test_check(t, residue_of(t, sums[i], 0.9 * prime, x.modulus.n) == sum);
        }
    }
}

/* The largest characteristic needs about this many, and they shrink. */
static void the_last_primes(test_context *t)
{
    for (slong rows = 1; rows <= 5; rows += 2)
        check_transform(t, transform_of(t, test_scaled(2750), rows, 512), MOST_TERMS, 2);
}

static void beyond_the_caches(test_context *t)
{
    slong width = FQF_TRANSFORM_LEAST_WIDTH;
    while (width < test_scaled(1 << 18))
        width *= 2;
    check_transform(t, transform_of(t, 0, 1, width), 1, 1);
}

static void on_every_set(void **state)
{
    static const test_field field[] = {{"3", 1, TEST_SPARSE}};
    test_run_fields(TEST_FIELDS(field), *(test_body *)*state);
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_BODY(every_size, on_every_set),
                                       TEST_BODY(in_parts, on_every_set),
                                       TEST_BODY(long_sums, on_every_set),
                                       TEST_BODY(sums_of_the_largest_values, on_every_set),
                                       TEST_BODY(the_last_primes, on_every_set),
                                       TEST_BODY(beyond_the_caches, on_every_set)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
