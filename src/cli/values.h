/* The values of options. Each function fails with a message that names the option. */
#ifndef FQF_CLI_VALUES_H
#define FQF_CLI_VALUES_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

typedef struct {
    const char *option, *text;
    fqf_status status; /* of the last call; the value returned means nothing after a failure */
    fqf_error *error;
} fqf_argument;

uint64_t fqf_argument_count(fqf_argument *argument, uint64_t least, uint64_t most);
/* Bytes, with an optional K, M, G or T for a power of 1024. */
size_t fqf_argument_size(fqf_argument *argument);
/* A positive decimal number of some unit, such as "seconds". */
double fqf_argument_amount(fqf_argument *argument, const char *unit);
/* The index in a list of words that ends with NULL. */
int fqf_argument_choice(fqf_argument *argument, const char *const *words);

/* The same index, or -1. */
int fqf_word_index(const char *word, const char *const *words);

#endif
