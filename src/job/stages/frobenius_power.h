/* The power x^q mod f: a chain of squarings, cut into tasks of a few seconds. */
#ifndef FQF_JOB_STAGES_FROBENIUS_POWER_H
#define FQF_JOB_STAGES_FROBENIUS_POWER_H

#include "job/checkpoint/record.h"
#include "job/context.h"

typedef struct {
    fqf_context *context;
    void (*finished)(void *owner);
    void *owner;
    fqf_poly modulus;
    fqf_poly value; /* x^(p >> bits_left); x^q once it is done */
    slong bits_left;
    bool done;
} fqf_frobenius_power;

/* f is monic and not constant. */
void fqf_frobenius_power_start(fqf_frobenius_power *stage, fqf_context *context, const fqf_poly *f,
                               void (*finished)(void *owner), void *owner);
/* The same, from a record of FQF_RECORD_POWER. If that makes it done, `finished` is never called.
 * False if the record is out of range. */
bool fqf_frobenius_power_resume(fqf_frobenius_power *stage, fqf_context *context, const fqf_poly *f,
                                void (*finished)(void *owner), void *owner, fqf_record *power);
/* Writes nothing if it has not started. */
void fqf_frobenius_power_save(const fqf_frobenius_power *stage, fqf_record_writer *writer);
/* Also stops it. A stage that is all zero has not started. */
void fqf_frobenius_power_clear(fqf_frobenius_power *stage);
double fqf_frobenius_power_fraction(const fqf_frobenius_power *stage);

#endif
