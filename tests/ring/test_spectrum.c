/* Sums of products of transformed operands. */
#include <string.h>

#include "ring/checks.h"

enum { MOST_TERMS = 20 };

/* Operands of at most `overlap` and `length + 1 - overlap` coefficients, and their sum. */
typedef struct {
    fqf_spectrum left[MOST_TERMS], right[MOST_TERMS];
    fqf_poly *sum;
} terms;

static fqf_shape shape_for(test_context *t, fqf_shape_request request)
{
    fqf_shape shape = fqf_shape_for(t->ring, request);
    test_check(t, shape.size >= (shape.cyclic ? request.period : request.length));
    test_check(t, shape.capacity >= request.sums && shape.bytes % 64 == 0);
    return shape;
}

static fqf_shape_request sampled_request(test_context *t, slong sums, bool halved)
{
    slong length = test_length(t, test_affordable(t, 3000 / sums) + 8);
    slong overlap = test_between(t, 0, 1) ? (length + 1) / 2 : test_length(t, (length + 1) / 2);
    slong period = halved || test_between(t, 0, 1) ? length : test_length(t, length);
    return (fqf_shape_request){length, period, overlap, sums, halved};
}

/* Each operand is in one of two shapes, and is moved as shared memory would move it. */
static terms sampled_terms(test_context *t, fqf_shape_request request, const fqf_shape *shape,
                           const fqf_shape *other, slong count)
{
    terms made = {.sum = test_polys(t, 1)};
    fqf_poly *x = test_polys(t, 2);
    for (slong i = 0; i < count; i++) {
        test_sample_up_to(t, x, request.overlap);
        test_sample_up_to(t, x + 1, request.length + 1 - request.overlap);
        made.left[i] = spectrum_of(t, test_between(t, 0, 1) ? shape : other, x);
        made.right[i] = spectrum_of(t, test_between(t, 0, 1) ? shape : other, x + 1);
        size_t bytes = made.left[i].shape.bytes;
        void *before = made.left[i].data;
        made.left[i].data = memcpy(test_bytes(t, bytes), before, bytes);
        memset(before, 0xff, bytes);
        bool square = test_between(t, 0, 5) == 0;
        if (square)
            made.right[i] = made.left[i];
        oracle_add_product(t, made.sum, x, square ? x : x + 1);
    }
    return made;
}

static void check_sum(test_context *t, const fqf_shape *shape, const fqf_product_sum *sum,
                      const fqf_poly *whole)
{
    fqf_poly *expected = test_polys(t, 1);
    fqf_poly *r = test_polys(t, 1);
    bool all = test_between(t, 0, 1);
    slong from = all ? 0 : test_between(t, 0, shape->size + 1);
    slong count = all ? shape->size : test_between(t, 0, shape->size + 1);
    oracle_fold(t, expected, whole, shape->size);
    oracle_slice(t, expected, expected, from, count);
    fqf_spectrum_sum(t->ring, r, shape, sum, from, count);
    test_check_equal(t, r, expected);
}

static void sums_match_flint(test_context *t)
{
    for (slong round = test_scaled(16); round > 0; round--) {
        slong count = round % 8 ? test_between(t, 1, 4) : test_between(t, 15, MOST_TERMS);
        fqf_shape_request request = sampled_request(t, count, false);
        fqf_shape shape = shape_for(t, request);
        terms x = sampled_terms(t, request, &shape, &shape, count);
        check_sum(t, &shape, &(fqf_product_sum){.left = x.left, .right = x.right, .count = count},
                  x.sum);
    }
}

static void kept_sums_carry_over_to_the_half_shape(test_context *t)
{
    for (slong round = test_scaled(10); round > 0; round--) {
        fqf_shape_request request = sampled_request(t, 4, true);
        fqf_shape full = shape_for(t, request);
        fqf_shape half = fqf_shape_half(t->ring, &full);
        test_check(t, half.size == (full.cyclic ? full.size / 2 : full.size));
        test_check(t, half.size >= (request.length + 1) / 2 && half.bytes <= full.bytes);
        terms first = sampled_terms(t, request, &full, &full, 2);
        terms second = sampled_terms(t, request, &full, &half, 2);
        fqf_spectrum kept = spectrum_of(t, &half, NULL);
        check_sum(
            t, &full,
            &(fqf_product_sum){.left = first.left, .right = first.right, .count = 2, .keep = &kept},
            first.sum);
        oracle_add(t, second.sum, second.sum, first.sum);
        check_sum(t, &half,
                  &(fqf_product_sum){
                      .left = second.left, .right = second.right, .count = 2, .addend = &kept},
                  second.sum);
    }
}

static void sums_accumulate_without_a_result(test_context *t)
{
    for (slong round = test_scaled(6); round > 0; round--) {
        fqf_shape_request request = sampled_request(t, 5, round % 2);
        fqf_shape shape = shape_for(t, request);
        terms x = sampled_terms(t, request, &shape, &shape, 5);
        fqf_spectrum total = fqf_spectrum_alloc(t->ring, &shape);
        for (slong i = 0; i < 4; i += 2) {
            fqf_product_sum part = {.left = x.left + i,
                                    .right = x.right + i,
                                    .count = 2,
                                    .addend = i ? &total : NULL,
                                    .keep = &total};
            fqf_spectrum_sum(t->ring, NULL, &shape, &part, 0, 0);
        }
        check_sum(t, &shape,
                  &(fqf_product_sum){.left = x.left + 4,
                                     .right = x.right + 4,
                                     .count = 1,
                                     .addend = &total,
                                     .keep = &total},
                  x.sum);
        fqf_spectrum_clear(t->ring, &total);
    }
}

static void a_spent_operand_serves_as_scratch(test_context *t)
{
    for (slong round = test_scaled(8); round > 0; round--) {
        const slong count = round % 4 ? test_between(t, 1, 3) : MOST_TERMS - 1;
        fqf_shape_request request = sampled_request(t, count + 1, round % 3 == 0);
        fqf_shape shape = shape_for(t, request);
        terms x = sampled_terms(t, request, &shape, &shape, count + 1);
        fqf_spectrum addend = spectrum_of(t, &shape, NULL);
        fqf_product_sum last = {
            .left = x.left + count, .right = x.right + count, .count = 1, .keep = &addend};
        fqf_spectrum_sum(t->ring, NULL, &shape, &last, 0, 0);
        fqf_product_sum sum = {.left = x.left, .right = x.right, .count = count, .addend = &addend};
        sum.spent = test_between(t, 0, 1) ? addend.data : x.left[0].data;
        check_sum(t, &shape, &sum, x.sum);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ON_USUAL_FIELDS(sums_match_flint),
                                       TEST_ON_USUAL_FIELDS(kept_sums_carry_over_to_the_half_shape),
                                       TEST_ON_USUAL_FIELDS(sums_accumulate_without_a_result),
                                       TEST_ON_USUAL_FIELDS(a_spent_operand_serves_as_scratch)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
