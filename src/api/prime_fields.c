/* The public calls on nmod_poly and fmpz_mod_poly. */
#include "api/call.h"

#include <flint/fmpz_mod.h>

static slong describe_nmod(const fqf_api_call *call, fmpz_t p, fmpz_poly_t modulus)
{
    (void)modulus;
    fmpz_set_ui(p, nmod_poly_modulus(call->f));
    return nmod_poly_length(call->f);
}

static void get_nmod(const fqf_api_call *call, fmpz_poly_t coefficient, slong power)
{
    fmpz_poly_set_ui(coefficient, nmod_poly_get_coeff_ui(call->f, power));
}

static slong *resize_nmod(const fqf_api_call *call, const fqf_field *field, slong count)
{
    nmod_poly_factor_struct *factors = call->result;
    nmod_poly_factor_fit_length(factors, count);
    for (factors->num = 0; factors->num < count; factors->num++) {
        nmod_poly_clear(factors->p + factors->num); /* each entry carries its own prime */
        nmod_poly_init(factors->p + factors->num, fmpz_get_ui(field->p));
    }
    return factors->exp;
}

static void set_nmod(const fqf_api_call *call, slong factor, slong power,
                     const fmpz_poly_t coefficient)
{
    nmod_poly_factor_struct *factors = call->result;
    if (coefficient->length)
        nmod_poly_set_coeff_ui(factors->p + factor, power, fmpz_get_ui(coefficient->coeffs));
}

static const fqf_flint_type nmod_type = {false,       describe_nmod, get_nmod,
                                         resize_nmod, set_nmod,      NULL};

fqf_status fqf_nmod_poly_factor(nmod_poly_factor_t factors, const nmod_poly_t f, fqf_solver *solver)
{
    return fqf_api_call_factor(&nmod_type, factors, NULL, f, NULL, solver);
}

fqf_status fqf_nmod_poly_roots(nmod_poly_factor_t factors, const nmod_poly_t f,
                               int with_multiplicity, fqf_solver *solver)
{
    return fqf_api_call_roots(&nmod_type, factors, f, with_multiplicity, NULL, solver);
}

fqf_status fqf_nmod_poly_is_irreducible(int *irreducible, const nmod_poly_t f, fqf_solver *solver)
{
    return fqf_api_call_irreducible(&nmod_type, irreducible, f, NULL, solver);
}

static slong describe_fmpz_mod(const fqf_api_call *call, fmpz_t p, fmpz_poly_t modulus)
{
    (void)modulus;
    fmpz_set(p, fmpz_mod_ctx_modulus(call->field));
    return fmpz_mod_poly_length(call->f, call->field);
}

static void get_fmpz_mod(const fqf_api_call *call, fmpz_poly_t coefficient, slong power)
{
    const fmpz_mod_poly_struct *f = call->f;
    fmpz_poly_set_fmpz(coefficient, f->coeffs + power);
}

static slong *resize_fmpz_mod(const fqf_api_call *call, const fqf_field *field, slong count)
{
    (void)field;
    fmpz_mod_poly_factor_struct *factors = call->result;
    fmpz_mod_poly_factor_fit_length(factors, count, call->field);
    for (factors->num = 0; factors->num < count; factors->num++)
        fmpz_mod_poly_zero(factors->poly + factors->num, call->field);
    return factors->exp;
}

static void set_fmpz_mod(const fqf_api_call *call, slong factor, slong power,
                         const fmpz_poly_t coefficient)
{
    fmpz_mod_poly_factor_struct *factors = call->result;
    if (coefficient->length)
        fmpz_mod_poly_set_coeff_fmpz(factors->poly + factor, power, coefficient->coeffs,
                                     call->field);
}

static const fqf_flint_type fmpz_mod_type = {
    true, describe_fmpz_mod, get_fmpz_mod, resize_fmpz_mod, set_fmpz_mod, NULL};

fqf_status fqf_fmpz_mod_poly_factor(fmpz_mod_poly_factor_t factors, const fmpz_mod_poly_t f,
                                    const fmpz_mod_ctx_t field, fqf_solver *solver)
{
    return fqf_api_call_factor(&fmpz_mod_type, factors, NULL, f, field, solver);
}

fqf_status fqf_fmpz_mod_poly_roots(fmpz_mod_poly_factor_t factors, const fmpz_mod_poly_t f,
                                   int with_multiplicity, const fmpz_mod_ctx_t field,
                                   fqf_solver *solver)
{
    return fqf_api_call_roots(&fmpz_mod_type, factors, f, with_multiplicity, field, solver);
}

fqf_status fqf_fmpz_mod_poly_is_irreducible(int *irreducible, const fmpz_mod_poly_t f,
                                            const fmpz_mod_ctx_t field, fqf_solver *solver)
{
    return fqf_api_call_irreducible(&fmpz_mod_type, irreducible, f, field, solver);
}
