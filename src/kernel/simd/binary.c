/* Schoolbook arithmetic in GF(2)[x], and the table of the kernels for characteristic 2. */
#include "kernel/simd/binary_vector.h"

enum { FEW_PRODUCTS = 16 /* up to this many pairs of words, vectors do not pay */ };

static void add(fqf_word *r, const fqf_word *a, const fqf_word *b, slong words)
{
    slong i = 0;
    for (; i + PART <= words; i += PART)
        STORE(part, r + i, load_part(a + i) ^ load_part(b + i));
    for (; i < words; i++)
        r[i] = a[i] ^ b[i];
}

/* Plain loops, which the compiler turns into vectors. */
static void add_shifted(fqf_word *r, const fqf_word *addend, const fqf_word *restrict a, int shift,
                        slong words)
{
    if (shift == 0 && addend) {
        for (slong i = 0; i < words; i++)
            r[i] ^= a[i];
    } else if (shift == 0) {
        memcpy(r, a, sizeof *r * (size_t)words);
    } else if (addend) {
        for (slong i = 0; i < words; i++)
            r[i] ^= a[i] >> shift ^ a[i + 1] << (64 - shift);
    } else {
        for (slong i = 0; i < words; i++)
            r[i] = a[i] >> shift ^ a[i + 1] << (64 - shift);
    }
}

/* Four rows at a time, which saves stores. */
static void add_rows(fqf_word *restrict sums, const fqf_word *restrict a, slong words, slong width)
{
    for (; words >= 4 * width; words -= 4 * width, a += 4 * width)
        for (slong i = 0; i < width; i++)
            sums[i] ^= a[i] ^ a[i + width] ^ a[i + 2 * width] ^ a[i + 3 * width];
    for (slong done = 0; done < words; done += width)
        add(sums, sums, a + done, fqf_min(width, words - done));
}

/* Moves bit i of a half word to bit 2 i. */
KERNEL_INLINE fqf_word spread_bits(fqf_word half)
{
    static const fqf_word masks[5] = {0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f,
                                      0x00ff00ff00ff00ff, 0x0000ffff0000ffff};
    UNROLLED
    for (int i = 4; i >= 0; i--)
        half = (half | half << (1 << i)) & masks[i];
    return half;
}

static void square(fqf_word *r, const fqf_word *a, slong words)
{
#if defined(WITH_AVX2) || defined(FQF_SET_NEON)
    const slong whole = words - words % WIDTH;
#else
    const slong whole = 0;
#endif
    for (slong i = words - 1; i >= whole; i--) {
        const fqf_word word = a[i];
        r[2 * i] = spread_bits(word & 0xffffffff);
        r[2 * i + 1] = spread_bits(word >> 32);
    }
    for (slong i = whole - WIDTH; i >= 0; i -= WIDTH) {
        const products p = multiply_lanes(load(a + i), load(a + i));
#if WIDTH == 8
        store(r + 2 * i, SHUFFLE(bits, p.even, p.odd, 0, 1, 8, 9, 2, 3, 10, 11));
        store(r + 2 * i + WIDTH, SHUFFLE(bits, p.even, p.odd, 4, 5, 12, 13, 6, 7, 14, 15));
#else
        store(r + 2 * i, p.even);
        store(r + 2 * i + WIDTH, p.odd);
#endif
    }
}

static void multiply_few(fqf_word *r, const fqf_word *a, slong a_words, const fqf_word *b,
                         slong b_words)
{
    word_pair sum = {0, 0};
    for (slong i = 0; i < a_words + b_words; i++) {
        for (slong j = fqf_max(0, i - a_words + 1); j < fqf_min(b_words, i + 1); j++)
            sum ^= word_product(a[i - j], b[j]);
        r[i] = sum[0];
        sum = (word_pair){sum[1], 0};
    }
}

/* One vector of the result at a time. A window that hangs over an end of a is read from a copy of
 * that end, padded with zeros. */
static void multiply(fqf_word *r, const fqf_word *a, slong a_words, const fqf_word *b,
                     slong b_words)
{
    if (a_words * b_words <= FEW_PRODUCTS) {
        multiply_few(r, a, a_words, b, b_words);
        return;
    }
    const slong last = fqf_max(0, a_words - WIDTH);
    fqf_word head[2 * WIDTH] = {0};
    fqf_word tail[2 * WIDTH] = {0};
    store(head + WIDTH, load_some(a, a_words));
    store(tail, load_some(a + last, a_words));
    bits carry = {0};
    for (slong i = 0; i < a_words + b_words; i += WIDTH) {
        products sum = no_products();
        slong j = fqf_max(0, i - a_words + 1);
        for (slong end = fqf_min(b_words, i - last + 1); j < end; j++)
            sum = multiply_add(sum, load(tail + (i - j - last)), broadcast(b[j]));
        for (slong end = fqf_min(b_words, i + 1); j < end; j++)
            sum = multiply_add(sum, load(a + (i - j)), broadcast(b[j]));
        for (slong end = fqf_min(b_words, i + WIDTH); j < end; j++)
            sum = multiply_add(sum, load(head + (WIDTH + i - j)), broadcast(b[j]));
        store_some(r + i, low_words(sum) ^ lane_up(high_words(sum), carry), a_words + b_words - i);
        carry = high_words(sum);
    }
}

/* x^128 div (x^64 + top), without its leading term. */
static fqf_word word_reciprocal(fqf_word top)
{
    fqf_word reciprocal = top;
    /* Newton's iteration at infinity, r <- r^2 b, doubles the bits that are right. */
    for (int known = 2; known <= 64; known *= 2) {
        fqf_word square = word_product(reciprocal, reciprocal)[1];
        reciprocal = square ^ top ^ word_product(square, top)[1];
    }
    return reciprocal;
}

/* Column by column from the top, so that nothing below the quotient is computed. */
static void divide(fqf_word *quotient, slong words, const fqf_word *a, const fqf_word *b,
                   slong b_words)
{
    const fqf_word top = b[b_words - 1];
    const fqf_word reciprocal = word_reciprocal(top);
    fqf_word from_above = 0;
    for (slong i = words - 1; i >= 0; i--) {
        word_pair column = {0, 0};
        for (slong j = fqf_min(words - i, b_words) - 1; j > 0; j--)
            column ^= word_product(quotient[i + j], b[b_words - 1 - j]);
        fqf_word leading = a[i + b_words] ^ from_above ^ column[1];
        quotient[i] = leading ^ word_product(leading, reciprocal)[1];
        from_above = column[0] ^ word_product(quotient[i], top)[0];
    }
}

static void mix(fqf_word *a, fqf_word *b, slong words, const fqf_word m[4])
{
    const bits entries[4] = {broadcast(m[0]), broadcast(m[1]), broadcast(m[2]), broadcast(m[3])};
    fqf_word *rows[2] = {a, b};
    bits carries[2] = {{0}, {0}};
    for (slong i = 0; i < words; i += WIDTH) {
        bits u = load(a + i);
        bits v = load(b + i);
        UNROLLED
        for (slong j = 0; j < 2; j++) {
            products sum = multiply_add(multiply_lanes(u, entries[2 * j]), v, entries[2 * j + 1]);
            store(rows[j] + i, low_words(sum) ^ lane_up(high_words(sum), carries[j]));
            carries[j] = high_words(sum);
        }
    }
}

extern const fqf_binary_transform_kernels KERNEL(binary_transform);
extern const fqf_binary_field_kernels KERNEL(binary_field);
extern const fqf_binary_matrix_kernels KERNEL(binary_matrix);

const fqf_binary_kernels KERNEL(binary) = {
    .lanes = WIDTH,
#if AVX512_LAYOUTS
    .word_product = 0.14,
    .butterfly = 0.3,
    .panel_word = 0.005,
    .sparse_word = 0.65,
    .karatsuba_words = 48,
    .transform_words = 220,
#elif LANES > 1 /* fitted to avx2 and avx512f */
    .word_product = 0.55,
    .butterfly = 0.7 + 0.8 / LANES,
    .panel_word = 0.006 + 0.064 / LANES,
    .sparse_word = 1.4,
    .karatsuba_words = 20,
    .transform_words = 280,
#else
    .word_product = 10,
    .butterfly = 12,
    .panel_word = 0.04,
    .sparse_word = 5,
    .karatsuba_words = 4,
    .transform_words = 500,
#endif
    .add = add,
    .add_shifted = add_shifted,
    .add_rows = add_rows,
    .square = square,
    .multiply = multiply,
    .divide = divide,
    .mix = mix,
    .transform = &KERNEL(binary_transform),
    .field = &KERNEL(binary_field),
    .matrix = &KERNEL(binary_matrix),
};
