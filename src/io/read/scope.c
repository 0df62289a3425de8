/* What the statements before a polynomial have assigned to names. */
#include "io/read/scope.h"

void fqf_scope_clear(fqf_scope *scope)
{
    for (int i = 0; i < FQF_SCOPE_SIZE; i++)
        fmpz_clear(scope->entries[i].integer);
    *scope = (fqf_scope){0};
}

/* -1 if the token has no entry. */
static slong index_of(const fqf_scope *scope, fqf_token token)
{
    slong i = fqf_min(scope->count, FQF_SCOPE_SIZE) - 1;
    while (i >= 0 && !fqf_token_is(token, scope->entries[i].name.text))
        i--;
    return i;
}

fqf_assignment *fqf_scope_assign(fqf_scope *scope, fqf_token name)
{
    slong i = index_of(scope, name);
    fqf_assignment *entry = scope->entries + (i >= 0 ? i : scope->count++ % FQF_SCOPE_SIZE);
    entry->name = fqf_token_name(name);
    entry->kind = FQF_HOLDS_UNKNOWN;
    return entry;
}

void fqf_scope_assign_integer(fqf_scope *scope, fqf_token name, const fmpz_t integer)
{
    fqf_assignment *entry = fqf_scope_assign(scope, name);
    entry->kind = FQF_HOLDS_INTEGER;
    fmpz_set(entry->integer, integer);
}

const fmpz *fqf_scope_integer(const fqf_scope *scope, fqf_token token)
{
    slong i = index_of(scope, token);
    return i >= 0 && scope->entries[i].kind == FQF_HOLDS_INTEGER ? scope->entries[i].integer : NULL;
}

bool fqf_scope_is_prime_field(const fqf_scope *scope, fqf_token token)
{
    slong i = index_of(scope, token);
    return i >= 0 && scope->entries[i].kind == FQF_HOLDS_PRIME_FIELD;
}
