// Reads a factorisation in the format `ntl` with NTL's own readers, and prints the product.
// Any argument means that the field is an extension.
#include <NTL/ZZ_pEXFactoring.h>
#include <NTL/ZZ_pXFactoring.h>

template <typename Element, typename Poly> static void multiply_back()
{
    Element unit;
    NTL::Vec<NTL::Pair<Poly, long>> factors;
    std::cin >> unit >> factors;
    Poly product;
    NTL::mul(product, factors);
    std::cout << product * unit << '\n';
}

int main(int argc, char **)
{
    NTL::ZZ p;
    std::cin >> p;
    NTL::ZZ_p::init(p);
    std::cout << p << '\n';
    if (argc > 1) {
        NTL::ZZ_pX modulus;
        std::cin >> modulus;
        NTL::ZZ_pE::init(modulus);
        std::cout << modulus << '\n';
        multiply_back<NTL::ZZ_pE, NTL::ZZ_pEX>();
    } else {
        multiply_back<NTL::ZZ_p, NTL::ZZ_pX>();
    }
    return std::cin.fail();
}
