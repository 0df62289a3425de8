/* Spectra over GF(p^k), by Kronecker's substitution.
 *
 * Coefficient i starts at the power i * stride of one long polynomial over GF(p). A stride of at
 * least 2k - 1 keeps the wide coefficients of a product apart. If it divides the size of the inner
 * transform, the shape is cyclic. detail[2] is that size; the other details are the inner shape's.
 */
#include "ring/extension/extension.h"

fqf_shape fqf_extension_inner_shape(const fqf_shape *shape)
{
    fqf_shape inner = *shape;
    inner.size = shape->detail[2];
    inner.cyclic = true;
    inner.detail[2] = 0;
    return inner;
}

static fqf_shape outer_shape(fqf_shape inner, slong stride, bool cyclic)
{
    inner.detail[2] = inner.size;
    inner.size /= stride;
    inner.cyclic = cyclic;
    return inner;
}

static slong stride_of(const fqf_ring *ring, const fqf_shape *shape)
{
    return shape->cyclic ? shape->detail[2] / shape->size : fqf_extension_wide(ring);
}

/* The least inner shape of at least that size. A product of elements has up to k terms. */
static fqf_shape inner_shape_for(fqf_ring *ring, fqf_shape_request request, slong size)
{
    fqf_ring *inner = fqf_extension_inner(ring);
    request.length = request.period = size;
    request.overlap *= ring->field.k;
    return inner->backend->shape(inner, request);
}

/* The least divisor of size from `least` on, or 0. size is a power of two times 1 or a prime. */
static slong least_divisor(slong size, slong least)
{
    slong best = 0;
    const slong odd_parts[2] = {1, size >> __builtin_ctzl((ulong)size)};
    for (int i = 0; i < 2; i++) {
        slong divisor = odd_parts[i];
        while (divisor < least)
            divisor *= 2;
        if (size % divisor == 0 && (best == 0 || divisor < best))
            best = divisor;
    }
    return best;
}

fqf_shape fqf_extension_shape(fqf_ring *ring, fqf_shape_request request)
{
    const slong wide = fqf_extension_wide(ring);
    const slong parts = request.halved ? 2 : 1;
    fqf_shape whole = inner_shape_for(ring, request, request.length * wide);
    /* The half shape saves about a quarter of a modular product. */
    const slong largest = request.halved ? whole.size + whole.size / 4 : whole.size;
    for (slong size = request.period * wide; size <= largest;) {
        fqf_shape inner = inner_shape_for(ring, request, size);
        slong stride = least_divisor(inner.size / parts, wide);
        if (inner.size <= largest && stride > 0 && inner.size / stride >= request.period)
            return outer_shape(inner, stride, true);
        size = inner.size + 1;
    }
    return outer_shape(whole, wide, false);
}

fqf_shape fqf_extension_half_shape(fqf_ring *ring, const fqf_shape *shape)
{
    fqf_ring *inner = fqf_extension_inner(ring);
    fqf_shape full = fqf_extension_inner_shape(shape);
    return outer_shape(inner->backend->half_shape(inner, &full), stride_of(ring, shape), true);
}

static fqf_spectrum inner_spectrum(const fqf_spectrum *spectrum)
{
    return (fqf_spectrum){fqf_extension_inner_shape(&spectrum->shape), spectrum->data};
}

void fqf_extension_forward(fqf_ring *ring, fqf_spectrum *spectrum, const fqf_word *a, slong length)
{
    fqf_ring *inner = fqf_extension_inner(ring);
    const slong k = ring->field.k;
    const slong stride = stride_of(ring, &spectrum->shape);
    const slong numbers = length > 0 ? (length - 1) * stride + k : 0;
    fqf_word *packed = fqf_elements_alloc(inner, numbers + 1);
    fqf_runs_copy(ring, packed, a, (fqf_runs){length, k, stride, k});
    fqf_spectrum target = inner_spectrum(spectrum);
    inner->backend->forward(inner, &target, packed, numbers);
    fqf_free(ring->heap, packed);
}

void fqf_extension_inverse(fqf_ring *ring, fqf_word *r, const fqf_shape *shape,
                           const fqf_product_sum *sum, slong from, slong count)
{
    fqf_ring *inner = fqf_extension_inner(ring);
    const slong stride = stride_of(ring, shape);
    fqf_spectrum *left = fqf_alloc(ring->heap, 2 * (size_t)sum->count, sizeof *left);
    fqf_spectrum *right = left + sum->count;
    for (slong i = 0; i < sum->count; i++) {
        left[i] = inner_spectrum(sum->left + i);
        right[i] = inner_spectrum(sum->right + i);
    }
    fqf_spectrum addend = sum->addend ? inner_spectrum(sum->addend) : (fqf_spectrum){0};
    fqf_spectrum keep = sum->keep ? inner_spectrum(sum->keep) : (fqf_spectrum){0};
    fqf_product_sum inner_sum = *sum;
    inner_sum.left = left;
    inner_sum.right = right;
    inner_sum.addend = sum->addend ? &addend : NULL;
    inner_sum.keep = sum->keep ? &keep : NULL;
    fqf_shape inner_shape = fqf_extension_inner_shape(shape);
    fqf_word *wide = fqf_numbers_alloc(ring, count * stride + 1);
    inner->backend->inverse(inner, wide, &inner_shape, &inner_sum, from * stride, count * stride);
    fqf_extension_reduce(ring, r, wide, stride, count);
    fqf_free(ring->heap, wide);
    fqf_free(ring->heap, left);
}
