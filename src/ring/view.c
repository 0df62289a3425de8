/* Polynomials in memory that is not their own, such as a table that processes share. */
#include <string.h>

#include "ring/poly.h"

fqf_poly fqf_poly_view(const fqf_ring *ring, const fqf_word *words, slong length)
{
    fqf_poly view = {.words = (fqf_word *)words, .length = length};
    fqf_poly_normalise(ring, &view);
    return view;
}

fqf_poly fqf_poly_window(const fqf_ring *ring, const fqf_poly *a, slong from, slong count)
{
    if (from >= a->length)
        return (fqf_poly){0};
    return fqf_poly_view(ring, a->words + fqf_ring_words(ring, from),
                         fqf_min(count, a->length - from));
}

void fqf_poly_store(const fqf_ring *ring, fqf_word *words, const fqf_poly *a, slong length)
{
    size_t used = fqf_ring_words(ring, a->length);
    if (used > 0)
        memcpy(words, a->words, used * sizeof *words);
    memset(words + used, 0, (fqf_ring_words(ring, length) - used) * sizeof *words);
}
