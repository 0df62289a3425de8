/* Sums of products of short polynomials with long ones, by evaluation (Toom and Cook).
 *
 * A short polynomial v has `width` coefficients, and a long one is cut into pieces u of `piece`.
 * Their product has as many coefficients as there are points, and so follows from its values there.
 * For each window w of that many coefficients, there are then *weights* w*(t) with
 *
 *     the sum over a and c of v_a u_c w_(a + c)  =  the sum over the points t of v(t) u(t) w*(t).
 *
 * So given w and one of u and v, the coefficients of the other one take one product a point.
 * The values or weights of many pieces are held in one polynomial, by point and then by piece. */
#ifndef FQF_RING_BIVARIATE_TOOM_H
#define FQF_RING_BIVARIATE_TOOM_H

#include "ring/poly.h"

typedef struct {
    slong width, piece, points;
    slong pieces; /* of the long polynomials */
} fqf_toom_size;

typedef struct {
    fqf_toom_size size;
    fqf_poly *powers;   /* for each point, its powers */
    fqf_poly *columns;  /* for each exponent, that power of the points */
    fqf_poly *lagrange; /* for each point, the polynomial that is 1 there and 0 at the others */
} fqf_toom;

/* The points are the least integers. p must be at least this. */
slong fqf_toom_most_points(slong width);
/* For long polynomials of that length. */
fqf_toom_size fqf_toom_size_for(slong width, slong length);

void fqf_toom_init(fqf_ring *ring, fqf_toom *toom, fqf_toom_size size);
void fqf_toom_clear(const fqf_ring *ring, fqf_toom *toom);

/* In these, r may be a. */

/* The values of a's pieces. */
void fqf_toom_piece_values(fqf_ring *ring, const fqf_toom *toom, fqf_poly *r, const fqf_poly *a);
/* The values of the reverses of `count` short polynomials, which a holds in a row. */
void fqf_toom_reverse_values(fqf_ring *ring, const fqf_toom *toom, fqf_poly *r, const fqf_poly *a,
                             slong count);
/* The weights of the windows of a x^shift that begin where its pieces do, for shift < width. */
void fqf_toom_weights(fqf_ring *ring, const fqf_toom *toom, fqf_poly *r, const fqf_poly *a,
                      slong shift);
/* Coefficient k length + c of r is the sum over the points t of t^c times coefficient k of
 * products[t], for k < count. length is the width or the piece. */
void fqf_toom_combine(fqf_ring *ring, const fqf_toom *toom, fqf_poly *r, const fqf_poly *products,
                      slong count, slong length);
/* Coefficient i width + a of results[v] is the inner product of a polynomial times x^a with
 * another. The first has the values rows[i], and the second the weights vectors[v]. */
void fqf_toom_inner_products(fqf_ring *ring, const fqf_toom *toom, fqf_poly *results,
                             const fqf_poly *rows, slong row_count, const fqf_poly *vectors,
                             slong count);

#endif
