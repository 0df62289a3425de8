/* A balanced basis of relations, as the minimal generator of a sequence of Hankel matrices. */
#ifndef FQF_RING_BIVARIATE_GENERATOR_H
#define FQF_RING_BIVARIATE_GENERATOR_H

#include "ring/bivariate/poly_matrix.h"

/* A relation has degree below m in x (relations.h). The basis comes from coefficient n - 1 of
 * x^a h^k mod f, for a < shifts and k < terms. */
typedef struct {
    slong degree, width; /* n and m */
    slong y_degree;      /* d, the most that a balanced basis has */
    slong forms;         /* the columns of each term's Hankel matrix, which has m rows */
    slong shifts, terms;
} fqf_relations_size;

/* For 2 <= m <= n. */
fqf_relations_size fqf_relations_size_for(slong degree, slong width);

/* A new matrix, whose rows are those of the basis, each reversed at its own degree. `sequence` has
 * the term for a and k at k shifts + a, and is cleared. False, with no matrix, if the sequence
 * shows no balanced basis, or after an interruption. */
bool fqf_minimal_generator(fqf_ring *ring, fqf_poly_matrix *reversed, fqf_relations_size size,
                           fqf_poly *sequence);

#endif
