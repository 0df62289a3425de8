// Reads a factorisation in the format `flint` with FLINT's own readers, and prints the product.
// The argument is "word", "large" or "extension".
#include <cstdio>
#include <cstdlib>
#include <string>

#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fq_nmod.h>
#include <flint/fq_nmod_poly.h>
#include <flint/nmod_poly.h>

static void require(bool holds)
{
    if (!holds)
        std::exit(1);
}

static long read_count()
{
    long count = 0;
    require(std::scanf("%ld", &count) == 1);
    return count;
}

// `read` takes the unit when its argument is true, and otherwise the next factor.
template <typename Read, typename Multiply> static void multiply_back(Read read, Multiply multiply)
{
    read(true);
    for (long count = read_count(); count > 0; count--) {
        read(false);
        for (long multiplicity = read_count(); multiplicity > 0; multiplicity--)
            multiply();
    }
}

static void over_word()
{
    nmod_poly_t product, factor;
    nmod_poly_init(product, 2);
    nmod_poly_init(factor, 2);
    multiply_back([&](bool unit) { require(nmod_poly_read(unit ? product : factor) > 0); },
                  [&] { nmod_poly_mul(product, product, factor); });
    nmod_poly_print(product);
}

static void over_large()
{
    fmpz_mod_ctx_t field;
    fmpz_mod_ctx_init_ui(field, 2);
    fmpz_mod_poly_t product, factor;
    fmpz_mod_poly_init(product, field);
    fmpz_mod_poly_init(factor, field);
    multiply_back(
        [&](bool unit) { require(fmpz_mod_poly_fread(stdin, unit ? product : factor, field) > 0); },
        [&] { fmpz_mod_poly_mul(product, product, factor, field); });
    fmpz_mod_poly_print(product, field);
}

// FLINT has no reader for fq_nmod_poly, but its elements are nmod_polys.
static void over_extension()
{
    nmod_poly_t element;
    nmod_poly_init(element, 2);
    require(nmod_poly_read(element) > 0);
    nmod_poly_print(element);
    std::puts("");
    fq_nmod_ctx_t field;
    fq_nmod_ctx_init_modulus(field, element, "a");
    fq_nmod_poly_t product, factor;
    fq_nmod_poly_init(product, field);
    fq_nmod_poly_init(factor, field);
    auto read = [&](bool unit) {
        fq_nmod_poly_zero(factor, field);
        for (long i = 0, length = read_count(); i < length; i++) {
            require(nmod_poly_read(element) > 0);
            fq_nmod_poly_set_coeff(unit ? product : factor, i, element, field);
        }
    };
    multiply_back(read, [&] { fq_nmod_poly_mul(product, product, factor, field); });
    fq_nmod_poly_print(product, field);
}

int main(int argc, char **argv)
{
    std::string kind = argc > 1 ? argv[1] : "";
    (kind == "word" ? over_word : kind == "large" ? over_large : over_extension)();
    std::puts("");
}
