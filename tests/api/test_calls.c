/* The public calls on each of FLINT's four types, against FLINT's own factors. */
#include "fqfactor.h"

#include "support/oracle.h"
#include "support/samples.h"

/* The oracle's objects are unions of the four types, and it picks one by the kind of field. */
#ifndef FQ_DEFAULT_CTX_FQ
#define FQ_DEFAULT_CTX_FMPZ_MOD(field) (field)->ctx.fmpz_mod.mod
#define FQ_DEFAULT_CTX_FQ_NMOD(field) (field)->ctx.fq_nmod
#define FQ_DEFAULT_CTX_FQ(field) (field)->ctx.fq
#endif

typedef struct {
    fq_default_poly_t f;
    fq_default_poly_factor_t factors, roots, distinct_roots;
    fq_default_t lead;
    int irreducible;
} answers;

/* Returns FQF_OK if every call does. */
static unsigned ask_everything(answers *a, fq_default_ctx_t field)
{
    switch (fq_default_ctx_type(field)) {
    case FQ_DEFAULT_NMOD:
        return fqf_nmod_poly_factor(a->factors->nmod, a->f->nmod, NULL) |
               fqf_nmod_poly_roots(a->roots->nmod, a->f->nmod, 1, NULL) |
               fqf_nmod_poly_roots(a->distinct_roots->nmod, a->f->nmod, 0, NULL) |
               fqf_nmod_poly_is_irreducible(&a->irreducible, a->f->nmod, NULL);
    case FQ_DEFAULT_FMPZ_MOD: {
        const fmpz_mod_ctx_struct *own = FQ_DEFAULT_CTX_FMPZ_MOD(field);
        return fqf_fmpz_mod_poly_factor(a->factors->fmpz_mod, a->f->fmpz_mod, own, NULL) |
               fqf_fmpz_mod_poly_roots(a->roots->fmpz_mod, a->f->fmpz_mod, 1, own, NULL) |
               fqf_fmpz_mod_poly_roots(a->distinct_roots->fmpz_mod, a->f->fmpz_mod, 0, own, NULL) |
               fqf_fmpz_mod_poly_is_irreducible(&a->irreducible, a->f->fmpz_mod, own, NULL);
    }
    case FQ_DEFAULT_FQ_NMOD: {
        const fq_nmod_ctx_struct *own = FQ_DEFAULT_CTX_FQ_NMOD(field);
        return fqf_fq_nmod_poly_factor(a->factors->fq_nmod, a->lead->fq_nmod, a->f->fq_nmod, own,
                                       NULL) |
               fqf_fq_nmod_poly_roots(a->roots->fq_nmod, a->f->fq_nmod, 1, own, NULL) |
               fqf_fq_nmod_poly_roots(a->distinct_roots->fq_nmod, a->f->fq_nmod, 0, own, NULL) |
               fqf_fq_nmod_poly_is_irreducible(&a->irreducible, a->f->fq_nmod, own, NULL);
    }
    default: {
        const fq_ctx_struct *own = FQ_DEFAULT_CTX_FQ(field);
        return fqf_fq_poly_factor(a->factors->fq, a->lead->fq, a->f->fq, own, NULL) |
               fqf_fq_poly_roots(a->roots->fq, a->f->fq, 1, own, NULL) |
               fqf_fq_poly_roots(a->distinct_roots->fq, a->f->fq, 0, own, NULL) |
               fqf_fq_poly_is_irreducible(&a->irreducible, a->f->fq, own, NULL);
    }
    }
}

/* The index at which `found` has the factor, which must be there with that exponent. */
static slong find_factor(test_context *t, fq_default_poly_factor_t found, const fqf_poly *factor,
                         slong exponent)
{
    fqf_poly *entry = test_polys(t, 1);
    for (slong i = 0; i < fq_default_poly_factor_length(found, t->oracle->field); i++) {
        fq_default_poly_t copy;
        oracle_load(t, copy, NULL);
        fq_default_poly_factor_get_poly(copy, found, i, t->oracle->field);
        oracle_unload(t, entry, copy);
        if (fqf_poly_equal(t->ring, entry, factor)) {
            test_check(t, fq_default_poly_factor_exp(found, i, t->oracle->field) == exponent);
            return i;
        }
    }
    return -1;
}

static void check_answers(test_context *t, answers *a, const fqf_poly *f)
{
    fq_default_ctx_struct *field = t->oracle->field;
    oracle_load(t, a->f, f);
    test_check(t, ask_everything(a, field) == FQF_OK);

    fqf_factor_list expected = oracle_factor(t, f);
    slong roots = 0;
    for (slong i = 0; i < expected.count; i++) {
        const fqf_factor_entry *entry = &expected.entries[i];
        test_check(t, find_factor(t, a->factors, &entry->poly, entry->multiplicity) == i);
        if (entry->degree == 1) {
            test_check(t, find_factor(t, a->roots, &entry->poly, entry->multiplicity) >= 0);
            test_check(t, find_factor(t, a->distinct_roots, &entry->poly, 1) >= 0);
            roots++;
        }
    }
    test_check(t, fq_default_poly_factor_length(a->factors, field) == expected.count);
    test_check(t, fq_default_poly_factor_length(a->roots, field) == roots);
    test_check(t, fq_default_poly_factor_length(a->distinct_roots, field) == roots);
    test_check(t, a->irreducible == (expected.count == 1 && expected.entries->multiplicity == 1));

    if (t->ring->field.k > 1) {
        fq_default_t lead;
        fq_default_init(lead, field);
        fq_default_poly_get_coeff(lead, a->f, fqf_poly_degree(f), field);
        test_check(t, fq_default_equal(lead, a->lead, field));
        fq_default_clear(lead, field);
    }
    oracle_unload(t, NULL, a->f);
}

/* The same results take answer after answer, growing and shrinking. */
static void answers_match_flint(test_context *t)
{
    fq_default_ctx_struct *field = t->oracle->field;
    answers a = {.irreducible = -1};
    enum { LISTS = 3 };
    fq_default_poly_factor_struct *lists[LISTS] = {a.factors, a.roots, a.distinct_roots};
    for (size_t i = 0; i < LISTS; i++)
        fq_default_poly_factor_init(lists[i], field);
    fq_default_init(a.lead, field);

    fqf_poly *f = test_polys(t, 2), *part = f + 1;
    for (slong round = 0; round < test_scaled(2); round++) {
        test_irreducible(t, f, 3);
        check_answers(t, &a, f);
        for (slong parts = 0; parts < 6; parts++) {
            test_patterned(t, part, 2 + parts % 3, TEST_RANDOM);
            for (slong power = test_between(t, 1, 3); power > 0; power--)
                oracle_mul(t, f, f, part);
        }
        check_answers(t, &a, f);
        test_patterned(t, f, 1, TEST_RANDOM);
        check_answers(t, &a, f);
    }
    for (size_t i = 0; i < LISTS; i++)
        oracle_factor_clear(lists[i], field);
    fq_default_clear(a.lead, field);
}

static void every_type_matches_flint(void **state)
{
    (void)state;
    test_fields usual = test_usual_fields();
    for (size_t i = 0; i < usual.count; i++)
        test_run_once(usual.fields[i], answers_match_flint, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_type_matches_flint)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
