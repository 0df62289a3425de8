/* Division with remainder, through the inverse power series. */
#include "ring/backend.h"
#include "ring/fingerprint.h"

/* Newton's iteration: if a r = 1 + x^known e, then r - x^known r e is right to twice the length. */
static void invert_series(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong length)
{
    fqf_poly error = {0};
    if (length <= fqf_max(1, ring->backend->thresholds(ring).division)) {
        fqf_poly power = {0};
        fqf_poly_slice(ring, &error, a, 0, length);
        fqf_poly_reverse(ring, &error, &error, error.length);
        fqf_poly_set_monomial(ring, &power, error.length + length - 2);
        ring->backend->divide_short(ring, r, &power, &error);
        fqf_poly_reverse(ring, r, r, length);
        fqf_poly_clear(ring, &power);
    } else {
        slong known = fqf_ceil_div(length, 2);
        invert_series(ring, r, a, known);
        fqf_poly_mul_slice(ring, &error, a, r, known, length - known);
        fqf_poly_mul_slice(ring, &error, &error, r, 0, length - known);
        fqf_poly_shift(ring, &error, &error, known);
        fqf_poly_sub(ring, r, r, &error);
    }
    fqf_poly_clear(ring, &error);
}

void fqf_poly_invert_series(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong length)
{
    fqf_poly inverse = {0};
    if (length > 0)
        invert_series(ring, &inverse, a, length);
    fqf_poly_swap(r, &inverse);
    fqf_poly_clear(ring, &inverse);
}

/* r = a - quotient * b. That has degree below b's, so the product may wrap around there. */
static void remainder_of(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b,
                         const fqf_poly *quotient)
{
    slong degree = fqf_poly_degree(b);
    fqf_poly product = {0};
    fqf_shape shape = {0};
    if (quotient->length > 0 && degree > 0)
        shape = fqf_shape_for(ring,
                              (fqf_shape_request){quotient->length + degree, degree,
                                                  fqf_min(quotient->length, b->length), 1, false});
    if (shape.cyclic) {
        fqf_spectrum left = fqf_spectrum_alloc(ring, &shape);
        fqf_spectrum right = fqf_spectrum_alloc(ring, &shape);
        fqf_spectrum_set(ring, &left, quotient);
        fqf_spectrum_set(ring, &right, b);
        fqf_product_sum sum = {.left = &left, .right = &right, .count = 1, .spent = left.data};
        fqf_spectrum_sum(ring, &product, &shape, &sum, 0, degree);
        fqf_spectrum_clear(ring, &left);
        fqf_spectrum_clear(ring, &right);
        fqf_poly_fold(ring, r, a, shape.size);
        a = r;
    } else {
        fqf_poly_mul_slice(ring, &product, quotient, b, 0, degree);
    }
    fqf_poly_slice(ring, r, a, 0, degree);
    fqf_poly_sub(ring, r, r, &product);
    fqf_poly_clear(ring, &product);
}

/* The quotient in blocks from the top, none much longer than b. Two blocks need half the inverse
 * series that one does. */
static void divide_long(fqf_ring *ring, fqf_poly *quotient, const fqf_poly *a, const fqf_poly *b)
{
    slong degree = fqf_poly_degree(b);
    slong length = a->length - degree;
    slong block = fqf_ceil_div(length, fqf_ceil_div(length, degree));
    if (2 * length > degree)
        block = fqf_min(block, fqf_ceil_div(length, 2));
    fqf_poly reciprocal = {0};
    fqf_poly window = {0};
    fqf_poly part = {0};
    fqf_word *one = fqf_elements_alloc(ring, 1);
    fqf_element_set_ui(ring, one, 1);
    fqf_poly_slice(ring, &reciprocal, b, b->length - block, block);
    fqf_poly_reverse(ring, &reciprocal, &reciprocal, block);
    fqf_poly_invert_series(ring, &reciprocal, &reciprocal, block);
    fqf_poly_reverse(ring, &reciprocal, &reciprocal, block);

    fqf_poly_slice(ring, &window, a, length, degree);
    for (slong end = length; end > 0; end -= block) {
        slong from = fqf_max(0, end - block);
        fqf_poly_shift(ring, &window, &window, end - from);
        fqf_poly_slice(ring, &part, a, from, end - from);
        fqf_poly_add(ring, &window, &window, &part);
        fqf_poly_slice(ring, &part, &window, degree, block);
        fqf_poly_mul_slice(ring, &part, &part, &reciprocal, block - 1, block);
        fqf_poly_add_scaled(ring, quotient, &part, one, from);
        if (from > 0)
            remainder_of(ring, &window, &window, b, &part);
    }
    fqf_poly_clear(ring, &reciprocal);
    fqf_poly_clear(ring, &window);
    fqf_poly_clear(ring, &part);
    fqf_free(ring->heap, one);
}

/* a = q b + r, with r shorter than b, holds for no other q and r. */
static void check_division(fqf_ring *ring, const fqf_poly *a, const fqf_poly *b, fqf_poly *q,
                           fqf_poly *r)
{
    fqf_poly *prints = fqf_polys_alloc(ring, 3);
    fqf_poly_set_checksum(ring, q);
    fqf_fingerprint(ring, prints, a);
    fqf_fingerprint(ring, prints + 1, b);
    fqf_fingerprint(ring, prints + 2, q);
    fqf_fingerprint_mul(ring, prints + 1, prints + 1, prints + 2);
    fqf_poly_sub(ring, prints, prints, prints + 1);
    fqf_fingerprint_confirm(ring, r, prints, "a division of polynomials came out wrong");
    fqf_polys_free(ring, prints, 3);
}

void fqf_poly_divrem(fqf_ring *ring, fqf_poly *quotient, fqf_poly *remainder, const fqf_poly *a,
                     const fqf_poly *b)
{
    fqf_poly q = {0};
    fqf_poly r = {0};
    slong length = a->length - b->length + 1;
    if (b->length == 0)
        fqf_check_failed(ring->heap, "a divisor came out as zero");
    if (length > 0 &&
        fqf_min(length, b->length) <= fqf_max(1, ring->backend->thresholds(ring).division))
        ring->backend->divide_short(ring, &q, a, b);
    else if (length > 0)
        divide_long(ring, &q, a, b);
    if (remainder || ring->checks)
        remainder_of(ring, &r, a, b, &q);
    if (ring->checks)
        check_division(ring, a, b, &q, &r);
    if (remainder)
        fqf_poly_swap(remainder, &r);
    if (quotient)
        fqf_poly_swap(quotient, &q);
    fqf_poly_clear(ring, &q);
    fqf_poly_clear(ring, &r);
}
