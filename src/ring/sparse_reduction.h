/* Remainders by a polynomial with few terms, which take no transform. */
#ifndef FQF_RING_SPARSE_REDUCTION_H
#define FQF_RING_SPARSE_REDUCTION_H

#include "ring/modulus.h"

enum { FQF_SPARSE_TERMS = 16 }; /* a term of +-1 counts one, and any other several */

/* Lists f's lower terms, highest first and ended by -1, if this way is the quicker. */
bool fqf_find_sparse_terms(fqf_ring *ring, slong powers[FQF_SPARSE_TERMS + 1], const fqf_poly *f);
/* r = r mod f, for a modulus with such terms and an r that is not reduced. */
void fqf_reduce_sparse(const fqf_modulus *modulus, fqf_poly *r);

#endif
