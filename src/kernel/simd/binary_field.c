/* Arithmetic in GF(2^k), on one element in each lane. Plane j holds word j of those elements.
 *
 * Each routine is written once for any number of words. It is compiled apart for one word and for
 * two, where its planes live in registers. */
#include "kernel/simd/binary_vector.h"

/* Where the parts of the scratch begin, in planes for each word of an element. */
enum { ELEMENT = 0, WIDE = 1, HIGH = 3, QUOTIENT = 4, PRODUCT = 5, COLUMNS = 7, PLANES = 11 };

/* a[0], a[stride], ... for count >= 1 lanes. If `shuffled`, the first half goes to the even lanes.
 */
KERNEL_INLINE bits gather(const fqf_word *a, slong stride, slong count, bool shuffled)
{
#if defined(FQF_SET_AVX512)
    bits plane = {0};
    UNROLLED
    for (slong i = 0; i < WIDTH; i++) {
        const slong element = shuffled ? i / 2 + i % 2 * WIDTH / 2 : i;
        if (element < count)
            plane = (bits)_mm512_mask_set1_epi64((__m512i)plane, (__mmask8)(1 << i),
                                                 (long long)a[element * stride]);
    }
    return plane;
#elif WIDTH == 8
    bits plane = {0};
    for (slong i = 0; i < fqf_min(count, WIDTH); i++)
        plane[shuffled ? 2 * i % WIDTH + 2 * i / WIDTH : i] = a[i * stride];
    return plane;
#else
    (void)shuffled;
    return (bits){a[0], count > 1 ? a[stride] : 0};
#endif
}

/* With two words the lanes are not in the elements' order; store_planes puts that right. */
KERNEL_INLINE void load_planes(bits *planes, const fqf_word *a, slong words, slong count)
{
    if (words == 1) {
        planes[0] = load_some(a, count);
    } else if (words == 2) {
        bits first = load_some(a, 2 * count);
        bits second = {0};
        if (2 * count > WIDTH)
            second = load_some(a + WIDTH, 2 * count - WIDTH);
        planes[0] = even_lanes(first, second);
        planes[1] = odd_lanes(first, second);
    } else {
        for (slong j = 0; j < words; j++)
            planes[j] = gather(a + j, words, count, false);
    }
}

KERNEL_INLINE void store_planes(fqf_word *r, const bits *planes, slong words, slong count)
{
    if (words == 1) {
        store_some(r, planes[0], count);
    } else if (words == 2) {
        store_some(r, even_lanes(planes[0], planes[1]), 2 * count);
        if (2 * count > WIDTH)
            store_some(r + WIDTH, odd_lanes(planes[0], planes[1]), 2 * count - WIDTH);
    } else {
        for (slong i = 0; i < count; i++)
            for (slong j = 0; j < words; j++)
                r[i * words + j] = planes[j][i];
    }
}

/* Elements of 2 * words words, in the lanes where store_planes expects them. */
KERNEL_INLINE void load_wide_planes(bits *planes, const fqf_word *a, slong words, slong count)
{
    for (slong j = 0; j < 2 * words; j++)
        planes[j] = gather(a + j, 2 * words, count, words == 2);
}

/* The first `end` planes of a times a constant of at most `words` words. */
KERNEL_INLINE void times_constant(bits *r, slong end, const bits *a, slong words,
                                  const fqf_word *constant, slong constant_words)
{
    bits carry = {0};
    for (slong i = 0; i < end; i++) {
        products sum = no_products();
        for (slong j = fqf_max(0, i - words + 1); j < fqf_min(i + 1, words); j++) {
            if (j >= constant_words)
                break;
            sum = multiply_add(sum, a[i - j], broadcast(constant[j]));
        }
        r[i] = low_words(sum) ^ carry;
        carry = high_words(sum);
    }
}

/* r = wide div a^k, where the last word of an element has top_bits bits. */
KERNEL_INLINE void upper_half(bits *r, const bits *wide, slong words, int top_bits)
{
    for (slong j = 0; j < words; j++)
        r[j] = wide[words - 1 + j] >> 1 >> (top_bits - 1) | wide[words + j] << (64 - top_bits);
}

/* From the scratch's WIDE planes to its ELEMENT planes. */
KERNEL_INLINE void reduce_planes(const fqf_binary_field *field, bits *scratch, slong words)
{
    const int top_bits = (int)(field->k - 64 * (words - 1));
    bits *r = scratch + ELEMENT * words;
    bits *wide = scratch + WIDE * words;
    bits *high = scratch + HIGH * words;
    bits *quotient = scratch + QUOTIENT * words;
    bits *product = scratch + PRODUCT * words;
    upper_half(high, wide, words, top_bits);
    times_constant(product, 2 * words, high, words, field->reciprocal, field->reciprocal_words);
    upper_half(quotient, product, words, top_bits);
    for (slong j = 0; j < words; j++)
        quotient[j] ^= high[j];
    times_constant(product, words, quotient, words, field->tail, field->tail_words);
    for (slong j = 0; j < words; j++)
        r[j] = wide[j] ^ product[j];
    r[words - 1] &= ~UWORD(0) >> (64 - top_bits);
}

/* Column i is the sum of the products of words whose indices add up to i. For two words it takes
 * Karatsuba's three products, and combine_lanes corrects the middle column. */
KERNEL_INLINE void add_to_columns(products *columns, const bits *a, const fqf_word *scalar,
                                  slong words)
{
    if (words == 2) {
        bits low = broadcast(scalar[0]);
        bits high = broadcast(scalar[1]);
        columns[0] = multiply_add(columns[0], a[0], low);
        columns[1] = multiply_add(columns[1], a[0] ^ a[1], low ^ high);
        columns[2] = multiply_add(columns[2], a[1], high);
        return;
    }
    for (slong i = 0; i < 2 * words - 1; i++) {
        products sum = columns[i];
        for (slong j = fqf_max(0, i - words + 1); j < fqf_min(i + 1, words); j++)
            sum = multiply_add(sum, a[i - j], broadcast(scalar[j]));
        columns[i] = sum;
    }
}

KERNEL_INLINE void combine_lanes(bits *scratch, const fqf_binary_combination *sum, slong offset,
                                 slong words, slong count)
{
    products few[3];
    products *columns = words <= 2 ? few : (products *)(scratch + COLUMNS * words);
    for (slong i = 0; i < 2 * words - 1; i++)
        columns[i] = no_products();
    for (slong t = 0; t < sum->terms; t++) {
        load_planes(scratch, sum->vectors[t] + offset, words, count);
        add_to_columns(columns, scratch, sum->scalars + t * words, words);
    }
    if (words == 2) {
        columns[1].even ^= columns[0].even ^ columns[2].even;
        columns[1].odd ^= columns[0].odd ^ columns[2].odd;
    }
    bits *wide = scratch + WIDE * words;
    wide[0] = (bits){0};
    for (slong i = 0; i < 2 * words - 1; i++) {
        wide[i] ^= low_words(columns[i]);
        wide[i + 1] = high_words(columns[i]);
    }
}

KERNEL_INLINE void square_planes(bits *scratch, slong words)
{
    for (slong j = 0; j < words; j++) {
        products square = multiply_lanes(scratch[j], scratch[j]);
        scratch[WIDE * words + 2 * j] = low_words(square);
        scratch[WIDE * words + 2 * j + 1] = high_words(square);
    }
}

/* What to reduce: a combination, wide elements, or else r's own repeated squares. */
typedef struct {
    enum { COMBINATION, WIDE_ELEMENTS, SQUARES } kind;
    const fqf_binary_combination *sum;
    const fqf_word *wide;
    slong times;
} source;

KERNEL_INLINE void compute_lanes(const fqf_binary_field *field, fqf_word *r, source from,
                                 slong first, slong count, bits *scratch, slong words)
{
    if (from.kind == COMBINATION)
        combine_lanes(scratch, from.sum, from.sum->offset + first * words, words, count);
    else if (from.kind == WIDE_ELEMENTS)
        load_wide_planes(scratch + WIDE * words, from.wide + 2 * first * words, words, count);
    else
        load_planes(scratch, r + first * words, words, count);
    for (slong i = 0; i < from.times; i++) {
        if (from.kind == SQUARES)
            square_planes(scratch, words);
        reduce_planes(field, scratch, words);
    }
    store_planes(r + first * words, scratch, words, count);
}

KERNEL_INLINE void compute_words(const fqf_binary_field *field, fqf_word *r, source from,
                                 slong count, bits *scratch, slong words)
{
    slong i = 0;
    for (; i + WIDTH <= count; i += WIDTH)
        compute_lanes(field, r, from, i, WIDTH, scratch, words);
    if (i < count)
        compute_lanes(field, r, from, i, count - i, scratch, words);
}

KERNEL_INLINE void compute(const fqf_binary_field *field, fqf_word *r, source from, slong count,
                           fqf_word *scratch)
{
    _Static_assert(PLANES * WIDTH <= FQF_BINARY_SCRATCH, "the scratch holds all planes");
    const fqf_binary_field copy = *field;
    bits planes[2 * COLUMNS];
    if (copy.words == 1)
        compute_words(&copy, r, from, count, planes, 1);
    else if (copy.words == 2)
        compute_words(&copy, r, from, count, planes, 2);
    else if (copy.words > 2)
        compute_words(&copy, r, from, count, (bits *)scratch, copy.words);
}

static void combine(const fqf_binary_field *field, fqf_word *r, const fqf_binary_combination *sum,
                    slong count, fqf_word *scratch)
{
    compute(field, r, (source){.kind = COMBINATION, .sum = sum, .times = 1}, count, scratch);
}

static void reduce(const fqf_binary_field *field, fqf_word *r, const fqf_word *wide, slong count,
                   fqf_word *scratch)
{
    compute(field, r, (source){.kind = WIDE_ELEMENTS, .wide = wide, .times = 1}, count, scratch);
}

static void square(const fqf_binary_field *field, fqf_word *r, slong count, slong times,
                   fqf_word *scratch)
{
    compute(field, r, (source){.kind = SQUARES, .times = times}, count, scratch);
}

const fqf_binary_field_kernels KERNEL(binary_field) = {combine, reduce, square};
