/* The product of y - r over fixed roots r in F_q[x]/f, for many y.
 *
 * The product is a polynomial in y. Its coefficients are kept transformed, and the method of
 * Paterson and Stockmeyer evaluates it with about 2 sqrt(roots) reductions in place of one a root.
 * It is held as a few parts, which share the powers of y: that skips the dearest levels of the
 * product tree, and lets processes build the parts side by side. */
#ifndef FQF_RING_EVALUATION_H
#define FQF_RING_EVALUATION_H

#include "ring/modulus.h"

/* Part i has the roots from i * part_roots on. `powers` >= 1 powers of y are computed. */
typedef struct {
    slong roots, part_roots, powers;
} fqf_evaluation_shape;

/* A view of memory that the caller owns, aligned to 64, and may share with other processes. */
typedef struct {
    const fqf_modulus *modulus;
    fqf_evaluation_shape shape;
    char *data;
} fqf_evaluation;

static inline slong fqf_evaluation_parts(fqf_evaluation_shape shape)
{
    return fqf_ceil_div(shape.roots, shape.part_roots);
}

static inline slong fqf_evaluation_part_size(fqf_evaluation_shape shape, slong part)
{
    return fqf_min(shape.part_roots, shape.roots - part * shape.part_roots);
}

size_t fqf_evaluation_bytes(fqf_ring *ring, slong degree, fqf_evaluation_shape shape);
/* Computes one part from its own roots. All functions end early if the ring is interrupted. */
void fqf_evaluation_fill(const fqf_evaluation *evaluation, slong part, const fqf_poly *roots);
/* The same from what fqf_mod_from_roots gives for those roots, which it clears. */
void fqf_evaluation_load(const fqf_evaluation *evaluation, slong part, fqf_poly *coefficients);
/* r *= the product of y - root. r is not y. */
void fqf_evaluation_multiply(const fqf_evaluation *evaluation, fqf_poly *r, const fqf_poly *y);

/* The `count` lower coefficients of the monic product of Y - roots[i], lowest first. */
void fqf_mod_from_roots(const fqf_modulus *modulus, fqf_poly *coefficients, const fqf_poly *roots,
                        slong count);

#endif
