/* Storing polynomials, and moving their coefficients. */
#include "ring/checks.h"

/* Over GF(2), a few words. */
static slong limit_for(const test_context *t)
{
    return t->ring->bit_packed ? 300 : fqf_max(12, test_affordable(t, 80));
}

static void coefficients_are_kept_in_any_order(test_context *t)
{
    const fqf_ring *ring = t->ring;
    const slong length = limit_for(t);
    const slong width = ring->element_words;
    fqf_word *model = test_elements(t, length + 1);
    fqf_word *c = test_elements(t, 1);
    fqf_poly *a = test_polys(t, 1);
    for (slong round = test_scaled(200); round > 0; round--) {
        slong i = round % 3 ? test_between(t, 0, length - 1) : fqf_max(0, a->length - 1);
        fqf_element_set_ui(ring, model + i * width, 0);
        if (round % 2)
            test_nonzero_element(t, model + i * width);
        fqf_poly_set_coefficient(ring, a, i, model + i * width);
        if (round % 16 == 0)
            fqf_poly_reserve(ring, a, 3 * a->length);
        slong previous = -1;
        for (slong j = 0; j <= length; j++) {
            test_check(t, fqf_poly_previous_term(ring, a, j) == previous);
            fqf_poly_get_coefficient(ring, c, a, j);
            test_check(t, fqf_element_compare(ring, c, model + j * width) == 0);
            previous = fqf_element_is_zero(ring, c) ? previous : j;
        }
        test_check(t, fqf_poly_degree(a) == previous);
    }
}

static void resizing_cuts_and_pads(test_context *t)
{
    fqf_poly *a = test_polys(t, 1);
    fqf_poly *expected = test_polys(t, 1);
    for (slong round = test_scaled(20); round > 0; round--) {
        test_sample_up_to(t, a, limit_for(t));
        slong cut = test_between(t, 0, a->length + 3);
        oracle_slice(t, expected, a, 0, cut);
        fqf_poly_resize(t->ring, a, cut);
        fqf_poly_resize(t->ring, a, cut + limit_for(t));
        test_check(t, a->length == cut + limit_for(t));
        fqf_poly_normalise(t->ring, a);
        test_check_equal(t, a, expected);
    }
}

static void order_is_by_degree_then_from_the_top(test_context *t)
{
    const fqf_ring *ring = t->ring;
    fqf_word *zero = test_elements(t, 1);
    fqf_poly *a = test_polys(t, 1);
    fqf_poly *b = test_polys(t, 1);
    for (slong round = test_scaled(20); round > 0; round--) {
        test_sample(t, a, test_between(t, 3, limit_for(t)));
        slong high = test_between(t, 1, a->length - 2);
        slong low = test_between(t, 0, high - 1);
        fqf_poly_set_coefficient(ring, a, high, zero);
        fqf_poly_set_coefficient(ring, a, low, zero);
        fqf_poly_set(ring, b, a);
        test_check(t, fqf_poly_equal(ring, a, b) && fqf_poly_compare(ring, a, b) == 0);
        test_add_term(t, a, -1, low);
        test_add_term(t, b, 1, high);
        test_check(t, !fqf_poly_equal(ring, a, b));
        test_check(t, fqf_poly_compare(ring, a, b) < 0 && fqf_poly_compare(ring, b, a) > 0);
        fqf_poly_set_monomial(ring, a, b->length);
        test_check(t, fqf_poly_compare(ring, a, b) > 0 && fqf_poly_compare(ring, b, a) < 0);
    }
}

static void random_polynomials_reach_their_length(test_context *t)
{
    fqf_poly *a = test_polys(t, 1);
    fqf_poly *canonical = test_polys(t, 1);
    const slong lengths[] = {0, 1, 64, 65};
    for (size_t i = 0; i < TEST_COUNT(lengths); i++) {
        fqf_poly_random(t->ring, a, lengths[i], &t->random);
        for (int tries = 0; a->length < lengths[i] && tries < 64; tries++)
            fqf_poly_random(t->ring, a, lengths[i], &t->random);
        test_check(t, a->length == lengths[i]);
        oracle_slice(t, canonical, a, 0, lengths[i]);
        test_check_equal(t, a, canonical);
    }
}

/* Coefficient i of a goes to (scale i + offset) / divisor, if that is a whole number in range. */
typedef struct {
    slong scale, offset, divisor, end;
} movement;

static void check_moved(test_context *t, const fqf_poly *r, const fqf_poly *a, movement move)
{
    fqf_word *c = test_elements(t, 1);
    fqf_poly *expected = test_polys(t, 1);
    for (slong i = 0; i < a->length; i++) {
        slong place = move.scale * i + move.offset;
        fqf_poly_get_coefficient(t->ring, c, a, i);
        if (place >= 0 && place < move.end && place % move.divisor == 0)
            fqf_poly_set_coefficient(t->ring, expected, place / move.divisor, c);
    }
    test_check_equal(t, r, expected);
}

static void coefficients_move_where_they_should(test_context *t)
{
    const fqf_ring *ring = t->ring;
    fqf_poly *original = test_polys(t, 1);
    for (slong round = test_scaled(100); round > 0; round--) {
        test_sample_up_to(t, original, limit_for(t));
        const fqf_poly *a = original;
        fqf_poly *r = result_for(t, &a);
        const slong distance = test_length(t, limit_for(t) + 2) - test_between(t, 0, 1);
        const slong factor = test_between(t, 1, 5);
        movement move = {1, 0, 1, WORD_MAX};
        if (round % 5 == 0) {
            move = (movement){1, -distance, 1, test_length(t, limit_for(t)) - round % 2};
            fqf_poly_slice(ring, r, a, distance, move.end);
        } else if (round % 5 == 1) {
            move.offset = distance;
            fqf_poly_shift(ring, r, a, distance);
        } else if (round % 5 == 2) {
            move = (movement){-1, a->length - 1 + round % 2 * distance, 1, WORD_MAX};
            fqf_poly_reverse(ring, r, a, move.offset + 1);
        } else if (round % 5 == 3) {
            move.scale = factor;
            fqf_poly_inflate(ring, r, a, factor);
        } else {
            move.divisor = factor;
            fqf_poly_deflate(ring, r, a, factor);
        }
        check_moved(t, r, original, move);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ON_USUAL_FIELDS(coefficients_are_kept_in_any_order),
                                       TEST_ON_USUAL_FIELDS(resizing_cuts_and_pads),
                                       TEST_ON_USUAL_FIELDS(order_is_by_degree_then_from_the_top),
                                       TEST_ON_USUAL_FIELDS(random_polynomials_reach_their_length),
                                       TEST_ON_USUAL_FIELDS(coefficients_move_where_they_should)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
