/* Polynomials with chosen roots over a prime field of one word, and FLINT's roots of them. */
#ifndef FQF_TESTS_SUPPORT_ROOTS_H
#define FQF_TESTS_SUPPORT_ROOTS_H

#include "factor/factors.h"
#include "support/context.h"

/* f *= (x - root)^multiplicity. */
void test_plant_root(test_context *t, fqf_poly *f, fqf_word root, slong multiplicity);
/* The same for that many random roots. */
void test_plant_roots(test_context *t, fqf_poly *f, slong count, slong multiplicity);

/* x - r for each root, in the order of a result of `roots`. The list is borrowed from t. */
fqf_factor_list oracle_roots(test_context *t, const fqf_poly *f);
bool test_roots_agree(const fqf_factor_list *a, const fqf_factor_list *b);

#endif
