/* Multiplying factors back in FLINT's arithmetic, which shares nothing with the rings'. */
#ifndef FQF_FACTOR_REFERENCE_H
#define FQF_FACTOR_REFERENCE_H

#include "factor/factors.h"

#include <flint/fq_default.h>

/* Initialises the field in FLINT's own type for its kind. */
void fqf_reference_field(fq_default_ctx_t context, const fqf_field *field);

/* Whether the product of the monic factors, to their multiplicities, divides f. The memory follows
 * the product, so f may be huge. */
bool fqf_reference_divides(const fqf_ring *ring, const fqf_factor_list *factors, const fqf_poly *f);

#endif
