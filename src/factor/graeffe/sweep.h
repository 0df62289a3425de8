/* The values of a polynomial on the subgroup of the R-th powers in F_p^*, a block at a time.
 *
 * A block is a coset of the roots of unity of a transform's size, which takes one transform. Where
 * the subgroup has too few of those, it is a run of consecutive powers of the subgroup's generator,
 * which takes two (Bluestein's chirp transform). */
#ifndef FQF_FACTOR_GRAEFFE_SWEEP_H
#define FQF_FACTOR_GRAEFFE_SWEEP_H

#include "ring/direct_poly.h"

typedef struct {
    slong degree; /* a bound on the polynomials' degrees, below p / 2 */
    slong order;  /* R */
    slong size;   /* of the transforms */
    bool chirps;
} fqf_sweep_shape;

/* Whether the ring and the subgroup have such blocks. The other functions need that. */
bool fqf_sweep_is_possible(const fqf_ring *ring, fqf_sweep_shape shape);
/* The number of blocks that cover the subgroup. */
slong fqf_sweep_blocks(const fqf_ring *ring, fqf_sweep_shape shape);
/* In nanoseconds, of that many blocks. */
double fqf_sweep_cost(const fqf_ring *ring, fqf_sweep_shape shape, slong blocks);
size_t fqf_sweep_bytes(const fqf_ring *ring, fqf_sweep_shape shape);

/* One of the subgroup's points. */
typedef struct {
    slong block, place;
} fqf_sweep_point;

/* The point itself, or 0 if the last block has gone round the subgroup and come back to it. */
fqf_word fqf_sweep_element(const fqf_direct *direct, fqf_sweep_shape shape, fqf_sweep_point point);

/* These two check themselves. */

/* The points of some blocks at which a vanishes, in order, in an array to be freed. */
fqf_sweep_point *fqf_sweep_zeros(const fqf_direct *direct, fqf_sweep_shape shape, fqf_range blocks,
                                 const fqf_poly *a, slong *count);
/* The values of a at count > 0 points, which are in order. */
void fqf_sweep_values(const fqf_direct *direct, fqf_sweep_shape shape, fqf_derived a,
                      const fqf_sweep_point *points, slong count, fqf_word *values);

#endif
