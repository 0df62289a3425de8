/* What a kind of field provides. Everything else in ring/ is written once over this table.
 *
 * A vector is coefficients in a row, as in a polynomial but perhaps with leading zeros. Over GF(2)
 * it starts at a word, its spare bits are zero, and a single element is a word of 0 or 1. */
#ifndef FQF_RING_BACKEND_H
#define FQF_RING_BACKEND_H

#include "ring/matrix.h"
#include "ring/spectrum.h"

enum { FQF_COMBINE_TERMS = 3 };

/* Rough nanoseconds on one core, for polynomials of one length n. The planner compares them. */
typedef struct {
    double forward;       /* transforming an operand for a product of length 2n */
    double pointwise;     /* one more product in a sum */
    double inverse;       /* getting n coefficients of the sum back */
    double matrix_row;    /* one row of a matrix of n columns, for one vector */
    double matrix_result; /* the cost of each result that does not depend on the rows */
    double matrix_pack;   /* setting one row */
    double element;       /* one product of elements, inside `combine` */
} fqf_backend_costs;

/* The lengths at which the generic algorithms change method. */
typedef struct {
    slong transform; /* a product with a shorter operand goes through `convolve` */
    slong prepared;  /* the same, where the transforms are used several times */
    slong division;  /* a shorter quotient goes through `divide_short` */
    slong euclid;    /* the largest `drop` for `euclid_short` */
} fqf_thresholds;

/* r = the sum of scalars[t] * vectors[t], for 1 <= terms <= FQF_COMBINE_TERMS. The scalars are
 * elements in a row, outside r. r may be any of the vectors, but not overlap one in part. */
typedef void fqf_combination(fqf_ring *ring, fqf_word *r, const fqf_word *const *vectors,
                             const fqf_word *scalars, int terms, slong count);

typedef struct fqf_backend {
    /* Sets up and releases ring->state; the ring's other members are ready. */
    void (*init)(fqf_ring *ring);
    void (*clear)(fqf_ring *ring);
    fqf_thresholds (*thresholds)(const fqf_ring *ring);
    fqf_backend_costs (*costs)(fqf_ring *ring, slong length);

    /* Vectors of count >= 0 coefficients. r may be an operand. */
    void (*add)(fqf_ring *ring, fqf_word *r, const fqf_word *a, const fqf_word *b, slong count);
    void (*sub)(fqf_ring *ring, fqf_word *r, const fqf_word *a, const fqf_word *b, slong count);
    void (*neg)(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong count);
    fqf_combination *combine;
    /* NULL, or a quicker `combine` whose results are all off by one non-zero factor. */
    fqf_combination *combine_up_to_unit;
    /* The inverse of one non-zero element. r may be a. */
    void (*invert)(fqf_ring *ring, fqf_word *r, const fqf_word *a);
    /* Raises each coefficient to the power p^times, in place, for 0 < times < k. */
    void (*conjugate)(fqf_ring *ring, fqf_word *r, slong count, slong times);

    /* Coefficients from .. from + count - 1 of a * b, without transforms. All lengths are
     * positive, from + count < a_length + b_length, and r is apart from a and b. */
    void (*convolve)(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong a_length,
                     const fqf_word *b, slong b_length, slong from, slong count);
    /* quotient = a div b, for deg a >= deg b >= 0; quotient is apart from both. */
    void (*divide_short)(fqf_ring *ring, fqf_poly *quotient, const fqf_poly *a, const fqf_poly *b);
    /* Given deg a > deg b and 0 <= drop <= deg a: the matrix m, by rows, that takes (a, b) to the
     * first pair of Euclid's remainders whose second has degree below deg a - drop. Each row may
     * be off by a non-zero scalar. a has at most 2 drop + 1 coefficients. */
    void (*euclid_short)(fqf_ring *ring, fqf_poly m[4], const fqf_poly *a, const fqf_poly *b,
                         slong drop);

    /* Spectra that are not plain, as in spectrum.h. `shape` may ignore request.period and give a
     * shape that is not cyclic; `half_shape` is called only on cyclic ones. */
    fqf_shape (*shape)(fqf_ring *ring, fqf_shape_request request);
    fqf_shape (*trimmed_shape)(fqf_ring *ring, fqf_shape_request request); /* or NULL */
    fqf_shape (*half_shape)(fqf_ring *ring, const fqf_shape *shape);
    /* 0 <= length <= the shape's size. */
    void (*forward)(fqf_ring *ring, fqf_spectrum *spectrum, const fqf_word *a, slong length);
    /* Coefficients from .. from + count - 1 of the sum: count >= 0, from + count <= the size. */
    void (*inverse)(fqf_ring *ring, fqf_word *r, const fqf_shape *shape, const fqf_product_sum *sum,
                    slong from, slong count);
    /* NULL, or the same for several spectra or sums of one shape, a thread taking whole ones. They
     * do nothing and return false where taking them in turn is as quick. Here count > 0, and r
     * holds polynomials. */
    bool (*forward_several)(fqf_ring *ring, fqf_spectrum *spectra, const fqf_poly *polys,
                            slong several);
    bool (*inverse_several)(fqf_ring *ring, fqf_poly *r, const fqf_shape *shape,
                            const fqf_product_sum *sums, slong several, slong from, slong count);

    /* As in matrix.h. `matrix_apply` polls the ring at least every few milliseconds. */
    slong matrix_row_group;
    size_t (*matrix_bytes)(fqf_ring *ring, slong rows, slong columns);
    void (*matrix_set_rows)(fqf_ring *ring, const fqf_matrix *matrix, slong first,
                            const fqf_poly *rows, slong count);
    void (*matrix_apply)(fqf_ring *ring, fqf_poly *results, const fqf_matrix *matrix,
                         const fqf_poly *vectors, slong count);
} fqf_backend;

extern const fqf_backend fqf_prime_backend;            /* GF(p), p odd */
extern const fqf_backend fqf_extension_backend;        /* GF(p^k), p odd, k > 1 */
extern const fqf_backend fqf_binary_backend;           /* GF(2) */
extern const fqf_backend fqf_binary_extension_backend; /* GF(2^k), k > 1 */

/* As fqf_ring_create, with a back end that suits the field. */
fqf_ring *fqf_ring_create_on(const fqf_backend *backend, fqf_heap *heap, const fqf_field *field,
                             const fqf_kernels *kernels);

/* `divide_short` and `euclid_short` for any back end that is not bit-packed (schoolbook.c). */
void fqf_schoolbook_divide(fqf_ring *ring, fqf_poly *quotient, const fqf_poly *a,
                           const fqf_poly *b);
void fqf_schoolbook_euclid(fqf_ring *ring, fqf_poly m[4], const fqf_poly *a, const fqf_poly *b,
                           slong drop);

#endif
