/* Splitting a square-free polynomial by the kernel of v -> v^q - v. Each element of that kernel is
 * a separator, and a part is irreducible exactly when all of them are constant modulo it. */
#ifndef FQF_FACTOR_BERLEKAMP_H
#define FQF_FACTOR_BERLEKAMP_H

#include "factor/separate.h"

typedef struct {
    bool every_value; /* over a small field, takes the GCDs with v - c for every c */
    double finish;    /* goes on splitting parts while that costs less than this */
} fqf_kernel_options;

/* `kernel` and the constants span the kernel modulo g, or modulo a multiple of it. Appends parts
 * whose product is g. Each is tagged with the number of kernel elements that follow it, which is 0
 * if it is irreducible. The separation's degree is a lower bound on that of the factors. */
void fqf_split_by_kernel(fqf_separation *separation, fqf_bundle *results, const fqf_poly *g,
                         const fqf_poly *kernel, slong count, fqf_kernel_options options);

#endif
