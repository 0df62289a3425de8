/* The functions that algebra systems print inside a polynomial. Each rule starts after the opening
 * bracket and ends before the closing one. */
#include "io/read/calls.h"

#include "io/read/integers.h"
#include "io/read/lists.h"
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
    if (parser->stated.modulus.kind == FQF_TOKEN_END) {
        parser->stated.modulus = start;
        parser->stated.polmod = true;
    }
    parser->parse_operand(parser);
    fqf_parser_emit(parser, FQF_STEP_MODULO, start);
}

/* GP's Mod(3, 7) and Mod(y, y^2 + 1), and GAP's ZmodpZObj(3, 7). */
static void parse_mod(fqf_parser *parser)
{
    parser->parse_operand(parser);
    fqf_parser_expect(parser, ',');
    fqf_token start = parser->token;
    if (has_name_before_closing(start))
        parse_inner_modulus(parser);
    else
        fqf_parser_note_field(parser, start, fqf_parse_integer(parser, parser->parse_operand), 0);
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
    slong known = fqf_max(parser->stated.conway_k, 1);
    slong joint = known / (slong)n_gcd((ulong)known, (ulong)step.index) * step.index;
    parser->stated.conway_k = fqf_min(joint, FQF_MAX_EXTENSION_DEGREE + 1);
    fqf_parser_send(parser, step);
}

/* Leaves END_LIST to the caller, who may find the variable's name. */
static fqf_step parse_coefficients(fqf_parser *parser, bool descending)
{
    if (parser->token.kind != '[')
        fqf_parser_unexpected(parser, "'['");
    return (fqf_step){.kind = FQF_STEP_END_LIST,
                      .token = fqf_token_of("x"),
                      .index = fqf_parse_entries(parser, descending),
                      .descending = descending};
}

static void parse_prime_argument(fqf_parser *parser)
{
    fqf_parser_expect(parser, ',');
    fqf_token start = parser->token;
    fqf_parser_note_field(parser, start, fqf_parse_integer(parser, parser->parse_operand), 0);
}

/* GP's Pol([1, 2], y), Pol(Mod([1, 2], 7)) and Pol([1, 2] * Mod(1, 7)). */
static void parse_gp_list(fqf_parser *parser, bool descending)
{
    bool reduced = fqf_token_is(parser->token, "Mod");
    if (reduced) {
        fqf_parser_advance(parser);
        fqf_parser_expect(parser, '(');
    }
    fqf_step step = parse_coefficients(parser, descending);
    fqf_token sign = parser->token;
    if (reduced) {
        parse_prime_argument(parser);
        fqf_parser_expect(parser, ')');
    } else if (fqf_parser_accept(parser, '*')) {
        if (!fqf_token_is(parser->token, "Mod") || !fqf_parse_call(parser))
            fqf_parser_unexpected(parser, "Mod(...)");
        fqf_parser_emit(parser, FQF_STEP_MULTIPLY, sign);
    }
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

/* Magma's Polynomial(GF(7), [1, 2]) and GAP's UnivariatePolynomial. The field may be left out. */
static void parse_polynomial(fqf_parser *parser)
{
    if (fqf_opens_field(parser->token)) {
        fqf_parse_field(parser);
        fqf_parser_expect(parser, ',');
    }
    fqf_parser_send(parser, parse_coefficients(parser, false));
}

/* python-flint's nmod_poly([1, 2], 7). */
static void parse_nmod_poly(fqf_parser *parser)
{
    fqf_parser_send(parser, parse_coefficients(parser, false));
    parse_prime_argument(parser);
}

static void parse_galois_field(fqf_parser *parser)
{
    fqf_parse_field(parser);
    parser->stated.digit_elements = true;
}

/* SymPy's modulus=7, domain='ZZ' and domain=GF(7); galois's field=GF(7^2). */
static void parse_poly_option(fqf_parser *parser, fqf_token key)
{
    static const char *const rationals[] = {"ZZ", "QQ", "Z", "Q", NULL};
    bool quoted = fqf_parser_accept(parser, '\'');
    if (fqf_token_is(key, "modulus"))
        fqf_parser_note_field(parser, key, fqf_parse_integer(parser, parser->parse_operand), 1);
    else if (fqf_token_is(key, "field"))
        parse_galois_field(parser);
    else if (fqf_token_is(key, "symmetric"))
        fqf_parser_expect(parser, FQF_TOKEN_NAME);
    else if (!fqf_token_is(key, "domain"))
        fqf_parser_fail(parser, key, "the argument %s is not known", fqf_token_name(key).text);
    else if (fqf_token_is_any(parser->token, rationals))
        fqf_parser_advance(parser);
    else
        fqf_parse_field(parser);
    if (quoted)
        fqf_parser_expect(parser, '\'');
}

/* SymPy's and galois's. Both list the highest power first. */
static void parse_poly(fqf_parser *parser)
{
    bool listed = parser->token.kind == '[';
    fqf_step list = {0};
    if (listed)
        list = parse_coefficients(parser, true);
    else
        parser->parse_operand(parser);
    for (int names = 0; fqf_parser_accept(parser, ',');) {
        fqf_token key = parser->token;
        if (fqf_token_is(key, "GF")) {
            parse_galois_field(parser);
            continue;
        }
        fqf_parser_expect(parser, FQF_TOKEN_NAME);
        if (fqf_parser_accept(parser, '=')) {
            parse_poly_option(parser, key);
        } else {
            list.token = key;
            parser->stated.variable = names++ ? (fqf_name){""} : fqf_token_name(key);
        }
    }
    if (listed)
        fqf_parser_send(parser, list);
}

/* LaTeX's \frac{1}{2}. */
static void parse_fraction(fqf_parser *parser)
{
    parser->parse_operand(parser);
    fqf_parser_expect(parser, '}');
    fqf_token start = parser->token;
    fqf_parser_expect(parser, '{');
    parser->parse_operand(parser);
    fqf_parser_emit(parser, FQF_STEP_DIVIDE, start);
}

static const struct {
    const char *name;
    int bracket;
    void (*rule)(fqf_parser *);
} functions[] = {
    {"Mod", '(', parse_mod},
    {"Z", '(', parse_primitive},
    {"ZmodpZObj", '(', parse_mod},
    {"ZmodnZObj", '(', parse_mod},
    {"RootOf", '(', parse_root_of},
    {"Pol", '(', parse_pol},
    {"Polrev", '(', parse_polrev},
    {"Poly", '(', parse_poly},
    {"PurePoly", '(', parse_poly},
    {"Polynomial", '(', parse_polynomial},
    {"UnivariatePolynomial", '(', parse_polynomial},
    {"nmod_poly", '(', parse_nmod_poly},
    {"frac", '{', parse_fraction},
    {"dfrac", '{', parse_fraction},
    {"tfrac", '{', parse_fraction},
};

bool fqf_parse_call(fqf_parser *parser)
{
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
        if (!fqf_token_is(parser->token, functions[i].name))
            continue;
        /* LaTeX may group the brackets: \operatorname{Poly}{\left( ... \right)}. */
        fqf_token bracket = fqf_token_after(parser->token);
        bool grouped =
            *parser->token.start == '\\' && bracket.kind == '{' && functions[i].bracket == '(';
        if (grouped)
            bracket = fqf_token_after(bracket);
        if (bracket.kind != functions[i].bracket)
            return false;
        parser->token = fqf_token_after(bracket);
        functions[i].rule(parser);
        fqf_parser_expect(parser, fqf_closing_bracket(bracket.kind));
        if (grouped)
            fqf_parser_expect(parser, '}');
        return true;
    }
    return false;
}
