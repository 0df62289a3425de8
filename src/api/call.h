/* One public call, whichever of FLINT's types it is on. */
#ifndef FQF_API_CALL_H
#define FQF_API_CALL_H

#include "api/solver.h"
#include "ring/field.h"

#include <flint/fmpz_poly.h>

typedef struct fqf_api_call fqf_api_call;

/* How to read and write one of FLINT's polynomial types. A coefficient is seen as its k components,
 * in an integer polynomial. */
typedef struct {
    bool has_field; /* the call's field argument is needed */
    /* Sets p, and for an extension its modulus. Returns f's length. */
    slong (*describe)(const fqf_api_call *call, fmpz_t p, fmpz_poly_t modulus);
    void (*get)(const fqf_api_call *call, fmpz_poly_t coefficient, slong power);
    /* Makes the result `count` zero polynomials, and returns their exponents. This may destroy f,
     * which the caller may have taken from the result. */
    slong *(*resize)(const fqf_api_call *call, const fqf_field *field, slong count);
    void (*set)(const fqf_api_call *call, slong factor, slong power, const fmpz_poly_t coefficient);
    void (*set_lead)(const fqf_api_call *call, const fmpz_poly_t coefficient); /* NULL if prime */
} fqf_flint_type;

struct fqf_api_call {
    const fqf_flint_type *type;
    fqf_command command;
    const void *f, *field;
    void *result; /* factors, or an int for `irreducible` */
    void *lead;   /* may be NULL */
    bool drop_multiplicities;
};

/* The three kinds of public call, with their arguments in the same order. */
fqf_status fqf_api_call_factor(const fqf_flint_type *type, void *factors, void *lead, const void *f,
                               const void *field, fqf_solver *solver);
fqf_status fqf_api_call_roots(const fqf_flint_type *type, void *factors, const void *f,
                              int with_multiplicity, const void *field, fqf_solver *solver);
fqf_status fqf_api_call_irreducible(const fqf_flint_type *type, int *irreducible, const void *f,
                                    const void *field, fqf_solver *solver);

#endif
