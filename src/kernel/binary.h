/* Kernels for characteristic 2. A word holds 64 coefficients over GF(2), lowest power first. */
#ifndef FQF_KERNEL_BINARY_H
#define FQF_KERNEL_BINARY_H

#include <stdbool.h>

#include "base/flint.h"

enum {
    FQF_BINARY_LANES = 8,   /* words in the widest vector of any set */
    FQF_BINARY_LEAF = 128,  /* points in the smallest transform */
    FQF_BINARY_RUN = 16,    /* a leaf changes the basis within runs of this many words by itself */
    FQF_BINARY_PANEL = 8,   /* words in a row of a panel */
    FQF_BINARY_SCRATCH = 96 /* words of scratch for each word of an element of GF(2^k) */
};

/* The additive transform evaluates over GF(2^64) = GF(2)[z] / (z^64 + z^4 + z^3 + z + 1). Point i
 * is the sum of the elements of a Cantor basis that the bits of i select. The first 2^j points are
 * then the roots of s_j, the j-fold composite of x^2 + x, and s_j maps point 2^j i to point i. */
typedef struct {
    fqf_word by_byte[4][256];              /* [j][i] is point 2 * 256^j * i */
    fqf_word by_lane[4][FQF_BINARY_LANES]; /* [j][i] is point 2 * 2^j * i */
} fqf_binary_twiddles;

/* The factor of the butterflies that halve the index-th block, of any size. */
static inline fqf_word fqf_binary_twiddle(const fqf_binary_twiddles *twiddles, slong index)
{
    return twiddles->by_byte[0][index & 255] ^ twiddles->by_byte[1][index >> 8 & 255] ^
           twiddles->by_byte[2][index >> 16 & 255] ^ twiddles->by_byte[3][index >> 24 & 255];
}

typedef enum {
    FQF_BUTTERFLY_FORWARD, /* u += t v, then v += u */
    FQF_BUTTERFLY_INVERSE, /* v += u, then u += t v */
    FQF_BUTTERFLY_LOWER    /* u += t v */
} fqf_butterfly;

/* Counts of points are multiples of FQF_BINARY_LANES; sizes are powers of two. */
typedef struct {
    void (*make_twiddles)(fqf_binary_twiddles *twiddles);
    /* Cuts each of `words` words into two coefficients of 32 bits. */
    void (*cut)(fqf_word *x, const fqf_word *a, slong words);
    /* Words first .. first + words - 1 of the sum of x[i] z^(32 i). */
    void (*join)(fqf_word *r, const fqf_word *x, slong first, slong words);
    /* Replaces each block of 2^(j + 1) coefficients by its remainder and quotient by s_j, for
     * blocks from `size` down to 2 * `run`; or undoes that. run >= FQF_BINARY_RUN. Coefficients
     * from `length` up to the next power of two must be zero. */
    void (*change_basis)(fqf_word *x, slong length, slong size, slong run, bool undo);
    void (*butterflies)(fqf_word *u, fqf_word *v, slong count, fqf_word twiddle,
                        fqf_butterfly kind);
    /* The values, in the set's own order, on the index-th block of size >= FQF_BINARY_LEAF points.
     * x is in the changed basis, and is destroyed. */
    void (*evaluate)(const fqf_binary_twiddles *twiddles, fqf_word *values, fqf_word *x, slong size,
                     slong index);
    /* The inverse; values may be x. */
    void (*interpolate)(const fqf_binary_twiddles *twiddles, fqf_word *x, const fqf_word *values,
                        slong size, slong index);
    /* r[i] = addend[i] + the sum of left[t][i] right[t][i]. addend may be r or NULL. */
    void (*pointwise)(fqf_word *r, const fqf_word *addend, const fqf_word *const *left,
                      const fqf_word *const *right, slong terms, slong count);
} fqf_binary_transform_kernels;

/* GF(2)[a] / (a^k + tail), for Barrett's reduction: a^(2k) div the modulus is a^k + reciprocal. The
 * lengths leave out leading zero words, which makes the usual sparse moduli quick. */
typedef struct {
    slong k, words;
    const fqf_word *tail, *reciprocal;
    slong tail_words, reciprocal_words;
} fqf_binary_field;

/* The sum over t < terms of scalars[t] * (the elements from vectors[t] + offset on). */
typedef struct {
    const fqf_word *const *vectors;
    slong offset; /* in words */
    const fqf_word *scalars;
    slong terms;
} fqf_binary_combination;

/* Each works on count elements. scratch has FQF_BINARY_SCRATCH * words words, aligned to 64. */
typedef struct {
    /* r may be one of the vectors. */
    void (*combine)(const fqf_binary_field *field, fqf_word *r, const fqf_binary_combination *sum,
                    slong count, fqf_word *scratch);
    /* From polynomials of degree below 2k, in 2 * words words each. */
    void (*reduce)(const fqf_binary_field *field, fqf_word *r, const fqf_word *wide, slong count,
                   fqf_word *scratch);
    /* Squares `times` times, in place. */
    void (*square)(const fqf_binary_field *field, fqf_word *r, slong count, slong times,
                   fqf_word *scratch);
} fqf_binary_field_kernels;

/* A panel is a matrix over GF(2) with rows of FQF_BINARY_PANEL words, in groups of eight rows. */
typedef struct {
    /* Turns one group, row after row, into the set's own form, in place. */
    void (*pack)(fqf_word *group);
    /* Multiplies 8 * octets vectors into the panel; r gets a row for each. Byte v of
     * selectors[o * groups + g] is byte g of vector 8 o + v. */
    void (*apply)(fqf_word *r, const fqf_word *panel, slong groups, const fqf_word *selectors,
                  slong octets);
} fqf_binary_matrix_kernels;

typedef struct fqf_binary_kernels {
    slong lanes;           /* words in a vector of products */
    double word_product;   /* rough nanoseconds for each pair of words in `multiply` */
    double butterfly;      /* the same for a butterfly, with its share of the change of basis */
    double panel_word;     /* the same for one word of a panel and one vector */
    double sparse_word;    /* the same for a word of a square modulo a trinomial or pentanomial */
    slong karatsuba_words; /* from this length on, Karatsuba's method beats `multiply` */
    slong transform_words; /* and from this one, three transforms beat Karatsuba's method */

    /* r may be an operand. */
    void (*add)(fqf_word *r, const fqf_word *a, const fqf_word *b, slong words);
    /* r = addend + (a div x^shift), in that many words, for 0 <= shift < 64. One more word of a is
     * read. addend is r or NULL, and a is apart from it. */
    void (*add_shifted)(fqf_word *r, const fqf_word *addend, const fqf_word *a, int shift,
                        slong words);
    /* Adds word i of a to sums[i mod width]. a is apart from the sums. */
    void (*add_rows)(fqf_word *sums, const fqf_word *a, slong words, slong width);
    /* r = a^2, in 2 words words. r may be a. */
    void (*square)(fqf_word *r, const fqf_word *a, slong words);
    /* r = a b, in a_words + b_words words apart from both; a_words >= b_words >= 1. */
    void (*multiply)(fqf_word *r, const fqf_word *a, slong a_words, const fqf_word *b,
                     slong b_words);
    /* The quotient of a, which has words + b_words words, by x^(64 b_words) + b. */
    void (*divide)(fqf_word *quotient, slong words, const fqf_word *a, const fqf_word *b,
                   slong b_words);
    /* (a, b) = (m[0] a + m[1] b, m[2] a + m[3] b). The results must fit in `words`, and the arrays
     * be padded with zeros to a multiple of FQF_BINARY_LANES. */
    void (*mix)(fqf_word *a, fqf_word *b, slong words, const fqf_word m[4]);

    const fqf_binary_transform_kernels *transform;
    const fqf_binary_field_kernels *field;
    const fqf_binary_matrix_kernels *matrix;
} fqf_binary_kernels;

#endif
