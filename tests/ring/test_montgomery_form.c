/* Trimmed and negacyclic shapes, and powers in Montgomery's form: against FLINT, and with faults.
 */
#include "ring/checks.h"
#include "ring/composition.h"
#include "ring/evaluation.h"
#include "ring/montgomery.h"
#include "ring/power.h"
#include "support/faults.h"

enum { PERIOD = 512 /* the least of a trimmed shape's half */ };

/* Enough squarings to prepare any modulus here, and both kinds of product between them. */
static const ulong long_exponent = 0xffffffe00000105;

static slong last_trimmed_degree(test_context *t, slong period)
{
    slong degree = period + 1;
    while (fqf_modulus_shape(t->ring, degree + 1).low > 0)
        degree++;
    test_check(t, fqf_modulus_shape(t->ring, degree).low > 0);
    return degree;
}

static const fqf_poly *polynomial_of(test_context *t, const fqf_shape *shape)
{
    fqf_poly *r = test_polys(t, 1);
    test_add_term(t, r, 1, shape->size);
    test_add_term(t, r, shape->negacyclic ? 1 : -1, shape->low);
    return r;
}

/* Of as many products as the shape holds, if that is within reach. */
static void check_full_sum(test_context *t, const fqf_shape *shape, const fqf_shape *operands,
                           const fqf_poly x[2])
{
    enum { MOST = 20 };
    const slong count = shape->capacity <= MOST ? shape->capacity : 2;
    fqf_spectrum left[MOST], right[MOST];
    for (slong i = 0; i < count; i++) {
        left[i] = i ? *left : spectrum_of(t, operands, x);
        right[i] = i ? *right : spectrum_of(t, shape, x + 1);
    }
    fqf_poly *expected = test_polys(t, 2), *r = expected + 1;
    test_add_term(t, expected, count, 0);
    oracle_mul(t, expected, expected, x);
    oracle_mul(t, expected, expected, x + 1);
    oracle_divrem(t, NULL, expected, expected, polynomial_of(t, shape));
    const fqf_product_sum sum = {.left = left, .right = right, .count = count};
    fqf_spectrum_sum(t->ring, r, shape, &sum, 0, shape->size);
    test_check_equal(t, r, expected);
}

static void sums_fill_every_shape(test_context *t)
{
    static const test_pattern patterns[][2] = {{TEST_BELOW_HALF, TEST_BELOW_HALF},
                                               {TEST_BELOW_HALF, TEST_ABOVE_HALF},
                                               {TEST_LARGEST, TEST_LARGEST},
                                               {TEST_RANDOM, TEST_RANDOM}};
    const slong degrees[] = {PERIOD, 5 * PERIOD / 4 + 1, last_trimmed_degree(t, 3 * PERIOD / 2)};
    fqf_poly *x = test_polys(t, 2);
    for (size_t i = 0; i < TEST_COUNT(degrees) * TEST_COUNT(patterns); i++) {
        const slong degree = degrees[i % TEST_COUNT(degrees)];
        const fqf_shape full = fqf_modulus_shape(t->ring, degree);
        const fqf_shape shapes[] = {full, fqf_shape_half(t->ring, &full),
                                    fqf_shape_other_half(t->ring, &full, full.low / 2)};
        const test_pattern *pair = patterns[i / TEST_COUNT(degrees)];
        for (int j = 0; j < 3; j++) {
            const slong length = j ? shapes[j].size : degree;
            test_patterned(t, x, *pair == TEST_RANDOM ? test_length(t, length) : length, pair[0]);
            test_patterned(t, x + 1, length, pair[1]);
            check_full_sum(t, shapes + j, i % 2 ? &full : shapes + j, x);
        }
    }
}

static void trimmed_products_match_flint(test_context *t)
{
    const slong degrees[] = {PERIOD + 1, last_trimmed_degree(t, 3 * PERIOD / 2)};
    fqf_poly *x = test_polys(t, 3);
    for (size_t i = 0; i < TEST_COUNT(degrees); i++) {
        const fqf_poly *f = sampled_modulus(t, degrees[i]);
        test_sample(t, x, degrees[i]);
        test_sample(t, x + 1, degrees[i]);
        check_modular_product(t, x, x + 1, f);
        test_monic(t, x + 2, degrees[i], TEST_RANDOM);
        check_modular_sum(t, x + 2, 5);
    }
}

/* One prime and two primes are nearly full at 19 and 44 bits. */
static void on_prime_fields(void **state)
{
    static const char *const primes[] = {"<2^19", "<2^44", "2^60-93", "2^127-1"};
    test_run_primes(primes, TEST_COUNT(primes), *(test_body *)*state);
}

/* Whether the form was used. */
static bool check_power(test_context *t, const fqf_poly *f, const fqf_poly *a)
{
    fqf_poly *r = test_polys(t, 2);
    fmpz_t exponent;
    fmpz_init_set_ui(exponent, long_exponent);
    oracle_mod_pow(t, r + 1, a, exponent, f);
    fmpz_clear(exponent);
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, f);
    t->ring->checks = test_between(t, 0, 3) > 0;
    const bool prepared = fqf_montgomery_prepare(&modulus, 1000);
    fqf_mod_pow_ui(&modulus, r, a, long_exponent);
    test_check_equal(t, r, r + 1);
    fqf_modulus_clear(&modulus);
    return prepared;
}

/* The form is used exactly if f is coprime to its R. */
static void check_degree(test_context *t, slong degree)
{
    fqf_poly *x = test_polys(t, 3);
    test_monic(t, x, degree, TEST_RANDOM);
    if (test_between(t, 0, 2))
        test_sample(t, x + 1, degree);
    else
        fqf_poly_set_monomial(t->ring, x + 1, 1);
    const fqf_shape full = fqf_modulus_shape(t->ring, degree);
    if (full.cyclic) {
        const fqf_shape half = fqf_shape_other_half(t->ring, &full, full.low > 0);
        oracle_gcd(t, x + 2, x, polynomial_of(t, &half));
    }
    test_check(t, check_power(t, x, x + 1) == (x[2].length == 1));
}

static void powers_at_the_edges(test_context *t)
{
    const slong degrees[] = {64,
                             65,
                             96,
                             160,
                             PERIOD + 1,
                             last_trimmed_degree(t, PERIOD) + 1,
                             last_trimmed_degree(t, 3 * PERIOD / 2)};
    for (size_t i = 0; i < TEST_COUNT(degrees); i++)
        if (degrees[i] <= PERIOD + 1 || t->ring->limbs == 1)
            check_degree(t, degrees[i]);
}

/* Powers of x use the room that the degree leaves in the transform, from none upwards. */
static void powers_of_x(test_context *t)
{
    const slong degrees[] = {128, 127, 126, 123, 122, 115, 97};
    fqf_poly *x = test_polys(t, 2);
    fqf_poly_set_monomial(t->ring, x + 1, 1);
    for (size_t i = 0; i < TEST_COUNT(degrees); i++) {
        test_monic(t, x, degrees[i], TEST_RANDOM);
        test_check(t, check_power(t, x, x + 1));
    }
}

/* These take a repeated factor and sums in the form, unless a sum exceeds the capacity. */
static void evaluations_match_flint(test_context *t)
{
    const slong degrees[] = {128, 150, PERIOD + 5}, widths[] = {4, 2, 9};
    enum { ROOTS = 19 };
    fqf_poly *roots = test_polys(t, ROOTS), *x = test_polys(t, 5);
    t->ring->checks = true;
    for (size_t i = 0; i < TEST_COUNT(degrees); i++) {
        fqf_modulus modulus;
        test_monic(t, x, degrees[i], TEST_RANDOM);
        fqf_modulus_init(&modulus, t->ring, x);
        fqf_montgomery_prepare(&modulus, 1000);
        test_sample(t, x + 1, degrees[i]);
        fqf_poly_set_monomial(t->ring, x + 2, 0);
        fqf_poly_set_monomial(t->ring, x + 3, 0);
        for (slong j = 0; j < ROOTS; j++) {
            test_sample(t, roots + j, degrees[i]);
            fqf_poly_sub(t->ring, x + 4, x + 1, roots + j);
            oracle_mod_mul(t, x + 3, x + 3, x + 4, x);
        }
        const fqf_evaluation_shape shape = {ROOTS, ROOTS, widths[i]};
        const fqf_evaluation table = {
            &modulus, shape, test_bytes(t, fqf_evaluation_bytes(t->ring, degrees[i], shape))};
        fqf_evaluation_fill(&table, 0, roots);
        fqf_evaluation_multiply(&table, x + 2, x + 1);
        test_check_equal(t, x + 2, x + 3);
        fqf_modulus_clear(&modulus);
    }
}

/* Sums of up to four terms take the form, the carry between groups being one. */
static void short_joins_match_flint(test_context *t)
{
    const slong degrees[] = {128, 150, PERIOD + 5, 100}, groups[] = {1, 3, 2, 4};
    fqf_poly *x = test_polys(t, 4);
    t->ring->checks = true;
    for (size_t i = 0; i < TEST_COUNT(degrees); i++) {
        fqf_modulus modulus;
        test_monic(t, x, degrees[i], TEST_RANDOM);
        fqf_modulus_init(&modulus, t->ring, x);
        const bool prepared = fqf_montgomery_prepare(&modulus, 1000);
        test_sample(t, x + 1, degrees[i]);
        test_patterned(t, x + 2, degrees[i], i % 2 ? TEST_RANDOM : TEST_LARGEST);
        const fqf_composition_shape shape = {fqf_ceil_div(degrees[i], 10), 10, groups[i], 0};
        fqf_composition table = fqf_composition_create(&modulus, fqf_uncut(shape), x + 1);
        test_check(t, table.slots_in_form ==
                          (prepared && groups[i] < fqf_min(4, modulus.full.capacity - 1)));
        oracle_compose(t, x + 3, x + 2, x + 1, x);
        fqf_compose(&table, x + 2, x + 2);
        test_check_equal(t, x + 2, x + 3);
        fqf_composition_destroy(&table);
        fqf_modulus_clear(&modulus);
    }
}

static void powers_in_small_fields(test_context *t)
{
    for (slong round = 0; round < test_scaled(3); round++)
        check_degree(t, test_between(t, 64, 100));
}

static void on_small_fields(void **state)
{
    static const test_field fields[] = {{"3", 1, TEST_SPARSE},
                                        {"257", 1, TEST_SPARSE},
                                        {"11", 2, TEST_DENSE},
                                        {"65537", 3, TEST_SPARSE}};
    test_run_fields(TEST_FIELDS(fields), *(test_body *)*state);
}

/* x^160 + 1 has the factor x^32 + 1. A root at 0 matters only to a trimmed shape, and one at 1 to
 * none. */
static void common_factors_fall_back(test_context *t)
{
    static const struct {
        slong degree, power, constant;
        bool prepared;
    } cases[] = {{150, 32, 1, false}, {150, 1, 0, true}, {150, 32, -1, true}, {520, 1, 0, false}};
    for (size_t i = 0; i < TEST_COUNT(cases); i++) {
        fqf_poly *x = test_polys(t, 2);
        test_add_term(t, x + 1, 1, cases[i].power);
        test_add_term(t, x + 1, cases[i].constant, 0);
        test_monic(t, x, cases[i].degree - cases[i].power, TEST_RANDOM);
        oracle_mul(t, x, x, x + 1);
        test_patterned(t, x + 1, cases[i].degree, TEST_RANDOM);
        test_check(t, check_power(t, x, x + 1) == cases[i].prepared);
    }
}

static bool stop_at_once(void *unused)
{
    (void)unused;
    return true;
}

static void only_long_runs_prepare(test_context *t)
{
    fqf_poly *x = test_polys(t, 2);
    test_monic(t, x, 300, TEST_RANDOM);
    test_patterned(t, x + 1, 300, TEST_RANDOM);
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, x);
    fqf_mod_pow_ui(&modulus, x + 1, x + 1, 1000);
    test_check(t, !modulus.montgomery->inverse.data);
    t->ring->poll = stop_at_once;
    fqf_ring_poll(t->ring);
    test_check(t, !fqf_montgomery_prepare(&modulus, 1000));
    t->ring->poll = NULL;
    t->ring->interrupted = false;
    fqf_mod_pow_characteristic(&modulus, x + 1, x + 1, 1);
    test_check(t, modulus.montgomery->inverse.data != NULL);
    fqf_modulus_clear(&modulus);
}

/* Long enough for threads to share one transform. Ordinary products are the reference. */
static void threads_change_nothing(test_context *t)
{
    const slong degrees[] = {(3 << 15) + 700, (1 << 17) - 5};
    fqf_poly *x = test_polys(t, 4);
    t->ring->checks = true;
    for (size_t i = 0; i < TEST_COUNT(degrees); i++) {
        test_monic(t, x, degrees[i], TEST_RANDOM);
        test_patterned(t, x + 1, degrees[i], TEST_RANDOM);
        fqf_modulus modulus;
        fqf_modulus_init(&modulus, t->ring, x);
        fqf_poly_mul(t->ring, x + 2, x + 1, x + 1);
        fqf_poly_divrem(t->ring, NULL, x + 2, x + 2, x);
        t->ring->threads = 2 + 2 * (int)i;
        test_check(t, fqf_montgomery_prepare(&modulus, 1000));
        fqf_tracker tracker;
        fqf_tracked power = {0};
        fqf_tracker_init(&tracker, &modulus);
        fqf_tracked_set(t->ring, &power, x + 1);
        fqf_montgomery_enter(&tracker, &power);
        fqf_montgomery_mul(&tracker, &power, &power);
        fqf_montgomery_leave(&tracker, &power);
        fqf_tracked_finish(t->ring, x + 3, &power);
        test_check_equal(t, x + 3, x + 2);
        fqf_tracker_clear(&tracker);
        fqf_modulus_clear(&modulus);
        t->ring->threads = 1;
    }
}

typedef struct {
    const fqf_poly *given; /* f and a base */
    fqf_ring *owner;
    fqf_poly *result; /* in the owner's heap */
    ulong exponent;
    enum { NOTHING, NEGATED, INVERSE } spoiled;
    slong point;
} trial;

static void run_trial(test_context *t)
{
    const trial *self = t->argument;
    fqf_poly r = {0};
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, self->given);
    test_check(t, fqf_montgomery_prepare(&modulus, 1000) || self->spoiled == NOTHING);
    if (self->spoiled != NOTHING) {
        const fqf_spectrum *spectrum =
            self->spoiled == NEGATED ? &modulus.negated : &modulus.montgomery->inverse;
        ((double *)spectrum->data)[self->point] += 1;
    }
    fqf_mod_pow_ui(&modulus, &r, self->given + 1, self->exponent);
    fqf_poly_set(self->owner, self->result, &r);
}

/* A fault that is not noticed must have done no harm. */
static bool is_noticed(test_context *t, const trial *self, const fqf_kernels *kernels,
                       const fqf_poly *expected)
{
    if (test_run_apart(t, kernels, run_trial, self) != FQF_OK)
        return true;
    test_check_equal(t, self->result, expected);
    return false;
}

/* Every transform of a power goes wrong in turn, and then each of the first points of a table. */
static void faults_are_noticed(test_context *t)
{
    const slong degrees[] = {100, PERIOD + 3};
    fqf_poly *x = test_polys(t, 4);
    for (size_t i = 0; i < TEST_COUNT(degrees); i++) {
        test_monic(t, x, degrees[i], TEST_RANDOM);
        test_patterned(t, x + 1, degrees[i], TEST_RANDOM);
        trial self = {.given = x, .owner = t->ring, .result = x + 2, .exponent = 256};
        test_check(t, test_run_apart(t, test_faulty_kernels(t, 0, 0), run_trial, &self) == FQF_OK);
        const slong calls = test_faulty_calls();
        fqf_poly_swap(x + 2, x + 3);
        slong noticed = 0;
        for (slong call = 0; call < calls; call += 1 + test_between(t, 0, 4))
            noticed += is_noticed(t, &self, test_faulty_kernels(t, call, 1), x + 3);
        test_check(t, noticed > calls / 10);
        for (self.spoiled = NEGATED; self.spoiled <= INVERSE; self.spoiled++) {
            noticed = 0;
            for (self.point = 0; self.point < 128; self.point++)
                noticed += is_noticed(t, &self, t->ring->kernels, x + 3);
            test_check(t, noticed > 64);
        }
    }
}

/* With a short transform, the lowest terms of a product do not show a periodic error. It would
 * vanish from the fingerprint if the other terms were a multiple of m. */
static void periodic_errors_are_noticed(test_context *t)
{
    fqf_poly *x = test_polys(t, 4);
    for (slong excess = 1; excess <= 2 * t->ring->fingerprint_period; excess++) {
        test_monic(t, x, PERIOD + excess, TEST_RANDOM);
        test_patterned(t, x + 1, PERIOD + excess, TEST_RANDOM);
        oracle_mod_mul(t, x + 3, x + 1, x + 1, x);
        trial self = {x, t->ring, x + 2, 2, NEGATED, 0};
        slong noticed = 0;
        /* The main transform follows 40 doubles of padding, and a short one of 64. */
        for (self.point = 104; self.point < 136; self.point++)
            noticed += is_noticed(t, &self, t->ring->kernels, x + 3);
        test_check(t, noticed == 32);
    }
}

static void on_a_word_prime(void **state)
{
    test_run_once((test_field){"2^60-93", 1, TEST_SPARSE}, *(test_body *)*state, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_BODY(sums_fill_every_shape, on_prime_fields),
                                       TEST_BODY(trimmed_products_match_flint, on_prime_fields),
                                       TEST_BODY(powers_at_the_edges, on_prime_fields),
                                       TEST_BODY(powers_of_x, on_a_word_prime),
                                       TEST_BODY(evaluations_match_flint, on_prime_fields),
                                       TEST_BODY(short_joins_match_flint, on_prime_fields),
                                       TEST_BODY(powers_in_small_fields, on_small_fields),
                                       TEST_BODY(common_factors_fall_back, on_a_word_prime),
                                       TEST_BODY(only_long_runs_prepare, on_a_word_prime),
                                       TEST_BODY(threads_change_nothing, on_a_word_prime),
                                       TEST_BODY(faults_are_noticed, on_a_word_prime),
                                       TEST_BODY(periodic_errors_are_noticed, on_a_word_prime)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
