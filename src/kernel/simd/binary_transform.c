/* The additive transform over GF(2^64), on a Cantor basis.
 *
 * Write a polynomial as u + s_j v. On a block of 2^(j + 1) points, s_j is a constant t on the first
 * half and t + 1 on the second, which gives the butterfly. The s_j have coefficients in GF(2), so
 * all the divisions can come first and need no product. */
#include "kernel/simd/binary_vector.h"

enum { RUN = FQF_BINARY_RUN, RUN_LEVELS = 4, CACHED_WORDS = 2048 };

/* z^64 = (1 + z)(1 + z^3). The top bit of a product is zero, so it needs no folding. */
KERNEL_INLINE bits reduce(products p)
{
    bits high = high_words(p);
    high ^= high >> 61 ^ high >> 60;
    high ^= high + high;
    return low_words(p) ^ high ^ high << 3;
}

KERNEL_INLINE bits times(bits a, bits b)
{
    return reduce(multiply_lanes(a, b));
}

static void make_twiddles(fqf_binary_twiddles *twiddles)
{
    /* z^61 has trace 1, so x^2 + x takes it to 1 in 63 steps. */
    fqf_word basis[64];
    basis[63] = UWORD(1) << 61;
    for (int i = 63; i > 0; i--)
        basis[i - 1] = times(broadcast(basis[i]), broadcast(basis[i]))[0] ^ basis[i];
    for (int j = 0; j < 4; j++) {
        fqf_word *table = twiddles->by_byte[j];
        table[0] = 0;
        for (int bit = 0; bit < 8; bit++)
            for (int i = 0; i < 1 << bit; i++)
                table[(1 << bit) + i] = table[i] ^ basis[8 * j + bit + 1];
        for (int i = 0; i < FQF_BINARY_LANES; i++)
            twiddles->by_lane[j][i] = twiddles->by_byte[0][i << j];
    }
}

static void cut(fqf_word *restrict x, const fqf_word *restrict a, slong words)
{
    for (slong i = 0; i < words; i++) {
        x[2 * i] = a[i] & UWORD(0xffffffff);
        x[2 * i + 1] = a[i] >> 32;
    }
}

static void join(fqf_word *restrict r, const fqf_word *restrict x, slong first, slong words)
{
    if (first == 0)
        r[0] = x[0] ^ x[1] << 32;
    for (slong i = fqf_max(first, 1); i < first + words; i++)
        r[i - first] = x[2 * i - 1] >> 32 ^ x[2 * i] ^ x[2 * i + 1] << 32;
}

/* s_level is the sum of x^(2^j) over the j whose bits are among those of `level`. Its lower terms
 * are near, if they move a part by less than its width, or else far. */
typedef struct {
    int level, far_terms;
    slong far[32]; /* the exponents, rising */
} divisor;

KERNEL_INLINE void find_terms(divisor *s, int level)
{
    s->level = level;
    s->far_terms = 0;
    for (int j = __builtin_ctzl(PART); j < level; j++)
        if ((j & level) == j)
            s->far[s->far_terms++] = WORD(1) << j;
}

/* One part of a product with the near terms, from the same part and the one below. */
KERNEL_INLINE part near_product(part v, part below, int level)
{
    (void)level;
    part sum = lanes_up(v, below, 1);
#if PART > 2
    if (level & 1)
        sum ^= lanes_up(v, below, 2);
#endif
#if PART > 4
    if (level & 2)
        sum ^= lanes_up(v, below, 4);
#endif
    return sum;
}

/* Adds to q the upper half of q times the lower terms. They have at most half the degree, so this
 * reads only q's upper half and changes only its lower half: it is its own inverse. */
KERNEL_INLINE void add_upper_product(fqf_word *q, const divisor *s)
{
    const slong half = WORD(1) << s->level;
    add_part(q, near_product((part){0}, load_part(q + half - PART), s->level));
    for (int t = 0; t < s->far_terms; t++)
        for (slong i = 0; i < s->far[t]; i += PART)
            add_part(q + i, load_part(q + half - s->far[t] + i));
}

/* Adds to r the lower half of that product. */
KERNEL_INLINE void add_lower_product(fqf_word *r, const fqf_word *q, const divisor *s)
{
    const slong half = WORD(1) << s->level;
    part below = {0};
    for (slong i = 0; i < half; i += PART) {
        const part v = load_part(q + i);
        add_part(r + i, near_product(v, below, s->level));
        below = v;
    }
    for (int t = 0; t < s->far_terms; t++)
        for (slong i = s->far[t], j = 0; i < half; i += PART, j += PART)
            add_part(r + i, load_part(q + j));
}

/* Divides each block of 2^(level + 1) coefficients by s_level, or undoes that. */
KERNEL_INLINE void divide_blocks(fqf_word *x, slong length, int level, bool undo)
{
    const slong half = WORD(1) << level;
    divisor s;
    find_terms(&s, level);
    for (slong start = half; start < length; start += 2 * half) {
        if (!undo)
            add_upper_product(x + start, &s);
        add_lower_product(x + start - half, x + start, &s);
        if (undo)
            add_upper_product(x + start, &s);
    }
}

/* Short blocks are worth code of their own. */
static void divide_level(fqf_word *x, slong length, int level, bool undo)
{
    if (level == 4)
        divide_blocks(x, length, 4, undo);
    else if (level == 5)
        divide_blocks(x, length, 5, undo);
    else if (level == 6)
        divide_blocks(x, length, 6, undo);
    else if (level == 7)
        divide_blocks(x, length, 7, undo);
    else
        divide_blocks(x, length, level, undo);
}

static void change_basis(fqf_word *x, slong length, slong size, slong run, bool undo)
{
    if (size <= run)
        return;
    const slong half = size / 2;
    const int level = __builtin_ctzl((ulong)half);
    if (!undo)
        divide_level(x, length, level, false);
    if (length > CACHED_WORDS && length > half) {
        change_basis(x, half, half, run, undo);
        change_basis(x + half, length - half, half, run, undo);
    } else {
        change_basis(x, length, half, run, undo);
    }
    if (undo)
        divide_level(x, length, level, true);
}

KERNEL_INLINE void butterfly(bits *u, bits *v, bits twiddle, fqf_butterfly kind)
{
    if (kind == FQF_BUTTERFLY_INVERSE)
        *v ^= *u;
    *u ^= times(*v, twiddle);
    if (kind == FQF_BUTTERFLY_FORWARD)
        *v ^= *u;
}

KERNEL_INLINE void butterfly_row(fqf_word *u, fqf_word *v, slong count, fqf_word twiddle,
                                 fqf_butterfly kind)
{
    for (slong i = 0; i < count; i += WIDTH) {
        bits lower = load(u + i);
        bits upper = load(v + i);
        butterfly(&lower, &upper, broadcast(twiddle), kind);
        store(u + i, lower);
        if (kind != FQF_BUTTERFLY_LOWER)
            store(v + i, upper);
    }
}

static void butterflies(fqf_word *u, fqf_word *v, slong count, fqf_word twiddle, fqf_butterfly kind)
{
    if (twiddle == 0) {
        for (slong i = 0; i < count && kind != FQF_BUTTERFLY_LOWER; i += PART)
            add_part(v + i, load_part(u + i));
    } else if (kind == FQF_BUTTERFLY_FORWARD) {
        butterfly_row(u, v, count, twiddle, FQF_BUTTERFLY_FORWARD);
    } else if (kind == FQF_BUTTERFLY_INVERSE) {
        butterfly_row(u, v, count, twiddle, FQF_BUTTERFLY_INVERSE);
    } else {
        butterfly_row(u, v, count, twiddle, FQF_BUTTERFLY_LOWER);
    }
}

/* A square of WIDTH vectors. */
KERNEL_INLINE void transpose(bits *v)
{
    UNROLLED
    for (int i = 0; i < WIDTH; i += 2) {
        bits even = even_lanes(v[i], v[i + 1]);
        v[i + 1] = odd_lanes(v[i], v[i + 1]);
        v[i] = even;
    }
#if WIDTH == 8
    UNROLLED
    for (int gap = 2; gap < WIDTH; gap *= 2) {
        UNROLLED
        for (int i = 0; i < WIDTH; i++) {
            if (i & gap)
                continue;
            bits a = v[i];
            bits b = v[i + gap];
            v[i] = even_pairs(a, b);
            v[i + gap] = odd_pairs(a, b);
        }
    }
#endif
}

/* divide_blocks, where each lane holds a run. */
KERNEL_INLINE void divide_runs(bits v[RUN], int level, bool undo)
{
    const int half = 1 << level;
    UNROLLED
    for (int step = 0; step < RUN; step++) {
        const int i = undo ? step : RUN - 1 - step;
        UNROLLED
        for (int j = 0; j < RUN_LEVELS; j++)
            if ((i & half) && j < level && (j & level) == j)
                v[i - half + (1 << j)] ^= v[i];
    }
}

/* One level of butterflies, where lane i holds the run first_run + i. Twiddles are linear in the
 * block's index. */
KERNEL_INLINE void butterfly_runs(const fqf_binary_twiddles *twiddles, bits v[RUN], slong first_run,
                                  int level, fqf_butterfly kind)
{
    const int half = 1 << level;
    const int depth = RUN_LEVELS - 1 - level;
    const bits base =
        load(twiddles->by_lane[depth]) ^ fqf_binary_twiddle(twiddles, first_run << depth);
    UNROLLED
    for (int i = 0; i < RUN; i++)
        if (!(i & half))
            butterfly(v + i, v + i + half, base ^ twiddles->by_byte[0][i >> (level + 1)], kind);
}

/* The last levels, on WIDTH runs at once. The values stay transposed. */
static void evaluate_runs(const fqf_binary_twiddles *twiddles, fqf_word *values, const fqf_word *x,
                          slong first_run)
{
    bits v[RUN];
    UNROLLED
    for (slong i = 0; i < RUN; i++)
        v[i] = load(x + i % WIDTH * RUN + i / WIDTH * WIDTH);
    UNROLLED
    for (slong i = 0; i < RUN; i += WIDTH)
        transpose(v + i);
    UNROLLED
    for (int level = RUN_LEVELS - 1; level >= 0; level--) {
        divide_runs(v, level, false);
        butterfly_runs(twiddles, v, first_run, level, FQF_BUTTERFLY_FORWARD);
    }
    UNROLLED
    for (slong i = 0; i < RUN; i++)
        store(values + i * WIDTH, v[i]);
}

static void interpolate_runs(const fqf_binary_twiddles *twiddles, fqf_word *x,
                             const fqf_word *values, slong first_run)
{
    bits v[RUN];
    UNROLLED
    for (slong i = 0; i < RUN; i++)
        v[i] = load(values + i * WIDTH);
    UNROLLED
    for (int level = 0; level < RUN_LEVELS; level++) {
        butterfly_runs(twiddles, v, first_run, level, FQF_BUTTERFLY_INVERSE);
        divide_runs(v, level, true);
    }
    UNROLLED
    for (slong i = 0; i < RUN; i += WIDTH)
        transpose(v + i);
    UNROLLED
    for (slong i = 0; i < RUN; i++)
        store(x + i % WIDTH * RUN + i / WIDTH * WIDTH, v[i]);
}

/* Halves, or joins the halves of, each block of `block` points in the index-th `size` points. */
KERNEL_INLINE void butterfly_level(const fqf_binary_twiddles *twiddles, fqf_word *x, slong size,
                                   slong index, slong block, fqf_butterfly kind)
{
    slong number = index * size >> __builtin_ctzl((ulong)block);
    for (fqf_word *u = x; u < x + size; u += block)
        butterfly_row(u, u + block / 2, block / 2, fqf_binary_twiddle(twiddles, number++), kind);
}

static void evaluate(const fqf_binary_twiddles *twiddles, fqf_word *values, fqf_word *x, slong size,
                     slong index)
{
    if (size > CACHED_WORDS) {
        butterfly_level(twiddles, x, size, index, size, FQF_BUTTERFLY_FORWARD);
        for (slong i = 0; i < 2; i++)
            evaluate(twiddles, values + i * size / 2, x + i * size / 2, size / 2, 2 * index + i);
        return;
    }
    for (slong block = size; block > RUN; block /= 2)
        butterfly_level(twiddles, x, size, index, block, FQF_BUTTERFLY_FORWARD);
    for (slong i = 0; i < size; i += WIDTH * RUN)
        evaluate_runs(twiddles, values + i, x + i, (index * size + i) / RUN);
}

static void interpolate(const fqf_binary_twiddles *twiddles, fqf_word *x, const fqf_word *values,
                        slong size, slong index)
{
    if (size > CACHED_WORDS) {
        for (slong i = 0; i < 2; i++)
            interpolate(twiddles, x + i * size / 2, values + i * size / 2, size / 2, 2 * index + i);
        butterfly_level(twiddles, x, size, index, size, FQF_BUTTERFLY_INVERSE);
        return;
    }
    for (slong i = 0; i < size; i += WIDTH * RUN)
        interpolate_runs(twiddles, x + i, values + i, (index * size + i) / RUN);
    for (slong block = 2 * (slong)RUN; block <= size; block *= 2)
        butterfly_level(twiddles, x, size, index, block, FQF_BUTTERFLY_INVERSE);
}

static void pointwise(fqf_word *r, const fqf_word *addend, const fqf_word *const *left,
                      const fqf_word *const *right, slong terms, slong count)
{
    for (slong i = 0; i < count; i += WIDTH) {
        products sum = no_products();
        for (slong t = 0; t < terms; t++)
            sum = multiply_add(sum, load(left[t] + i), load(right[t] + i));
        bits value = reduce(sum);
        if (addend)
            value ^= load(addend + i);
        store(r + i, value);
    }
}

const fqf_binary_transform_kernels KERNEL(binary_transform) = {
    make_twiddles, cut, join, change_basis, butterflies, evaluate, interpolate, pointwise};
