/* What the statements before a polynomial have assigned to names, as far as declarations need it.
 */
#ifndef FQF_IO_READ_SCOPE_H
#define FQF_IO_READ_SCOPE_H

#include "io/read/token.h"

enum { FQF_SCOPE_SIZE = 32 }; /* older names are forgotten, and count as unknown */

typedef struct {
    fqf_name name;
    enum { FQF_HOLDS_UNKNOWN, FQF_HOLDS_INTEGER, FQF_HOLDS_PRIME_FIELD } kind;
    fmpz_t integer;
} fqf_assignment;

/* {0} is empty. */
typedef struct {
    fqf_assignment entries[FQF_SCOPE_SIZE];
    slong count;
    bool has_extension;      /* GF(q) has been called with a q that is no prime */
    fqf_token non_field;     /* the last call such as Zmod(4); of kind END if there is none */
    bool ring_is_over_field; /* the last polynomial ring surely is */
} fqf_scope;

/* Leaves it empty. */
void fqf_scope_clear(fqf_scope *scope);
/* The name's entry, made if need be, holding something unknown. */
fqf_assignment *fqf_scope_assign(fqf_scope *scope, fqf_token name);
void fqf_scope_assign_integer(fqf_scope *scope, fqf_token name, const fmpz_t integer);
/* NULL unless the token is a name that holds an integer. */
const fmpz *fqf_scope_integer(const fqf_scope *scope, fqf_token token);
bool fqf_scope_is_prime_field(const fqf_scope *scope, fqf_token token);

#endif
