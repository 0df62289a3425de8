/* The message that goes with a failing status. */
#ifndef FQF_BASE_ERROR_H
#define FQF_BASE_ERROR_H

#include "fqfactor_status.h"

#define FQF_MUST_USE __attribute__((warn_unused_result))

typedef struct {
    char message[512];
} fqf_error;

/* Writes the message, unless error is NULL, and returns status. */
FQF_MUST_USE fqf_status fqf_fail(fqf_error *error, fqf_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
