/* A field as plain words. */
#include "ring/field_words.h"

static slong number_count(slong k)
{
    return k > 1 ? k + 2 : 1;
}

slong fqf_field_words(const fqf_ring *ring)
{
    return number_count(ring->field.k) * ring->limbs;
}

void fqf_field_pack(const fqf_ring *ring, fqf_word *words)
{
    const fqf_field *field = &ring->field;
    for (slong i = 0; i < number_count(field->k); i++)
        fmpz_get_ui_array(words + i * ring->limbs, ring->limbs,
                          i ? field->modulus + i - 1 : field->p);
}

void fqf_field_unpack(fqf_field *field, const fqf_word *words, slong k, slong limbs)
{
    fmpz *numbers = _fmpz_vec_init(number_count(k));
    for (slong i = 0; i < number_count(k); i++)
        fmpz_set_ui_array(numbers + i, words + i * limbs, limbs);
    fqf_field_init(field, numbers, k, numbers + 1);
    _fmpz_vec_clear(numbers, number_count(k));
}
