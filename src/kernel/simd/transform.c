/* Number-theoretic transforms.
 *
 * Node j of a level holds a remainder modulo x^2m - roots[j]^2 and splits it into those modulo
 * x^m -+ roots[j]. The inverse is the transposed algorithm, so both use one table of roots.
 *
 * Sizes below are in units of the prime. A product by a constant takes a size B < 8 to
 * 1/2 + c B, with c = 3/32 (see mulmod). Between passes, forward values stay below 2 and inverse
 * values below 1.8. */
#include "kernel/transform.h"

#include "kernel/simd/vector.h"

#define LEAF (2 * LANES) /* the points of a node that is finished in two registers */
#define LEAF_LEVELS (LANE_BITS + 1)
#define LEAVES_AT_ONCE (REGISTERS / 4) /* enough to hide the latency of mulmod */
#define CACHED_POINTS 2048             /* a node that stays in the first-level cache */

typedef const fqf_transform_prime *prime_ref;

KERNEL_INLINE ring_of_residues residues_of(prime_ref prime)
{
    return residues_modulo(prime->prime, prime->inverse);
}

static void extend_roots(prime_ref prime, long count, double factor)
{
    ring_of_residues z = residues_of(prime);
    for (long j = 0; j < count; j += LANES) {
        double lanes[LANES] = {0};
        size_t bytes = sizeof(double) * (size_t)(count < LANES ? count : LANES);
        memcpy(lanes, prime->roots + j, bytes);
        reals_store(lanes, reduce(mulmod(reals_load(lanes), reals_all(factor), z), z));
        memcpy(prime->roots + count + j, lanes, bytes);
    }
}

/* Size B goes to 1 + c B. */
KERNEL_INLINE void forward_radix2(prime_ref prime, double *data, long half, long node)
{
    ring_of_residues z = residues_of(prime);
    reals root = reals_all(prime->roots[node]);
    for (long i = 0; i < half; i += LANES) {
        reals x = reduce(reals_load(data + i), z);
        reals y = mulmod(reals_load(data + half + i), root, z);
        reals_store(data + i, x + y);
        reals_store(data + half + i, x - y);
    }
}

KERNEL_INLINE void inverse_radix2(prime_ref prime, double *data, long half, long node)
{
    ring_of_residues z = residues_of(prime);
    reals root = reals_all(prime->roots[node]);
    for (long i = 0; i < half; i += LANES) {
        reals x = reals_load(data + i);
        reals y = reals_load(data + half + i);
        reals_store(data + i, reduce(x + y, z));
        reals_store(data + half + i, mulmod(x - y, root, z));
    }
}

/* Two levels. Reducing only x0 takes size B to 3/2 + c B + c (1/2 + B + c B) < 1.55 + B / 5. */
KERNEL_INLINE void forward_radix4(prime_ref prime, double *data, long quarter, long columns,
                                  long node)
{
    ring_of_residues z = residues_of(prime);
    reals root = reals_all(prime->roots[node]);
    reals left = reals_all(prime->roots[2 * node]);
    reals right = reals_all(prime->roots[2 * node + 1]);
    for (double *at = data; at < data + columns; at += LANES) {
        reals x0 = reduce(reals_load(at), z);
        reals x1 = reals_load(at + quarter);
        reals x2 = mulmod(reals_load(at + 2 * quarter), root, z);
        reals x3 = mulmod(reals_load(at + 3 * quarter), root, z);
        reals y1 = mulmod(x1 + x3, left, z);
        reals y3 = mulmod(x1 - x3, right, z);
        reals_store(at, x0 + x2 + y1);
        reals_store(at + quarter, x0 + x2 - y1);
        reals_store(at + 2 * quarter, x0 - x2 + y3);
        reals_store(at + 3 * quarter, x0 - x2 - y3);
    }
}

/* The first two levels when the upper half is zero. Size 1 goes to 2. */
static void forward_half_empty(prime_ref prime, double *data, long quarter)
{
    ring_of_residues z = residues_of(prime);
    reals fourth_root = reals_all(prime->roots[1]);
    for (double *at = data; at < data + quarter; at += LANES) {
        reals x0 = reals_load(at);
        reals x1 = reals_load(at + quarter);
        reals y = mulmod(x1, fourth_root, z);
        reals_store(at, x0 + x1);
        reals_store(at + quarter, x0 - x1);
        reals_store(at + 2 * quarter, x0 + y);
        reals_store(at + 3 * quarter, x0 - y);
    }
}

/* Size B < 2 goes to 1 + 4 c B, and the largest multiplicand is 4 B < 8. */
KERNEL_INLINE void inverse_radix4(prime_ref prime, double *data, long quarter, long columns,
                                  long node)
{
    ring_of_residues z = residues_of(prime);
    reals root = reals_all(prime->roots[node]);
    reals left = reals_all(prime->roots[2 * node]);
    reals right = reals_all(prime->roots[2 * node + 1]);
    for (double *at = data; at < data + columns; at += LANES) {
        reals x0 = reals_load(at);
        reals x1 = reals_load(at + quarter);
        reals x2 = reals_load(at + 2 * quarter);
        reals x3 = reals_load(at + 3 * quarter);
        reals y1 = mulmod(x0 - x1, left, z);
        reals y3 = mulmod(x2 - x3, right, z);
        reals_store(at, reduce((x0 + x1) + (x2 + x3), z));
        reals_store(at + quarter, y1 + y3);
        reals_store(at + 2 * quarter, mulmod((x0 + x1) - (x2 + x3), root, z));
        reals_store(at + 3 * quarter, mulmod(y1 - y3, root, z));
    }
}

/* The same two for node 0, where all roots but one are 1, and a reduction does for a product.
 * Either way, size B < 4 goes to 1 + 2 c B. */
KERNEL_INLINE void radix4_of_first_node(prime_ref prime, double *data, long quarter, long columns,
                                        bool inverse)
{
    ring_of_residues z = residues_of(prime);
    reals fourth_root = reals_all(prime->roots[1]);
    const long near = inverse ? 2 * quarter : quarter, far = 3 * quarter - near;
    for (double *at = data; at < data + columns; at += LANES) {
        reals x0 = reals_load(at);
        reals x1 = reals_load(at + near);
        reals x2 = reals_load(at + far);
        reals x3 = reals_load(at + 3 * quarter);
        reals even = reduce(x0 + x2, z);
        reals odd = reduce(x1 + x3, z);
        reals y1 = reduce(x0 - x2, z);
        reals y3 = mulmod(x1 - x3, fourth_root, z);
        reals_store(at, even + odd);
        reals_store(at + near, even - odd);
        reals_store(at + far, y1 + y3);
        reals_store(at + 3 * quarter, y1 - y3);
    }
}

/* Two levels of any node that is long enough to repay the choice. */
KERNEL_INLINE void radix4(prime_ref prime, double *data, long quarter, long columns, long node,
                          bool inverse)
{
    if (node == 0)
        radix4_of_first_node(prime, data, quarter, columns, inverse);
    else if (inverse)
        inverse_radix4(prime, data, quarter, columns, node);
    else
        forward_radix4(prime, data, quarter, columns, node);
}

/* Lines up the butterflies of a leaf's level across its two registers, or undoes that. Zipping
 * leaves the roots in table order. On four lanes it takes four shuffles, where two exchange halves
 * for level 1, and neighbours for level 2. */
KERNEL_INLINE void line_up(reals *x, reals *y, int level, bool undo)
{
#if LANES == 4
    (void)undo;
    const reals a = *x, b = *y;
    *x = level == 1 ? SHUFFLE(words, a, b, 0, 1, 4, 5) : SHUFFLE(words, a, b, 0, 4, 2, 6);
    *y = level == 1 ? SHUFFLE(words, a, b, 2, 3, 6, 7) : SHUFFLE(words, a, b, 1, 5, 3, 7);
#else
    (void)level;
    if (undo)
        reals_unzip(x, y);
    else
        reals_zip(x, y);
#endif
}

KERNEL_INLINE reals leaf_roots(prime_ref prime, long node, int level)
{
    const reals roots = reals_load_periodic(prime->roots + (node << level), 1L << level);
#if LANES == 4
    if (level == 1)
        return SHUFFLE(words, roots, roots, 0, 0, 3, 3);
#endif
    return roots;
}

/* The last levels of `count` nodes of LEAF points. Size 2 grows to at most 4.3, and
 * the last level reduces: the results are below 1.41. */
KERNEL_INLINE void forward_leaves(prime_ref prime, double *data, long node, long count)
{
    ring_of_residues z = residues_of(prime);
    reals x[LEAVES_AT_ONCE];
    reals y[LEAVES_AT_ONCE];
    UNROLLED
    for (long k = 0; k < count; k++) {
        x[k] = reals_load(data + k * LEAF);
        y[k] = reals_load(data + k * LEAF + LANES);
    }
    UNROLLED
    for (int level = 0; level < LEAF_LEVELS; level++) {
        UNROLLED
        for (long k = 0; k < count; k++) {
            if (level > 0)
                line_up(&x[k], &y[k], level, false);
            reals root = leaf_roots(prime, node + k, level);
            reals a = level == LEAF_LEVELS - 1 ? reduce(x[k], z) : x[k];
            reals b = mulmod(y[k], root, z);
            x[k] = a + b;
            y[k] = a - b;
        }
    }
    UNROLLED
    for (long k = 0; k < count; k++) {
        reals_store(data + k * LEAF, x[k]);
        reals_store(data + k * LEAF + LANES, y[k]);
    }
}

/* From size 0.9, with the sums reduced at every second level, to at most 1.8. */
KERNEL_INLINE void inverse_leaves(prime_ref prime, double *data, long node, long count)
{
    ring_of_residues z = residues_of(prime);
    reals x[LEAVES_AT_ONCE];
    reals y[LEAVES_AT_ONCE];
    UNROLLED
    for (long k = 0; k < count; k++) {
        x[k] = reals_load(data + k * LEAF);
        y[k] = reals_load(data + k * LEAF + LANES);
    }
    UNROLLED
    for (int level = LEAF_LEVELS - 1; level >= 0; level--) {
        UNROLLED
        for (long k = 0; k < count; k++) {
            reals root = leaf_roots(prime, node + k, level);
            reals sum = x[k] + y[k];
            y[k] = mulmod(x[k] - y[k], root, z);
            x[k] = (LEAF_LEVELS - level) % 2 == 0 ? reduce(sum, z) : sum;
            if (level > 0)
                line_up(&x[k], &y[k], level, true);
        }
    }
    UNROLLED
    for (long k = 0; k < count; k++) {
        reals_store(data + k * LEAF, x[k]);
        reals_store(data + k * LEAF + LANES, y[k]);
    }
}

static bool has_odd_levels(long points)
{
    return __builtin_ctzl((unsigned long)(points / LEAF)) % 2 == 1;
}

/* A local copy, which the compiler knows that stores to the data leave alone. */
KERNEL_INLINE fqf_transform_prime unshared(prime_ref prime)
{
    return (fqf_transform_prime){
        .prime = prime->prime, .inverse = prime->inverse, .roots = prime->roots};
}

/* Level by level, for a node in cache. */
static void forward_cached(prime_ref shared, double *data, long points, long node)
{
    const fqf_transform_prime prime = unshared(shared);
    long nodes = 1;
    if (has_odd_levels(points)) {
        forward_radix2(&prime, data, points / 2, node);
        nodes = 2;
    }
    for (long size = points / nodes; size > 4 * LEAF; size /= 4, nodes *= 4)
        for (long k = 0; k < nodes; k++)
            radix4(&prime, data + k * size, size / 4, size / 4, node * nodes + k, false);
    if (points >= 4 * LEAF) {
        for (long k = 0; k < nodes; k++)
            forward_radix4(&prime, data + k * 4 * LEAF, LEAF, LEAF, node * nodes + k);
        nodes *= 4;
    }
    long k = 0;
    for (; k + LEAVES_AT_ONCE <= nodes; k += LEAVES_AT_ONCE)
        forward_leaves(&prime, data + k * LEAF, node * nodes + k, LEAVES_AT_ONCE);
    for (; k < nodes; k++)
        forward_leaves(&prime, data + k * LEAF, node * nodes + k, 1);
}

static void inverse_cached(prime_ref shared, double *data, long points, long node)
{
    const fqf_transform_prime prime = unshared(shared);
    long nodes = points / LEAF;
    long k = 0;
    for (; k + LEAVES_AT_ONCE <= nodes; k += LEAVES_AT_ONCE)
        inverse_leaves(&prime, data + k * LEAF, node * nodes + k, LEAVES_AT_ONCE);
    for (; k < nodes; k++)
        inverse_leaves(&prime, data + k * LEAF, node * nodes + k, 1);
    if (nodes >= 4) {
        nodes /= 4;
        for (k = 0; k < nodes; k++)
            inverse_radix4(&prime, data + k * 4 * LEAF, LEAF, LEAF, node * nodes + k);
    }
    for (long size = 16 * LEAF; nodes >= 4; size *= 4) {
        nodes /= 4;
        for (k = 0; k < nodes; k++)
            radix4(&prime, data + k * size, size / 4, size / 4, node * nodes + k, true);
    }
    if (nodes == 2)
        inverse_radix2(&prime, data, points / 2, node);
}

/* Depth first, so that each smaller cache takes over in turn. */
static void forward_node(prime_ref prime, double *data, long points, long node)
{
    if (points <= CACHED_POINTS) {
        forward_cached(prime, data, points, node);
        return;
    }
    radix4(prime, data, points / 4, points / 4, node, false);
    for (long k = 0; k < 4; k++)
        forward_node(prime, data + k * (points / 4), points / 4, 4 * node + k);
}

static void inverse_node(prime_ref prime, double *data, long points, long node)
{
    if (points <= CACHED_POINTS) {
        inverse_cached(prime, data, points, node);
        return;
    }
    for (long k = 0; k < 4; k++)
        inverse_node(prime, data + k * (points / 4), points / 4, 4 * node + k);
    radix4(prime, data, points / 4, points / 4, node, true);
}

/* x[j] = first + 2 * (the sum over 0 < s < rows of u^(js) x[s]) for 0 < j < rows, where u = w^e.
 * Returns the sum of the old x[s]. Sizes: from |first| + |x[s]| <= 2 + 1 to below 6.3. */
KERNEL_INLINE reals odd_butterfly(reals x[5], reals first, const fqf_odd_radix *radix, long rows,
                                  long e, ring_of_residues z)
{
    reals sine = reals_all(radix->difference[e]);
    if (rows == 3) {
        reals sum = x[1] + x[2];
        reals odd = mulmod(x[1] - x[2], sine, z);
        x[1] = first - sum + odd;
        x[2] = first - sum - odd;
        return sum;
    }
    reals double_sine = reals_all(radix->difference[2 * e % 5]);
    reals outer = x[1] + x[4];
    reals inner = x[2] + x[3];
    reals mixed = mulmod(outer - inner, reals_all(radix->sum[e]), z);
    reals odd1 = mulmod(x[1] - x[4], sine, z) + mulmod(x[2] - x[3], double_sine, z);
    reals odd2 = mulmod(x[1] - x[4], double_sine, z) - mulmod(x[2] - x[3], sine, z);
    x[1] = first - inner + mixed + odd1;
    x[4] = first - inner + mixed - odd1;
    x[2] = first - outer - mixed + odd2;
    x[3] = first - outer - mixed - odd2;
    return outer + inner;
}

/* As rows and width are coprime, row s is the input with x^i replaced by w^(si) x^(i mod width)
 * (Good-Thomas). That needs no roots beyond w^(s * column), whose period is `rows`. Forward sizes
 * go from 1 to below 1.1; inverse ones from 1.8 to below 7.2. Where x^width is -1, the odd rows of
 * coefficients change their sign. */
KERNEL_INLINE void odd_pass(prime_ref prime, double *data, long rows, fqf_transform_size size,
                            long first, long end, bool inverse)
{
    const long width = size.width;
    const words sign = words_all((uint64_t)size.negacyclic << 63);
    ring_of_residues z = residues_of(prime);
    const fqf_odd_radix radix = rows == 3 ? prime->three : prime->five;
    double twist[5][5 + LANES];
    UNROLLED
    for (long s = 1; s < rows; s++) {
        UNROLLED
        for (long column = 0; column < rows + LANES; column++)
            twist[s][column] = radix.half_power[s * column % rows];
    }
    long phase = first % rows;
    for (double *at = data + first; at < data + end; at += LANES) {
        reals x[5];
        x[0] = reals_load(at);
        UNROLLED
        for (long s = 1; s < rows; s++) {
            x[s] = reals_load(at + s * width);
            if (inverse)
                x[s] = mulmod(x[s], reals_load(twist[s] + phase), z);
            else if (s % 2)
                x[s] = reals_of_bits(bits_of(x[s]) ^ sign);
        }
        reals sum = odd_butterfly(x, inverse ? x[0] : x[0] + x[0], &radix, rows, width % rows, z);
        reals_store(at, inverse ? x[0] + sum + sum : reduce(x[0] + sum, z));
        UNROLLED
        for (long s = 1; s < rows; s++) {
            if (!inverse)
                x[s] = mulmod(x[s], reals_load(twist[s] + phase), z);
            else if (s % 2)
                x[s] = reals_of_bits(bits_of(x[s]) ^ sign);
            reals_store(at + s * width, x[s]);
        }
        phase += LANES % rows;
        phase -= phase >= rows ? rows : 0;
    }
}

static void across(prime_ref prime, double *data, fqf_transform_size size, long first, long end,
                   bool inverse)
{
    if (size.rows == 1 && inverse)
        radix4(prime, data + first, size.width / 4, end - first, size.negacyclic, true);
    else if (size.rows == 1)
        radix4(prime, data + first, size.width / 4, end - first, size.negacyclic, false);
    else if (size.rows == 3 && inverse)
        odd_pass(prime, data, 3, size, first, end, true);
    else if (size.rows == 3)
        odd_pass(prime, data, 3, size, first, end, false);
    else if (inverse)
        odd_pass(prime, data, 5, size, first, end, true);
    else
        odd_pass(prime, data, 5, size, first, end, false);
}

static void within(prime_ref prime, double *data, fqf_transform_size size, long part, bool inverse)
{
    const long points = size.rows == 1 ? size.width / 4 : size.width;
    const long root = size.negacyclic;
    (inverse ? inverse_node : forward_node)(prime, data + part * points, points,
                                            size.rows == 1 ? 4 * root + part : root);
}

static void forward(prime_ref prime, double *data, fqf_transform_size size, long length)
{
    const long rows = size.rows, width = size.width;
    if (rows == 1 && !size.negacyclic && length <= width / 2 && width >= 32 * LEAF) {
        memset(data + length, 0, sizeof(double) * (size_t)(width / 2 - length));
        forward_half_empty(prime, data, width / 4);
        for (long k = 0; k < 4; k++)
            within(prime, data, size, k, false);
        return;
    }
    memset(data + length, 0, sizeof(double) * (size_t)(rows * width - length));
    if (rows > 1)
        across(prime, data, size, 0, width, false);
    for (long s = 0; s < rows; s++)
        forward_node(prime, data + s * width, width, size.negacyclic);
}

static void inverse(prime_ref prime, double *data, fqf_transform_size size)
{
    for (long s = 0; s < size.rows; s++)
        inverse_node(prime, data + s * size.width, size.width, size.negacyclic);
    if (size.rows > 1)
        across(prime, data, size, 0, size.width, true);
}

KERNEL_INLINE void mix_vectors(double *x, double *y, const reals m[4], ring_of_residues z)
{
    reals a = reals_load(x);
    reals b = reals_load(y);
    reals_store(x, reduce(mulmod(a, m[0], z) + mulmod(b, m[1], z), z));
    reals_store(y, reduce(mulmod(a, m[2], z) + mulmod(b, m[3], z), z));
}

static void mix(prime_ref prime, double *x, double *y, const double m[4], long count)
{
    ring_of_residues z = residues_of(prime);
    const reals matrix[4] = {reals_all(m[0]), reals_all(m[1]), reals_all(m[2]), reals_all(m[3])};
    const long whole = count - count % LANES;
    for (long i = 0; i < whole; i += LANES)
        mix_vectors(x + i, y + i, matrix, z);
    double rest[2][LANES] = {{0}};
    const size_t bytes = sizeof(double) * (size_t)(count - whole);
    memcpy(rest[0], x + whole, bytes);
    memcpy(rest[1], y + whole, bytes);
    mix_vectors(rest[0], rest[1], matrix, z);
    memcpy(x + whole, rest[0], bytes);
    memcpy(y + whole, rest[1], bytes);
}

/* A residue of up to four products of operands below 1.41. Each by itself leaves less than
 * 1/2 + (3/16) 1.41^2 < 0.88. From three on it is quicker to reduce their sum, which is below
 * 8 m^2 < 2^101 for the prime m. That leaves less than 1.5 m + 4 * 2^49. */
KERNEL_INLINE reals sum_of_products(const double *const *a, const double *const *b, long i,
                                    long terms, ring_of_residues z)
{
#if FUSED
    if (terms > 2) {
        long_sum sum = long_sum_from(0x1.8p102, reals_all(-0.0));
        UNROLLED
        for (long t = 0; t < terms; t++)
            long_sum_add(&sum, reals_load(a[t] + i), reals_load(b[t] + i));
        return long_sum_residue(sum, 0x1.8p102, 2, z);
    }
#endif
    reals sum = mulmod(reals_load(a[0] + i), reals_load(b[0] + i), z);
    UNROLLED
    for (long t = 1; t < terms; t++)
        sum += mulmod(reals_load(a[t] + i), reals_load(b[t] + i), z);
    return sum;
}

/* With an addend the sum is below 2^52, and the result is below 0.9. */
KERNEL_INLINE void dot_few(prime_ref prime, double *r, const double *addend,
                           const double *const *left, const double *const *right, long terms,
                           long count)
{
    ring_of_residues z = residues_of(prime);
    const double *a[4];
    const double *b[4];
    UNROLLED
    for (long t = 0; t < terms; t++) {
        a[t] = left[t];
        b[t] = right[t];
    }
    for (long i = 0; i < count; i += LANES) {
        reals sum = sum_of_products(a, b, i, terms, z);
        if (addend)
            sum += reals_load(addend + i);
        reals_store(r + i, addend || terms > 1 ? reduce(sum, z) : sum);
    }
}

static void dot(prime_ref prime, double *r, const double *addend, const double *const *left,
                const double *const *right, long terms, long count)
{
    long t = 0;
    for (; t + 4 <= terms; t += 4, addend = r)
        dot_few(prime, r, addend, left + t, right + t, 4, count);
    if (terms - t == 3)
        dot_few(prime, r, addend, left + t, right + t, 3, count);
    if (terms - t == 2)
        dot_few(prime, r, addend, left + t, right + t, 2, count);
    if (terms - t == 1)
        dot_few(prime, r, addend, left + t, right + t, 1, count);
}

const fqf_transform_kernels KERNEL(transform) = {extend_roots, forward, dot,   inverse,
                                                 mix,          across,  within};
