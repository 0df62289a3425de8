/* Relations between x and h modulo f, and division by them (Neiger, Salvy, Schost and Villard).
 *
 * A relation is an r(x, y) of degree below m in x with r(x, h) = 0 modulo f. As rows of m
 * polynomials in y, the relations have a basis whose degrees add up to at most n = deg f. If it is
 * *balanced*, each is about n / m. Then g(y) has a remainder G(x, y) of that degree in y, and
 * G(x, h) = g(h). Outside this file, coefficient k m + a of a polynomial stands for x^a y^k. */
#ifndef FQF_RING_BIVARIATE_RELATIONS_H
#define FQF_RING_BIVARIATE_RELATIONS_H

#include "ring/bivariate/generator.h"

typedef struct {
    fqf_relations_size size;
    fqf_spectrum_matrix basis;      /* R: m relations of degree d, with regular leading terms */
    fqf_spectrum_matrix reciprocal; /* y^(2d - 1) div R */
    fqf_spectrum_matrix powers;     /* row j is y^(j d) mod R */
    fqf_poly_matrix basis_prints, power_prints; /* their fingerprints, transposed */

    /* Random combinations of R's rows, for the caller to test. They have degree d in y. */
    fqf_poly *samples;
    slong sample_count;
} fqf_relations;

/* Of the three matrices. */
size_t fqf_relations_bytes(fqf_ring *ring, fqf_relations_size size);

/* As fqf_minimal_generator. If that fails, nothing is held. */
bool fqf_relations_init(fqf_ring *ring, fqf_relations *relations, fqf_relations_size size,
                        fqf_poly *sequence);
void fqf_relations_drop_samples(const fqf_ring *ring, fqf_relations *relations);
void fqf_relations_clear(const fqf_ring *ring, fqf_relations *relations);

/* r = g mod R, for at most n coefficients of g. r is not g. Checks itself. */
void fqf_relations_reduce(fqf_ring *ring, const fqf_relations *relations, fqf_poly *r,
                          const fqf_poly *g);

#endif
