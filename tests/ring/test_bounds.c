/* Odd characteristic at the edges of its bounds: on both sides of each size of p at which the code
 * or the number of moduli changes, with the largest sums that the moduli are said to hold. */
#include "ring/backend.h"
#include "ring/checks.h"

/* Where the bounds are probed: a sum of `sums` products of operands of that length. */
typedef struct {
    slong k, length, sums;
} probe;

static void scale_by(test_context *t, fqf_poly *r, slong factor)
{
    fqf_poly *constant = test_polys(t, 1);
    test_add_term(t, constant, factor, 0);
    oracle_mul(t, r, r, constant);
}

/* Pairs whose products are largest: as centred residues of both signs, and as numbers below p. */
static const test_pattern extremes[][2] = {{TEST_BELOW_HALF, TEST_BELOW_HALF},
                                           {TEST_BELOW_HALF, TEST_ABOVE_HALF},
                                           {TEST_LARGEST, TEST_LARGEST}};

static fqf_shape shape_of(fqf_ring *ring, const probe *at)
{
    slong length = 2 * at->length - 1;
    return fqf_shape_for(ring, (fqf_shape_request){length, length, at->length, at->sums, false});
}

/* Fills the shape's capacity, if that is within reach. */
static void check_largest_sums(test_context *t)
{
    const probe *at = t->argument;
    const fqf_shape shape = shape_of(t->ring, at);
    const slong count = shape.capacity <= 16 * at->sums ? shape.capacity : at->sums;
    fqf_spectrum *left = test_bytes(t, 2 * sizeof *left * (size_t)count);
    fqf_spectrum *right = left + count;
    fqf_poly *x = test_polys(t, 2);
    for (size_t e = 0; e < TEST_COUNT(extremes); e++) {
        test_patterned(t, x, at->length, extremes[e][0]);
        test_patterned(t, x + 1, at->length, extremes[e][1]);
        for (slong i = 0; i < count; i++) {
            left[i] = i ? *left : spectrum_of(t, &shape, x);
            right[i] = i ? *right : spectrum_of(t, &shape, x + 1);
        }
        oracle_mul(t, x, x, x + 1);
        scale_by(t, x, count);
        fqf_product_sum sum = {.left = left, .right = right, .count = count};
        fqf_spectrum_sum(t->ring, x + 1, &shape, &sum, 0, shape.size);
        test_check_equal(t, x + 1, x);
    }
}

/* `length` equal rows, and a vector whose entries are all one element. */
static void check_largest_matrix_sums(test_context *t)
{
    const slong length = ((const probe *)t->argument)->length;
    fqf_poly *rows = test_bytes(t, sizeof *rows * (size_t)length);
    fqf_poly *x = test_polys(t, 4);
    for (size_t e = 0; e < TEST_COUNT(extremes); e++) {
        test_patterned(t, x, 3, extremes[e][0]);
        test_patterned(t, x + 1, length, extremes[e][1]);
        for (slong j = 0; j < length; j++)
            rows[j] = *x;
        fqf_matrix matrix = matrix_of(t, rows, length, 3);
        fqf_matrix_apply(t->ring, x + 2, &matrix, x + 1, 1);
        fqf_poly_slice(t->ring, x + 3, x + 1, 0, 1);
        oracle_mul(t, x + 3, x + 3, x);
        scale_by(t, x + 3, length);
        test_check_equal(t, x + 2, x + 3);
    }
}

/* A size in bytes that grows with the number of moduli. */
typedef size_t (*footprint)(fqf_ring *ring, const probe *at);

static size_t spectrum_footprint(fqf_ring *ring, const probe *at)
{
    return shape_of(ring, at).bytes;
}

static size_t matrix_footprint(fqf_ring *ring, const probe *at)
{
    return fqf_matrix_bytes(ring, at->length, 3);
}

typedef struct {
    fqf_heap *heap;
    const fqf_field *field;
    footprint measure;
    const probe *at;
    size_t bytes;
} measurement;

static fqf_status measure_guarded(void *argument)
{
    measurement *m = argument;
    fqf_ring *ring = fqf_ring_create(m->heap, m->field, fqf_kernels_available(0));
    m->bytes = m->measure(ring, m->at);
    fqf_ring_destroy(ring);
    return FQF_OK;
}

static void init_field(fqf_field *field, const fmpz_t p, slong k)
{
    char *text = fmpz_get_str(NULL, 10, p);
    test_field_init(field, (test_field){text, k, TEST_SPARSE});
    flint_free(text);
}

static size_t footprint_at(const fmpz_t p, footprint measure, const probe *at)
{
    fqf_field field;
    init_field(&field, p, at->k);
    measurement m = {fqf_heap_create(), &field, measure, at, 0};
    assert_int_equal(fqf_guard(m.heap, measure_guarded, &m, NULL), FQF_OK);
    fqf_heap_destroy(m.heap);
    fqf_field_clear(&field);
    return m.bytes;
}

/* Narrows two primes with different footprints until they are neighbours, or agree in 16 bits. */
static void narrow(fmpz_t low, fmpz_t high, footprint measure, const probe *at)
{
    const size_t below = footprint_at(low, measure, at);
    fmpz_t middle;
    fmpz_init(middle);
    for (int step = 0; step < 20; step++) {
        fmpz_add(middle, low, high);
        fmpz_fdiv_q_2exp(middle, middle, 1);
        test_step_to_prime(middle, 1);
        if (fmpz_cmp(middle, high) >= 0)
            break;
        fmpz_set(footprint_at(middle, measure, at) == below ? low : high, middle);
    }
    fmpz_clear(middle);
}

static void run_at(const fmpz_t p, test_body body, const probe *at)
{
    fqf_field field;
    init_field(&field, p, at->k);
    test_run_kernels(&field, body, at);
    fqf_field_clear(&field);
}

/* Finds each p of up to `bits` bits at which the footprint grows, and runs body on both sides. */
static void sweep(slong bits, footprint measure, test_body body, probe at)
{
    fmpz *p = _fmpz_vec_init(3);
    fmpz *low = p + 1;
    fmpz *high = p + 2;
    slong switches = 0;
    for (fmpz_set_ui(p, 3); (slong)fmpz_bits(p) <= fqf_max(40, test_scaled(bits));) {
        fmpz_set(low, p);
        fmpz_mul_2exp(p, p, 4);
        test_step_to_prime(p, 1);
        if (footprint_at(low, measure, &at) == footprint_at(p, measure, &at))
            continue;
        fmpz_set(high, p);
        narrow(low, high, measure, &at);
        run_at(low, body, &at);
        run_at(high, body, &at);
        switches++;
    }
    assert_true(switches > 0);
    _fmpz_vec_clear(p, 3);
}

static void where_the_transform_primes_change(void **state)
{
    (void)state;
    sweep(280, spectrum_footprint, check_largest_sums, (probe){1, 128, 1});
    sweep(130, spectrum_footprint, check_largest_sums, (probe){1, 160, 37});
    sweep(75, spectrum_footprint, check_largest_sums, (probe){1, 3072, 2});
    sweep(80, spectrum_footprint, check_largest_sums, (probe){3, 60, 2});
}

static void where_the_matrix_moduli_change(void **state)
{
    (void)state;
    sweep(200, matrix_footprint, check_largest_matrix_sums, (probe){1, 5, 0});
    sweep(70, matrix_footprint, check_largest_matrix_sums, (probe){1, 2100, 0});
    sweep(50, matrix_footprint, check_largest_matrix_sums, (probe){2, 33, 0});
}

static void check_one_prime(test_context *t)
{
    check_everything(t, ((const probe *)t->argument)->length);
    check_largest_sums(t);
    check_largest_matrix_sums(t);
}

/* Narrow matrix entries, half words, direct residues, digits of 52 bits, and limbs. */
static void beside_each_power_of_two(void **state)
{
    (void)state;
    const ulong sizes[] = {7,  8,  11, 12, 13, 15,  16,  24,  31,  32,  47,  48,  49,  50, 51,
                           52, 53, 62, 63, 64, 102, 104, 128, 156, 192, 208, 256, 364, 832};
    fmpz_t p;
    fmpz_init(p);
    for (size_t i = 0; i < TEST_COUNT(sizes); i++) {
        for (int side = -1; side <= 1; side += 2) {
            fmpz_one(p);
            fmpz_mul_2exp(p, p, sizes[i]);
            test_step_to_prime(p, side);
            run_at(p, check_one_prime, &(probe){1, sizes[i] <= 64 ? 100 : 36, 2});
        }
    }
    fmpz_clear(p);
}

static void run_named(const char *name, test_body body, probe at)
{
    fmpz_t p;
    fmpz_init(p);
    test_parse_prime(p, name);
    run_at(p, body, &at);
    fmpz_clear(p);
}

/* Enough rows for sums of 16-bit or 8-bit products to overflow 32 bits, unless reduced in time. */
static void where_narrow_sums_are_reduced(void **state)
{
    (void)state;
    run_named("<2^12", check_largest_matrix_sums, (probe){1, 512, 0});
    run_named("<2^12", check_largest_matrix_sums, (probe){1, 1026, 0});
    run_named("251", check_largest_matrix_sums, (probe){1, test_scaled(140000), 0});
    run_named("127", check_largest_matrix_sums, (probe){1, test_scaled((1 << 19) + 30000), 0});
}

/* The narrow primes of a matrix run out between the second and the third. */
static void huge_primes(void **state)
{
    (void)state;
    const char *names[] = {"2^1279-1", "2^2190-1763", "2^2203-1", "2^4423-1"};
    for (size_t i = 0; i < TEST_COUNT(names); i++)
        run_named(names[i], check_one_prime, (probe){1, 26, 2});
}

/* The shortest operands that are transformed, in the most moduli and digits that there can be. */
static void check_shortest_transform(test_context *t)
{
    const slong length = t->ring->backend->thresholds(t->ring).transform;
    fqf_poly *x = test_polys(t, 3);
    test_patterned(t, x, length, TEST_LARGEST);
    test_patterned(t, x + 1, length / 2, TEST_RANDOM);
    oracle_add(t, x, x, x + 1);
    oracle_mul(t, x + 2, x, x);
    fqf_poly_mul(t->ring, x, x, x);
    test_check_equal(t, x, x + 2);
    check_largest_matrix_sums(t);
}

/* One of Mersenne's primes, and one of Proth's. */
static void the_largest_primes(void **state)
{
    (void)state;
    if (test_scaled(10) < 10)
        skip();
    const probe at = {1, 3, 0};
    test_run_once((test_field){"2^44497-1", 1, TEST_SPARSE}, check_shortest_transform, &at);
    run_named("3*2^59973+1", check_shortest_transform, at);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(where_the_transform_primes_change),
                                       cmocka_unit_test(where_the_matrix_moduli_change),
                                       cmocka_unit_test(beside_each_power_of_two),
                                       cmocka_unit_test(where_narrow_sums_are_reduced),
                                       cmocka_unit_test(huge_primes),
                                       cmocka_unit_test(the_largest_primes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
