/* One case of each heavy operation against FLINT, for the tests that choose the cases. */
#ifndef FQF_TESTS_RING_CHECKS_H
#define FQF_TESTS_RING_CHECKS_H

#include "ring/matrix.h"
#include "ring/modulus.h"
#include "support/oracle.h"
#include "support/samples.h"

/* Calls an operation with the result apart from the operands, and in the place of each. */
typedef void (*binary_operation)(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
void check_binary(test_context *t, binary_operation operation, const fqf_poly *a, const fqf_poly *b,
                  const fqf_poly *expected);

/* A copy of a, or now and then a polynomial with other contents: a place for a result. */
fqf_poly *result_for(test_context *t, const fqf_poly **a);

/* Borrowed from t, and filled with bytes that are no valid residue. */
void *unset_bytes(test_context *t, size_t bytes);
fqf_spectrum spectrum_of(test_context *t, const fqf_shape *shape, const fqf_poly *a);

/* Monic: dense, or with a few terms of any size at any distance from the top. */
const fqf_poly *sampled_modulus(test_context *t, slong degree);

void check_product(test_context *t, const fqf_poly *a, const fqf_poly *b);
void check_division(test_context *t, const fqf_poly *a, const fqf_poly *b);
void check_gcd(test_context *t, const fqf_poly *a, const fqf_poly *b);
/* In every way that modulus.h offers. f is monic, and a and b are reduced. */
void check_modular_product(test_context *t, const fqf_poly *a, const fqf_poly *b,
                           const fqf_poly *f);
/* Of that many sampled products. */
void check_modular_sum(test_context *t, const fqf_poly *f, slong count);
/* Sets the rows in groups, last group first. */
fqf_matrix matrix_of(test_context *t, const fqf_poly *rows, slong count, slong columns);
/* With sampled rows and that many sampled vectors. */
void check_matrix(test_context *t, slong rows, slong columns, slong count);
void check_conjugate(test_context *t, const fqf_poly *a, slong times);
/* Products, division, a GCD and a matrix, on operands of about that length. */
void check_everything(test_context *t, slong length);

#endif
