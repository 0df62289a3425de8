/* What stands around a polynomial in a text, and the detection of its format:
 *
 *   document = [title] ["field:" field] ["modulus:" sum] {label} polynomial ["mod" p] {";"}
 */
#include <string.h>

#include "io/parser.h"

static bool is_heading(fqf_token token, const char *key)
{
    int next = token.kind == FQF_TOKEN_NAME ? fqf_token_after(token).kind : 0;
    return fqf_token_is(token, key) && (next == ':' || next == '=');
}

/* Whether the text from `next` on stands alone, rather than going on from a line such as
 * "alpha - 1" that opens with `word`. */
static bool starts_afresh(fqf_token next, fqf_token word)
{
    if (next.kind == FQF_TOKEN_END || next.kind == '+' || next.kind == '*' ||
        (next.kind == '-' && fqf_token_after(next).gap > 0))
        return false;
    return word.end - word.start < 3 || !strstr(next.start, fqf_token_name(word).text);
}

/* A title starts with a word, has none of the signs that join terms, and is not the last line. */
static void pass_title(fqf_parser *parser)
{
    fqf_token word = parser->token;
    if (word.kind != FQF_TOKEN_NAME || is_heading(word, "field") || is_heading(word, "modulus"))
        return;
    const char *letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    size_t length = strspn(word.start, letters);
    if (length < 3 && word.start[length] == ' ')
        length = strspn(word.start + length + 1, letters) >= 4 ? length : 0;
    else if (length < 3)
        return;
    const char *end = word.start + strcspn(word.start, "+*=[\\\r\n");
    fqf_token next = fqf_token_first(end);
    if (length > 0 && !strchr("(^", *word.end) && (*end == '\r' || *end == '\n') &&
        starts_afresh(next, word)) {
        parser->token = next;
        parser->saw_title = true;
    }
}

static void drop_step(void *state, fqf_parser *parser, const fqf_step *step)
{
    (void)state;
    (void)parser;
    (void)step;
}

static bool accept_heading(fqf_parser *parser, const char *key)
{
    if (!is_heading(parser->token, key))
        return false;
    fqf_parser_advance(parser);
    fqf_parser_advance(parser);
    return true;
}

static void parse_headings(fqf_parser *parser)
{
    fqf_input_format format = parser->format;
    parser->format = FQF_INPUT_AUTO; /* a heading ends with its line */
    if (accept_heading(parser, "field"))
        fqf_parse_field(parser);
    if (accept_heading(parser, "modulus")) {
        fqf_sink sink = parser->sink;
        parser->claims.modulus = parser->token;
        parser->sink = (fqf_sink){drop_step, NULL};
        fqf_parse_sum(parser);
        parser->sink = sink;
    }
    parser->format = format;
}

/* One of "f =", "f :=", "f(x) =", "%3 =", "Out[3]=" and "f:". */
static bool accept_label(fqf_parser *parser)
{
    fqf_token name = parser->token;
    if (name.kind != FQF_TOKEN_NAME && name.kind != '%')
        return false;
    fqf_token token = fqf_token_after(name);
    if (name.kind == '%') {
        token = fqf_token_after(token);
    } else if (token.kind == '(' || token.kind == '[') {
        fqf_token inside = fqf_token_after(token);
        if (inside.kind != (token.kind == '(' ? FQF_TOKEN_NAME : FQF_TOKEN_NUMBER))
            return false;
        token = fqf_token_after(fqf_token_after(inside));
    }
    if ((token.kind != '=' && token.kind != ':') || fqf_token_after(token).kind == FQF_TOKEN_END)
        return false;
    parser->label = fqf_token_name(name);
    parser->token = fqf_token_after(token);
    return true;
}

/* Whether the bracket that opens here has a comma of its own. */
static bool encloses_comma(fqf_token token)
{
    int depth = 0;
    do {
        depth += fqf_closing_bracket(token.kind) != 0;
        depth -= token.kind == ')' || token.kind == ']' || token.kind == '}';
        token = fqf_token_after(token);
    } while (depth > 0 && token.kind != FQF_TOKEN_END && (token.kind != ',' || depth > 1));
    return depth == 1 && token.kind == ',';
}

/* AUTO stands for a list whose order nothing tells. */
static fqf_input_format detect(fqf_token first)
{
    if (first.kind == '[') {
        fqf_token token = first;
        while (token.kind == '[' || token.kind == ']' || token.kind == '-' ||
               token.kind == FQF_TOKEN_NUMBER)
            token = fqf_token_after(token);
        return token.kind == ',' || token.kind == FQF_TOKEN_NAME || token.kind == '/'
                   ? FQF_INPUT_AUTO
                   : FQF_INPUT_NTL;
    }
    if (fqf_closing_bracket(first.kind))
        return encloses_comma(first) ? FQF_INPUT_AUTO : FQF_INPUT_EXPRESSION;
    fqf_token number = first.kind == '-' ? fqf_token_after(first) : first;
    if (number.kind != FQF_TOKEN_NUMBER)
        return FQF_INPUT_EXPRESSION;
    fqf_token second = fqf_token_after(number);
    fqf_token third = fqf_token_after(second);
    if (second.kind == '[')
        return FQF_INPUT_NTL;
    bool negative = second.kind == '-' && (second.gap || second.opens_line) &&
                    third.start == second.end && third.kind == FQF_TOKEN_NUMBER;
    if (second.kind == FQF_TOKEN_NUMBER || negative) {
        bool spaced = second.gap == 2 || (!negative && third.gap == 2 && !third.opens_line);
        if (first.kind != '-' && !second.opens_line && spaced)
            return FQF_INPUT_FLINT;
        int after = fqf_token_after(third).kind;
        return negative && (after == '*' || after == FQF_TOKEN_NAME) ? FQF_INPUT_EXPRESSION
                                                                     : FQF_INPUT_AUTO;
    }
    bool separated = second.kind == ',' || (second.kind == ';' && third.kind != FQF_TOKEN_END);
    return separated ? FQF_INPUT_AUTO : FQF_INPUT_EXPRESSION;
}

/* "= 0", and "mod 7", "(mod 7)" or "\pmod{7}". */
static void parse_suffixes(fqf_parser *parser)
{
    if (fqf_parser_accept(parser, '=')) {
        if (parser->token.end - parser->token.start != 1 || *parser->token.start != '0')
            fqf_parser_unexpected(parser, "0 on the right of an equation");
        fqf_parser_advance(parser);
    }
    fqf_token word = parser->token.kind == '(' ? fqf_token_after(parser->token) : parser->token;
    if (fqf_token_is(word, "mod") || fqf_token_is(word, "pmod") || fqf_token_is(word, "bmod")) {
        bool enclosed = fqf_parser_accept(parser, '(');
        fqf_parser_advance(parser);
        fqf_parser_claim(parser, word, fqf_parse_integer(parser, fqf_parse_sum), 0);
        if (enclosed)
            fqf_parser_expect(parser, ')');
    }
}

static void parse_end(fqf_parser *parser)
{
    bool ended = false;
    while (fqf_parser_accept(parser, ';') || fqf_parser_accept(parser, ':'))
        ended = true;
    fqf_token token = parser->token;
    bool operand = token.kind == FQF_TOKEN_NUMBER || token.kind == FQF_TOKEN_NAME ||
                   token.kind == '-' || token.kind == '%' || fqf_closing_bracket(token.kind);
    if (token.kind == '-' && !ended)
        fqf_parser_fail(parser, token,
                        "this line may go on from the one above or be a second polynomial; "
                        "--input-format expression joins them");
    else if (operand && (ended || token.opens_line))
        fqf_parser_fail(parser, token,
                        "a second polynomial starts here; give one at a time, or join them with "
                        "an operator");
    fqf_parser_expect(parser, FQF_TOKEN_END);
}

void fqf_parse_document(fqf_parser *parser)
{
    parser->token = fqf_token_first(parser->text);
    pass_title(parser);
    parse_headings(parser);
    while (accept_label(parser))
        continue;
    if (parser->token.kind == FQF_TOKEN_END)
        fqf_parser_fail(parser, parser->token, "there is no polynomial");
    fqf_input_format format = parser->format ? parser->format : detect(parser->token);
    if (format == FQF_INPUT_AUTO)
        fqf_parser_fail(parser, parser->token,
                        "the order of the coefficients is not known; give --input-format "
                        "ascending (constant term first) or --input-format descending");
    else if (format == FQF_INPUT_ASCENDING || format == FQF_INPUT_DESCENDING)
        fqf_parse_list(parser, format == FQF_INPUT_DESCENDING);
    else if (format == FQF_INPUT_NTL)
        fqf_parse_ntl(parser);
    else if (format == FQF_INPUT_FLINT)
        fqf_parse_flint(parser);
    else
        fqf_parse_sum(parser);
    parse_suffixes(parser);
    parse_end(parser);
}
