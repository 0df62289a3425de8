/* The public calls on fq_nmod_poly and fq_poly. Their elements are polynomials in the generator,
 * an nmod_poly and an fmpz_poly. */
#include "api/call.h"

#include <flint/fmpz_poly.h>
#include <flint/fq.h>
#include <flint/fq_nmod.h>

static slong describe_fq_nmod(const fqf_api_call *call, fmpz_t p, fmpz_poly_t modulus)
{
    const nmod_poly_struct *own = fq_nmod_ctx_modulus(call->field);
    fmpz_set_ui(p, nmod_poly_modulus(own));
    fmpz_poly_set_nmod_poly_unsigned(modulus, own);
    return fq_nmod_poly_length(call->f, call->field);
}

static void get_fq_nmod(const fqf_api_call *call, fmpz_poly_t coefficient, slong power)
{
    const fq_nmod_poly_struct *f = call->f;
    fmpz_poly_set_nmod_poly_unsigned(coefficient, f->coeffs + power);
}

static slong *resize_fq_nmod(const fqf_api_call *call, const fqf_field *field, slong count)
{
    (void)field;
    fq_nmod_poly_factor_struct *factors = call->result;
    fq_nmod_poly_factor_fit_length(factors, count, call->field);
    for (factors->num = 0; factors->num < count; factors->num++)
        fq_nmod_poly_zero(factors->poly + factors->num, call->field);
    return factors->exp;
}

static void set_fq_nmod(const fqf_api_call *call, slong factor, slong power,
                        const fmpz_poly_t coefficient)
{
    fq_nmod_poly_factor_struct *factors = call->result;
    fq_nmod_t element;
    fq_nmod_init(element, call->field);
    fmpz_poly_get_nmod_poly(element, coefficient);
    fq_nmod_poly_set_coeff(factors->poly + factor, power, element, call->field);
    fq_nmod_clear(element, call->field);
}

static void set_fq_nmod_lead(const fqf_api_call *call, const fmpz_poly_t coefficient)
{
    fmpz_poly_get_nmod_poly(call->lead, coefficient);
}

static const fqf_flint_type fq_nmod_type = {true,           describe_fq_nmod, get_fq_nmod,
                                            resize_fq_nmod, set_fq_nmod,      set_fq_nmod_lead};

fqf_status fqf_fq_nmod_poly_factor(fq_nmod_poly_factor_t factors, fq_nmod_t lead,
                                   const fq_nmod_poly_t f, const fq_nmod_ctx_t field,
                                   fqf_solver *solver)
{
    return fqf_api_call_factor(&fq_nmod_type, factors, lead, f, field, solver);
}

fqf_status fqf_fq_nmod_poly_roots(fq_nmod_poly_factor_t factors, const fq_nmod_poly_t f,
                                  int with_multiplicity, const fq_nmod_ctx_t field,
                                  fqf_solver *solver)
{
    return fqf_api_call_roots(&fq_nmod_type, factors, f, with_multiplicity, field, solver);
}

fqf_status fqf_fq_nmod_poly_is_irreducible(int *irreducible, const fq_nmod_poly_t f,
                                           const fq_nmod_ctx_t field, fqf_solver *solver)
{
    return fqf_api_call_irreducible(&fq_nmod_type, irreducible, f, field, solver);
}

static slong describe_fq(const fqf_api_call *call, fmpz_t p, fmpz_poly_t modulus)
{
    const fmpz_mod_poly_struct *own = fq_ctx_modulus(call->field);
    fmpz_set(p, fq_ctx_prime(call->field));
    for (slong i = 0; i < own->length; i++)
        fmpz_poly_set_coeff_fmpz(modulus, i, own->coeffs + i);
    return fq_poly_length(call->f, call->field);
}

static void get_fq(const fqf_api_call *call, fmpz_poly_t coefficient, slong power)
{
    fq_poly_get_coeff(coefficient, call->f, power, call->field);
}

static slong *resize_fq(const fqf_api_call *call, const fqf_field *field, slong count)
{
    (void)field;
    fq_poly_factor_struct *factors = call->result;
    fq_poly_factor_fit_length(factors, count, call->field);
    for (factors->num = 0; factors->num < count; factors->num++)
        fq_poly_zero(factors->poly + factors->num, call->field);
    return factors->exp;
}

static void set_fq(const fqf_api_call *call, slong factor, slong power,
                   const fmpz_poly_t coefficient)
{
    fq_poly_factor_struct *factors = call->result;
    fq_poly_set_coeff(factors->poly + factor, power, coefficient, call->field);
}

static void set_fq_lead(const fqf_api_call *call, const fmpz_poly_t coefficient)
{
    fq_set(call->lead, coefficient, call->field);
}

static const fqf_flint_type fq_type = {true, describe_fq, get_fq, resize_fq, set_fq, set_fq_lead};

fqf_status fqf_fq_poly_factor(fq_poly_factor_t factors, fq_t lead, const fq_poly_t f,
                              const fq_ctx_t field, fqf_solver *solver)
{
    return fqf_api_call_factor(&fq_type, factors, lead, f, field, solver);
}

fqf_status fqf_fq_poly_roots(fq_poly_factor_t factors, const fq_poly_t f, int with_multiplicity,
                             const fq_ctx_t field, fqf_solver *solver)
{
    return fqf_api_call_roots(&fq_type, factors, f, with_multiplicity, field, solver);
}

fqf_status fqf_fq_poly_is_irreducible(int *irreducible, const fq_poly_t f, const fq_ctx_t field,
                                      fqf_solver *solver)
{
    return fqf_api_call_irreducible(&fq_type, irreducible, f, field, solver);
}
