/* PARI's driver: the functions behind factormod and polrootsmod, which pick their own types. */
#include "bench/driver.h"

#include <pari/pari.h>

enum { X = 0, GENERATOR = 1 }; /* the numbers of PARI's variables x and y */

static GEN read_poly(long length, long variable)
{
    GEN coefficients = cgetg(length + 1, t_VEC);
    for (long i = 1; i <= length; i++)
        gel(coefficients, i) = strtoi(driver_next_number());
    return RgV_to_RgX(coefficients, variable);
}

typedef struct {
    GEN p, f, modulus, a, b;
} operands;

static void run_word_kernel(void *argument, driver_kernel kernel)
{
    const operands *o = argument;
    pari_sp top = avma;
    if (kernel == KERNEL_MULMOD)
        Flxq_mul(o->a, o->b, o->modulus, itou(o->p));
    else if (kernel == KERNEL_GCD)
        Flx_gcd(o->f, o->a, itou(o->p));
    else
        Flx_Flxq_eval(o->a, o->b, o->modulus, itou(o->p));
    set_avma(top);
}

static void run_large_kernel(void *argument, driver_kernel kernel)
{
    const operands *o = argument;
    pari_sp top = avma;
    if (kernel == KERNEL_MULMOD)
        FpXQ_mul(o->a, o->b, o->modulus, o->p);
    else if (kernel == KERNEL_GCD)
        FpX_gcd(o->f, o->a, o->p);
    else
        FpX_FpXQ_eval(o->a, o->b, o->modulus, o->p);
    set_avma(top);
}

static void time_kernels(GEN p, long degree)
{
    GEN f = read_poly(degree + 1, X), a = read_poly(degree, X), b = read_poly(degree, X);
    ulong word = itou_or_0(p);
    if (!word) {
        driver_time_kernels(run_large_kernel, &(operands){p, f, FpX_get_red(f, p), a, b});
        return;
    }
    f = ZX_to_Flx(f, word);
    driver_time_kernels(run_word_kernel, &(operands){p, f, Flx_get_red(f, word), ZX_to_Flx(a, word),
                                                     ZX_to_Flx(b, word)});
}

static GEN read_extension_poly(const driver_problem *problem)
{
    GEN coefficients = cgetg(problem->degree + 2, t_VEC);
    for (long i = 0; i <= problem->degree; i++)
        gel(coefficients, i + 1) = simplify_shallow(read_poly(problem->k, GENERATOR));
    return RgV_to_RgX(coefficients, X);
}

static void factor_or_find_roots(const driver_problem *problem, GEN p)
{
    GEN modulus = problem->k > 1 ? read_poly(problem->k + 1, GENERATOR) : NULL;
    GEN f = modulus ? read_extension_poly(problem) : read_poly(problem->degree + 1, X);
    driver_start_clock();
    if (problem->job == JOB_ROOTS) {
        GEN found = modulus ? FpXQX_roots(f, modulus, p) : FpX_roots(f, p);
        driver_stop_clock();
        for (long i = 1; i < lg(found); i++)
            driver_report_factor(1, 1);
        return;
    }
    GEN factors = modulus ? FpXQX_factor(f, modulus, p) : FpX_factor(f, p);
    driver_stop_clock();
    for (long i = 1; i < lg(gel(factors, 1)); i++)
        driver_report_factor(degpol(gmael(factors, 1, i)), gel(factors, 2)[i]);
}

void peer_print_version(void)
{
    printf("PARI %ld.%ld.%ld\n", paricfg_version_code >> 16, (paricfg_version_code >> 8) & 255,
           paricfg_version_code & 255);
}

void peer_solve(const driver_problem *problem)
{
    /* A large stack spares PARI most garbage collections; untouched pages cost nothing. */
    pari_init_opts(1 << 20, 0, INIT_DFTm | INIT_noIMTm);
    paristack_setsize((size_t)1 << 30, (size_t)16 << 30);
    DEBUGMEM = 0;
    GEN p = strtoi(problem->p);
    if (problem->job == JOB_KERNELS)
        time_kernels(p, problem->degree);
    else
        factor_or_find_roots(problem, p);
}
