/* Splitting a square-free polynomial by the kernel of v -> v^q - v. Each element of that kernel is
 * a separator, and a part is irreducible exactly when all of them are constant modulo it. */
#ifndef FQF_FACTOR_BERLEKAMP_H
#define FQF_FACTOR_BERLEKAMP_H

#include "factor/separate.h"

typedef struct {
    bool every_value; /* over a small field, takes the GCDs with v - c for every c */
    double finish;    /* goes on splitting parts while that costs less than this */
} fqf_kernel_options;

typedef struct {
    fqf_poly poly;
    fqf_bundle
        kernel; /* with the constants, spans the kernel modulo it; empty if it is irreducible */
} fqf_kernel_part;

/* {0} is the empty list. */
typedef struct {
    fqf_kernel_part *items;
    slong count;
} fqf_kernel_parts;

void fqf_kernel_parts_clear(const fqf_ring *ring, fqf_kernel_parts *parts);

/* `kernel` and the constants span the kernel modulo g, or modulo a multiple of it. Appends parts
 * whose product is g. The separation's degree is a lower bound on that of the factors. */
void fqf_split_by_kernel(fqf_separation *separation, fqf_kernel_parts *results, const fqf_poly *g,
                         const fqf_poly *kernel, slong count, fqf_kernel_options options);

#endif
