/* Composition through a basis of relations, against FLINT, and the inputs that have no such basis.
 */
#include "ring/bivariate/approximant.h"
#include "ring/checks.h"
#include "ring/composition/parts.h"
#include "support/faults.h"

typedef enum { EITHER, USED, REFUSED } outcome;

static fqf_composition_shape shape_of(test_context *t, slong degree, slong width)
{
    const slong length = fqf_bivariate_length(degree, width);
    const slong rows = test_length(t, length), blocks = fqf_ceil_div(length, rows);
    return (fqf_composition_shape){rows, blocks, test_between(t, 1, blocks), width - 1};
}

/* The arguments are a random one, and then sampled ones. */
static void check_table(test_context *t, fqf_composition *table, const fqf_poly *h)
{
    const fqf_modulus *modulus = table->modulus;
    fqf_poly *g = test_polys(t, 2), *expected = g + 1;
    for (int use = 0; use < 2; use++) {
        if (use == 0)
            test_patterned(t, g, modulus->degree, TEST_RANDOM);
        else
            test_sample_up_to(t, g, modulus->degree);
        oracle_compose(t, expected, g, h, &modulus->f);
        fqf_compose(table, g, g);
        test_check_equal(t, g, expected);
    }
}

static void check(test_context *t, const fqf_poly *f, const fqf_poly *h, slong width,
                  outcome expected)
{
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, f);
    const fqf_composition_shape shape = shape_of(t, modulus.degree, width);
    fqf_composition table = fqf_composition_create(&modulus, fqf_uncut(shape), h);
    test_check(t, expected == EITHER || (table.bivariate != NULL) == (expected == USED));
    test_check(t, table.cut.shape.rows == 1 ||
                      fqf_composition_bytes(t->ring, modulus.degree, table.cut.shape) <=
                          fqf_composition_bytes(t->ring, modulus.degree, shape));
    check_table(t, &table, h);
    fqf_composition_destroy(&table);
    fqf_modulus_clear(&modulus);
}

static void check_random(test_context *t, slong degree, slong width, outcome expected)
{
    fqf_poly *f = test_polys(t, 2), *h = f + 1;
    test_monic(t, f, degree, TEST_RANDOM);
    test_patterned(t, h, degree, TEST_RANDOM);
    check(t, f, h, width, expected);
}

static void check_frobenius(test_context *t, const fqf_poly *f, slong width, outcome expected)
{
    fqf_poly *h = test_polys(t, 1);
    fqf_poly_set_monomial(t->ring, h, 1);
    oracle_mod_pow(t, h, h, t->ring->order, f);
    check(t, f, h, width, expected);
}

/* The usual fields have a p of at most 7, which is too small for the points, or of 65537 or more.
 */
static void random_inputs_have_relations(test_context *t)
{
    const outcome expected = fmpz_cmp_ui(t->ring->field.p, 7) <= 0 ? REFUSED : USED;
    for (slong round = test_scaled(2); round > 0; round--) {
        const slong width = test_between(t, 2, 7);
        check_random(t, width - 1 + test_length(t, 10 + test_affordable(t, 200)), width, expected);
    }
}

static void any_input_composes(test_context *t)
{
    for (slong round = test_scaled(4); round > 0; round--) {
        const slong degree = test_length(t, 10 + test_affordable(t, 150));
        fqf_poly *h = test_polys(t, 1);
        test_sample_up_to(t, h, degree);
        check(t, sampled_modulus(t, degree), h, test_between(t, 2, 9), EITHER);
    }
}

static void run_on_two_primes(void **state)
{
    static const char *const primes[] = {"<2^64", "2^127-1"};
    test_run_primes(primes, TEST_COUNT(primes), *(test_body *)*state);
}

static void run_on_one_prime(void **state)
{
    test_run_once((test_field){"2^60-93", 1, TEST_SPARSE}, *(test_body *)*state, NULL);
}

/* A remainder has 2 more coefficients than n / m: here 63 to 65, beside a transform's size. */
static void at_the_edges_of_the_sizes(test_context *t)
{
    check_random(t, 5, 6, REFUSED);
    check_random(t, 6, 6, USED);
    check_random(t, 2, 2, USED);
    for (slong degree = 4L * 61; degree <= 4L * 63; degree += 4)
        check_random(t, degree, 4, USED);
    check_random(t, 150, 33, USED);
}

/* The pieces fill one panel exactly, and then need a second. */
static void beside_a_panel_of_pieces(test_context *t)
{
    const slong length = 64 * (fqf_toom_most_points(3) - 2) - t->ring->fingerprint_length - 2;
    test_check(t, fqf_bivariate_matrix_size(t->ring, length, 3).pieces == 64);
    test_check(t, fqf_bivariate_matrix_size(t->ring, length + 1, 3).pieces > 64);
    check_random(t, length, 3, USED);
    check_random(t, length + 1, 3, USED);
}

/* With m = 4, the sequence of a long f takes 31 points. A random h generates the algebra only if it
 * separates the few roots of f, so h is the Frobenius power. */
static void check_least_field(test_context *t)
{
    fqf_poly *f = test_polys(t, 1);
    test_monic(t, f, 64L * 27, TEST_RANDOM);
    check_frobenius(t, f, 4, fmpz_cmp_ui(t->ring->field.p, 31) >= 0 ? USED : REFUSED);
}

static void in_the_least_field(void **state)
{
    (void)state;
    test_run_once((test_field){"29", 1, TEST_SPARSE}, check_least_field, NULL);
    test_run_once((test_field){"31", 1, TEST_SPARSE}, check_least_field, NULL);
}

static void product_of(test_context *t, fqf_poly *f, slong count, slong degree)
{
    fqf_poly *factor = test_polys(t, 1);
    fqf_poly_set_monomial(t->ring, f, 0);
    for (slong i = 0; i < count; i++) {
        test_irreducible(t, factor, degree);
        oracle_mul(t, f, f, factor);
    }
}

static void special_shapes(test_context *t)
{
    fqf_poly *f = test_polys(t, 2), *g = f + 1;
    product_of(t, f, 120, 1);
    check_frobenius(t, f, 4, REFUSED);
    product_of(t, f, 60, 2);
    check_frobenius(t, f, 4, USED);
    product_of(t, f, 24, 5);
    check_frobenius(t, f, 5, USED);
    product_of(t, g, 1, 30);
    oracle_mul(t, f, g, g);
    check_frobenius(t, f, 3, EITHER);
    test_monic(t, g, 60, TEST_RANDOM);
    fqf_poly_inflate(t->ring, f, g, 4);
    check_frobenius(t, f, 8, EITHER);
    test_monic(t, g, 4, TEST_RANDOM);
    fqf_poly_inflate(t->ring, f, g, 60);
    check_frobenius(t, f, 8, EITHER);
    for (slong degree = 240; degree <= 243; degree++) {
        fqf_poly_set_monomial(t->ring, f, degree);
        test_add_term(t, f, -3, 0);
        check_frobenius(t, f, 6, EITHER);
    }
    fqf_poly_set_monomial(t->ring, g, 2);
    check(t, f, g, 6, REFUSED);
    fqf_poly_set_monomial(t->ring, g, 0);
    check(t, f, g, 6, REFUSED);
    check(t, f, &(fqf_poly){0}, 6, REFUSED);
}

static void a_basis_that_fails_its_test_is_dropped(test_context *t)
{
    fqf_poly *f = test_polys(t, 2), *h = f + 1;
    test_monic(t, f, 100, TEST_RANDOM);
    test_patterned(t, h, 100, TEST_RANDOM);
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, f);
    fqf_composition table;
    fqf_composition_init(&table, &modulus, fqf_uncut(shape_of(t, 100, 4)), (fqf_owner_link){0}, h);
    test_check(t, table.bivariate != NULL);
    if (table.bivariate)
        test_add_term(t, table.bivariate->relations.samples, 1, 17);
    while (fqf_composition_work(&table))
        continue;
    test_check(t, !table.filling && !table.bivariate);
    check_table(t, &table, h);
    fqf_composition_destroy(&table);
    fqf_modulus_clear(&modulus);
}

/* Each row annihilates the matrix, and the degrees add up to the number of conditions. */
static void approximants_annihilate(test_context *t)
{
    const slong rows = 3, columns = 2, order = 150;
    slong degrees[] = {0, 1, 5};
    fqf_poly *entries = test_polys(t, rows * columns + 1), *sum = entries + rows * columns;
    for (slong i = 0; i < rows * columns; i++)
        test_patterned(t, entries + i, order, TEST_RANDOM);
    const fqf_poly_matrix a = {rows, columns, entries};
    fqf_poly_matrix basis;
    test_check(t, fqf_approximant_basis(t->ring, &basis, degrees, &a, order, 102));
    test_check(t, degrees[0] == 102 && degrees[1] == 102 && degrees[2] == 102);
    for (slong i = 0; i < rows * columns; i++) {
        for (slong k = 0; k < rows; k++)
            oracle_add_product(t, sum, fqf_entry(&basis, i / columns, k),
                               fqf_entry(&a, k, i % columns));
        test_check(t, sum->length > order);
        oracle_slice(t, sum, sum, 0, order);
        test_check(t, sum->length == 0);
    }
    fqf_poly_matrix_clear(t->ring, &basis);
    test_check(t, !fqf_approximant_basis(t->ring, &basis, (slong[]){0, 1, 5}, &a, order, 101));
}

enum { TRIAL_DEGREE = 200 };

typedef struct {
    const fqf_poly *given; /* f, h, g and g(h) */
    bool flips;
    slong polls; /* before an interruption; 0 for none */
} trial;

static void flip_table(test_context *t, const fqf_bivariate *bivariate)
{
    const fqf_relations *relations = &bivariate->relations;
    const fqf_spectrum *spectra[] = {relations->basis.entries, relations->reciprocal.entries,
                                     relations->powers.entries};
    const slong which = test_between(t, 0, 3);
    if (which < 3)
        test_flip_bit(t, spectra[which]->data, 16 * spectra[which]->shape.bytes);
    else
        test_flip_bit(t, bivariate->matrix.first.data,
                      fqf_bivariate_matrix_bytes(t->ring, TRIAL_DEGREE, 4, 14));
}

static bool count_poll(void *polls)
{
    return --*(slong *)polls == 0;
}

static void run_trial(test_context *t)
{
    trial self = *(const trial *)t->argument;
    fqf_modulus modulus;
    fqf_poly r = {0};
    fqf_modulus_init(&modulus, t->ring, self.given);
    t->ring->poll = count_poll;
    t->ring->poll_context = &self.polls;
    const fqf_composition_shape shape = {14, 4, 3, 3};
    fqf_composition table = fqf_composition_create(&modulus, fqf_uncut(shape), self.given + 1);
    if (self.flips)
        flip_table(t, table.bivariate);
    fqf_compose(&table, &r, self.given + 2);
    test_check(t, t->ring->interrupted || fqf_poly_equal(t->ring, &r, self.given + 3));
    fqf_poly_clear(t->ring, &r);
    fqf_composition_destroy(&table);
    fqf_modulus_clear(&modulus);
    t->ring->poll = NULL;
}

static const fqf_poly *trial_input(test_context *t)
{
    fqf_poly *given = test_polys(t, 4);
    for (int i = 0; i < 3; i++)
        test_monic(t, given + i, TRIAL_DEGREE - (i > 0), TEST_RANDOM);
    oracle_compose(t, given + 3, given + 2, given + 1, given);
    return given;
}

/* A fault must unwind, or else leave the result right. */
static void faults_do_no_harm(test_context *t)
{
    trial self = {.given = trial_input(t)};
    test_check(t, test_run_apart(t, test_faulty_kernels(t, 0, 0), run_trial, &self) == FQF_OK);
    const slong calls = test_faulty_calls(), rounds = 10 + test_scaled(100);
    slong kernels = 0, tables = 0;
    for (slong i = 0; i < rounds; i++) {
        const slong call = test_between(t, i % 2 ? 0 : calls - calls / 8, calls);
        self.flips = false;
        kernels += test_run_apart(t, test_faulty_kernels(t, call, 1), run_trial, &self) != FQF_OK;
        self.flips = true;
        tables += test_run_apart(t, t->ring->kernels, run_trial, &self) != FQF_OK;
    }
    test_check(t, kernels > 0 && tables > 0);
}

/* The context finds any leak. */
static void an_interruption_leaves_nothing_behind(test_context *t)
{
    trial self = {.given = trial_input(t), .polls = 1};
    t->argument = &self;
    do {
        t->ring->interrupted = false;
        run_trial(t);
        self.polls += 1 + self.polls / 12;
    } while (t->ring->interrupted);
    test_check(t, self.polls > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_ON_USUAL_FIELDS(random_inputs_have_relations),
        TEST_BODY(any_input_composes, run_on_two_primes),
        TEST_BODY(at_the_edges_of_the_sizes, run_on_one_prime),
        TEST_BODY(beside_a_panel_of_pieces, run_on_one_prime),
        cmocka_unit_test(in_the_least_field),
        TEST_BODY(special_shapes, run_on_one_prime),
        TEST_BODY(a_basis_that_fails_its_test_is_dropped, run_on_one_prime),
        TEST_BODY(approximants_annihilate, run_on_one_prime),
        TEST_BODY(faults_do_no_harm, run_on_one_prime),
        TEST_BODY(an_interruption_leaves_nothing_behind, run_on_one_prime)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
