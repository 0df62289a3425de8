/* Telling a title, which is passed over, from the first line of a polynomial. */
#include "io/read/title.h"

#include "io/read/characters.h"
#include "io/read/comments.h"
#include "io/read/integers.h"

/* Any script's: the bytes of UTF-8 count as letters, but those of signs start with 0xc2 or 0xe2. */
static const char *past_word(const char *at)
{
    while (fqf_is_letter(*at) || (*at & 0x80 && *at != '\xc2' && *at != '\xe2'))
        at++;
    return at;
}

/* Two words of three letters that stand free, before any sign or comment. */
static bool is_sentence(const char *line, const char *end)
{
    int words = 0;
    for (const char *at = line; at < end; at = fqf_past_blanks(at + strcspn(at, " \t\r\n"))) {
        const char *after = past_word(at);
        if (*at == '-' || *at == '#' || *at == '%' || *at == '/' || fqf_opens_block_comment(at))
            break;
        words += after - at >= 3 && strchr(" \t\r\n,:.-", *after) && !fqf_match(at, "mod");
    }
    return words >= 2 && strcspn(line, "+*^[\\\r\n") == (size_t)(end - line);
}

/* A word, or a short one and a long one, and then none of the signs that join terms. */
static bool is_caption(fqf_token word, const char *end)
{
    bool foreign = word.kind == FQF_TOKEN_UNKNOWN && past_word(word.start) - word.start >= 6;
    size_t length = strspn(word.start, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    const char *gap = word.start + length;
    bool worded = length >= 3 || (length > 0 && *gap == ' ' && past_word(gap + 1) - gap > 4);
    return (foreign || (word.kind == FQF_TOKEN_NAME && worded)) && !strchr("(^", *word.end) &&
           strcspn(word.start, "+*=[\\\r\n") == (size_t)(end - word.start);
}

/* Whether the text from `next` on stands alone, rather than going on from a line such as
 * "alpha - 1" that opens with `word`. */
static bool starts_afresh(fqf_token next, fqf_token word)
{
    if (next.kind == '-' && fqf_token_after(next).gap > 0)
        return false;
    return word.end - word.start < 3 || !strstr(next.start, fqf_token_name(word).text);
}

/* Whether the first line, such as "1, alpha, alpha," is joined to the second, which starts at
 * `next`, and the two have no more names than a polynomial has. */
static bool runs_on(fqf_token token, fqf_token next)
{
    fqf_name names[2] = {0};
    bool joined = false;
    int depth = 0;
    for (const char *end = fqf_line_end(next.start); token.start < end;
         token = fqf_token_after(token)) {
        if (token.start < next.start) {
            depth += fqf_depth_change(token.kind);
            joined = depth > 0 || (token.kind < FQF_TOKEN_NUMBER && strchr(",;-/", token.kind));
        }
        if (token.kind != FQF_TOKEN_NAME || fqf_opens_suffix(token) ||
            fqf_token_after(token).kind == '=' || fqf_token_is(token, names[0].text) ||
            fqf_token_is(token, names[1].text))
            continue;
        if (names[1].text[0])
            return false;
        names[1] = names[0];
        names[0] = fqf_token_name(token);
    }
    return joined || next.kind == '-' || next.kind == ',' || next.kind == '/';
}

void fqf_pass_title(fqf_parser *parser)
{
    fqf_token word = parser->token;
    const char *end = fqf_line_end(word.start);
    fqf_token next = fqf_token_first(end);
    if (next.kind == FQF_TOKEN_END || next.kind == '+' || next.kind == '*')
        return;
    if ((is_caption(word, end) && starts_afresh(next, word)) ||
        (is_sentence(word.start, end) && !runs_on(word, next))) {
        fqf_parser_move(parser, next);
        parser->ambiguities |= FQF_AMBIGUOUS_TITLE;
    }
}
