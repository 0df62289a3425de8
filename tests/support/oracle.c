/* FLINT's answers, on our own polynomials. */
#include "support/oracle.h"

#include <string.h>

#include "factor/reference.h"

#include <flint/fmpz_poly.h>

test_oracle *test_oracle_create(const fqf_field *field)
{
    test_oracle *oracle = flint_malloc(sizeof *oracle);
    fqf_reference_field(oracle->field, field);
    return oracle;
}

void test_oracle_destroy(test_oracle *oracle)
{
    fq_default_ctx_clear(oracle->field);
    flint_free(oracle);
}

/* One element in each of its forms. */
typedef struct {
    fqf_word *ours;
    fq_default_t theirs;
    fmpz_poly_t components;
    fmpz_t number;
} element_forms;

static void forms_init(const test_context *t, element_forms *forms)
{
    forms->ours = fqf_elements_alloc(t->ring, 1);
    fq_default_init(forms->theirs, t->oracle->field);
    fmpz_poly_init(forms->components);
    fmpz_init(forms->number);
}

static void forms_clear(const test_context *t, element_forms *forms)
{
    fqf_free(t->ring->heap, forms->ours);
    fq_default_clear(forms->theirs, t->oracle->field);
    fmpz_poly_clear(forms->components);
    fmpz_clear(forms->number);
}

static void element_to_oracle(const test_context *t, element_forms *forms)
{
    for (slong i = t->ring->field.k - 1; i >= 0; i--) {
        fqf_element_get_component(t->ring, forms->number, forms->ours, i);
        fmpz_poly_set_coeff_fmpz(forms->components, i, forms->number);
    }
    if (t->ring->field.k == 1)
        fq_default_set_fmpz(forms->theirs, forms->number, t->oracle->field);
    else
        fq_default_set_fmpz_poly(forms->theirs, forms->components, t->oracle->field);
}

static void element_from_oracle(const test_context *t, element_forms *forms)
{
    fq_default_get_fmpz_poly(forms->components, forms->theirs, t->oracle->field);
    for (slong i = 0; i < t->ring->field.k; i++) {
        fmpz_poly_get_coeff_fmpz(forms->number, forms->components, i);
        fqf_element_set_component(t->ring, forms->ours, i, forms->number);
    }
}

void oracle_load(const test_context *t, fq_default_poly_t r, const fqf_poly *a)
{
    element_forms forms;
    forms_init(t, &forms);
    fq_default_poly_init(r, t->oracle->field);
    for (slong i = a ? a->length - 1 : -1; i >= 0; i--) {
        fqf_poly_get_coefficient(t->ring, forms.ours, a, i);
        element_to_oracle(t, &forms);
        fq_default_poly_set_coeff(r, i, forms.theirs, t->oracle->field);
    }
    forms_clear(t, &forms);
}

void oracle_unload(const test_context *t, fqf_poly *r, fq_default_poly_t a)
{
    if (r) {
        element_forms forms;
        forms_init(t, &forms);
        r->length = 0;
        for (slong i = fq_default_poly_degree(a, t->oracle->field); i >= 0; i--) {
            fq_default_poly_get_coeff(forms.theirs, a, i, t->oracle->field);
            element_from_oracle(t, &forms);
            fqf_poly_set_coefficient(t->ring, r, i, forms.ours);
        }
        forms_clear(t, &forms);
    }
    fq_default_poly_clear(a, t->oracle->field);
}

/* Up to three arguments, and a result. */
typedef struct {
    fq_default_poly_t a, b, c, result;
} operands;

static void load_operands(const test_context *t, operands *x, const fqf_poly *a, const fqf_poly *b,
                          const fqf_poly *c)
{
    oracle_load(t, x->a, a);
    oracle_load(t, x->b, b);
    oracle_load(t, x->c, c);
    oracle_load(t, x->result, NULL);
}

static void unload_operands(const test_context *t, fqf_poly *r, operands *x)
{
    oracle_unload(t, NULL, x->a);
    oracle_unload(t, NULL, x->b);
    oracle_unload(t, NULL, x->c);
    oracle_unload(t, r, x->result);
}

typedef enum { ADD, SUB, MUL, GCD } binary_operation;

static void operate(const test_context *t, binary_operation operation, fqf_poly *r,
                    const fqf_poly *a, const fqf_poly *b)
{
    operands x;
    load_operands(t, &x, a, b, NULL);
    if (operation == ADD)
        fq_default_poly_add(x.result, x.a, x.b, t->oracle->field);
    else if (operation == SUB)
        fq_default_poly_sub(x.result, x.a, x.b, t->oracle->field);
    else if (operation == MUL)
        fq_default_poly_mul(x.result, x.a, x.b, t->oracle->field);
    else
        fq_default_poly_gcd(x.result, x.a, x.b, t->oracle->field);
    unload_operands(t, r, &x);
}

void oracle_add(const test_context *t, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    operate(t, ADD, r, a, b);
}

void oracle_sub(const test_context *t, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    operate(t, SUB, r, a, b);
}

void oracle_mul(const test_context *t, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    operate(t, MUL, r, a, b);
}

void oracle_gcd(const test_context *t, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    operate(t, GCD, r, a, b);
}

void oracle_divrem(const test_context *t, fqf_poly *quotient, fqf_poly *remainder,
                   const fqf_poly *a, const fqf_poly *b)
{
    operands x;
    load_operands(t, &x, a, b, NULL);
    fq_default_poly_divrem(x.c, x.result, x.a, x.b, t->oracle->field);
    oracle_unload(t, quotient, x.c);
    oracle_load(t, x.c, NULL);
    unload_operands(t, remainder, &x);
}

void oracle_add_product(const test_context *t, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    operands x;
    load_operands(t, &x, a, b, r);
    fq_default_poly_mul(x.result, x.a, x.b, t->oracle->field);
    fq_default_poly_add(x.result, x.result, x.c, t->oracle->field);
    unload_operands(t, r, &x);
}

static void take_slice(const test_context *t, fq_default_poly_t r, const fq_default_poly_t a,
                       slong from, slong count)
{
    fq_default_poly_shift_right(r, a, from, t->oracle->field);
    fq_default_poly_truncate(r, count, t->oracle->field);
}

void oracle_slice(const test_context *t, fqf_poly *r, const fqf_poly *a, slong from, slong count)
{
    operands x;
    load_operands(t, &x, a, NULL, NULL);
    take_slice(t, x.result, x.a, from, count);
    unload_operands(t, r, &x);
}

void oracle_fold(const test_context *t, fqf_poly *r, const fqf_poly *a, slong period)
{
    operands x;
    load_operands(t, &x, a, NULL, NULL);
    for (slong from = 0; from < a->length; from += period) {
        take_slice(t, x.b, x.a, from, period);
        fq_default_poly_add(x.result, x.result, x.b, t->oracle->field);
    }
    unload_operands(t, r, &x);
}

void oracle_derivative(const test_context *t, fqf_poly *r, const fqf_poly *a)
{
    operands x;
    load_operands(t, &x, a, NULL, NULL);
    fq_default_poly_derivative(x.result, x.a, t->oracle->field);
    unload_operands(t, r, &x);
}

void oracle_pow_coefficients(const test_context *t, fqf_poly *r, const fqf_poly *a,
                             const fmpz_t exponent)
{
    operands x;
    fq_default_t c;
    load_operands(t, &x, a, NULL, NULL);
    fq_default_init(c, t->oracle->field);
    for (slong i = a->length - 1; i >= 0; i--) {
        fq_default_poly_get_coeff(c, x.a, i, t->oracle->field);
        fq_default_pow(c, c, exponent, t->oracle->field);
        fq_default_poly_set_coeff(x.result, i, c, t->oracle->field);
    }
    fq_default_clear(c, t->oracle->field);
    unload_operands(t, r, &x);
}

void oracle_mod_mul(const test_context *t, fqf_poly *r, const fqf_poly *a, const fqf_poly *b,
                    const fqf_poly *f)
{
    operands x;
    load_operands(t, &x, a, b, f);
    fq_default_poly_mul(x.a, x.a, x.b, t->oracle->field);
    fq_default_poly_divrem(x.b, x.result, x.a, x.c, t->oracle->field);
    unload_operands(t, r, &x);
}

/* FLINT 2.9's own power crashes on this type over a prime field. */
void oracle_mod_pow(const test_context *t, fqf_poly *r, const fqf_poly *a, const fmpz_t exponent,
                    const fqf_poly *f)
{
    operands x;
    load_operands(t, &x, a, NULL, f);
    fq_default_poly_one(x.result, t->oracle->field);
    for (ulong bit = fmpz_bits(exponent); bit-- > 0;) {
        fq_default_poly_mulmod(x.result, x.result, x.result, x.c, t->oracle->field);
        if (fmpz_tstbit(exponent, bit))
            fq_default_poly_mulmod(x.result, x.result, x.a, x.c, t->oracle->field);
    }
    unload_operands(t, r, &x);
}

void oracle_compose(const test_context *t, fqf_poly *r, const fqf_poly *g, const fqf_poly *h,
                    const fqf_poly *f)
{
    operands x;
    load_operands(t, &x, g, h, f);
    fq_default_poly_compose_mod(x.result, x.a, x.b, x.c, t->oracle->field);
    unload_operands(t, r, &x);
}

bool oracle_is_irreducible(const test_context *t, const fqf_poly *f)
{
    fq_default_poly_t a;
    oracle_load(t, a, f);
    bool irreducible = f->length > 1 && fq_default_poly_is_irreducible(a, t->oracle->field);
    oracle_unload(t, NULL, a);
    return irreducible;
}

void oracle_add_factor(const test_context *t, fqf_factor_list *list, const fqf_poly *factor,
                       slong multiplicity)
{
    fqf_factor_entry *entry = list->entries;
    fqf_factor_entry *end = entry + list->count;
    while (entry < end && fqf_poly_compare(t->ring, &entry->poly, factor) < 0)
        entry++;
    if (entry == end || !fqf_poly_equal(t->ring, &entry->poly, factor)) {
        memmove(entry + 1, entry, sizeof *entry * (size_t)(end - entry));
        *entry = (fqf_factor_entry){*factor, fqf_poly_degree(factor), 0};
        list->count++;
    }
    entry->multiplicity += multiplicity;
}

fqf_factor_list oracle_factor(test_context *t, const fqf_poly *f)
{
    fqf_factor_list list = {test_bytes(t, sizeof(fqf_factor_entry) * (size_t)f->length), 0};
    if (f->length == 1)
        return list;
    fq_default_poly_t a;
    fq_default_t unit;
    fq_default_poly_factor_t factors;
    oracle_load(t, a, f);
    fq_default_init(unit, t->oracle->field);
    fq_default_poly_factor_init(factors, t->oracle->field);
    fq_default_poly_factor(factors, unit, a, t->oracle->field);
    for (slong i = 0; i < fq_default_poly_factor_length(factors, t->oracle->field); i++) {
        fqf_poly *factor = test_polys(t, 1);
        fq_default_poly_factor_get_poly(a, factors, i, t->oracle->field);
        oracle_unload(t, factor, a);
        oracle_load(t, a, NULL);
        oracle_add_factor(t, &list, factor,
                          fq_default_poly_factor_exp(factors, i, t->oracle->field));
    }
    oracle_factor_clear(factors, t->oracle->field);
    fq_default_clear(unit, t->oracle->field);
    oracle_unload(t, NULL, a);
    return list;
}

/* Over a prime field, FLINT 2.9's own function initialises the list again, and so leaks it. */
void oracle_factor_clear(fq_default_poly_factor_t factors, const fq_default_ctx_t field)
{
#if __FLINT_VERSION < 3
    if (field->type == FQ_DEFAULT_NMOD) {
        nmod_poly_factor_clear(factors->nmod);
        return;
    }
    if (field->type == FQ_DEFAULT_FMPZ_MOD) {
        fmpz_mod_poly_factor_clear(factors->fmpz_mod, field->ctx.fmpz_mod.mod);
        return;
    }
#endif
    fq_default_poly_factor_clear(factors, field);
}
