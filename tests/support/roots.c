/* Planting roots, and finding them with FLINT. */
#include "support/roots.h"

#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

#include "job/result.h"

void test_plant_root(test_context *t, fqf_poly *f, fqf_word root, slong multiplicity)
{
    fqf_word coefficients[2] = {0, 1};
    fqf_poly power = {0};
    fqf_element_neg(t->ring, coefficients, &root);
    fqf_poly_pow(t->ring, &power, &(fqf_poly){.words = coefficients, .length = 2},
                 (ulong)multiplicity);
    fqf_poly_mul(t->ring, f, f, &power);
    fqf_poly_clear(t->ring, &power);
}

void test_plant_roots(test_context *t, fqf_poly *f, slong count, slong multiplicity)
{
    fqf_word *roots = test_elements(t, count);
    fqf_poly *product = test_polys(t, 1);
    nmod_t mod;
    nmod_init(&mod, fmpz_get_ui(t->ring->field.p));
    for (slong i = 0; i < count; i++)
        fqf_element_random(t->ring, roots + i, &t->random);
    fqf_poly_resize(t->ring, product, count + 1);
    _nmod_poly_product_roots_nmod_vec(product->words, roots, count, mod);
    fqf_poly_pow(t->ring, product, product, (ulong)multiplicity);
    fqf_poly_mul(t->ring, f, f, product);
}

fqf_factor_list oracle_roots(test_context *t, const fqf_poly *f)
{
    nmod_poly_t a;
    nmod_poly_factor_t roots;
    nmod_poly_init(a, fmpz_get_ui(t->ring->field.p));
    nmod_poly_factor_init(roots);
    for (slong i = f->length - 1; i >= 0; i--)
        nmod_poly_set_coeff_ui(a, i, f->words[i]);
    nmod_poly_roots(roots, a, 1);
    fqf_factor_list list = {test_bytes(t, sizeof(fqf_factor_entry) * (size_t)(roots->num + 1)),
                            roots->num};
    fqf_poly *polys = test_polys(t, roots->num);
    for (slong i = 0; i < roots->num; i++) {
        fqf_poly_set(t->ring, polys + i, &(fqf_poly){.words = roots->p[i].coeffs, .length = 2});
        list.entries[i] = (fqf_factor_entry){polys[i], 1, roots->exp[i]};
    }
    fqf_result_order(t->ring, &list, FQF_COMMAND_ROOTS);
    nmod_poly_factor_clear(roots);
    nmod_poly_clear(a);
    return list;
}

bool test_roots_agree(const fqf_factor_list *a, const fqf_factor_list *b)
{
    bool agree = a->count == b->count;
    for (slong i = 0; agree && i < a->count; i++)
        agree = a->entries[i].poly.words[0] == b->entries[i].poly.words[0] &&
                a->entries[i].multiplicity == b->entries[i].multiplicity;
    return agree;
}
