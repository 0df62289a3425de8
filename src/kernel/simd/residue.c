/* Conversion to and from residues. A lane holds one number, so either way is a product of a
 * constant matrix with a block of numbers. */
#include "kernel/residue.h"

#include "kernel/simd/set.h"

#define WAYS (LANES > 1 ? 4L : 1L) /* eight independent sums keep the vector multipliers busy */
#include "kernel/simd/numbers.h"

typedef const fqf_residue_basis *basis_ref;

KERNEL_INLINE ring_of_residues residues_of(const fqf_residue_modulus *modulus)
{
    return residues_modulo(modulus->modulus, modulus->inverse);
}

/* Another core may hold what a conversion reads or writes, and there are more rows of residues than
 * the hardware follows. These may run past the end of an array. */
KERNEL_INLINE void prefetch_words(const void *start, long offset, long count, bool writing)
{
    for (long i = 0; i < count; i += 8) { /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
        const void *line = (const void *)((uintptr_t)start + (uintptr_t)(8 * (offset + i)));
        if (writing)
            __builtin_prefetch(line, 1);
        else
            __builtin_prefetch(line, 0);
    }
}

KERNEL_INLINE void prefetch_block(fqf_residues residues, long modulus, long j, bool writing)
{
    prefetch_words(residues.data + modulus * residues.stride, residues.step > 0 ? j : -j - BLOCK,
                   BLOCK, writing);
}

/* The centred number is high + low, with high a multiple of 2^47 and 0 <= low < 2^47. */
static void split_words(basis_ref basis, fqf_residues out, const fqf_word *numbers, long count)
{
    const fqf_word p = basis->p[0];
    const bool direct = p >> FQF_DIRECT_BITS == 0;
    const long moduli = basis->count;
    for (long j = 0; j < count; j += LANES) {
        words number = load_numbers(numbers + j, count - j);
        words centred = number - (MASK_IF(number > p / 2) & p);
        if (direct) {
            reals value = reals_of(centred + (UINT64_C(1) << 47)) - 0x1p47;
            for (long i = 0; i < moduli; i++)
                reals_store(out.data + i * out.stride + j, value);
            continue;
        }
        reals high = reals_of((centred + (UINT64_C(1) << 63)) >> 47) * 0x1p47 - 0x1p63;
        reals low = reals_of(centred & ((UINT64_C(1) << 47) - 1));
        for (long i = 0; i < moduli; i++)
            reals_store(out.data + i * out.stride + j,
                        reduce(high, residues_of(basis->moduli + i)) + low);
    }
}

/* sums[w] = the sum over i < count of block[i][w] * constants[i], of which the first `small` are
 * below 2^102. Returns the number of products to finish it with. */
KERNEL_INLINE long sum_products(wide sums[WAYS], const digits *block, const fqf_digit *constants,
                                long count, long small)
{
    const long pairs = REAL_DIGITS ? small / 2 : 0;
    EACH_WAY sums[w] = (wide){words_all(0), words_all(0)};
#if REAL_DIGITS
    for (long i = 0; i < 2 * pairs; i += 2)
        EACH_WAY wide_add_pair(sums + w, block[i * WAYS + w], digits_all(constants[i]),
                               block[(i + 1) * WAYS + w], digits_all(constants[i + 1]));
    EACH_WAY wide_close_pairs(sums + w, pairs);
#endif
    for (long i = 2 * pairs; i < count; i++) {
        digits constant = digits_all(constants[i]);
        EACH_WAY wide_add_product(sums + w, block[i * WAYS + w], constant);
    }
    return count - pairs;
}

#if REAL_DIGITS
/* Adds up to four products of a digit and a power below m to residues below m in size. Their sum is
 * below 2^54 m < 2^103, so the total is below m + 4 * 2^50 + 6 m < 2^53 in size. */
KERNEL_INLINE void add_powers(reals residues[WAYS], const digits *block, const fqf_digit *powers,
                              long count, ring_of_residues z)
{
    long_sum sums[WAYS];
    EACH_WAY sums[w] = long_sum_from(0x1p103, residues[w]);
    UNROLLED
    for (long i = 0; i < 4; i++)
        if (i < count)
            EACH_WAY long_sum_add(sums + w, block[i * WAYS + w], digits_all(powers[i]));
    EACH_WAY residues[w] = long_sum_residue(sums[w], 0x1p103, 8, z);
    EACH_WAY residues[w] = reduce(residues[w], z);
}

KERNEL_INLINE void split_block(double *out, const digits *block, const fqf_digit *powers,
                               long length, fqf_residue_modulus modulus)
{
    ring_of_residues z = residues_of(&modulus);
    reals residues[WAYS];
    EACH_WAY residues[w] = reduce(block[w], z);
    for (long d = 1; d < length; d += 4)
        add_powers(residues, block + d * WAYS, powers + d, length - d, z);
    EACH_WAY reals_store(out + w * LANES, residues[w]);
}
#else
/* A sum's high part is below 2^49 a digit, so it is a single digit for up to 7 of them. The three
 * terms add up to less than 2^53. */
KERNEL_INLINE void split_block(double *out, const digits *block, const fqf_digit *powers,
                               long length, fqf_residue_modulus modulus)
{
    ring_of_residues z = residues_of(&modulus);
    wide sums[WAYS];
    const long products = sum_products(sums, block, powers, length, length);
    EACH_WAY
    {
        wide sum = wide_finish(sums[w], products, words_all(0));
        reals residue = reals_of(sum.low) +
                        mulmod(reals_of(sum.high & DIGIT_MASK), reals_all(modulus.radix), z);
        if (length > 7)
            residue +=
                mulmod(reals_of(sum.high >> FQF_DIGIT_BITS), reals_all(modulus.radix_squared), z);
        reals_store(out + w * LANES, reduce(residue, z));
    }
}
#endif

KERNEL_INLINE void split_limbs(basis_ref basis, fqf_residues out, const fqf_word *numbers,
                               long count, void *scratch, long limbs, long length)
{
    digits *block = scratch;
    words *rows = (words *)scratch + length * WAYS;
    const long share = fqf_round_up(fqf_ceil_div(BLOCK * limbs, basis->count), 8);
    for (long j = 0; j < count; j += BLOCK) {
        load_digits(block, length, numbers + j * limbs, limbs, count - j, rows);
        for (long i = 0; i < basis->count; i++) {
            prefetch_block(out, i, j + 2 * BLOCK, true);
            prefetch_words(numbers, (j + 2 * BLOCK) * limbs + i * share, share, false);
            split_block(out.data + i * out.stride + j, block, basis->powers + i * length, length,
                        basis->moduli[i]);
        }
    }
}

/* The common sizes of 128 and 256 bits are spelled out here and in `join`, so that loops unroll. */
static void split(basis_ref basis, fqf_residues out, const fqf_word *numbers, long count,
                  void *scratch)
{
    if (basis->limbs == 1)
        split_words(basis, out, numbers, count);
    else if (basis->limbs == 2 && basis->digits == 3)
        split_limbs(basis, out, numbers, count, scratch, 2, 3);
    else if (basis->limbs == 4 && basis->digits == 5)
        split_limbs(basis, out, numbers, count, scratch, 4, 5);
    else
        split_limbs(basis, out, numbers, count, scratch, basis->limbs, basis->digits);
}

KERNEL_INLINE reals load_residues(fqf_residues in, long modulus, long j)
{
    const double *row = in.data + modulus * in.stride;
    return in.step > 0 ? reals_load(row + j) : reals_reversed(reals_load(row - j - (LANES - 1)));
}

/* One modulus, which is p itself or far above it. */
static void join_single(basis_ref basis, fqf_word *numbers, fqf_residues in, double scale,
                        long count)
{
    ring_of_residues z = residues_of(basis->moduli);
    ring_of_residues field = residues_modulo((double)basis->p[0], 1 / (double)basis->p[0]);
    for (long j = 0; j < count; j += LANES) {
        reals value = reduce(mulmod(load_residues(in, 0, j), reals_all(scale), z), z);
        store_numbers(numbers + j, words_of(raise_negative(reduce(value, field), field.m)),
                      count - j);
    }
}

/* A sum of products of words, modulo 2^64. AVX2 multiplies only halves of words; the two halves of
 * `crossed` add up the products of a low half with a high one. */
typedef struct {
    words direct, crossed;
} word_sum;

KERNEL_INLINE void add_word_product(word_sum *sum, words a, fqf_word b)
{
#if defined(FQF_SET_AVX2)
    const __m256i swapped = (__m256i)words_all(b << 32 | b >> 32);
    sum->direct += (words)_mm256_mul_epu32((__m256i)a, (__m256i)words_all(b));
    sum->crossed =
        (words)_mm256_add_epi32((__m256i)sum->crossed, _mm256_mullo_epi32((__m256i)a, swapped));
#else
    sum->direct += a * b;
#endif
}

KERNEL_INLINE words total_of(word_sum sum)
{
    return sum.direct + ((sum.crossed + (sum.crossed >> 32)) << 32);
}

/* The integer is the sum of y_i M / m_i, less M times the whole number nearest to the sum of
 * y_i / m_i. Rounding moves that sum by less than 2^-27 for up to 4,000 moduli, and the bound on
 * the integer leaves 0.001.
 *
 * Here its remainder by p is taken modulo 2^64, with the quotient from doubles. As |y_i| is below
 * 1.25 * 2^49, that stays below 2^50 and errs by less than 0.35. So the remainder is below p in
 * size, and the quotient's fraction tells whether it has wrapped below zero. A whole number plus
 * ROUNDER has that number in its bits, plus a constant that is taken out beforehand. */
KERNEL_INLINE void join_words(basis_ref basis, fqf_word *numbers, fqf_residues in,
                              const double *scales, long count, long moduli)
{
    const fqf_word p = basis->p[0];
    fqf_word_cofactor cofactors[FQF_WORD_MODULI + 1];
    memcpy(cofactors, basis->word_cofactors, sizeof cofactors);
    fqf_word excess = p;
    for (long i = 0; i <= moduli; i++)
        excess -= cofactors[i].value;
    const words start = bits_of(reals_all(ROUNDER)) * excess;
    for (long j = 0; j < count; j += LANES) {
        word_sum sum = {start, words_all(0)};
        reals wraps = reals_all(0);
        reals quotient = reals_all(0);
        UNROLLED
        for (long i = 0; i < moduli; i++) {
            ring_of_residues z = residues_of(basis->moduli + i);
            reals y = mulmod(load_residues(in, i, j), reals_all(scales[i]), z);
            wraps = multiply_add(y, z.inverse, wraps);
            quotient = multiply_add(y, reals_all(cofactors[i].ratio), quotient);
            add_word_product(&sum, bits_of(y + ROUNDER), cofactors[i].value);
        }
        wraps += ROUNDER;
        quotient = multiply_add(wraps - ROUNDER, reals_all(cofactors[moduli].ratio), quotient);
        reals whole = quotient + ROUNDER;
        add_word_product(&sum, bits_of(wraps), cofactors[moduli].value);
        add_word_product(&sum, bits_of(whole), 0 - p);
        const words remainder = total_of(sum);
        reals middle = multiply_add(quotient - (whole - ROUNDER), reals_all((double)p * 0x1p-12),
                                    reals_all(0x1p51));
        prefetch_words(numbers, j + 2 * BLOCK, 1, true);
        store_numbers(numbers + j, remainder + (MASK_IF(reals_of(remainder >> 12) > middle) & p),
                      count - j);
    }
}

/* The same in digits. Gives the y_i, in [0, 2 m_i), and the multiplier of M. */
KERNEL_INLINE void join_multipliers(basis_ref basis, digits *multipliers, fqf_residues in,
                                    const double *scales, long j)
{
    const long moduli = basis->count;
    reals wraps[WAYS];
    EACH_WAY wraps[w] = reals_all(0);
    for (long i = 0; i < moduli; i++) {
        ring_of_residues z = residues_of(basis->moduli + i);
        reals scale = reals_all(scales[i]);
        prefetch_block(in, i, j + 2 * BLOCK, false);
        EACH_WAY
        {
            reals y =
                raise_negative(mulmod(load_residues(in, i, j + w * LANES), scale, z), z.m + z.m);
            wraps[w] = multiply_add(y, z.inverse, wraps[w]);
            multipliers[i * WAYS + w] = digits_of_reals(y);
        }
    }
    EACH_WAY multipliers[moduli * WAYS + w] = digits_of_reals(wraps[w] + ROUNDER - ROUNDER);
}

/* The digits of a number below 2 p. The sum is below (count + 1) 2^50 p; Montgomery's multipliers
 * join the others as soon as their column is known. The top digit keeps the last carry. */
KERNEL_INLINE void join_columns(basis_ref basis, words *result, digits *multipliers, long length)
{
    const long moduli = basis->count;
    const long steps = basis->steps;
    words carry[WAYS];
    EACH_WAY carry[w] = words_all(0);
    for (long d = 0; d < length + steps; d++) {
        long first = d < length ? 0 : moduli + 1;
        long terms = moduli + 1 + fqf_min(d, steps) - first;
        wide sums[WAYS];
        const long products =
            sum_products(sums, multipliers + first * WAYS,
                         basis->cofactors + d * (moduli + 3) + first, terms, moduli + 1 - first);
        EACH_WAY
        {
            wide column = wide_finish(sums[w], products, carry[w]);
            carry[w] = column.high;
            if (d >= steps) {
                result[(d - steps) * WAYS + w] = column.low;
                continue;
            }
            digits clearing = digits_of(
                wide_product(digits_of(column.low), digits_all(basis->montgomery), words_all(0))
                    .low);
            multipliers[(moduli + 1 + d) * WAYS + w] = clearing;
            carry[w] +=
                wide_product(clearing, digits_all(basis->cofactors[moduli + 1]), column.low).high;
        }
    }
    EACH_WAY result[(length - 1) * WAYS + w] += carry[w] << FQF_DIGIT_BITS;
}

KERNEL_INLINE void join_digits(basis_ref shared, fqf_word *numbers, fqf_residues in,
                               const double *scales, long count, void *scratch, long limbs,
                               long length)
{
    const fqf_residue_basis basis = *shared;
    digits *multipliers = scratch;
    words *result = (words *)scratch + (basis.count + 3) * WAYS;
    for (long j = 0; j < count; j += BLOCK) {
        join_multipliers(&basis, multipliers, in, scales, j);
        prefetch_words(numbers, (j + BLOCK) * limbs, BLOCK * limbs, true);
        join_columns(&basis, result, multipliers, length);
        subtract_once(result, basis.p_digits, length);
        store_digits(numbers + j * limbs, limbs, count - j, result, length);
    }
}

static void join(basis_ref basis, fqf_word *numbers, fqf_residues in, const double *scales,
                 long count, void *scratch)
{
    if (basis->count == 1)
        join_single(basis, numbers, in, scales[0], count);
    else if (basis->limbs == 2 && basis->digits == 3)
        join_digits(basis, numbers, in, scales, count, scratch, 2, 3);
    else if (basis->limbs == 4 && basis->digits == 5)
        join_digits(basis, numbers, in, scales, count, scratch, 4, 5);
    else if (basis->limbs > 1 || basis->count > FQF_WORD_MODULI)
        join_digits(basis, numbers, in, scales, count, scratch, basis->limbs, basis->digits);
    else if (basis->count == 2)
        join_words(basis, numbers, in, scales, count, 2);
    else
        join_words(basis, numbers, in, scales, count, FQF_WORD_MODULI);
}

static fqf_digit encode(uint64_t digit)
{
    return digit_encode(digit);
}

const fqf_residue_kernels KERNEL(residue) = {encode, split, join};
