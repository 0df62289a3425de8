/* Operands that stay transformed, and sums of their products.
 *
 * Below the back end's threshold a spectrum is the plain coefficients, so that the algorithms
 * above have one path for every length. */
#ifndef FQF_RING_SPECTRUM_H
#define FQF_RING_SPECTRUM_H

#include "ring/poly.h"

/* What a product needs of its transform. */
typedef struct {
    slong length;  /* of the whole product */
    slong period;  /* the product may come modulo x^N - 1 for any N >= period; period <= length */
    slong overlap; /* the length of the shorter operand */
    slong sums;    /* how many such products must fit in one sum */
    bool halved;   /* fqf_shape_half will be taken, for the period (length + 1) / 2 */
} fqf_shape_request;

/* The form of a spectrum. It depends only on the request, the field and the kernel set. */
typedef struct {
    /* If it is cyclic, products are taken modulo x^low (x^N - 1), whose degree is the size; or with
     * x^N + 1 if it is also negacyclic. If not, they fit in the size. */
    slong size, low;
    bool cyclic, negacyclic;
    bool plain;
    slong capacity;  /* the most products in one sum, an addend's included; at least `sums` */
    size_t bytes;    /* a multiple of 64 */
    slong detail[3]; /* the back end's own */
} fqf_shape;

/* data holds no pointers, so it may live in memory that processes share. */
typedef struct {
    fqf_shape shape;
    void *data;
} fqf_spectrum;

/* addend + the sum of left[i] * right[i], for count >= 1. An operand has the shape that the sum is
 * taken in, or one that has it as a half. left[i] and right[i] may be the same spectrum. */
typedef struct {
    const fqf_spectrum *left, *right;
    slong count;
    const fqf_spectrum *addend; /* NULL, or what an earlier sum kept */
    fqf_spectrum *keep;         /* NULL, or receives this sum in its own shape; may be addend */
    /* NULL, or spare data of the sum's shape. It may be that of the addend or of left[0], if that
     * is in no other product and is no longer needed. Working in it keeps a large product in cache.
     */
    void *spent;
} fqf_product_sum;

fqf_shape fqf_shape_for(fqf_ring *ring, fqf_shape_request request);
/* The same for a halved request of the whole product, but `low` may be positive. A product just
 * longer than a transform then takes that transform, and a short one for its lowest terms. */
fqf_shape fqf_shape_trimmed(fqf_ring *ring, fqf_shape_request request);
/* The bytes of that shape under the kernel set for which they are most. Sets differ only in the
 * length up to which a spectrum is plain. */
size_t fqf_shape_most_bytes(fqf_ring *ring, fqf_shape_request request);
/* The shape with half the N if shape is cyclic; else shape itself. */
fqf_shape fqf_shape_half(fqf_ring *ring, const fqf_shape *shape);
/* The other half of a cyclic shape, for an odd p: negacyclic, with a `low` of at most the shape's.
 * It has the bytes of the first half. No sum is kept in it. */
fqf_shape fqf_shape_other_half(fqf_ring *ring, const fqf_shape *shape, slong low);
/* r = a modulo the polynomial of a cyclic shape. */
void fqf_shape_reduce(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_shape *shape);

fqf_spectrum fqf_spectrum_alloc(fqf_ring *ring, const fqf_shape *shape);
void fqf_spectrum_clear(fqf_ring *ring, fqf_spectrum *spectrum);
/* Transforms a. It must fit in the shape's size, unless that is cyclic. */
void fqf_spectrum_set(fqf_ring *ring, fqf_spectrum *spectrum, const fqf_poly *a);
/* A new spectrum, set to a. */
fqf_spectrum fqf_spectrum_of(fqf_ring *ring, const fqf_shape *shape, const fqf_poly *a);
/* r = (sum div x^from) mod x^count. Powers from shape->size on count as zero. With count 0, only
 * sets sum->keep, which needs no transform. r may then be NULL. */
void fqf_spectrum_sum(fqf_ring *ring, fqf_poly *r, const fqf_shape *shape,
                      const fqf_product_sum *sum, slong from, slong count);

/* The same for up to FQF_SEVERAL_SPECTRA of one shape. Threads can share these where a single
 * transform is too short. Each takes a run of them, so neighbours should have data in common. */
enum { FQF_SEVERAL_SPECTRA = 6 };
void fqf_spectra_set(fqf_ring *ring, fqf_spectrum *spectra, const fqf_poly *polys, slong several);
void fqf_spectra_sum(fqf_ring *ring, fqf_poly *r, const fqf_shape *shape,
                     const fqf_product_sum *sums, slong several, slong from, slong count);

#endif
