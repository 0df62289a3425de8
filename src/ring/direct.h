/* Vectors over a prime field of one word, and their direct transforms (kernel/direct.h).
 *
 * Scalars are plain numbers in [0, p). A size is a count of residues, and a multiple of FQF_TILE.
 * Whatever covers a whole vector uses the ring's threads, polls, and ends early with meaningless
 * results if the ring is interrupted. Nothing here checks itself. */
#ifndef FQF_RING_DIRECT_H
#define FQF_RING_DIRECT_H

#include "kernel/direct.h"
#include "ring/poly.h"

enum { FQF_DIRECT_ROOT_TABLES = 3 };

typedef struct {
    fqf_tile first_roots[2]; /* forward and back */
    fqf_tile ones, counting; /* the second is 0, 1, 2, ... */
    /* root(i FQF_TILE^t) for each table t. */
    fqf_word roots[2][FQF_DIRECT_ROOT_TABLES][FQF_TILE];
    fqf_ring *ring;
    const fqf_direct_kernels *kernels;
    fqf_direct_prime prime;
    nmod_t mod;
    fqf_word radix;     /* R mod p */
    fqf_word generator; /* the least of F_p^* */
} fqf_direct;

/* The largest power of two that is a transform's size in that ring, or 0 if it has none. */
slong fqf_direct_largest_size(const fqf_ring *ring);
/* The rest need a ring that has some. */
const fqf_direct_kernels *fqf_direct_kernels_of(const fqf_ring *ring);
/* The least transform's size that is at least `length`, whether or not the ring has it. */
slong fqf_direct_size_for(slong length);
/* In nanoseconds: a transform, and a pass over a vector with that many products a residue. */
double fqf_direct_transform_cost(const fqf_ring *ring, slong size);
double fqf_direct_pass_cost(const fqf_ring *ring, slong size, double products);

/* To be freed with fqf_free, as vectors are. */
fqf_direct *fqf_direct_create(fqf_ring *ring);

/* Scalars. */

static inline fqf_word fqf_direct_mul(const fqf_direct *direct, fqf_word a, fqf_word b)
{
    return nmod_mul(a, b, direct->mod);
}

static inline fqf_word fqf_direct_pow(const fqf_direct *direct, fqf_word a, ulong exponent)
{
    return nmod_pow_ui(a, exponent, direct->mod);
}

/* Zero, which only a fault brings here, stays zero. */
fqf_word fqf_direct_invert(const fqf_direct *direct, fqf_word a);
/* The generator to the power (p - 1) / order. */
fqf_word fqf_direct_root_of_unity(const fqf_direct *direct, ulong order);

/* Single tiles, on any thread. These are the kernels, with plain scalars. */

static inline void *fqf_tile_at(const fqf_direct *direct, const void *vector, slong tile)
{
    return (char *)vector + (size_t)tile * FQF_TILE * direct->kernels->residue_bytes;
}

void fqf_tile_load(const fqf_direct *direct, void *r, const fqf_word *numbers, fqf_word factor,
                   const void *addend);
void fqf_tile_store(const fqf_direct *direct, fqf_word *numbers, const void *a, fqf_word factor);
void fqf_tile_scale(const fqf_direct *direct, void *r, const void *a, fqf_word factor,
                    const void *addend);
void fqf_tile_multiply(const fqf_direct *direct, void *r, const void *a, const void *b,
                       const void *addend);

/* Whole vectors. */

void *fqf_direct_alloc(const fqf_direct *direct, slong size);
/* Calls body on ranges that cover 0 .. count - 1, side by side. An item takes about as long as a
 * pass over `tiles` tiles. The body neither allocates nor polls. */
void fqf_direct_each(const fqf_direct *direct, slong count, slong tiles,
                     void (*body)(const void *argument, fqf_range range), const void *argument);
/* r = a * b, place by place. */
void fqf_direct_multiply(const fqf_direct *direct, void *r, const void *a, const void *b,
                         slong size);
/* r = a * factor. */
void fqf_direct_scale(const fqf_direct *direct, void *r, const void *a, fqf_word factor,
                      slong size);

/* From the coefficients of a polynomial modulo x^size - 1 to its values. Place i gets that at
 * w^j, where j has the bits of i in reverse, and w is fqf_direct_root_of_unity of the size. If it
 * is `negacyclic` the modulus is x^size + 1, and the result is the second half of a transform of
 * twice the size, which the ring must then have. */
void fqf_direct_forward(const fqf_direct *direct, void *vector, slong size, bool negacyclic);
/* From the values to `size` times the coefficients, modulo x^size - 1. */
void fqf_direct_back(const fqf_direct *direct, void *vector, slong size);

#endif
