/* FLINT's answers, on our own polynomials. Results may alias arguments. */
#ifndef FQF_TESTS_SUPPORT_ORACLE_H
#define FQF_TESTS_SUPPORT_ORACLE_H

#include "factor/factors.h"
#include "support/context.h"

#include <flint/fq_default.h>
#include <flint/fq_default_poly.h>
#include <flint/fq_default_poly_factor.h>

typedef struct test_oracle {
    fq_default_ctx_t field;
} test_oracle;

test_oracle *test_oracle_create(const fqf_field *field);
void test_oracle_destroy(test_oracle *oracle);

/* Initialises r as a copy of a, or as zero if a is NULL. */
void oracle_load(const test_context *t, fq_default_poly_t r, const fqf_poly *a);
/* Copies a to r, unless r is NULL, and clears a. */
void oracle_unload(const test_context *t, fqf_poly *r, fq_default_poly_t a);

void oracle_add(const test_context *t, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
void oracle_sub(const test_context *t, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
void oracle_mul(const test_context *t, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
void oracle_gcd(const test_context *t, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
/* Either result may be NULL. */
void oracle_divrem(const test_context *t, fqf_poly *quotient, fqf_poly *remainder,
                   const fqf_poly *a, const fqf_poly *b);
/* r += a b. */
void oracle_add_product(const test_context *t, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
/* r = (a div x^from) mod x^count. */
void oracle_slice(const test_context *t, fqf_poly *r, const fqf_poly *a, slong from, slong count);
/* r = a mod (x^period - 1). */
void oracle_fold(const test_context *t, fqf_poly *r, const fqf_poly *a, slong period);
void oracle_derivative(const test_context *t, fqf_poly *r, const fqf_poly *a);
/* Raises each coefficient to a power. */
void oracle_pow_coefficients(const test_context *t, fqf_poly *r, const fqf_poly *a,
                             const fmpz_t exponent);

/* Modulo f, of positive degree. */
void oracle_mod_mul(const test_context *t, fqf_poly *r, const fqf_poly *a, const fqf_poly *b,
                    const fqf_poly *f);
void oracle_mod_pow(const test_context *t, fqf_poly *r, const fqf_poly *a, const fmpz_t exponent,
                    const fqf_poly *f);
/* r = g(h) mod f. */
void oracle_compose(const test_context *t, fqf_poly *r, const fqf_poly *g, const fqf_poly *h,
                    const fqf_poly *f);

bool oracle_is_irreducible(const test_context *t, const fqf_poly *f);
/* Puts a view of an irreducible factor in its place in a sorted list that has room for it. */
void oracle_add_factor(const test_context *t, fqf_factor_list *list, const fqf_poly *factor,
                       slong multiplicity);
/* The monic irreducible factors of f, which is not zero, sorted. The list is borrowed from t. */
fqf_factor_list oracle_factor(test_context *t, const fqf_poly *f);
void oracle_factor_clear(fq_default_poly_factor_t factors, const fq_default_ctx_t field);

#endif
