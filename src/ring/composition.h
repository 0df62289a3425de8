/* Modular composition: prepare h once, then compute g(h) mod f for many g.
 *
 * Row i of the matrix is h^i mod f. With h = x^(q^s) and all n rows it is the Frobenius matrix.
 * With fewer, g is cut into blocks of `rows` coefficients, all blocks go through the matrix at
 * once, and the results are joined with powers of h^rows (Brent and Kung). */
#ifndef FQF_RING_COMPOSITION_H
#define FQF_RING_COMPOSITION_H

#include "ring/matrix.h"
#include "ring/modulus.h"

/* `joins` powers of h^rows are kept transformed; that many blocks share one reduction. It is at
 * least 1, unless there are n rows. */
typedef struct {
    slong rows, joins;
} fqf_composition_shape;

/* A view of memory that the caller owns, and may share with other processes. */
typedef struct {
    const fqf_modulus *modulus;
    fqf_composition_shape shape;
    fqf_matrix matrix;
    char *join_data;
} fqf_composition;

size_t fqf_composition_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape);
/* memory is aligned to 64. */
fqf_composition fqf_composition_view(const fqf_modulus *modulus, fqf_composition_shape shape,
                                     void *memory);
/* Computes one of `slices` parts of the table, all of about equal cost. Different processes may
 * fill different slices at the same time. Ends early if the ring is interrupted. */
void fqf_composition_fill(const fqf_composition *composition, const fqf_poly *h, slong slice,
                          slong slices);

/* A whole table in the ring's heap, and its release. */
fqf_composition fqf_composition_create(const fqf_modulus *modulus, fqf_composition_shape shape,
                                       const fqf_poly *h);
void fqf_composition_destroy(fqf_composition *composition);

/* results[i] = polys[i](h) mod f, for reduced polys. results may be polys. Blocks that are zero
 * cost nothing, so one composition can be shared out by blocks and the results added. */
void fqf_compose(const fqf_composition *composition, fqf_poly *results, const fqf_poly *polys,
                 slong count);

#endif
