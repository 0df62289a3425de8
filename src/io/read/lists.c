/* Polynomials given by their coefficients: plain lists, and the formats of NTL and FLINT. */
#include "io/read/lists.h"

#include "io/read/characters.h"
#include "io/read/integers.h"
#include "ring/field.h"

static void send_entry(fqf_parser *parser, fqf_step_kind kind, fqf_token start, slong index)
{
    if (index > FQF_MAX_DEGREE)
        fqf_parser_fail(parser, start, "the degree is above the limit of 2^28");
    fqf_parser_send(parser, (fqf_step){.kind = kind, .token = start, .index = index});
}

static void end_list(fqf_parser *parser, slong count, bool descending)
{
    fqf_parser_send(parser, (fqf_step){.kind = FQF_STEP_END_LIST,
                                       .token = fqf_token_of("x"),
                                       .index = count,
                                       .descending = descending});
}

static void parse_number(fqf_parser *parser)
{
    fqf_token token = parser->token;
    fqf_parser_expect(parser, FQF_TOKEN_NUMBER);
    fqf_parser_emit(parser, FQF_STEP_NUMBER, token);
}

/* Where blanks alone separate the entries, "1 -2" is two of them. "1 - 2" and "1-2" are refused. */
static void parse_signed(fqf_parser *parser)
{
    fqf_token sign = parser->token;
    bool has_sign = fqf_parser_accept(parser, '-') || fqf_parser_accept(parser, '+');
    if (has_sign && parser->token.start != sign.end)
        fqf_parser_fail(parser, sign, "this sign is not joined to a number");
    parse_number(parser);
    if (fqf_parser_accept(parser, '/')) {
        parse_number(parser);
        fqf_parser_emit(parser, FQF_STEP_DIVIDE, sign);
    }
    if (sign.kind == '-')
        fqf_parser_emit(parser, FQF_STEP_NEGATE, sign);
    fqf_token next = parser->token;
    if ((next.kind == '-' || next.kind == '+') && !next.gap && !next.opens_line)
        fqf_parser_unexpected(parser, "a blank between coefficients");
}

/* An element of an extension as NTL writes it: [3 1] is 3 + a. */
static void parse_element(fqf_parser *parser)
{
    fqf_parser_emit(parser, FQF_STEP_ZERO, fqf_parser_advance(parser));
    for (slong i = 0; parser->status == FQF_OK && !fqf_parser_accept(parser, ']'); i++) {
        fqf_token start = parser->token;
        parse_signed(parser);
        send_entry(parser, FQF_STEP_COMPONENT, start, i);
        fqf_parser_accept(parser, ',');
    }
}

/* The comma or semicolon after the first entry; 0 if blanks separate the entries. */
static int separator_from(fqf_token token, int closing)
{
    for (int depth = 0; token.kind != FQF_TOKEN_END; token = fqf_token_after(token)) {
        if (depth == 0 && token.kind == closing)
            break;
        if (depth == 0 && (token.kind == ',' || token.kind == ';'))
            return token.kind == ';' && fqf_token_after(token).kind == FQF_TOKEN_END ? 0
                                                                                     : token.kind;
        if (depth == 0 && token.kind == FQF_TOKEN_NAME)
            closing = -1; /* an expression, so any end will do as the separator */
        depth += fqf_depth_change(token.kind);
        if (depth < 0)
            break;
    }
    return closing < 0 ? ',' : 0;
}

/* "(1, 2)" is a list in brackets, but "(a + 1), 2" is not. */
static bool is_enclosed(fqf_token token)
{
    if (token.kind != '(')
        return fqf_closing_bracket(token.kind);
    int depth = 0;
    do {
        depth += (token.kind == '(') - (token.kind == ')');
        token = fqf_token_after(token);
    } while (depth > 0 && token.kind != FQF_TOKEN_END);
    return token.kind == FQF_TOKEN_END || token.kind == ';';
}

slong fqf_parse_entries(fqf_parser *parser, bool descending)
{
    fqf_parser_emit(parser, FQF_STEP_ZERO, parser->token);
    int closing = is_enclosed(parser->token) ? fqf_closing_bracket(fqf_parser_advance(parser).kind)
                                             : FQF_TOKEN_END;
    /* Magma's [GF(7) | 2, 3]; but F_1 is a name here. */
    if (closing == ']' && fqf_opens_field(parser->token) &&
        fqf_token_after(parser->token).kind == '(') {
        fqf_parse_field(parser);
        fqf_parser_expect(parser, '|');
    }
    int separator = separator_from(parser->token, closing);
    slong count = 0;
    while (parser->token.kind != closing && parser->token.kind != FQF_TOKEN_END &&
           parser->token.kind != ';') {
        fqf_token start = parser->token;
        if (start.kind == '[' && !descending)
            parse_element(parser);
        else if (separator)
            fqf_parse_sum(parser);
        else
            parse_signed(parser);
        send_entry(parser, FQF_STEP_COEFFICIENT, start, count++);
        if (separator && parser->token.opens_line && parser->token.kind == '-')
            fqf_parser_expect(parser, separator);
        if (separator && !fqf_parser_accept(parser, separator))
            break;
        if (separator == ',' && parser->token.kind == FQF_TOKEN_END)
            fqf_parser_unexpected(parser, "a coefficient after the comma");
    }
    if (closing != FQF_TOKEN_END)
        fqf_parser_expect(parser, closing);
    if (closing == ']')
        fqf_parser_accept(parser, '~'); /* GP's column */
    return count;
}

void fqf_parse_list(fqf_parser *parser, bool descending)
{
    end_list(parser, fqf_parse_entries(parser, descending), descending);
}

/* With HexOutput, NTL writes a polynomial over GF(2) as one number, lowest digit first. */
static void parse_ntl_bits(fqf_parser *parser)
{
    fqf_token number = fqf_parser_advance(parser);
    const fmpz two = 2;
    fqf_parser_note_field(parser, number, &two, 0);
    fqf_parser_emit(parser, FQF_STEP_ZERO, number);
    slong count = 0;
    for (const char *at = number.start + 2; at < number.end; at++) {
        for (int bit = 0; bit < 4 && fqf_is_hex_digit(*at); bit++) {
            fqf_parser_emit(parser, FQF_STEP_NUMBER,
                            fqf_token_first(fqf_hex_value(*at) >> bit & 1 ? "1" : "0"));
            send_entry(parser, FQF_STEP_COEFFICIENT, number, count++);
        }
    }
    end_list(parser, count, false);
}

/* NTL writes the polynomial alone. Its example programs read the prime first, and then the modulus
 * of an extension. */
void fqf_parse_ntl(fqf_parser *parser)
{
    fqf_token prime = parser->token;
    if (prime.kind == FQF_TOKEN_NUMBER && fqf_token_is_hex(prime) &&
        fqf_token_after(prime).kind != '[') {
        parse_ntl_bits(parser);
        return;
    }
    if (prime.kind == FQF_TOKEN_NUMBER)
        fqf_parser_note_field(parser, prime, fqf_parse_integer(parser, parse_number), 0);
    if (parser->token.kind != '[')
        fqf_parser_unexpected(parser, "'['");
    fqf_token token = parser->token;
    while (token.kind != ']' && token.kind != FQF_TOKEN_END) {
        token = fqf_token_after(token);
        if (token.kind == '[')
            break;
    }
    if (token.kind == ']' && fqf_token_after(token).kind == '[' &&
        fqf_token_after(fqf_token_after(token)).kind == '[') {
        parser->stated.modulus = parser->token;
        parser->stated.listed_modulus = true;
        parser->token = fqf_token_after(token);
    }
    fqf_parse_list(parser, false);
}

/* FLINT writes a length, the characteristic if the type has one, two blanks and the entries. Those
 * of a polynomial over an extension are written in the same way. */
typedef struct {
    bool has_prime;
    bool has_elements, elements_have_prime;
} flint_layout;

static flint_layout flint_layout_of(fqf_token length)
{
    fqf_token token = fqf_token_after(length);
    if (token.gap < 2)
        return (flint_layout){.has_prime = true};
    /* Before the first entry of a non-zero element stand "n p", or "n" after only zeros. */
    fqf_token last = token;
    bool has_pair = false;
    for (token = fqf_token_after(token); token.kind == FQF_TOKEN_NUMBER;
         token = fqf_token_after(token)) {
        if (token.gap >= 2 && !token.opens_line)
            return (flint_layout){.has_elements = true, .elements_have_prime = has_pair};
        has_pair = *last.start != '0';
        last = token;
    }
    return (flint_layout){0};
}

/* The zero element is "0 p" in a file but "0" in a string, where `next` is then a length. */
static bool is_prime_of_zero(fqf_token next)
{
    fqf_token third = fqf_token_after(fqf_token_after(next));
    return next.kind == FQF_TOKEN_NUMBER && *next.start != '0' &&
           (third.kind != FQF_TOKEN_NUMBER || third.gap < 2 || third.opens_line);
}

static slong parse_flint_vector(fqf_parser *parser, flint_layout layout, fqf_step_kind kind)
{
    fqf_token header = parser->token;
    const fmpz *number = fqf_parse_integer(parser, parse_number);
    slong announced = fmpz_cmp_si(number, FQF_MAX_DEGREE + 1) > 0 ? -1 : fmpz_get_si(number);
    if (announced < 0)
        fqf_parser_fail(parser, header, "the announced length is above the degree limit of 2^28");
    if (layout.has_prime &&
        (announced > 0 || kind == FQF_STEP_COEFFICIENT || is_prime_of_zero(parser->token)))
        fqf_parser_note_field(parser, header, fqf_parse_integer(parser, parse_number),
                              kind == FQF_STEP_COEFFICIENT &&
                                  header.start != parser->stated.modulus.start);
    fqf_parser_emit(parser, FQF_STEP_ZERO, header);
    slong found = 0;
    for (; found < announced && parser->token.kind != FQF_TOKEN_END; found++) {
        fqf_token start = parser->token;
        if (layout.has_elements)
            parse_flint_vector(parser, (flint_layout){.has_prime = layout.elements_have_prime},
                               FQF_STEP_COMPONENT);
        else
            parse_signed(parser);
        send_entry(parser, kind, start, found);
    }
    if (kind == FQF_STEP_COEFFICIENT)
        while (!parser->token.opens_line && fqf_parser_accept(parser, FQF_TOKEN_NUMBER))
            found++;
    if (found != announced)
        fqf_parser_fail(parser, header, "%ld coefficients announced, %ld found", announced, found);
    return found;
}

/* The modulus of an extension may stand on a line of its own before the polynomial. */
void fqf_parse_flint(fqf_parser *parser)
{
    fqf_token next_line = fqf_token_after(parser->token);
    while (next_line.kind == FQF_TOKEN_NUMBER && !next_line.opens_line)
        next_line = fqf_token_after(next_line);
    if (next_line.kind == FQF_TOKEN_NUMBER && fqf_token_after(parser->token).gap == 1 &&
        flint_layout_of(next_line).has_elements) {
        parser->stated.modulus = parser->token;
        parser->stated.listed_modulus = true;
        parser->token = next_line;
    }
    flint_layout layout = flint_layout_of(parser->token);
    end_list(parser, parse_flint_vector(parser, layout, FQF_STEP_COEFFICIENT), false);
}

void fqf_parse_listed_modulus(fqf_parser *parser)
{
    if (parser->token.kind == '[')
        fqf_parse_list(parser, false);
    else
        end_list(
            parser,
            parse_flint_vector(parser, (flint_layout){.has_prime = true}, FQF_STEP_COEFFICIENT),
            false);
}
