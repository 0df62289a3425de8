/* Spectra: the plain form for short operands, and the way to the back end for the others. */
#include "ring/spectrum.h"

#include <string.h>

#include "ring/backend.h"

/* A plain spectrum is a polynomial's length, then its words. */
enum { PLAIN_HEADER_WORDS = 8 };

static fqf_poly plain_view(const fqf_spectrum *spectrum)
{
    fqf_word *data = spectrum->data;
    return (fqf_poly){.words = data + PLAIN_HEADER_WORDS, .length = (slong)data[0]};
}

static void plain_set(const fqf_ring *ring, fqf_spectrum *spectrum, const fqf_poly *a)
{
    fqf_word *data = spectrum->data;
    data[0] = (fqf_word)a->length;
    if (a->length > 0)
        memcpy(data + PLAIN_HEADER_WORDS, a->words,
               fqf_ring_words(ring, a->length) * sizeof(fqf_word));
}

static size_t plain_bytes(const fqf_ring *ring, slong length)
{
    slong words = fqf_round_up((slong)fqf_ring_words(ring, length), 8) + PLAIN_HEADER_WORDS;
    return (size_t)words * sizeof(fqf_word);
}

static fqf_shape trimmed(fqf_ring *ring, fqf_shape_request request)
{
    const fqf_backend *backend = ring->backend;
    return (backend->trimmed_shape ? backend->trimmed_shape : backend->shape)(ring, request);
}

size_t fqf_shape_most_bytes(fqf_ring *ring, fqf_shape_request request)
{
    size_t plain = plain_bytes(ring, request.length);
    size_t transformed = trimmed(ring, request).bytes;
    return plain > transformed ? plain : transformed;
}

fqf_shape fqf_shape_for(fqf_ring *ring, fqf_shape_request request)
{
    fqf_thresholds thresholds = ring->backend->thresholds(ring);
    bool reused = request.halved || request.sums > 1;
    if (request.overlap >= (reused ? thresholds.prepared : thresholds.transform))
        return ring->backend->shape(ring, request);
    return (fqf_shape){.size = request.length,
                       .plain = true,
                       .capacity = WORD_MAX,
                       .bytes = plain_bytes(ring, request.length)};
}

fqf_shape fqf_shape_trimmed(fqf_ring *ring, fqf_shape_request request)
{
    fqf_shape shape = fqf_shape_for(ring, request);
    return shape.plain ? shape : trimmed(ring, request);
}

fqf_shape fqf_shape_half(fqf_ring *ring, const fqf_shape *shape)
{
    return shape->cyclic ? ring->backend->half_shape(ring, shape) : *shape;
}

fqf_shape fqf_shape_other_half(fqf_ring *ring, const fqf_shape *shape, slong low)
{
    fqf_shape half = fqf_shape_half(ring, shape);
    half.size += low - half.low;
    half.low = low;
    half.negacyclic = true;
    return half;
}

void fqf_shape_reduce(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_shape *shape)
{
    if (!shape->low && !shape->negacyclic) {
        fqf_poly_fold(ring, r, a, shape->size);
        return;
    }
    fqf_word *sign = fqf_elements_alloc(ring, 1);
    fqf_element_set_ui(ring, sign, 1);
    if (shape->negacyclic)
        fqf_element_neg(ring, sign, sign);
    fqf_poly upper = {0};
    for (; a->length > shape->size; a = r) {
        fqf_poly_slice(ring, &upper, a, shape->size, a->length);
        fqf_poly_slice(ring, r, a, 0, shape->size);
        fqf_poly_add_scaled(ring, r, &upper, sign, shape->low);
    }
    fqf_poly_set(ring, r, a);
    fqf_poly_clear(ring, &upper);
    fqf_free(ring->heap, sign);
}

fqf_spectrum fqf_spectrum_alloc(fqf_ring *ring, const fqf_shape *shape)
{
    return (fqf_spectrum){*shape, fqf_alloc(ring->heap, shape->bytes, 1)};
}

void fqf_spectrum_clear(fqf_ring *ring, fqf_spectrum *spectrum)
{
    fqf_free(ring->heap, spectrum->data);
    spectrum->data = NULL;
}

/* a, or its remainder in `space` if it is longer than the shape. Its words are not NULL. */
static fqf_poly fitted(fqf_ring *ring, fqf_poly *space, const fqf_poly *a, const fqf_shape *shape)
{
    static const fqf_word zero = 0;
    if (a->length > shape->size) {
        fqf_shape_reduce(ring, space, a, shape);
        a = space;
    }
    return (fqf_poly){.words = a->length ? a->words : (fqf_word *)&zero, .length = a->length};
}

void fqf_spectra_set(fqf_ring *ring, fqf_spectrum *spectra, const fqf_poly *polys, slong several)
{
    const fqf_backend *backend = ring->backend;
    if (spectra->shape.plain) {
        for (slong i = 0; i < several; i++)
            plain_set(ring, spectra + i, polys + i);
        return;
    }
    fqf_poly folded[FQF_SEVERAL_SPECTRA];
    fqf_poly operands[FQF_SEVERAL_SPECTRA];
    for (slong i = 0; i < several; i++) {
        folded[i] = (fqf_poly){0};
        operands[i] = fitted(ring, folded + i, polys + i, &spectra->shape);
    }
    bool done = several > 1 && backend->forward_several &&
                backend->forward_several(ring, spectra, operands, several);
    for (slong i = 0; i < several; i++) {
        if (!done)
            backend->forward(ring, spectra + i, operands[i].words, operands[i].length);
        fqf_poly_clear(ring, folded + i);
    }
}

void fqf_spectrum_set(fqf_ring *ring, fqf_spectrum *spectrum, const fqf_poly *a)
{
    fqf_spectra_set(ring, spectrum, a, 1);
}

fqf_spectrum fqf_spectrum_of(fqf_ring *ring, const fqf_shape *shape, const fqf_poly *a)
{
    fqf_spectrum spectrum = fqf_spectrum_alloc(ring, shape);
    fqf_spectrum_set(ring, &spectrum, a);
    return spectrum;
}

static void plain_sum(fqf_ring *ring, fqf_poly *r, const fqf_product_sum *sum, slong from,
                      slong count)
{
    fqf_poly term = {0};
    r->length = 0;
    if (sum->addend) {
        fqf_poly addend = plain_view(sum->addend);
        fqf_poly_slice(ring, r, &addend, from, count);
    }
    for (slong i = 0; i < sum->count; i++) {
        fqf_poly a = plain_view(sum->left + i);
        fqf_poly b = plain_view(sum->right + i);
        slong length = fqf_min(count, a.length + b.length - 1 - from);
        if (a.length == 0 || b.length == 0 || length <= 0)
            continue;
        fqf_poly *target = r->length ? &term : r;
        fqf_poly_reserve(ring, target, length);
        ring->backend->convolve(ring, target->words, a.words, a.length, b.words, b.length, from,
                                length);
        target->length = length;
        fqf_poly_normalise(ring, target);
        if (target != r)
            fqf_poly_add(ring, r, r, &term);
    }
    fqf_poly_clear(ring, &term);
}

void fqf_spectrum_sum(fqf_ring *ring, fqf_poly *r, const fqf_shape *shape,
                      const fqf_product_sum *sum, slong from, slong count)
{
    fqf_poly unused = {0};
    r = r ? r : &unused;
    count = fqf_max(0, fqf_min(count, shape->size - from));
    if (shape->plain && sum->keep) {
        plain_sum(ring, r, sum, 0, shape->size);
        plain_set(ring, sum->keep, r);
        fqf_poly_slice(ring, r, r, from, count);
    } else if (shape->plain) {
        plain_sum(ring, r, sum, from, count);
    } else {
        fqf_poly_reserve(ring, r, count);
        ring->backend->inverse(ring, r->words, shape, sum, count ? from : 0, count);
        r->length = count;
        fqf_poly_normalise(ring, r);
    }
    fqf_poly_clear(ring, &unused);
}

void fqf_spectra_sum(fqf_ring *ring, fqf_poly *r, const fqf_shape *shape,
                     const fqf_product_sum *sums, slong several, slong from, slong count)
{
    const fqf_backend *backend = ring->backend;
    count = fqf_min(count, shape->size - from);
    bool done = !shape->plain && count > 0 && backend->inverse_several &&
                backend->inverse_several(ring, r, shape, sums, several, from, count);
    for (slong i = 0; i < several && !done; i++)
        fqf_spectrum_sum(ring, r + i, shape, sums + i, from, count);
}
