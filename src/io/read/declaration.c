/* What a system's statements declare about the field and the names. They are not evaluated: what
 * might define the field in a way that is not understood is noted, and left to the options. */
#include "io/read/declaration.h"

#include "io/read/integers.h"

/* "R.<x> = ...", "P<x> := ..." or "F = GF(...)". */
bool fqf_opens_declaration(fqf_token token)
{
    static const char *const makers[] = {"PolynomialRing", "Indeterminate", "polygen", "var",
                                         "symbols",        "Symbol",        "ffgen",   NULL};
    if (token.kind != FQF_TOKEN_NAME)
        return false;
    token = fqf_token_after(token);
    if (token.kind == '.')
        token = fqf_token_after(token);
    if (token.kind != '=')
        return token.kind == '<';
    token = fqf_token_after(token);
    if ((!fqf_token_is_any(token, makers) && !fqf_opens_field(token)) ||
        fqf_token_after(token).kind != '(')
        return false;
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

/* The comma or bracket after an argument. */
static fqf_token argument_end(fqf_token token, bool *is_literal)
{
    *is_literal = true;
    for (int depth = 0; token.kind != FQF_TOKEN_END; token = fqf_token_after(token)) {
        depth += fqf_depth_change(token.kind);
        if (depth < 0 || (depth == 0 && token.kind == ','))
            break;
        *is_literal &= token.kind != FQF_TOKEN_NAME && token.kind != ',';
    }
    return token;
}

/* Sage's GF(49, 'a'), GF(49, name='a') and GF(49, modulus=x^2 + 1). */
static void note_argument(fqf_stated *stated, fqf_token token, int position)
{
    static const char *const naming[] = {"name", "names", NULL};
    static const char *const harmless[] = {"impl", "proof", "repr", NULL};
    bool keyed = fqf_token_after(token).kind == '=';
    fqf_token value = keyed ? fqf_token_after(fqf_token_after(token)) : token;
    if (keyed ? fqf_token_is_any(token, naming) : position == 1) {
        value = value.kind == '\'' ? fqf_token_after(value) : value;
        if (value.kind == FQF_TOKEN_NAME && (value.start[-1] == '\'' || value.start[-1] == '"'))
            stated->generator = fqf_token_name(value);
        else
            stated->unread_order = true;
    } else if (fqf_token_is(token, "modulus") && fqf_token_after(value).kind == '^' &&
               value.kind == FQF_TOKEN_NAME && stated->modulus.kind == FQF_TOKEN_END) {
        stated->modulus = value;
    } else if (!fqf_token_is_any(token, harmless) && stated->modulus.start != value.start) {
        stated->unread_order = stated->unread_modulus = true;
    }
}

/* A prime field is often declared on the way to an extension, so it states only its prime. */
static void note_field(fqf_parser *parser)
{
    fqf_stated *stated = &parser->stated;
    fqf_token start = fqf_parser_advance(parser);
    fqf_parser_expect(parser, '(');
    bool is_literal = false;
    fqf_token end = argument_end(parser->token, &is_literal);
    bool is_prime =
        fqf_token_is(parser->token, "p") && fqf_token_after(parser->token).start == end.start;
    if (is_literal) {
        bool pair = end.kind == ',' && fqf_token_after(end).kind == FQF_TOKEN_NUMBER;
        slong k = fqf_parse_order(parser, pair);
        is_prime = k == 1;
        fqf_parser_note_field(parser, start, stated->p, is_prime ? 0 : k);
        end = parser->token;
    }
    stated->unread_order |= !is_literal && !is_prime;
    if (!is_prime && stated->modulus.kind != FQF_TOKEN_END && stated->modulus.start < start.start)
        fqf_parser_fail(parser, start, "a second extension is declared here; keep only one");
    for (int position = 1; end.kind == ','; position++) {
        fqf_token argument = fqf_token_after(end);
        note_argument(stated, argument, position);
        end = argument_end(argument, &is_literal);
    }
    fqf_parser_move(parser, end);
}

void fqf_note_declarations(fqf_parser *parser, fqf_token end)
{
    static const char *const with_modulus[] = {
        "ffgen", "ffinit", "RootOf", "ext", "extension", "ExtensionField", "quotient", "quo", NULL};
    fqf_stated *stated = &parser->stated;
    fqf_token declared = {0};
    bool is_ring = false;
    while (parser->token.kind != FQF_TOKEN_END && parser->token.start < end.start) {
        if (fqf_opens_field(parser->token) && fqf_token_after(parser->token).kind == '(') {
            note_field(parser);
            continue;
        }
        fqf_token token = fqf_parser_advance(parser);
        if (fqf_token_is_any(token, with_modulus))
            stated->unread_order = stated->unread_modulus = true;
        if (token.kind == '<' && declared.kind != FQF_TOKEN_NAME)
            declared = parser->token;
        is_ring |= fqf_token_is(token, "PolynomialRing") ||
                   (token.kind == '[' && parser->token.kind == ']');
    }
    if (declared.kind == FQF_TOKEN_NAME)
        *(is_ring ? &stated->variable : &stated->generator) = fqf_token_name(declared);
}
