/* Euclid's algorithm over GF(2), by Lehmer's method: the top words of a pair give the quotients of
 * the next 31 degrees, and one pass applies them all. */
#include <string.h>

#include "ring/binary/binary.h"

enum { WORD_DROP = 31 };

/* A remainder, and its row of the matrix. */
typedef struct {
    fqf_word *value, *cofactors[2];
    slong degree;
} remainder_row;

/* As `euclid_short`, for drop <= WORD_DROP. A row's two entries share a word, as neither has more
 * than 32 bits. Steps are single shifts, chosen without a branch: their order is random. */
static void word_euclid(fqf_word m[4], fqf_word a, fqf_word b, slong drop)
{
    const int limit = __builtin_clzl(a) + (int)drop;
    fqf_word a_row = 1;
    fqf_word b_row = UWORD(1) << 32;
    int a_zeros = __builtin_clzl(a);
    int b_zeros = __builtin_clzl(b);
    while (b_zeros <= limit) {
        a ^= b << (b_zeros - a_zeros);
        a_row ^= b_row << (b_zeros - a_zeros);
        int zeros = a ? __builtin_clzl(a) : 128;
        fqf_word swap = -(fqf_word)(zeros > b_zeros);
        fqf_word values = (a ^ b) & swap;
        fqf_word rows = (a_row ^ b_row) & swap;
        a ^= values;
        b ^= values;
        a_row ^= rows;
        b_row ^= rows;
        a_zeros = zeros < b_zeros ? zeros : b_zeros;
        b_zeros = zeros < b_zeros ? b_zeros : zeros;
    }
    m[0] = a_row & UWORD(0xffffffff);
    m[1] = a_row >> 32;
    m[2] = b_row & UWORD(0xffffffff);
    m[3] = b_row >> 32;
}

/* The cofactors have at most `length` coefficients afterwards. */
static void word_step(const fqf_ring *ring, remainder_row *a, remainder_row *b, slong drop,
                      slong length)
{
    const slong from = fqf_max(0, a->degree - 63);
    fqf_word m[4];
    word_euclid(m, fqf_bits_window(a->value, from, a->degree + 1 - from),
                fqf_bits_window(b->value, from, a->degree + 1 - from), drop);
    ring->kernels->binary->mix(a->value, b->value, fqf_bits_words(a->degree + 1), m);
    for (int j = 0; j < 2; j++)
        ring->kernels->binary->mix(a->cofactors[j], b->cofactors[j], fqf_bits_words(length), m);
    a->degree = fqf_bits_degree(a->value, a->degree);
    b->degree = fqf_bits_degree(b->value, a->degree);
}

/* One quotient that is too long for a word. b's cofactors have at most `length` coefficients. */
static void long_step(remainder_row *a, remainder_row *b, slong length)
{
    while (a->degree >= b->degree) {
        const slong shift = a->degree - b->degree;
        fqf_bits_add_shifted(a->value, b->value, b->degree + 1, shift);
        for (int j = 0; j < 2; j++)
            fqf_bits_add_shifted(a->cofactors[j], b->cofactors[j], length, shift);
        a->degree = fqf_bits_degree(a->value, a->degree);
    }
    remainder_row rest = *a;
    *a = *b;
    *b = rest;
}

void fqf_bits_euclid(fqf_ring *ring, fqf_poly m[4], const fqf_poly *a, const fqf_poly *b,
                     slong drop)
{
    const slong degree = fqf_poly_degree(a);
    const slong goal = degree - drop;
    const slong words = fqf_round_up(fqf_bits_words(a->length), FQF_BINARY_LANES);
    fqf_word *space = fqf_binary_alloc_zero(ring, 6 * words);
    remainder_row rows[2];
    for (slong i = 0; i < 2; i++) {
        const fqf_poly *value = i ? b : a;
        fqf_word *row = space + 3 * i * words;
        rows[i] = (remainder_row){row, {row + words, row + 2 * words}, fqf_poly_degree(value)};
        rows[i].cofactors[i][0] = 1;
        if (value->length > 0)
            memcpy(row, value->words, fqf_ring_words(ring, value->length) * sizeof *row);
    }
    while (rows[1].degree >= goal) {
        const slong length = degree - rows[0].degree + 1;
        const slong step = fqf_min(WORD_DROP, rows[0].degree - goal);
        if (rows[0].degree - rows[1].degree > step)
            long_step(rows, rows + 1, length);
        else
            word_step(ring, rows, rows + 1, step, length + step);
        /* After a fault the degrees need not fall, and this would never end. */
        if (rows[1].degree >= rows[0].degree || degree - rows[0].degree < length ||
            rows[0].degree < goal)
            fqf_check_failed(ring->heap, "a greatest common divisor came out wrong");
    }
    for (int i = 0; i < 4; i++) {
        const fqf_word *entry = rows[i / 2].cofactors[i % 2];
        const slong length = fqf_bits_degree(entry, drop) + 1;
        fqf_poly_reserve(ring, m + i, length);
        memcpy(m[i].words, entry, fqf_ring_words(ring, length) * sizeof *entry);
        m[i].length = length;
    }
    fqf_free(ring->heap, space);
}
