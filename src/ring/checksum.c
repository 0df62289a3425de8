/* The checksums of polynomials. */
#include <xxhash.h>

#include "ring/poly.h"

static uint64_t hash_of(const fqf_ring *ring, const fqf_poly *a, slong length)
{
    return XXH3_64bits(a->words, fqf_ring_words(ring, length) * sizeof(fqf_word));
}

uint64_t fqf_poly_hash(const fqf_ring *ring, const fqf_poly *a)
{
    return fqf_poly_checksum(a).length ? a->checksum.hash : hash_of(ring, a, a->length);
}

void fqf_poly_set_checksum(const fqf_ring *ring, fqf_poly *a)
{
    if (a->checksum.length == a->length)
        return;
    fqf_poly_drop_checksum(ring, a);
    a->checksum = (fqf_checksum){hash_of(ring, a, a->length), a->length};
}

bool fqf_poly_is_intact(const fqf_ring *ring, const fqf_poly *a)
{
    return !a->checksum.length || hash_of(ring, a, a->checksum.length) == a->checksum.hash;
}

void fqf_poly_check(const fqf_ring *ring, const fqf_poly *a)
{
    if (!fqf_poly_is_intact(ring, a))
        fqf_check_failed(ring->heap, "a polynomial changed in memory");
}
