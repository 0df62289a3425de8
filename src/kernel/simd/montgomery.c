/* Linear combinations by Montgomery's method, a column of the products at a time. The sum is below
 * 3 p^2 + R p, so the result is below 2 p before the last subtraction. */
#include "kernel/montgomery.h"

#include "kernel/simd/numbers.h"

enum { TERMS = FQF_MONTGOMERY_TERMS, FACTOR_ROWS = (TERMS + LANES - 1) / LANES };

/* The multiple of p that clears the low digits is one more term. Each has its own sum, so that the
 * products do not wait for each other. */
KERNEL_INLINE wide column_sum(const digits *operands, const fqf_digit *scalars, const fqf_digit *p,
                              int terms, long length, long column, words carry)
{
    wide sums[TERMS + 1];
    memset(sums, 0, sizeof sums);
    long first = fqf_max(0, column - length + 1);
    long end = fqf_min(column + 1, length);
    for (long i = first; i < end; i++) {
        UNROLLED
        for (int t = 0; t < TERMS; t++)
            if (t < terms)
                wide_add_product(sums + t, operands[t * length + i],
                                 digits_all(scalars[t * length + column - i]));
        if (i < column)
            wide_add_product(sums + TERMS, operands[TERMS * length + i], digits_all(p[column - i]));
    }
    UNROLLED
    for (int t = 1; t <= TERMS; t++)
        sums[0] = (wide){sums[0].low + sums[t].low, sums[0].high + sums[t].high};
    return wide_finish(sums[0], (terms + 1) * (end - first) - (column < length), carry);
}

KERNEL_INLINE void combine_sized(const fqf_montgomery_form *form, fqf_word *r,
                                 const fqf_word *const *vectors, const fqf_word *scalars, int terms,
                                 long count, void *scratch, long limbs, long length)
{
    words local[(TERMS + 2 + FACTOR_ROWS) * 2 +
                8]; /* lets the digits of a word prime stay in registers */
    scratch = limbs == 1 ? local : scratch;
    digits *operands = scratch;
    fqf_digit *factors = (fqf_digit *)(operands + (TERMS + 1) * length);
    words *rows =
        (words *)scratch + (TERMS + 1 + FACTOR_ROWS) * length; /* the result's digits too */
    const fqf_digit *p = form->p_encoded;
    for (int t = 0; t < terms; t++)
        for (long d = 0; d < length; d++)
            factors[t * length + d] = digit_encode(fqf_digit_of(scalars + t * limbs, limbs, d));
    for (long j = 0; j < count; j += LANES) {
        for (int t = 0; t < terms; t++)
            load_digits(operands + t * length, length, vectors[t] + j * limbs, limbs, count - j,
                        rows);
        words carry = words_all(0);
        for (long column = 0; column < length; column++) {
            wide sum = column_sum(operands, factors, p, terms, length, column, carry);
            digits clearing = digits_of(
                wide_product(digits_of(sum.low), digits_all(form->inverse), words_all(0)).low);
            operands[TERMS * length + column] = clearing;
            carry = sum.high + wide_product(clearing, digits_all(p[0]), sum.low).high;
        }
        for (long d = 0; d + 1 < length; d++) {
            wide sum = column_sum(operands, factors, p, terms, length, length + d, carry);
            rows[d] = sum.low;
            carry = sum.high;
        }
        rows[length - 1] = carry;
        subtract_once(rows, form->p_digits, length);
        store_digits(r + j * limbs, limbs, count - j, rows, length);
    }
}

/* A sum of products of numbers below p, as low + 2^64 high with `high` taken modulo p. */
typedef struct {
    fqf_word low, high;
} word_sum;

/* a b + low is at most (p - 1)^2 + 2^64 - 1, so its upper word is below p. */
KERNEL_INLINE word_sum plus_product(word_sum sum, fqf_word a, fqf_word b, fqf_word p)
{
    const fqf_double_word product = (fqf_double_word)a * b + sum.low;
    const fqf_word room = p - (fqf_word)(product >> 64);
    return (word_sum){(fqf_word)product, sum.high - room + (p & (0 - (fqf_word)(sum.high < room)))};
}

/* The sum over 2^64, with inverse = 1 / p mod 2^64. */
KERNEL_INLINE fqf_word over_radix(word_sum sum, fqf_word p, fqf_word inverse)
{
    const fqf_word excess = (fqf_word)((fqf_double_word)(sum.low * inverse) * p >> 64);
    return sum.high - excess + (p & (0 - (fqf_word)(sum.high < excess)));
}

/* A word of two digits takes 20 products of digits, or 5 of words. The scalars are first divided by
 * 2^40, which is R / 2^64. */
KERNEL_INLINE void combine_words(const fqf_montgomery_form *form, fqf_word *r,
                                 const fqf_word *const *vectors, const fqf_word *scalars, int terms,
                                 long count)
{
    const fqf_word p = form->p_digits[0] | form->p_digits[1] << FQF_DIGIT_BITS;
    fqf_word inverse = 3 * p ^ 2; /* right in 5 bits, which each step of Newton's doubles */
    for (int step = 0; step < 4; step++)
        inverse *= 2 - p * inverse;
    const fqf_word *own[TERMS] = {0};
    fqf_word factors[TERMS] = {0};
    for (int t = 0; t < terms; t++) {
        own[t] = vectors[t];
        factors[t] = over_radix((word_sum){scalars[t] << 24, scalars[t] >> 40}, p, inverse);
    }
    for (long j = 0; j < count; j++) {
        const fqf_double_word first = (fqf_double_word)factors[0] * own[0][j];
        word_sum sum = {(fqf_word)first, (fqf_word)(first >> 64)};
        UNROLLED
        for (int t = 1; t < TERMS; t++)
            if (t < terms)
                sum = plus_product(sum, factors[t], own[t][j], p);
        r[j] = over_radix(sum, p, inverse);
    }
}

/* Primes of a word, of 128 and of 256 bits are spelled out, so that their loops unroll. */
static void combine(const fqf_montgomery_form *form, fqf_word *r, const fqf_word *const *vectors,
                    const fqf_word *scalars, int terms, long count, void *scratch)
{
    if (REAL_DIGITS && form->digits == 2 && form->limbs == 1)
        combine_words(form, r, vectors, scalars, terms, count);
    else if (form->digits == 1 && terms == TERMS)
        combine_sized(form, r, vectors, scalars, TERMS, count, scratch, 1, 1);
    else if (form->digits == 2 && form->limbs == 1 && terms == TERMS)
        combine_sized(form, r, vectors, scalars, TERMS, count, scratch, 1, 2);
    else if (form->digits == 1)
        combine_sized(form, r, vectors, scalars, terms, count, scratch, 1, 1);
    else if (form->limbs == 1)
        combine_sized(form, r, vectors, scalars, terms, count, scratch, 1, 2);
    else if (form->limbs == 2 && form->digits == 3 && terms == TERMS)
        combine_sized(form, r, vectors, scalars, TERMS, count, scratch, 2, 3);
    else if (form->limbs == 4 && form->digits == 5 && terms == TERMS)
        combine_sized(form, r, vectors, scalars, TERMS, count, scratch, 4, 5);
    else
        combine_sized(form, r, vectors, scalars, terms, count, scratch, form->limbs, form->digits);
}

const fqf_montgomery_kernels KERNEL(montgomery) = {combine};
