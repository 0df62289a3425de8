/* Fingerprints against FLINT, and the operations that check themselves against faults. */
#include "ring/checked.h"
#include "ring/checks.h"
#include "ring/composition.h"
#include "ring/evaluation.h"
#include "ring/fingerprint.h"
#include "ring/power.h"
#include "support/faults.h"
#include "support/once.h"

static void oracle_fingerprint(test_context *t, fqf_poly *a, fqf_poly *modulus)
{
    const slong length = t->ring->fingerprint_length;
    fqf_poly_set_monomial(t->ring, modulus, length);
    test_add_term(t, modulus, -1, length - t->ring->fingerprint_period);
    oracle_divrem(t, NULL, a, a, modulus);
}

static void check_fingerprint(test_context *t, fqf_poly *polys, slong length, test_pattern pattern)
{
    const slong m = t->ring->fingerprint_length,
                shift = test_between(t, 0, test_between(t, 0, 1) ? 2 : 2 * m);
    fqf_poly *a = polys, *sum = polys + 1, *expected = polys + 2;
    test_patterned(t, a, length, pattern);
    test_patterned(t, sum, m, pattern);
    fqf_poly_shift(t->ring, expected, a, shift);
    oracle_add(t, expected, expected, sum);
    oracle_fingerprint(t, expected, polys + 3);
    fqf_fingerprint_add(t->ring, sum, a, shift);
    test_check_equal(t, sum, expected);
    oracle_mul(t, expected, sum, sum);
    oracle_fingerprint(t, expected, polys + 3);
    fqf_fingerprint_mul(t->ring, sum, sum, sum);
    test_check_equal(t, sum, expected);
}

/* A row is m coefficients, or m words of bits, or the multiple of that which has 48 words. Rows are
 * added four at a time. */
static void fingerprints_match_flint(test_context *t)
{
    const slong m = t->ring->fingerprint_period, low = t->ring->fingerprint_length - m;
    const slong row =
        t->ring->bit_packed ? 64 * m : m * fqf_ceil_div(48, m * t->ring->element_words);
    const slong edges[] = {1, m, 48, 64, row, 2 * row, 4 * row, 5 * row, 9 * row + 3, 33 * row};
    fqf_poly *polys = test_polys(t, 4);
    test_check(t, m >= 7 && m < 64 && n_is_prime((ulong)m));
    for (size_t i = 0; i < TEST_COUNT(edges); i++) {
        for (slong length = i ? low + edges[i] - 1 : 0; length <= low + edges[i] + 1; length++) {
            check_fingerprint(t, polys, length, TEST_LARGEST);
            check_fingerprint(t, polys, length, TEST_RANDOM);
        }
    }
}

static void at_the_edges_of_words(void **state)
{
    (void)state;
    static const char *const primes[] = {"<2^32", ">2^32", ">2^63", "2^64-59", ">2^64", "<2^128"};
    for (size_t i = 0; i < TEST_COUNT(primes); i++)
        for (slong k = 1; k <= 2; k++)
            test_run_once((test_field){primes[i], k, TEST_DENSE}, fingerprints_match_flint, NULL);
}

/* Every small prime, and so every order of q modulo m. */
static void in_small_fields(void **state)
{
    (void)state;
    for (ulong p = 3; p < 60; p = n_nextprime(p, 1)) {
        char text[24];
        snprintf(text, sizeof text, "%lu", p);
        test_run_once((test_field){text, 1, TEST_SPARSE}, fingerprints_match_flint, NULL);
    }
    for (slong k = 2; k <= 12; k++)
        test_run_once((test_field){"2", k, TEST_SPARSE}, fingerprints_match_flint, NULL);
}

typedef enum {
    ADD,
    DERIVATIVE,
    FOLD,
    CONJUGATE,
    PRODUCT, /* from here on they use the kernels that can be made faulty */
    DIVISION,
    GCD,
    REDUCTION, /* from here on they have spectra or tables */
    MODULAR_PRODUCT,
    POWER,
    FROBENIUS,
    COMPOSITION,
    EVALUATION,
    OPERATIONS
} operation;

typedef struct {
    operation operation;
    enum { NOTHING, OPERAND, TABLE } flipped;
    const fqf_poly *given; /* f, two residues, and their product */
    fqf_ring *owner;
    fqf_poly *result; /* in the owner's heap */
    slong point;
} trial;

static void compose(test_context *t, const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a,
                    const fqf_poly *b)
{
    const fqf_composition_shape shape = {16, fqf_ceil_div(modulus->degree, 16), 3, 0};
    fqf_composition table = fqf_composition_create(modulus, fqf_uncut(shape), b);
    const size_t slot_bytes = fqf_slot_bytes(t->ring, modulus->degree);
    if (((const trial *)t->argument)->flipped == TABLE) {
        const bool in_slots = test_between(t, 0, 1);
        test_flip_bit(t, in_slots ? (void *)table.slots : (void *)table.matrix.data,
                      in_slots ? 3 * slot_bytes : fqf_matrix_bytes(t->ring, 16, modulus->degree));
    }
    fqf_compose(&table, r, a);
}

static void evaluate(test_context *t, const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a,
                     const fqf_poly *b)
{
    const fqf_evaluation_shape shape = {3, 3, 2};
    const size_t bytes = fqf_evaluation_bytes(t->ring, modulus->degree, shape);
    const fqf_evaluation table = {modulus, shape, fqf_alloc_zero(t->ring->heap, bytes, 1)};
    fqf_evaluation_fill(&table, 0, (const fqf_poly[]){*b, *b, *b});
    if (((const trial *)t->argument)->flipped == TABLE)
        test_flip_bit(t, table.data, bytes);
    fqf_poly_set(t->ring, r, b);
    fqf_evaluation_multiply(&table, r, a);
}

static void operate(test_context *t, operation which, const fqf_modulus *modulus, fqf_poly *r,
                    const fqf_poly *a, const fqf_poly *b)
{
    fqf_ring *ring = t->ring;
    switch (which) {
    case ADD:
        fqf_checked_add(ring, r, a, b);
        break;
    case DERIVATIVE:
        fqf_checked_derivative(ring, r, a);
        break;
    case FOLD:
        fqf_checked_fold(ring, r, a, 15);
        break;
    case CONJUGATE:
        fqf_checked_conjugate(ring, r, a, 1);
        break;
    case PRODUCT:
        fqf_poly_mul(ring, r, a, b);
        break;
    case DIVISION:
        fqf_poly_divrem(ring, NULL, r, a, &modulus->f);
        break;
    case GCD:
        fqf_poly_gcd(ring, r, a, &modulus->f);
        break;
    case REDUCTION:
        fqf_checked_reduce(modulus, r, a);
        break;
    case MODULAR_PRODUCT:
        fqf_checked_mul(modulus, r, a, b);
        break;
    case POWER:
        fqf_mod_pow_ui(modulus, r, a, 21);
        break;
    case FROBENIUS:
        fqf_mod_pow_characteristic(modulus, r, a, 1);
        break;
    default:
        (which == COMPOSITION ? compose : evaluate)(t, modulus, r, a, b);
    }
}

static void run_trial(test_context *t)
{
    const trial *self = t->argument;
    const bool is_long = self->operation >= DIVISION && self->operation <= REDUCTION;
    fqf_poly a = {0}, r = {0};
    fqf_modulus modulus;
    fqf_poly_set(t->ring, &a, self->given + (is_long ? 3 : 1));
    fqf_poly_set_checksum(t->ring, &a);
    fqf_modulus_init(&modulus, t->ring, self->given);
    if (self->flipped == OPERAND)
        test_flip_poly(t, &a);
    if (self->flipped == TABLE && self->operation < COMPOSITION) {
        const bool full = test_between(t, 0, 1);
        test_flip_bit(t, (full ? modulus.reciprocal : modulus.negated).data,
                      (full ? modulus.full : modulus.half).bytes);
    }
    operate(t, self->operation, &modulus, &r, &a, self->given + 2);
    fqf_poly_set(self->owner, self->result, &r);
}

/* Whether the fault was noticed. If not, it must have done no harm. */
static bool is_noticed(test_context *t, const trial *self, const fqf_kernels *kernels,
                       const fqf_poly *expected)
{
    if (test_run_apart(t, kernels, run_trial, self) != FQF_OK)
        return true;
    if (!fqf_poly_equal(t->ring, self->result, expected))
        fail_msg("%s: operation %d, flip %d: a wrong result", t->label, self->operation,
                 self->flipped);
    return false;
}

static void faults_are_noticed(test_context *t)
{
    const slong degree = t->ring->bit_packed ? 6000 : 100 + test_affordable(t, 200);
    fqf_poly *polys = test_polys(t, 6);
    for (int i = 0; i < 3; i++)
        test_monic(t, polys + i, i ? degree - 1 : degree, TEST_RANDOM);
    oracle_mul(t, polys + 3, polys + 1, polys + 2);
    for (operation which = 0; which < OPERATIONS; which++) {
        trial self = {which, NOTHING, polys, t->ring, .result = polys + 4};
        test_check(t, test_run_apart(t, test_faulty_kernels(t, 0, 0), run_trial, &self) == FQF_OK);
        const slong calls = test_faulty_calls();
        fqf_poly_swap(polys + 4, polys + 5);
        self.flipped = OPERAND;
        test_check(t, is_noticed(t, &self, t->ring->kernels, polys + 5));
        slong kernels = 0, tables = 0;
        for (slong i = 0; which >= PRODUCT && i < 60 && (i < test_scaled(4) || !kernels); i++) {
            self.flipped = NOTHING;
            kernels += is_noticed(t, &self, test_faulty_kernels(t, test_between(t, 0, calls), 1),
                                  polys + 5);
        }
        for (slong i = 0; which >= REDUCTION && i < 60 && (i < test_scaled(4) || !tables); i++) {
            self.flipped = TABLE;
            tables += is_noticed(t, &self, t->ring->kernels, polys + 5);
        }
        if ((which >= PRODUCT && !kernels) || (which >= REDUCTION && !tables))
            fail_msg("%s: operation %d noticed %ld and %ld faults", t->label, which, kernels,
                     tables);
    }
}

static void run_with_wrong_point(test_context *t)
{
    const trial *self = t->argument;
    fqf_poly r = {0};
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, self->given);
    ((double *)modulus.negated.data)[self->point] += 1;
    fqf_checked_mul(&modulus, &r, self->given + 1, self->given + 2);
    fqf_poly_set(self->owner, self->result, &r);
}

/* The first points of a transform are the roots of unity of the lowest orders. A wrong value there
 * makes a periodic error, which modulo x^m - 1 alone vanishes at this degree. */
static void check_periodic_errors(test_context *t)
{
    const slong degree = 32 * t->ring->fingerprint_period;
    fqf_poly *polys = test_polys(t, 5);
    for (int i = 0; i < 3; i++)
        test_monic(t, polys + i, i ? degree - 1 : degree, TEST_RANDOM);
    oracle_mod_mul(t, polys + 3, polys + 1, polys + 2, polys);
    slong noticed = 0;
    for (trial self = {.given = polys, .owner = t->ring, .result = polys + 4}; self.point < 128;
         self.point++) {
        if (test_run_apart(t, t->ring->kernels, run_with_wrong_point, &self) == FQF_OK)
            test_check_equal(t, polys + 4, polys + 3);
        else
            noticed++;
    }
    test_check(t, noticed > 64);
}

static void periodic_errors_are_noticed(void **state)
{
    (void)state;
    static const test_field fields[] = {{"3", 1, TEST_SPARSE},
                                        {"65537", 1, TEST_SPARSE},
                                        {"2^60-93", 1, TEST_SPARSE},
                                        {"2^255-19", 1, TEST_SPARSE},
                                        {"7", 2, TEST_DENSE}};
    for (size_t i = 0; i < TEST_COUNT(fields); i++)
        test_run_once(fields[i], check_periodic_errors, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_ONCE_A_FIELD(fingerprints_match_flint), cmocka_unit_test(at_the_edges_of_words),
        cmocka_unit_test(in_small_fields), cmocka_unit_test(periodic_errors_are_noticed),
        TEST_BODY(faults_are_noticed, test_once_a_back_end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
