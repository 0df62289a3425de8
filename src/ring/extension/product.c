/* Short sums of products of elements, each reduced once.
 *
 * An element is itself a polynomial, so with a large k even a few products go through transforms.
 */
#include <math.h>

#include "ring/extension/extension.h"

/* Rough nanoseconds for `count` sums of `terms` products each, term by term. */
static double direct_cost(const fqf_ring *ring, slong count, double terms)
{
    double k = (double)ring->field.k;
    double limbs = (double)ring->limbs;
    double product = ring->limbs == 1 ? 0.45 : 6 + 0.5 * pow(limbs, 1.7);
    double reduction = ring->limbs == 1 ? 5 : 10 + 2 * product;
    return (double)count * (terms * k * k * product + (2 * k - 1) * reduction);
}

/* The same for that many transforms of `length` elements. */
static double transform_cost(const fqf_ring *ring, slong transforms, slong length)
{
    double primes = ceil((2 * (double)fmpz_bits(ring->field.p) + 8) / 49);
    double points = fmax(32, 2.4 * (double)(length * ring->field.k));
    double slowness = ring->kernels->slowness.transform;
    double point = slowness * (0.9 + 0.03 * (double)ring->limbs);
    return (double)transforms * (80 + primes * (40 + points * point));
}

double fqf_extension_product_cost(const fqf_ring *ring)
{
    const slong many = 256;
    return fmin(direct_cost(ring, many, 1), transform_cost(ring, 3, many)) / (double)many +
           fqf_extension_reduce_cost(ring, many) / (double)many;
}

/* Two lists of `terms` elements, stored by components: component u of element i is at u terms + i.
 * Writes the sum of a[i] * b[terms - 1 - i] as a wide element. Read as polynomials over GF(p), the
 * lists' product has component u of that sum at the power (u + 1) terms - 1. */
static void wide_dot(fqf_ring *ring, fqf_word *wide, const fqf_word *a, const fqf_word *b,
                     slong terms)
{
    fqf_ring *inner = fqf_extension_of(ring)->inner;
    const slong length = terms * ring->field.k;
    for (slong u = 0; u < fqf_extension_wide(ring); u++)
        inner->backend->convolve(inner, wide + u * ring->limbs, a, length, b, length,
                                 (u + 1) * terms - 1, 1);
}

/* Sets element i of such a list. */
static void set_by_components(const fqf_ring *ring, fqf_word *list, slong terms, slong i,
                              const fqf_word *element)
{
    fqf_runs_copy(ring, list + i * ring->limbs, element, (fqf_runs){ring->field.k, 1, terms, 1});
}

static fqf_spectrum transformed(fqf_ring *ring, const fqf_shape *shape, const fqf_word *a,
                                slong length)
{
    fqf_spectrum spectrum = fqf_spectrum_alloc(ring, shape);
    fqf_extension_forward(ring, &spectrum, a, length);
    return spectrum;
}

static void combine_transformed(fqf_ring *ring, fqf_word *r, const fqf_word *const *vectors,
                                const fqf_word *scalars, int terms, slong count)
{
    /* A block reuses the scalars' transforms, and its own stay in cache. */
    const slong block = fqf_min(count, fqf_ceil_div(1024, ring->field.k));
    fqf_shape shape = fqf_extension_shape(ring, (fqf_shape_request){block, block, 1, terms, false});
    fqf_spectrum left[FQF_COMBINE_TERMS];
    fqf_spectrum right[FQF_COMBINE_TERMS];
    for (int t = 0; t < terms; t++) {
        left[t] = transformed(ring, &shape, scalars + t * ring->element_words, 1);
        right[t] = fqf_spectrum_alloc(ring, &shape);
    }
    fqf_product_sum sum = {.left = left, .right = right, .count = terms};
    for (slong done = 0; done < count; done += block) {
        slong taken = fqf_min(block, count - done);
        for (int t = 0; t < terms; t++)
            fqf_extension_forward(ring, right + t, vectors[t] + done * ring->element_words, taken);
        fqf_extension_inverse(ring, r + done * ring->element_words, &shape, &sum, 0, taken);
    }
    for (int t = 0; t < terms; t++) {
        fqf_spectrum_clear(ring, left + t);
        fqf_spectrum_clear(ring, right + t);
    }
}

void fqf_extension_combine(fqf_ring *ring, fqf_word *r, const fqf_word *const *vectors,
                           const fqf_word *scalars, int terms, slong count)
{
    if (transform_cost(ring, 2L * terms + 1, count) < direct_cost(ring, count, terms)) {
        combine_transformed(ring, r, vectors, scalars, terms, count);
        return;
    }
    const slong width = ring->element_words;
    const slong stride = fqf_extension_wide(ring);
    fqf_word *left = fqf_numbers_alloc(ring, 2 * ring->field.k * terms + count * stride);
    fqf_word *right = left + terms * width;
    fqf_word *wide = right + terms * width;
    for (int t = 0; t < terms; t++)
        set_by_components(ring, left, terms, terms - 1 - t, scalars + t * width);
    for (slong i = 0; i < count; i++) {
        for (int t = 0; t < terms; t++)
            set_by_components(ring, right, terms, t, vectors[t] + i * width);
        wide_dot(ring, wide + i * stride * ring->limbs, left, right, terms);
    }
    fqf_extension_reduce(ring, r, wide, stride, count);
    fqf_free(ring->heap, left);
}

static void convolve_transformed(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong a_length,
                                 const fqf_word *b, slong b_length, slong from, slong count)
{
    /* What wraps around may land below `from`. */
    slong length = a_length + b_length - 1;
    slong period = fqf_max(fqf_max(a_length, b_length), fqf_max(from + count, length - from));
    fqf_shape shape = fqf_extension_shape(
        ring, (fqf_shape_request){length, period, fqf_min(a_length, b_length), 1, false});
    fqf_spectrum left = transformed(ring, &shape, a, a_length);
    fqf_spectrum right = transformed(ring, &shape, b, b_length);
    fqf_product_sum product = {.left = &left, .right = &right, .count = 1};
    fqf_extension_inverse(ring, r, &shape, &product, from, count);
    fqf_spectrum_clear(ring, &left);
    fqf_spectrum_clear(ring, &right);
}

void fqf_extension_convolve(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong a_length,
                            const fqf_word *b, slong b_length, slong from, slong count)
{
    const slong overlap = fqf_min(a_length, b_length);
    const double mean_terms =
        fmin((double)overlap, (double)a_length * (double)b_length / (double)count);
    if (transform_cost(ring, 3, a_length + b_length - 1) < direct_cost(ring, count, mean_terms)) {
        convolve_transformed(ring, r, a, a_length, b, b_length, from, count);
        return;
    }
    const slong width = ring->element_words;
    const slong stride = fqf_extension_wide(ring);
    fqf_word *left = fqf_numbers_alloc(ring, 2 * ring->field.k * overlap + count * stride);
    fqf_word *right = left + overlap * width;
    fqf_word *wide = right + overlap * width;
    for (slong i = from; i < from + count; i++) {
        slong first = fqf_max(0, i - b_length + 1);
        slong last = fqf_min(i, a_length - 1);
        slong terms = last - first + 1;
        for (slong t = 0; t < terms; t++) {
            set_by_components(ring, left, terms, t, a + (first + t) * width);
            set_by_components(ring, right, terms, t, b + (i - last + t) * width);
        }
        wide_dot(ring, wide + (i - from) * stride * ring->limbs, left, right, terms);
    }
    fqf_extension_reduce(ring, r, wide, stride, count);
    fqf_free(ring->heap, left);
}
