/* Shapes over GF(p): the sizes of the transforms, and the number of their primes. */
#include <math.h>

#include "ring/prime/prime.h"

enum {
    LEAST_TRIMMED_SIZE = 1 << 10, /* below this the calls of a second transform eat the gain */
    LEAST_LOW_POINTS = 2 * FQF_RESIDUE_BLOCK
};

/* The least size of a transform that has that many points and that width; WORD_MAX if none has. */
static slong size_from(slong points, slong least_width)
{
    slong size = WORD_MAX;
    for (slong rows = 1; rows <= 5; rows += 2) {
        slong width = least_width;
        while (rows * width < points)
            width *= 2;
        if (width <= WORD(1) << FQF_TRANSFORM_WIDTH_BITS)
            size = fqf_min(size, rows * width);
    }
    return size;
}

/* The size before this one, in the order 4, 5, 6, 8, 10, 12, ... */
static slong size_before(slong size)
{
    return size % 3 == 0 ? size / 6 * 5 : size % 5 == 0 ? size / 5 * 4 : size / 4 * 3;
}

static fqf_shape make_shape(slong period, slong low, slong primes, slong capacity)
{
    const slong low_points =
        low ? size_from(fqf_max(2 * low, LEAST_LOW_POINTS), FQF_TRANSFORM_LEAST_WIDTH) : 0;
    fqf_shape shape = {.size = period + low,
                       .low = low,
                       .cyclic = true,
                       .capacity = capacity,
                       .detail = {primes, 0, low_points}};
    shape.bytes = sizeof(double) * (size_t)(primes * fqf_prime_stride(&shape) + FQF_PRIME_PADDING);
    return shape;
}

/* For sums of products in which a coefficient has up to `overlap` terms. */
static fqf_shape shape_holding(fqf_ring *ring, slong period, slong low, slong overlap, slong sums)
{
    double products = 0;
    slong primes = fqf_prime_channels_for(ring, (double)overlap * (double)sums, &products);
    return make_shape(period, low, primes,
                      fqf_max(sums, (slong)fmin(products / (double)overlap, 0x1p40)));
}

fqf_shape fqf_prime_shape(fqf_ring *ring, fqf_shape_request request)
{
    slong size = size_from(request.period, (request.halved ? 2L : 1L) * FQF_TRANSFORM_LEAST_WIDTH);
    if (size == WORD_MAX)
        fqf_heap_exhausted(ring->heap, sizeof(double) * (size_t)request.period);
    return shape_holding(ring, size, 0, request.overlap, request.sums);
}

/* The lowest coefficients of a result no longer show an error of the main transform, and a periodic
 * one can vanish from a fingerprint if it covers a multiple of m coefficients (fingerprint.h). So
 * it must not, in a remainder, in a whole product, or in Montgomery's reduction (montgomery.c). */
static bool hides_errors(const fqf_ring *ring, slong degree, slong excess, slong low)
{
    const slong m = ring->fingerprint_period;
    return (degree - low) % m == 0 || (2 * degree - 1 - low) % m == 0 ||
           (degree + excess - low) % m == 0;
}

/* Of a modular product's transforms, half are in a half shape, with all of the short transform. */
static double cost_of(const fqf_shape *shape)
{
    return (double)fqf_prime_primes(shape) *
           (3 * (double)fqf_prime_period(shape) + 5 * (double)fqf_prime_low_points(shape));
}

fqf_shape fqf_prime_trimmed_shape(fqf_ring *ring, fqf_shape_request request)
{
    const fqf_shape whole = fqf_prime_shape(ring, request);
    if (whole.size <= LEAST_TRIMMED_SIZE)
        return whole;
    const slong period = size_before(whole.size);
    const slong degree = (request.length + 1) / 2, excess = degree - period / 2;
    slong low = 2 * excess;
    while (hides_errors(ring, degree, excess, low))
        low++;
    /* In a half shape up to `low` coefficients of each operand are sums of two. */
    const fqf_shape trimmed = shape_holding(ring, period, low, period / 2 + 3 * low, request.sums);
    return cost_of(&trimmed) < 0.97 * cost_of(&whole) ? trimmed : whole;
}

fqf_shape fqf_prime_half_shape(fqf_ring *ring, const fqf_shape *shape)
{
    (void)ring;
    return make_shape(fqf_prime_period(shape) / 2, shape->low, fqf_prime_primes(shape),
                      shape->capacity);
}
