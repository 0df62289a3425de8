/* FLINT's driver, for versions 2.9 and 3: _factor and _roots on the fastest type for the field. The
 * process ends after one problem, so nothing is freed. */
#include "bench/driver.h"

#include "base/flint.h"

#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/fmpz_poly.h>
#include <flint/fq.h>
#include <flint/fq_nmod.h>
#include <flint/fq_nmod_poly.h>
#include <flint/fq_nmod_poly_factor.h>
#include <flint/fq_poly.h>
#include <flint/fq_poly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

static void read_integers(fmpz_poly_t f, slong length)
{
    fmpz_t value;
    fmpz_init(value);
    fmpz_poly_init(f);
    for (slong i = 0; i < length; i++) {
        fmpz_set_str(value, driver_next_number(), 10);
        fmpz_poly_set_coeff_fmpz(f, i, value);
    }
    fmpz_clear(value);
}

static void read_word_poly(nmod_poly_t f, slong length, ulong p)
{
    fmpz_poly_t integers;
    read_integers(integers, length);
    nmod_poly_init(f, p);
    fmpz_poly_get_nmod_poly(f, integers);
    fmpz_poly_clear(integers);
}

static void read_large_poly(fmpz_mod_poly_t f, slong length, const fmpz_mod_ctx_t field)
{
    fmpz_poly_t integers;
    read_integers(integers, length);
    fmpz_mod_poly_init(f, field);
    fmpz_mod_poly_set_fmpz_poly(f, integers, field);
    fmpz_poly_clear(integers);
}

typedef struct {
    nmod_poly_t f, inverse, a, b, result;
} word_operands;

static void run_word_kernel(void *operands, driver_kernel kernel)
{
    word_operands *o = operands;
    if (kernel == KERNEL_MULMOD)
        nmod_poly_mulmod_preinv(o->result, o->a, o->b, o->f, o->inverse);
    else if (kernel == KERNEL_GCD)
        nmod_poly_gcd(o->result, o->f, o->a);
    else
        nmod_poly_compose_mod_brent_kung_preinv(o->result, o->a, o->b, o->f, o->inverse);
}

static void solve_word_prime(const driver_problem *problem, ulong p)
{
    word_operands o;
    slong length = problem->degree + 1;
    read_word_poly(o.f, length, p);
    if (problem->job == JOB_KERNELS) {
        read_word_poly(o.a, length - 1, p);
        read_word_poly(o.b, length - 1, p);
        nmod_poly_init(o.inverse, p);
        nmod_poly_init(o.result, p);
        nmod_poly_reverse(o.result, o.f, length);
        nmod_poly_inv_series(o.inverse, o.result, length);
        driver_time_kernels(run_word_kernel, &o);
        return;
    }
    nmod_poly_factor_t factors;
    nmod_poly_factor_init(factors);
    driver_start_clock();
    if (problem->job == JOB_FACTOR)
        nmod_poly_factor(factors, o.f);
    else
        nmod_poly_roots(factors, o.f, 0);
    driver_stop_clock();
    for (slong i = 0; i < factors->num; i++)
        driver_report_factor(factors->p[i].length - 1, factors->exp[i]);
}

typedef struct {
    fmpz_mod_poly_t f, inverse, a, b, result;
    const fmpz_mod_ctx_struct *field;
} large_operands;

static void run_large_kernel(void *operands, driver_kernel kernel)
{
    large_operands *o = operands;
    if (kernel == KERNEL_MULMOD)
        fmpz_mod_poly_mulmod_preinv(o->result, o->a, o->b, o->f, o->inverse, o->field);
    else if (kernel == KERNEL_GCD)
        fmpz_mod_poly_gcd(o->result, o->f, o->a, o->field);
    else
        fmpz_mod_poly_compose_mod_brent_kung_preinv(o->result, o->a, o->b, o->f, o->inverse,
                                                    o->field);
}

static void solve_large_prime(const driver_problem *problem, const fmpz_mod_ctx_t field)
{
    large_operands o = {.field = field};
    slong length = problem->degree + 1;
    read_large_poly(o.f, length, field);
    if (problem->job == JOB_KERNELS) {
        read_large_poly(o.a, length - 1, field);
        read_large_poly(o.b, length - 1, field);
        fmpz_mod_poly_init(o.inverse, field);
        fmpz_mod_poly_init(o.result, field);
        fmpz_mod_poly_reverse(o.result, o.f, length, field);
        fmpz_mod_poly_inv_series(o.inverse, o.result, length, field);
        driver_time_kernels(run_large_kernel, &o);
        return;
    }
    fmpz_mod_poly_factor_t factors;
    fmpz_mod_poly_factor_init(factors, field);
    driver_start_clock();
    if (problem->job == JOB_FACTOR)
        fmpz_mod_poly_factor(factors, o.f, field);
    else
        fmpz_mod_poly_roots(factors, o.f, 0, field);
    driver_stop_clock();
    for (slong i = 0; i < factors->num; i++)
        driver_report_factor(factors->poly[i].length - 1, factors->exp[i]);
}

static void solve_word_extension(const driver_problem *problem, ulong p)
{
    nmod_poly_t modulus;
    read_word_poly(modulus, problem->k + 1, p);
    fq_nmod_ctx_t field;
    fq_nmod_ctx_init_modulus(field, modulus, "a");
    fq_nmod_poly_t f;
    fq_nmod_poly_init(f, field);
    fq_nmod_t element;
    for (slong i = 0; i <= problem->degree; i++) {
        read_word_poly(element, problem->k, p);
        fq_nmod_poly_set_coeff(f, i, element, field);
    }
    fq_nmod_poly_factor_t factors;
    fq_nmod_poly_factor_init(factors, field);
    driver_start_clock();
    if (problem->job == JOB_FACTOR)
        fq_nmod_poly_factor(factors, element, f, field);
    else
        fq_nmod_poly_roots(factors, f, 0, field);
    driver_stop_clock();
    for (slong i = 0; i < factors->num; i++)
        driver_report_factor(factors->poly[i].length - 1, factors->exp[i]);
}

static void solve_large_extension(const driver_problem *problem, const fmpz_mod_ctx_t prime_field)
{
    fmpz_mod_poly_t modulus;
    read_large_poly(modulus, problem->k + 1, prime_field);
    fq_ctx_t field;
    fq_ctx_init_modulus(field, modulus, prime_field, "a");
    fq_poly_t f;
    fq_poly_init(f, field);
    fq_t element;
    for (slong i = 0; i <= problem->degree; i++) {
        read_integers(element, problem->k);
        fq_poly_set_coeff(f, i, element, field);
    }
    fq_poly_factor_t factors;
    fq_poly_factor_init(factors, field);
    driver_start_clock();
    if (problem->job == JOB_FACTOR)
        fq_poly_factor(factors, element, f, field);
    else
        fq_poly_roots(factors, f, 0, field);
    driver_stop_clock();
    for (slong i = 0; i < factors->num; i++)
        driver_report_factor(factors->poly[i].length - 1, factors->exp[i]);
}

void peer_print_version(void)
{
    printf("FLINT %s", FLINT_VERSION);
#if defined(FLINT_HAVE_FFT_SMALL) && FLINT_HAVE_FFT_SMALL
    printf(", vectorised transform");
#endif
#if defined(FLINT_USES_BLAS) && FLINT_USES_BLAS
    printf(", BLAS");
#endif
    printf("\n");
}

void peer_solve(const driver_problem *problem)
{
    fmpz_t p;
    fmpz_init(p);
    fmpz_set_str(p, problem->p, 10);
    if (fmpz_abs_fits_ui(p)) {
        (problem->k == 1 ? solve_word_prime : solve_word_extension)(problem, fmpz_get_ui(p));
        return;
    }
    fmpz_mod_ctx_t field;
    fmpz_mod_ctx_init(field, p);
    (problem->k == 1 ? solve_large_prime : solve_large_extension)(problem, field);
}
