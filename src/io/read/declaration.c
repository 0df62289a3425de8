/* What a system's statements declare about the field and the names. Only integers are evaluated:
 * what might define the field in a way that is not understood is noted, and left to the options. */
#include "io/read/declaration.h"

#include "io/read/field_calls.h"
#include "io/read/integers.h"

/* Functions that make a ring or a variable over the field that they are given. */
static const char *const makers[] = {"PolynomialRing", "Indeterminate", "polygen", "var",
                                     "symbols",        "Symbol",        "ffgen",   NULL};
static const char *const ring_makers[] = {
    "PolynomialRing",        "PolynomialAlgebra", "polynomial_ring", "UnivariatePolynomialRing",
    "LaurentPolynomialRing", "PowerSeriesRing",   "FunctionField",   NULL};
/* Those that choose a modulus. The first kind always makes a field; the second may not. */
static const char *const extensions[] = {"ext", "extension", "ExtensionField", NULL};
static const char *const quotients[] = {"ffgen", "ffinit", "RootOf", "quotient", "quo", NULL};
/* Those that make coefficients of no finite field. */
static const char *const other_rings[] = {"Zp",
                                          "Qp",
                                          "Zq",
                                          "Qq",
                                          "pAdicRing",
                                          "pAdicField",
                                          "GaloisRing",
                                          "NumberField",
                                          "QuadraticField",
                                          "CyclotomicField",
                                          "algebraic_closure",
                                          "AlgebraicClosure",
                                          NULL};

/* The '<' of "R.<x> = ..." or "P<x> := ...", or the function of "F = GF(...)"; otherwise END. */
static fqf_token declaring_token(fqf_token token)
{
    const fqf_token none = {0};
    if (token.kind != FQF_TOKEN_NAME)
        return none;
    token = fqf_token_after(token);
    if (token.kind == '.')
        token = fqf_token_after(token);
    if (token.kind != '=')
        return token.kind == '<' ? token : none;
    token = fqf_token_after(token);
    bool makes = fqf_token_is_any(token, makers) && fqf_token_after(token).kind == '(';
    return makes || fqf_opens_field_call(token) ? token : none;
}

bool fqf_opens_declaration(fqf_token token)
{
    token = declaring_token(token);
    if (token.kind != FQF_TOKEN_NAME)
        return token.kind == '<';
    /* GF(7)(3) and GF(7)['x']([1, 2]) are values. */
    int depth = 0;
    for (token = fqf_token_after(token); token.kind != FQF_TOKEN_END;) {
        depth += fqf_depth_change(token.kind);
        token = fqf_token_after(token);
        if (depth <= 0 && (token.opens_line || token.kind != '['))
            break;
    }
    return token.opens_line || token.kind != '(';
}

/* What has been seen of one statement. */
typedef struct {
    bool declares;
    fqf_token names; /* the first between < and > */
    bool makes_ring, extends;
    bool has_prime_field, has_other_field;
} statement;

/* What else a declaration holds may change the coefficients: Macaulay2's ZZ/4, GAP's Integers mod
 * 4, or any function with arguments. */
static bool is_foreign(fqf_token token, fqf_token next)
{
    if (token.kind == '/' || fqf_token_is(token, "mod"))
        return true;
    return token.kind == FQF_TOKEN_NAME && next.kind == '(' && fqf_token_after(next).kind != ')' &&
           !fqf_token_is_any(token, makers) && !fqf_token_is_any(token, ring_makers);
}

static void note_token(fqf_parser *parser, statement *seen)
{
    fqf_stated *stated = &parser->stated;
    fqf_token token = fqf_parser_advance(parser);
    fqf_token next = parser->token;
    bool extension = fqf_token_is_any(token, extensions);
    if (extension || fqf_token_is_any(token, quotients)) {
        stated->unread_order = stated->unread_modulus = true;
        seen->extends |= extension || (seen->names.kind && !fqf_token_is(token, "ffgen"));
    }
    stated->unread_order |=
        fqf_token_is_any(token, other_rings) || (seen->declares && is_foreign(token, next));
    if (token.kind == '<' && seen->names.kind != FQF_TOKEN_NAME)
        seen->names = next;
    seen->makes_ring |=
        fqf_token_is_any(token, ring_makers) ||
        (token.kind == '[' && (next.kind == ']' || next.kind == '\'' || next.start[-1] == '"'));
    seen->has_prime_field |= next.kind != '=' && fqf_scope_is_prime_field(&parser->scope, token);
}

/* Whatever stands before a statement's '=' loses its value, as in "p, k = 7, 2" and "p += 2". */
static void forget_targets(fqf_scope *scope, fqf_token first, fqf_token end)
{
    fqf_token sign = first;
    for (int depth = 0; sign.start < end.start && (sign.kind != '=' || depth > 0);
         sign = fqf_token_after(sign))
        depth += fqf_depth_change(sign.kind);
    if (sign.start >= end.start || *sign.start == sign.start[1]) /* "==" compares */
        return;
    for (; first.start < sign.start; first = fqf_token_after(first))
        if (fqf_scope_integer(scope, first) || fqf_scope_is_prime_field(scope, first))
            fqf_scope_assign(scope, first);
}

/* The token after "name =", or one of kind END. */
static fqf_token assigned_value(fqf_token name)
{
    fqf_token sign = fqf_token_after(name);
    bool assigns = name.kind == FQF_TOKEN_NAME && sign.kind == '=' && *sign.start != sign.start[1];
    return assigns ? fqf_token_after(sign) : (fqf_token){0};
}

static bool accept_integer_assignment(fqf_parser *parser, fqf_token end)
{
    fqf_token name = parser->token;
    fqf_token value = assigned_value(name);
    const fmpz *integer = value.kind ? fqf_try_integer(parser, value, end) : NULL;
    if (integer)
        fqf_scope_assign_integer(&parser->scope, name, integer);
    return integer;
}

void fqf_note_declarations(fqf_parser *parser, fqf_token end)
{
    fqf_stated *stated = &parser->stated;
    fqf_token first = parser->token;
    if (parser->status != FQF_OK || accept_integer_assignment(parser, end))
        return;
    statement seen = {.declares = declaring_token(first).kind != FQF_TOKEN_END};
    while (parser->token.kind != FQF_TOKEN_END && parser->token.start < end.start) {
        if (fqf_opens_field_call(parser->token))
            *(fqf_note_field_call(parser) ? &seen.has_prime_field : &seen.has_other_field) = true;
        else
            note_token(parser, &seen);
    }
    if (seen.extends && parser->scope.has_extension)
        fqf_parser_fail(parser, first,
                        "an extension of an extension is not read; write the polynomial over one "
                        "field, and give that with --field and --modulus");
    bool over_prime_field = seen.has_prime_field && !seen.has_other_field && !seen.extends;
    fqf_token non_field = parser->scope.non_field;
    if (seen.makes_ring)
        parser->scope.ring_is_over_field = (seen.has_prime_field || seen.has_other_field) &&
                                           !(non_field.kind && non_field.start >= first.start);
    forget_targets(&parser->scope, first, end);
    if (over_prime_field && seen.declares && !seen.makes_ring && assigned_value(first).kind)
        fqf_scope_assign(&parser->scope, first)->kind = FQF_HOLDS_PRIME_FIELD;
    if (seen.names.kind != FQF_TOKEN_NAME)
        return;
    *(seen.makes_ring ? &stated->variable : &stated->generator) = fqf_token_name(seen.names);
    if (seen.makes_ring) {
        stated->ring_variables = seen.names;
        stated->ring_over_prime_field = over_prime_field;
    }
}

/* A session may have other uses for a ring such as Zmod(p - 1). */
void fqf_end_declarations(fqf_parser *parser)
{
    if (parser->scope.non_field.kind && !parser->scope.ring_is_over_field)
        fqf_refuse_non_field(parser, parser->scope.non_field);
    fqf_scope_clear(&parser->scope);
}
