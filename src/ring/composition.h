/* Modular composition: prepare h once, then compute g(h) mod f for many g.
 *
 * Row i of the matrix is h^i mod f. With h = x^(q^s) and all n rows it is the Frobenius matrix.
 * With fewer, g is cut into blocks of `rows` coefficients, the blocks go through the matrix, and
 * their images are joined with powers of h^rows (Brent and Kung).
 *
 * Each row ends in its fingerprint, as further columns. So each image ends in the fingerprint that
 * it ought to have, and a composition checks itself. Such a polynomial is called extended. */
#ifndef FQF_RING_COMPOSITION_H
#define FQF_RING_COMPOSITION_H

#include "base/parallel.h"
#include "ring/matrix.h"
#include "ring/tracker.h"

/* g has at most `blocks` blocks. Their images are joined by Horner's rule over groups of `group`,
 * which share one reduction and take as many powers of h^rows, kept transformed. */
typedef struct {
    slong rows, blocks, group;
} fqf_composition_shape;

/* The part of a table that one process holds: a slab, which is some columns of the matrix from a
 * multiple of FQF_SLAB_UNIT on, and the powers that join some blocks. Either may be empty. */
enum { FQF_SLAB_UNIT = 64 };
typedef struct {
    fqf_range columns, blocks;
} fqf_composition_part;

typedef struct {
    const fqf_modulus *modulus;
    fqf_composition_shape shape;
    fqf_composition_part part;
    fqf_matrix matrix;
    char *slots;
} fqf_composition;

/* Whole tables. All that follows ends early if the ring is interrupted. */

size_t fqf_composition_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape);
fqf_composition fqf_composition_create(const fqf_modulus *modulus, fqf_composition_shape shape,
                                       const fqf_poly *h);
/* For a part too. */
void fqf_composition_destroy(fqf_composition *composition);
/* r = g(h) mod f, for a reduced g. r may be g. Blocks that are zero cost nothing. */
void fqf_compose(const fqf_composition *composition, fqf_poly *r, const fqf_poly *g);

/* Extended polynomials. */

/* The columns of the matrix. */
slong fqf_extended_length(const fqf_ring *ring, slong degree);
/* Each moves its last argument into the other form, and leaves it zero. */
void fqf_extend(const fqf_modulus *modulus, fqf_poly *r, fqf_tracked *a);
void fqf_unextend(const fqf_modulus *modulus, fqf_tracked *r, fqf_poly *extended);

/* Filling a table in parts. */

size_t fqf_composition_part_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape,
                                  fqf_composition_part part);
fqf_composition fqf_composition_alloc(const fqf_modulus *modulus, fqf_composition_shape shape,
                                      fqf_composition_part part);

/* Successive powers of one base. It must not move. */
typedef struct {
    fqf_tracker tracker;
    fqf_tracked base, power;
    fqf_tracked_multiplier multiplier;
} fqf_power_sequence;

/* Starts with power = base^first. */
void fqf_power_sequence_init(fqf_power_sequence *sequence, const fqf_modulus *modulus,
                             const fqf_poly *base, slong first);
void fqf_power_sequence_clear(fqf_power_sequence *sequence);
/* Gives the next `count` powers, extended. */
void fqf_power_sequence_rows(fqf_power_sequence *sequence, fqf_poly *rows, slong count);

/* Sets the powers that join the part's blocks, from stride = h^rows. */
void fqf_composition_fill_joins(const fqf_composition *composition, const fqf_poly *stride);

/* Composing in parts. */

/* How many of a part's blocks are best taken at a time, if `parts` parts have some: whole groups.
 */
slong fqf_composition_round(fqf_composition_shape shape, slong parts);
/* Sets images[i] to the slab's columns of the image of g's block blocks[i]. */
void fqf_compose_blocks(const fqf_composition *composition, fqf_poly *images, const fqf_poly *g,
                        const slong *blocks, slong count);
/* Joins `count` whole images, of whole groups of the part's blocks, below those that `sum` holds.
 * It starts as zero, and ends as the part's term of g(h). The images become zero. */
void fqf_compose_join(const fqf_composition *composition, fqf_tracked *sum, fqf_poly *images,
                      slong count);

/* The power that joins a group's block `index`; with index = shape.group, the one between groups.
 * False if it is 1, and so has no slot. */
bool fqf_composition_slot(const fqf_composition *composition, fqf_spectrum *slot, slong index);

#endif
