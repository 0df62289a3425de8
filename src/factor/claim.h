/* Checking a claimed factorisation against its polynomial, in all but irreducibility. The verdict
 * rests on FLINT's arithmetic, so a fault in ours cannot confirm its own result. */
#ifndef FQF_FACTOR_CLAIM_H
#define FQF_FACTOR_CLAIM_H

#include "factor/factors.h"

/* Whether f, which is not zero, is unit times the factors, monic and distinct, to their
 * multiplicities, times a monic polynomial of cofactor_degree. If not, FQF_WRONG_RESULT with the
 * fault in error, where factors count from 1. */
FQF_MUST_USE fqf_status fqf_claim_check(fqf_ring *ring, const fqf_poly *f, const fqf_poly *unit,
                                        const fqf_factor_list *factors, slong cofactor_degree,
                                        fqf_error *error);

/* Fails with a sentence about one factor, which `fault` ends: "is reducible". */
FQF_MUST_USE fqf_status fqf_claim_fault(const fqf_factor_list *factors, slong index,
                                        const char *fault, fqf_error *error);

#endif
