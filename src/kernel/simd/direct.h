/* The kernels of the direct transform, for the RESIDUE_BITS that the including file defines. Every
 * result is fully reduced, since a prime of 64 bits leaves no room for more. */
#ifndef FQF_KERNEL_SIMD_DIRECT_H
#define FQF_KERNEL_SIMD_DIRECT_H

#include "kernel/simd/direct_vector.h"

static void scale(fqf_direct_prime prime, void *r, const void *a, fqf_word factor,
                  const void *addend)
{
    const modulus z = modulus_of(prime);
    for (long i = 0; i < FQF_TILE; i += WIDTH) {
        const vector v = product(get(a, i), all(factor), z);
        put(r, i, addend ? add(v, get(addend, i), z) : v);
    }
}

static void multiply(fqf_direct_prime prime, void *r, const void *a, const void *b,
                     const void *addend)
{
    const modulus z = modulus_of(prime);
    for (long i = 0; i < FQF_TILE; i += WIDTH) {
        const vector v = product(get(a, i), get(b, i), z);
        put(r, i, addend ? add(v, get(addend, i), z) : v);
    }
}

static void load(fqf_direct_prime prime, void *r, const fqf_word *numbers, fqf_word factor,
                 const void *addend)
{
#if RESIDUE_BITS == 32
    _Alignas(64) residue narrow[FQF_TILE];
    for (long i = 0; i < FQF_TILE; i++)
        narrow[i] = (residue)numbers[i];
    scale(prime, r, narrow, factor, addend);
#else
    scale(prime, r, numbers, factor, addend);
#endif
}

static void store(fqf_direct_prime prime, fqf_word *numbers, const void *a, fqf_word factor)
{
#if RESIDUE_BITS == 32
    _Alignas(64) residue narrow[FQF_TILE];
    scale(prime, narrow, a, factor, NULL);
    for (long i = 0; i < FQF_TILE; i++)
        numbers[i] = narrow[i];
#else
    scale(prime, numbers, a, factor, NULL);
#endif
}

static void unzip_tiles(void *even, void *odd, const void *a)
{
    for (long i = 0; i < FQF_TILE; i += WIDTH) {
        vector x = get(a, 2 * i), y = get(a, 2 * i + WIDTH);
        unzip(&x, &y);
        put(even, i, x);
        put(odd, i, y);
    }
}

static bool has_zero(const void *a)
{
    residue found = 0;
    for (long i = 0; i < FQF_TILE; i++)
        found |= ((const residue *)a)[i] == 0;
    return found;
}

KERNEL_INLINE void butterfly(vector *x, vector *y, vector root, modulus z, bool back)
{
    const vector a = *x, b = back ? *y : product(*y, root, z);
    *x = add(a, b, z);
    *y = back ? product(subtract(a, b, z), root, z) : subtract(a, b, z);
}

/* One level, on the first `count` places of a block's halves. */
KERNEL_INLINE void level(residue *data, long half, long count, vector root, modulus z, bool back)
{
    for (long i = 0; i < count; i += WIDTH) {
        vector x = get(data, i), y = get(data, half + i);
        butterfly(&x, &y, root, z, back);
        put(data, i, x);
        put(data, half + i, y);
    }
}

KERNEL_INLINE void pass_one_way(modulus z, residue *data, long stride, int levels,
                                const fqf_word roots[3], bool back)
{
    const vector outer = all(roots[0]), left = all(roots[1]), right = all(roots[2]);
    if (levels == 1) {
        level(data, stride, FQF_TILE, outer, z, back);
        return;
    }
    for (long i = 0; i < FQF_TILE; i += WIDTH) {
        vector v[4];
        UNROLLED
        for (long k = 0; k < 4; k++)
            v[k] = get(data, k * stride + i);
        UNROLLED
        for (int turn = 0; turn < 2; turn++) {
            const bool inner = turn != back;
            butterfly(v, v + (inner ? 1 : 2), inner ? left : outer, z, back);
            butterfly(v + (inner ? 2 : 1), v + 3, inner ? right : outer, z, back);
        }
        UNROLLED
        for (long k = 0; k < 4; k++)
            put(data, k * stride + i, v[k]);
    }
}

static void pass(fqf_direct_prime prime, void *data, slong stride, int levels,
                 const fqf_word roots[3], bool back)
{
    if (back)
        pass_one_way(modulus_of(prime), data, stride, levels, roots, true);
    else
        pass_one_way(modulus_of(prime), data, stride, levels, roots, false);
}

/* A level whose blocks are no longer than a vector. Zipping a pair of vectors rotates the bits of
 * each place, so that the block's halves are in the same lane, and the lowest bits of the lane
 * count the blocks. One more zip after the last level completes the rotation. */
KERNEL_INLINE void short_level(residue *data, long half, const residue *roots, modulus z, bool back)
{
    const long blocks = WIDTH / half;
    for (long i = 0; i < FQF_TILE; i += 2L * WIDTH, roots += blocks) {
        vector x = get(data, i), y = get(data, i + WIDTH);
        if (!back)
            zip(&x, &y);
        else if (half == 1)
            unzip(&x, &y);
        butterfly(&x, &y, repeat(get(roots, 0), blocks), z, back);
        if (back)
            unzip(&x, &y);
        else if (half == 1)
            zip(&x, &y);
        put(data, i, x);
        put(data, i + WIDTH, y);
    }
}

/* root(2^d j + i) = root(2^d j) root(i) for i < 2^d. Making the roots here spares a table of half
 * the transform's size. */
KERNEL_INLINE void leaf_one_way(fqf_direct_prime prime, residue *data, const void *first_roots,
                                residue root, bool back)
{
    const modulus z = modulus_of(prime);
    _Alignas(64) residue roots[FQF_TILE / 2 + WIDTH];
    residue factors[FQF_TILE_BITS];
    for (int depth = FQF_TILE_BITS - 1; depth >= 0; depth--) {
        factors[depth] = root;
        root = residue_product(root, root, prime);
    }
    UNROLLED
    for (int turn = 0; turn < FQF_TILE_BITS; turn++) {
        const int depth = back ? FQF_TILE_BITS - 1 - turn : turn;
        const long blocks = 1L << depth, half = FQF_TILE / 2 / blocks;
        put(roots, blocks, all(0)); /* the last vector that is read ends there */
        for (long i = 0; i < blocks; i += WIDTH)
            put(roots, i, product(get(first_roots, i), all(factors[depth]), z));
        if (half < WIDTH)
            short_level(data, half, roots, z, back);
        else
            for (long i = 0; i < blocks; i++)
                level(data + 2 * half * i, half, half, all(roots[i]), z, back);
    }
}

static void leaf(fqf_direct_prime prime, void *data, const void *roots, fqf_word root, bool back)
{
    if (back)
        leaf_one_way(prime, data, roots, (residue)root, true);
    else
        leaf_one_way(prime, data, roots, (residue)root, false);
}

/* Fitted to an AMD EPYC. */
#if RESIDUE_BITS == 32
#define PRODUCT_COST (LANES == 8 ? 0.14 : LANES == 4 ? 0.25 : 1.6)
#else
#define PRODUCT_COST (LANES == 8 ? 0.5 : LANES == 4 ? 1.2 : 2)
#endif

#define DIRECT_KERNELS                                                                             \
    {                                                                                              \
        .residue_bytes = sizeof(residue), .product_cost = PRODUCT_COST, .load = load,              \
        .store = store, .scale = scale, .multiply = multiply, .unzip = unzip_tiles,                \
        .has_zero = has_zero, .pass = pass, .leaf = leaf                                           \
    }

#endif
