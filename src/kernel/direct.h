/* Direct transforms: those modulo the field's own prime p, which has one word. With them comes the
 * arithmetic on their vectors.
 *
 * A vector is a row of tiles, each of FQF_TILE residues in Montgomery's form: x R mod p, in [0, p).
 * A residue has 32 bits if p < 2^31, and otherwise 64; R is 2 to that power. The layout is the same
 * in every set. */
#ifndef FQF_KERNEL_DIRECT_H
#define FQF_KERNEL_DIRECT_H

#include "base/flint.h"

enum { FQF_TILE_BITS = 10, FQF_TILE = 1 << FQF_TILE_BITS };

/* Room for a tile of either width, or for as many plain numbers. */
typedef struct {
    _Alignas(64) fqf_word words[FQF_TILE];
} fqf_tile;

typedef struct {
    fqf_word p, inverse; /* 1 / p mod 2^64 */
} fqf_direct_prime;

/* Each function works on one tile, and a product is Montgomery's: a b / R. A result may be an
 * operand of the same width, and an addend may be NULL. */
typedef struct fqf_direct_kernels {
    size_t residue_bytes;
    double product_cost; /* of one residue, or of a butterfly, in nanoseconds */

    /* r = numbers * factor + addend, and numbers = a * factor, for numbers of 64 bits. */
    void (*load)(fqf_direct_prime prime, void *r, const fqf_word *numbers, fqf_word factor,
                 const void *addend);
    void (*store)(fqf_direct_prime prime, fqf_word *numbers, const void *a, fqf_word factor);
    /* r = a * factor + addend, and r = a * b + addend. */
    void (*scale)(fqf_direct_prime prime, void *r, const void *a, fqf_word factor,
                  const void *addend);
    void (*multiply)(fqf_direct_prime prime, void *r, const void *a, const void *b,
                     const void *addend);
    /* Deals out two tiles in a row. The results overlap neither. */
    void (*unzip)(void *even, void *odd, const void *a);
    bool (*has_zero)(const void *a);

    /* Block j of a transform is a polynomial modulo x^(2h) - root(j)^2. One level splits it into
     * block 2j, modulo x^h - root(j), and block 2j + 1, modulo x^h + root(j). So root(0) = 1,
     * root(2j)^2 = root(j) and root(2j + 1)^2 = -root(j). Going back takes the roots' inverses, and
     * doubles the result at each level.
     *
     * This does one level or two, on the tiles that lie `stride` residues apart in the block's
     * halves or quarters. roots are those of j, 2j and 2j + 1. */
    void (*pass)(fqf_direct_prime prime, void *data, slong stride, int levels,
                 const fqf_word roots[3], bool back);
    /* All levels of a block j that is one tile. `roots` is a tile of the first roots, and `root` is
     * that of j FQF_TILE / 2. */
    void (*leaf)(fqf_direct_prime prime, void *data, const void *roots, fqf_word root, bool back);
} fqf_direct_kernels;

#endif
