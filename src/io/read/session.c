/* The statements of a session or a script that come before its polynomial. Where a typed line has
 * an answer, that is the polynomial. Otherwise it is the first statement that declares nothing. */
#include "io/read/session.h"

#include <limits.h>

#include "io/read/characters.h"
#include "io/read/declaration.h"
#include "io/read/expression.h"
#include "io/read/integers.h"

/* '9' stands for a number. Of two that begin alike, the longer is first. */
static const char *const prompts[] = {"sage:", "gap>",       "julia>",  ">>>",     ">", "?",
                                      "gp >",  "(9:9) gp >", "In[9]:=", "In [9]:", NULL};

static const char *past_pattern(const char *at, const char *pattern)
{
    for (; *pattern; pattern++) {
        size_t length = *pattern == '9' ? strspn(at, "0123456789") : *at == *pattern;
        if (!length)
            return NULL;
        at += length;
    }
    return at;
}

/* NULL unless the token opens a line with a prompt. */
static const char *past_prompt(fqf_token token)
{
    const char *end = NULL;
    for (int i = 0; token.opens_line && token.kind != FQF_TOKEN_END && !end && prompts[i]; i++)
        end = past_pattern(token.start, prompts[i]);
    return end;
}

static bool goes_on(int last, fqf_token next, int margin)
{
    if (last < FQF_TOKEN_NUMBER && strchr("+-*/^=,", last))
        return true;
    return next.kind == '+' || next.kind == '*' || next.kind == '/' || next.kind == '^' ||
           (next.kind == '-' && (next.gap > margin || fqf_token_after(next).gap));
}

/* The token after the statement that starts here: a semicolon, or the first of a later line.
 * A joined minus sign goes on with it only from beyond the margin. */
static fqf_token statement_end(fqf_token token, int margin)
{
    int depth = 0;
    for (int last = '='; token.kind != FQF_TOKEN_END; token = fqf_token_after(token)) {
        if (past_prompt(token) ||
            (depth <= 0 &&
             (token.kind == ';' || (token.opens_line && !goes_on(last, token, margin)))))
            break;
        depth += fqf_depth_change(token.kind);
        last = token.kind;
    }
    return token;
}

static fqf_token past_semicolons(fqf_token token)
{
    while (token.kind == ';')
        token = fqf_token_after(token);
    return token;
}

/* Passes over what is typed at the prompt that ends here. With a parser, notes its declarations. */
static fqf_token past_typed(fqf_parser *parser, const char *prompt_end, int margin)
{
    fqf_token token = fqf_token_from(prompt_end);
    if (token.kind == FQF_TOKEN_NAME && fqf_token_after(token).opens_line)
        margin = INT_MAX; /* a lone name asks for its value */
    while (!token.opens_line && token.kind != FQF_TOKEN_END) {
        fqf_token end = statement_end(token, margin);
        if (parser) {
            fqf_parser_move(parser, token);
            fqf_note_declarations(parser, end);
        }
        token = past_semicolons(end);
    }
    return token;
}

static fqf_token past_typed_lines(fqf_parser *parser, fqf_token token)
{
    for (const char *end; (end = past_prompt(token));)
        token = past_typed(parser, end, token.gap);
    return token;
}

/* "p = 7", with more to follow. Before a list, that would as well be a label and an entry. */
static bool accept_prime(fqf_parser *parser)
{
    fqf_token sign = fqf_token_after(parser->token);
    if (!fqf_token_is(parser->token, "p") || (sign.kind != '=' && sign.kind != ':') ||
        parser->format == FQF_INPUT_ASCENDING || parser->format == FQF_INPUT_DESCENDING ||
        parser->format == FQF_INPUT_EXPONENTS)
        return false;
    fqf_token value = fqf_token_after(sign);
    fqf_token end = statement_end(value, 0);
    fqf_token second = fqf_token_after(value);
    bool listed =
        second.start < end.start && (second.kind == FQF_TOKEN_NUMBER || second.kind == '[');
    if (value.kind != FQF_TOKEN_NUMBER || listed || end.kind == '-' ||
        past_semicolons(end).kind == FQF_TOKEN_END)
        return false;
    for (fqf_token token = value; token.start < end.start; token = fqf_token_after(token))
        if (token.kind == FQF_TOKEN_NAME)
            return false;
    fqf_token name = parser->token;
    parser->token = value;
    parser->stated.names_prime = true;
    const fmpz *prime = fqf_parse_integer(parser, fqf_parse_sum);
    fqf_parser_note_field(parser, value, prime, 0);
    fqf_scope_assign_integer(&parser->scope, name, prime);
    if (parser->token.start != end.start)
        fqf_parser_unexpected(parser, "the end of the line");
    fqf_parser_move(parser, past_semicolons(end));
    return true;
}

static bool accept_declaration(fqf_parser *parser)
{
    if (!fqf_opens_declaration(parser->token))
        return false;
    fqf_token end = statement_end(parser->token, 0);
    fqf_note_declarations(parser, end);
    fqf_parser_move(parser, past_semicolons(end));
    return true;
}

static bool accept_prompt(fqf_parser *parser)
{
    const char *end = past_prompt(parser->token);
    if (end)
        parser->token = fqf_token_from(end);
    return end;
}

bool fqf_parse_session(fqf_parser *parser)
{
    const char *start = parser->token.start;
    if (past_typed_lines(NULL, parser->token).kind != FQF_TOKEN_END)
        fqf_parser_move(parser, past_typed_lines(parser, parser->token));
    while (accept_prompt(parser) || accept_prime(parser) || accept_declaration(parser))
        continue;
    fqf_end_declarations(parser);
    return parser->token.start != start;
}

/* GP's "time = 3 ms." */
static bool is_timing(const char *line)
{
    return (past_pattern(line, "time = 9") || past_pattern(line, "cpu time = 9")) &&
           memmem(line, (size_t)(fqf_line_end(line) - line), " ms.", 4);
}

void fqf_pass_session_end(fqf_parser *parser)
{
    while (parser->token.opens_line && parser->token.kind != FQF_TOKEN_END) {
        const char *end = past_prompt(parser->token);
        if (end && !fqf_ends_line(*fqf_past_blanks(end)))
            fqf_parser_fail(parser, parser->token,
                            "the session goes on here, perhaps to a second polynomial; end the "
                            "text with the one to be read");
        if (!end && !is_timing(parser->token.start))
            return;
        fqf_parser_move(parser, fqf_token_first(fqf_line_end(parser->token.start)));
    }
}
