/* The default modulus of a field for which no Conway polynomial is known. */
#ifndef FQF_IO_FIELD_MODULUS_SEARCH_H
#define FQF_IO_FIELD_MODULUS_SEARCH_H

#include "ring/ring.h"

/* Writes the k + 1 numbers of an irreducible polynomial of degree k >= 2 over the ring's prime
 * field. It has few and small terms, and is the same in every release. Needs a guard. */
void fqf_search_modulus(fqf_ring *ring, fmpz *modulus, slong k);
/* Whether that is likely to take more than about a second. */
bool fqf_modulus_search_is_long(const fmpz_t p, slong k);

#endif
