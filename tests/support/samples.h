/* Seeded lengths, elements and polynomials, with the extreme ones well represented. */
#ifndef FQF_TESTS_SUPPORT_SAMPLES_H
#define FQF_TESTS_SUPPORT_SAMPLES_H

#include "support/context.h"

typedef enum {
    TEST_RANDOM,
    TEST_LARGEST,    /* every component is p - 1 */
    TEST_BELOW_HALF, /* (p - 1) / 2, the largest centred residue; 1 if p = 2 */
    TEST_ABOVE_HALF, /* (p + 1) / 2, the least */
    TEST_EDGES,      /* a random mixture of those, 0 and 1 */
    TEST_FEW_TERMS,
    TEST_PATTERNS
} test_pattern;

/* About how many coefficients FLINT handles in the time of `words` coefficients of one word. */
slong test_affordable(const test_context *t, slong words);
/* A length in [1, limit]: often beside a transform size or a threshold, and often short. */
slong test_length(test_context *t, slong limit);

void test_nonzero_element(test_context *t, fqf_word *r);
/* Exactly that many coefficients, from 0 on. */
void test_patterned(test_context *t, fqf_poly *r, slong length, test_pattern pattern);
/* The same in any pattern, half of the time the random one. */
void test_sample(test_context *t, fqf_poly *r, slong length);
/* With at most `limit` coefficients; now and then zero. */
void test_sample_up_to(test_context *t, fqf_poly *r, slong limit);
void test_monic(test_context *t, fqf_poly *r, slong degree, test_pattern pattern);
/* Monic, random, and irreducible according to FLINT. */
void test_irreducible(test_context *t, fqf_poly *r, slong degree);
/* r += value x^power. */
void test_add_term(test_context *t, fqf_poly *r, slong value, slong power);

#endif
