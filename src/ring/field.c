/* The description of a finite field GF(p^k). */
#include "ring/field.h"

void fqf_field_init(fqf_field *field, const fmpz_t p, slong k, const fmpz *modulus)
{
    fmpz_init_set(field->p, p);
    field->k = k;
    field->modulus = NULL;
    if (k > 1) {
        field->modulus = _fmpz_vec_init(k + 1);
        _fmpz_vec_set(field->modulus, modulus, k + 1);
    }
}

void fqf_field_clear(fqf_field *field)
{
    fmpz_clear(field->p);
    if (field->modulus)
        _fmpz_vec_clear(field->modulus, field->k + 1);
    field->modulus = NULL;
}
