/* Walking through JSON where it stands in its text. A tree would take eighty bytes for each
 * coefficient, outside the heap and its budget.
 *
 * A value is the address of its first character, in a text that fqf_json_check has passed. NULL is
 * a missing value, and every function takes it. */
#ifndef FQF_IO_READ_JSON_TEXT_H
#define FQF_IO_READ_JSON_TEXT_H

#include <stdbool.h>

#include "base/error.h"
#include "base/flint.h"

/* Checks that the text is one value, with no key twice in an object. */
FQF_MUST_USE fqf_status fqf_json_check(const char *text, const char *name, fqf_error *error);
const char *fqf_json_root(const char *text);

const char *fqf_json_member(const char *object, const char *key);
/* The items of an array, and their number, which is -1 for any other value. */
const char *fqf_json_first(const char *array);
const char *fqf_json_next(const char *item);
slong fqf_json_length(const char *array);

/* -1 unless the value is an integer from 0 to `most`. */
slong fqf_json_count(const char *value, slong most);
/* False unless the value is a string of decimal digits, from one to `most` of them. */
bool fqf_json_decimal(fmpz_t number, const char *value, size_t most);

#endif
