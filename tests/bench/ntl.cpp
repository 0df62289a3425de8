// NTL's driver: CanZass, or PowerXMod, GCD and FindRoots, on the fastest type for the field.
#include "bench/driver.h"

#include <iostream>

#include <NTL/GF2EXFactoring.h>
#include <NTL/GF2XFactoring.h>
#include <NTL/ZZ_pEXFactoring.h>
#include <NTL/ZZ_pXFactoring.h>
#include <NTL/lzz_pEXFactoring.h>
#include <NTL/lzz_pXFactoring.h>
#include <NTL/version.h>

using namespace NTL;

namespace
{

template <class Poly> Poly read_prime_poly(long length)
{
    Poly f;
    for (long i = 0; i < length; i++)
        SetCoeff(f, i, conv<typename Poly::coeff_type>(conv<ZZ>(driver_next_number())));
    return f;
}

template <class Poly> void find_roots(const Poly &f, const ZZ &order)
{
    driver_start_clock();
    Poly x, power;
    SetX(x);
    PowerXMod(power, order, typename Poly::modulus_type(f));
    Vec<typename Poly::coeff_type> roots;
    FindRoots(roots, GCD(f, power - x));
    driver_stop_clock();
    for (long i = 0; i < roots.length(); i++)
        driver_report_factor(1, 1);
}

void find_roots(const GF2X &, const ZZ &)
{
    LogicError("NTL has no root finding over GF(2)");
}

template <class Poly> void factor(const Poly &f)
{
    Vec<Pair<Poly, long>> factors;
    driver_start_clock();
    CanZass(factors, f);
    driver_stop_clock();
    for (const auto &found : factors)
        driver_report_factor(deg(found.a), found.b);
}

template <class Poly> struct Operands {
    Poly f, a, b, result;
    typename Poly::modulus_type modulus;

    static void run(void *operands, driver_kernel kernel)
    {
        Operands &self = *static_cast<Operands *>(operands);
        if (kernel == KERNEL_MULMOD)
            MulMod(self.result, self.a, self.b, self.modulus);
        else if (kernel == KERNEL_GCD)
            GCD(self.result, self.f, self.a);
        else
            CompMod(self.result, self.a, self.b, self.modulus);
    }
};

template <class Poly> void time_kernels(long degree)
{
    Operands<Poly> operands;
    operands.f = read_prime_poly<Poly>(degree + 1);
    operands.a = read_prime_poly<Poly>(degree);
    operands.b = read_prime_poly<Poly>(degree);
    build(operands.modulus, operands.f);
    driver_time_kernels(Operands<Poly>::run, &operands);
}

template <class Poly> void solve(Poly f, const driver_problem &problem)
{
    f *= inv(LeadCoeff(f));
    if (problem.job == JOB_FACTOR)
        factor(f);
    else
        find_roots(f, power(conv<ZZ>(problem.p), problem.k));
}

template <class PrimePoly, class ExtensionPoly> void read_and_solve(const driver_problem &problem)
{
    if (problem.job == JOB_KERNELS)
        return time_kernels<PrimePoly>(problem.degree);
    if (problem.k == 1)
        return solve(read_prime_poly<PrimePoly>(problem.degree + 1), problem);
    using Element = typename ExtensionPoly::coeff_type;
    Element::init(read_prime_poly<PrimePoly>(problem.k + 1));
    ExtensionPoly f;
    for (long i = 0; i <= problem.degree; i++)
        SetCoeff(f, i, conv<Element>(read_prime_poly<PrimePoly>(problem.k)));
    solve(f, problem);
}

} // namespace

void peer_print_version(void)
{
    std::cout << "NTL " NTL_VERSION
#ifdef NTL_HAVE_AVX512F
                 ", AVX-512"
#elif defined(NTL_HAVE_AVX2)
                 ", AVX2"
#else
                 ", no vector code"
#endif
#ifdef NTL_HAVE_PCLMUL
                 ", PCLMUL"
#endif
#ifdef NTL_GF2X_LIB
                 ", gf2x"
#endif
                 "\n";
}

void peer_solve(const driver_problem *problem)
{
    ZZ p = conv<ZZ>(problem->p);
    if (p == 2) {
        read_and_solve<GF2X, GF2EX>(*problem);
    } else if (NumBits(p) <= NTL_SP_NBITS) {
        zz_p::init(conv<long>(p));
        read_and_solve<zz_pX, zz_pEX>(*problem);
    } else {
        ZZ_p::init(p);
        read_and_solve<ZZ_pX, ZZ_pEX>(*problem);
    }
}
