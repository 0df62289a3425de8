/* Number-theoretic transforms in doubles, modulo primes below 2^49.
 *
 * A transform of N = rows * width points multiplies modulo x^N - 1, or modulo x^N + 1 if it is
 * negacyclic. rows is 1, 3 or 5, and width a power of two. Of a cyclic transform, the first halves
 * of the rows are the cyclic one of half the width, and the second halves the negacyclic one. */
#ifndef FQF_KERNEL_TRANSFORM_H
#define FQF_KERNEL_TRANSFORM_H

#include <stdbool.h>

enum { FQF_TRANSFORM_LEAST_WIDTH = 16, FQF_TRANSFORM_WIDTH_BITS = 29 };

typedef struct {
    long rows, width;
    bool negacyclic; /* it then needs the roots of twice its width */
} fqf_transform_size;

/* The constants of a pass of radix r = 3 or 5, for a root of unity w of order r. Every constant of
 * a transform is at most half the prime in size. */
typedef struct {
    double half_power[5]; /* w^e / 2 */
    double sum[5];        /* w^e + w^-e */
    double difference[5]; /* w^e - w^-e */
} fqf_odd_radix;

typedef struct {
    double prime, inverse;
    /* width / 2 roots in bit-reversed order: roots[0] = 1, roots[2j]^2 = roots[j] and
     * roots[2j + 1]^2 = -roots[j]. */
    double *roots;
    fqf_odd_radix three, five;
} fqf_transform_prime;

typedef struct fqf_transform_kernels {
    /* roots[count + j] = factor * roots[j] for j < count. */
    void (*extend_roots)(const fqf_transform_prime *prime, long count, double factor);
    /* In place, on `length` residues of size at most the prime; the others count as zero. */
    void (*forward)(const fqf_transform_prime *prime, double *data, fqf_transform_size size,
                    long length);
    /* r = addend + the sum of left[i] * right[i], point by point; addend may be NULL or r. The
     * operands come from `forward`, and the addend from here. count is a multiple of 16. */
    void (*dot)(const fqf_transform_prime *prime, double *r, const double *addend,
                const double *const *left, const double *const *right, long terms, long count);
    /* In place, on a result of `dot`. Leaves N times the coefficient of x^-j at position j, as a
     * residue below 2^52 in size. That is coefficient N - j for j > 0, negated if x^N is -1. */
    void (*inverse)(const fqf_transform_prime *prime, double *data, fqf_transform_size size);
    /* (x, y) = (m[0] x + m[1] y, m[2] x + m[3] y) at each of `count` places, from residues below
     * 2^52 in size to ones below the prime. */
    void (*mix)(const fqf_transform_prime *prime, double *x, double *y, const double m[4],
                long count);

    /* The same transforms in pieces for threads, for a width of at least 1,024. The data is cut
     * into fqf_transform_parts(rows) equal parts. Going forward, with the zeros written out,
     * `across` covers every column of the parts, and then `within` each part; going back, the other
     * way. Columns are given in multiples of 16. */
    void (*across)(const fqf_transform_prime *prime, double *data, fqf_transform_size size,
                   long first_column, long end_column, bool inverse);
    void (*within)(const fqf_transform_prime *prime, double *data, fqf_transform_size size,
                   long part, bool inverse);
} fqf_transform_kernels;

static inline long fqf_transform_parts(long rows)
{
    return rows == 1 ? 4 : rows;
}

#endif
