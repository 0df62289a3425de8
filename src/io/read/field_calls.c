/* The calls in a statement that make a field. Each argument is read whole, or known to be harmless,
 * or noted as not understood. A prime field is often declared on the way to an extension, so it
 * states only its prime. */
#include "io/read/field_calls.h"

#include <string.h>

#include "io/read/expression.h"
#include "io/read/integers.h"

/* A larger modulus takes long to test, and the check of the field will do it. */
enum { QUICK_PRIME_BITS = 4096 };

static bool is_residue_ring(fqf_token token)
{
    static const char *const names[] = {
        "Zmod",   "Integers", "IntegerModRing", "IntegerRing", "ResidueClassRing", "ZmodnZ",
        "ZmodpZ", NULL};
    return fqf_token_is_any(token, names);
}

bool fqf_opens_field_call(fqf_token token)
{
    if (!fqf_opens_field(token) && !is_residue_ring(token))
        return false;
    fqf_token bracket = fqf_token_after(token);
    return bracket.kind == '(' && fqf_token_after(bracket).kind != ')';
}

/* The comma or bracket after an argument. */
static fqf_token argument_end(fqf_token token)
{
    for (int depth = 0; token.kind != FQF_TOKEN_END; token = fqf_token_after(token)) {
        depth += fqf_depth_change(token.kind);
        if (depth < 0 || (depth == 0 && token.kind == ','))
            break;
    }
    return token;
}

static bool is_integer_argument(const fqf_parser *parser, fqf_token start)
{
    return fqf_has_only_integers(parser, start, argument_end(start));
}

static void expect_argument_end(fqf_parser *parser)
{
    if (parser->token.kind != ',' && parser->token.kind != ')' &&
        parser->token.kind != FQF_TOKEN_END)
        fqf_parser_unexpected(parser, "the end of this argument");
}

static bool starts_with_power(fqf_token token)
{
    return token.kind == FQF_TOKEN_NAME && fqf_token_after(token).kind == '^';
}

/* Such as p^2, which is no prime whatever p is. */
static bool is_proper_power(fqf_token base)
{
    fqf_token exponent = fqf_token_after(fqf_token_after(base));
    int after = fqf_token_after(exponent).kind;
    return starts_with_power(base) && exponent.kind == FQF_TOKEN_NUMBER &&
           (*exponent.start > '1' || exponent.end > exponent.start + 1) &&
           (after == ',' || after == ')');
}

static bool has_power_or_list(fqf_token token, fqf_token end)
{
    while (token.start < end.start && token.kind != '[' && !starts_with_power(token))
        token = fqf_token_after(token);
    return token.start < end.start;
}

/* Sage's GF(49, 'a'), GF(49, name='a') and GF(49, modulus=x^2 + 1). */
static void note_argument(fqf_stated *stated, fqf_token token, fqf_token end, int position)
{
    static const char *const naming[] = {"name", "names", NULL};
    static const char *const harmless[] = {"impl", "proof", "repr", NULL};
    bool keyed = fqf_token_after(token).kind == '=';
    fqf_token value = keyed ? fqf_token_after(fqf_token_after(token)) : token;
    if (keyed ? fqf_token_is_any(token, naming) : position == 1) {
        while (value.kind == '\'' || (keyed && fqf_closing_bracket(value.kind)))
            value = fqf_token_after(value);
        if (value.kind == FQF_TOKEN_NAME && (value.start[-1] == '\'' || value.start[-1] == '"')) {
            stated->generator = fqf_token_name(value);
        } else {
            stated->unread_order = true;
            stated->unread_modulus |= has_power_or_list(value, end); /* GAP's GF(7, x^2 + 1) */
        }
    } else if (fqf_token_is(token, "modulus") && starts_with_power(value) &&
               stated->modulus.kind == FQF_TOKEN_END) {
        stated->modulus = value;
        stated->argument_modulus = true;
    } else if (!fqf_token_is_any(token, harmless) && stated->modulus.start != value.start) {
        stated->unread_order = stated->unread_modulus = true;
    }
}

/* The order of GF(...). True if it is a prime. */
static bool note_order(fqf_parser *parser, fqf_token call)
{
    fqf_stated *stated = &parser->stated;
    fqf_token start = parser->token;
    fqf_token end = argument_end(start);
    if (!fqf_has_only_integers(parser, start, end)) {
        bool is_prime = fqf_token_is(start, "p") && fqf_token_after(start).start == end.start;
        stated->unread_order |= !is_prime;
        stated->unread_extension |= is_proper_power(start);
        fqf_parser_move(parser, end);
        return is_prime;
    }
    slong k = fqf_parse_order(parser,
                              end.kind == ',' && is_integer_argument(parser, fqf_token_after(end)));
    expect_argument_end(parser);
    fqf_parser_note_field(parser, call, stated->p, k == 1 ? 0 : k);
    parser->scope.has_extension |= k > 1;
    return k == 1;
}

static bool note_finite_field(fqf_parser *parser, fqf_token call)
{
    fqf_stated *stated = &parser->stated;
    bool is_prime = note_order(parser, call);
    if (!is_prime && stated->modulus.kind != FQF_TOKEN_END && stated->modulus.start < call.start)
        fqf_parser_fail(parser, call, "a second extension is declared here; keep only one");
    fqf_token end = parser->token;
    for (int position = 1; end.kind == ','; position++) {
        fqf_token argument = fqf_token_after(end);
        end = argument_end(argument);
        note_argument(stated, argument, end, position);
    }
    fqf_parser_move(parser, end);
    return is_prime;
}

/* Further arguments, such as is_field=True, do not change the ring. False if it is no field. */
static bool note_residue_ring(fqf_parser *parser, fqf_token call)
{
    fqf_stated *stated = &parser->stated;
    fqf_token start = parser->token;
    fqf_token end = argument_end(start);
    bool composite = is_proper_power(start);
    if (!composite && fqf_has_only_integers(parser, start, end)) {
        const fmpz *modulus = fqf_parse_integer(parser, fqf_parse_sum);
        expect_argument_end(parser);
        composite = fmpz_bits(modulus) <= QUICK_PRIME_BITS && !fmpz_is_probabprime(modulus);
        if (!composite)
            fqf_parser_note_field(parser, call, modulus, 0);
    } else {
        stated->unread_order |=
            !fqf_token_is(start, "p") || fqf_token_after(start).start != end.start;
    }
    if (composite)
        parser->scope.non_field = call;
    fqf_parser_move(parser, end);
    return !composite;
}

bool fqf_note_field_call(fqf_parser *parser)
{
    fqf_token call = fqf_parser_advance(parser);
    fqf_parser_expect(parser, '(');
    return (is_residue_ring(call) ? note_residue_ring : note_finite_field)(parser, call);
}

void fqf_refuse_non_field(fqf_parser *parser, fqf_token call)
{
    fqf_token start = fqf_token_after(fqf_token_after(call));
    slong length =
        fqf_min(argument_end(start).start - start.start, (slong)strcspn(start.start, "\r\n"));
    fqf_parser_fail(parser, call,
                    "%s(%.*s) is not a field, since its modulus is not prime; for the field of "
                    "that order, if there is one, write GF",
                    fqf_token_name(call).text, (int)fqf_min(length, 40), start.start);
}
