/* The description of a finite field GF(p^k). */
#ifndef FQF_RING_FIELD_H
#define FQF_RING_FIELD_H

#include "base/error.h"
#include "base/flint.h"

#define FQF_MAX_DEGREE (WORD(1) << 28)
#define FQF_MAX_CHARACTERISTIC_BITS 65536

typedef struct {
    fmpz_t p;
    slong k;
    fmpz *modulus; /* k + 1 numbers in [0, p), lowest power first, monic; NULL if k = 1 */
} fqf_field;

/* Copies its arguments and checks nothing. modulus is ignored if k = 1. */
void fqf_field_init(fqf_field *field, const fmpz_t p, slong k, const fmpz *modulus);
void fqf_field_clear(fqf_field *field);

#endif
