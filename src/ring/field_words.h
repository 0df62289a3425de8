/* A field as plain words: p, and then the modulus of an extension, in numbers as long as p. */
#ifndef FQF_RING_FIELD_WORDS_H
#define FQF_RING_FIELD_WORDS_H

#include "ring/ring.h"

slong fqf_field_words(const fqf_ring *ring);
void fqf_field_pack(const fqf_ring *ring, fqf_word *words);
/* Initialises the field. */
void fqf_field_unpack(fqf_field *field, const fqf_word *words, slong k, slong limbs);

#endif
