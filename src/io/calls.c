/* The functions that algebra systems print inside a polynomial. Each rule starts after the opening
 * bracket and ends before the closing one. */
#include "io/parser.h"
#include "ring/field_check.h"

static bool has_name_before_closing(fqf_token token)
{
    for (int depth = 0; token.kind != FQF_TOKEN_END && depth >= 0; token = fqf_token_after(token)) {
        if (token.kind == FQF_TOKEN_NAME)
            return true;
        depth += (token.kind == '(') - (token.kind == ')');
    }
    return false;
}

static void parse_inner_modulus(fqf_parser *parser)
{
    fqf_token start = parser->token;
    if (parser->claims.modulus.kind == FQF_TOKEN_END) {
        parser->claims.modulus = start;
        parser->claims.polmod = true;
    }
    fqf_parse_sum(parser);
    fqf_parser_emit(parser, FQF_STEP_MODULO, start);
}

/* GP's Mod(3, 7) and Mod(y, y^2 + 1), and GAP's ZmodpZObj(3, 7). */
static void parse_mod(fqf_parser *parser)
{
    fqf_parse_sum(parser);
    fqf_parser_expect(parser, ',');
    fqf_token start = parser->token;
    if (has_name_before_closing(start))
        parse_inner_modulus(parser);
    else
        fqf_parser_claim(parser, start, fqf_parse_integer(parser, fqf_parse_sum), 0);
}

/* Maple's RootOf(_Z^2 + 1). */
static void parse_root_of(fqf_parser *parser)
{
    fqf_token name = parser->token;
    while (name.kind != FQF_TOKEN_NAME && name.kind != FQF_TOKEN_END)
        name = fqf_token_after(name);
    if (name.kind == FQF_TOKEN_NAME)
        fqf_parser_emit(parser, FQF_STEP_NAME, name);
    else
        fqf_parser_unexpected(parser, "a polynomial");
    parse_inner_modulus(parser);
}

/* GAP's Z(7^2) and Z(7, 2). */
static void parse_primitive(fqf_parser *parser)
{
    fqf_step step = {.kind = FQF_STEP_PRIMITIVE, .token = parser->token};
    step.index = fqf_parse_order(parser, true);
    slong known = fqf_max(parser->claims.conway_k, 1);
    slong joint = known / (slong)n_gcd((ulong)known, (ulong)step.index) * step.index;
    parser->claims.conway_k = fqf_min(joint, FQF_MAX_EXTENSION_DEGREE + 1);
    fqf_parser_send(parser, step);
}

static void parse_gp_list(fqf_parser *parser, bool descending)
{
    fqf_step step = {.kind = FQF_STEP_END_LIST, .token = fqf_token_of("x")};
    step.descending = descending;
    if (parser->token.kind != '[')
        fqf_parser_unexpected(parser, "'['");
    step.index = fqf_parse_entries(parser, descending);
    fqf_parser_accept(parser, '~');
    if (fqf_parser_accept(parser, ',')) {
        fqf_parser_accept(parser, '\'');
        step.token = parser->token;
        fqf_parser_expect(parser, FQF_TOKEN_NAME);
    }
    fqf_parser_send(parser, step);
}

static void parse_pol(fqf_parser *parser)
{
    parse_gp_list(parser, true);
}

static void parse_polrev(fqf_parser *parser)
{
    parse_gp_list(parser, false);
}

/* SymPy's x, modulus=7, domain='ZZ' and domain=GF(7); galois's GF(7^2). */
static void parse_poly_argument(fqf_parser *parser)
{
    fqf_token key = parser->token;
    if (fqf_token_is(key, "GF")) {
        fqf_parse_field(parser);
        parser->claims.digit_elements = true;
        return;
    }
    fqf_parser_expect(parser, FQF_TOKEN_NAME);
    if (!fqf_parser_accept(parser, '='))
        return;
    bool quoted = fqf_parser_accept(parser, '\'');
    if (fqf_token_is(key, "modulus"))
        fqf_parser_claim(parser, key, fqf_parse_integer(parser, fqf_parse_sum), 1);
    else if (!fqf_token_is(key, "domain"))
        fqf_parser_fail(parser, key, "the argument %s is not known", fqf_token_name(key).text);
    else if (fqf_token_is(parser->token, "ZZ") || fqf_token_is(parser->token, "QQ"))
        fqf_parser_advance(parser);
    else
        fqf_parse_field(parser);
    if (quoted)
        fqf_parser_expect(parser, '\'');
}

static void parse_poly(fqf_parser *parser)
{
    fqf_parse_sum(parser);
    while (fqf_parser_accept(parser, ','))
        parse_poly_argument(parser);
}

/* LaTeX's \frac{1}{2}. */
static void parse_fraction(fqf_parser *parser)
{
    fqf_parse_sum(parser);
    fqf_parser_expect(parser, '}');
    fqf_token start = parser->token;
    fqf_parser_expect(parser, '{');
    fqf_parse_sum(parser);
    fqf_parser_emit(parser, FQF_STEP_DIVIDE, start);
}

static const struct {
    const char *name;
    int bracket;
    void (*rule)(fqf_parser *);
} functions[] = {
    {"Mod", '(', parse_mod},        {"ZmodpZObj", '(', parse_mod}, {"ZmodnZObj", '(', parse_mod},
    {"RootOf", '(', parse_root_of}, {"Z", '(', parse_primitive},   {"Pol", '(', parse_pol},
    {"Polrev", '(', parse_polrev},  {"Poly", '(', parse_poly},     {"frac", '{', parse_fraction},
};

bool fqf_parse_call(fqf_parser *parser)
{
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
        if (!fqf_token_is(parser->token, functions[i].name) ||
            fqf_token_after(parser->token).kind != functions[i].bracket)
            continue;
        fqf_parser_advance(parser);
        fqf_parser_advance(parser);
        functions[i].rule(parser);
        fqf_parser_expect(parser, fqf_closing_bracket(functions[i].bracket));
        return true;
    }
    return false;
}
