/* The one tokenizer of every text format. */
#include "io/token.h"

#include <string.h>

enum { BLANK = -1 };

/* Other spellings of punctuation and of blanks. Where one begins another, the longer is first. */
static const struct {
    const char *text;
    int kind;
} spellings[] = {
    {"\u2212", '-'},
    {"\u2013", '-'},
    {"\u2010", '-'},
    {"\u2011", '-'},
    {"\u00b7", '*'},
    {"\u00d7", '*'},
    {"\u22c5", '*'},
    {"\u2217", '*'},
    {"\u2219", '*'},
    {"\u00a0", BLANK},
    {"\u2009", BLANK},
    {"\u202f", BLANK},
    {"\u200b", BLANK},
    {"\u2062", BLANK},
    {"\ufeff", BLANK},
    {"\\cdots", FQF_TOKEN_UNKNOWN},
    {"\\cdot", '*'},
    {"\\times", '*'},
    {"\\left", BLANK},
    {"\\right", BLANK},
    {"\\,", BLANK},
    {"\\;", BLANK},
    {"\\!", BLANK},
    {"\\ ", BLANK},
    {"\\quad", BLANK},
    {"\\qquad", BLANK},
    {"\\[", BLANK},
    {"\\]", BLANK},
    {"\\(", BLANK},
    {"\\)", BLANK},
    {"\\\\", BLANK},
    {"\\displaystyle", BLANK},
    {"\\dots", FQF_TOKEN_UNKNOWN},
    {"\\ldots", FQF_TOKEN_UNKNOWN},
};

static const char *const raised_digits[10] = {"\u2070", "\u00b9", "\u00b2", "\u00b3", "\u2074",
                                              "\u2075", "\u2076", "\u2077", "\u2078", "\u2079"};

/* These do not depend on the locale, as those of ctype.h do. */
static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_letter(char c)
{
    return ((c | 32) >= 'a' && (c | 32) <= 'z') || c == '_';
}

static bool is_hex_digit(char c)
{
    return is_digit(c) || ((c | 32) >= 'a' && (c | 32) <= 'f');
}

static bool is_name_part(char c)
{
    return is_digit(c) || is_letter(c);
}

static bool is_continuation_byte(char c)
{
    return (c & 0xc0) == 0x80;
}

static size_t match(const char *at, const char *text)
{
    size_t length = strlen(text);
    return strncmp(at, text, length) == 0 ? length : 0;
}

static int raised_digit(const char *at)
{
    for (int digit = 0; digit < 10; digit++)
        if (match(at, raised_digits[digit]))
            return digit;
    return -1;
}

/* Magma and GAP break a long line anywhere, with a backslash at its end. */
static const char *past_splices(const char *at)
{
    while (at[0] == '\\' && (at[1] == '\n' || at[1] == '\r'))
        at += at[1] == '\r' && at[2] == '\n' ? 3 : 2;
    return at;
}

static const char *past_run(const char *at, bool (*belongs)(char))
{
    for (;;) {
        while (belongs(*at))
            at++;
        const char *next = past_splices(at);
        if (!belongs(*next))
            return at;
        at = next;
    }
}

/* After other text, "//" may be Python's division and "\\" LaTeX's new row, and dropping what
 * follows would change the polynomial. So there they open a comment only before a word. */
static bool opens_line_comment(const char *at, bool opens_line)
{
    if (*at == '#') /* but not a spreadsheet's failed cell, as in 3,#N/A,5 */
        return opens_line || !strchr(",;", at[-1]) || !is_letter(at[1]);
    if (*at == '%')
        return opens_line && !is_digit(at[1]);
    if ((*at != '/' && *at != '\\') || at[1] != *at)
        return false;
    const char *word = at + 2 + strspn(at + 2, " \t");
    return opens_line || (is_letter(word[0]) && is_letter(word[1]));
}

static bool opens_block_comment(const char *at)
{
    return (*at == '/' || *at == '(') && at[1] == '*';
}

/* at itself if no comment starts there. One that is never closed is left to `scan`. */
static const char *past_comment(const char *at, fqf_token *token)
{
    if (opens_line_comment(at, token->opens_line))
        return at + strcspn(at, "\r\n");
    if (!opens_block_comment(at))
        return at;
    const char *close = strstr(at + 2, *at == '/' ? "*/" : "*)");
    if (close && memchr(at, '\n', (size_t)(close - at)))
        token->opens_line = true;
    return close ? close + 2 : at;
}

static const char *scan_number(const char *at, int *kind)
{
    *kind = FQF_TOKEN_NUMBER;
    if (at[0] == '0' && (at[1] | 32) == 'x' && is_hex_digit(at[2]))
        return past_run(at + 2, is_hex_digit);
    at = past_run(at, is_digit);
    bool scaled = (*at | 32) == 'e' &&
                  (is_digit(at[1]) || ((at[1] == '+' || at[1] == '-') && is_digit(at[2])));
    if (scaled || (*at == '.' && is_digit(at[1]))) {
        *kind = FQF_TOKEN_DECIMAL;
        return past_run(at + 2, is_digit);
    }
    return at;
}

/* at is past the first character. Takes in LaTeX's x_{1} and Magma's F.1. */
static const char *scan_name(const char *at)
{
    at = past_run(at, is_name_part);
    if (at[-1] == '_' && *at == '{') {
        const char *close = past_run(at + 1, is_name_part);
        return *close == '}' ? close + 1 : at;
    }
    const char *dot = past_splices(at);
    if (*dot == '.' && is_digit(*past_splices(dot + 1)))
        return past_run(dot + 1, is_digit);
    return at;
}

/* What starts with a backslash or is not ASCII. */
static const char *scan_typeset(const char *at, int *kind)
{
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        size_t length = match(at, spellings[i].text);
        *kind = spellings[i].kind;
        if (length)
            return at + length;
    }
    *kind = FQF_TOKEN_SUPERSCRIPT;
    const char *end = at;
    for (int digit; (digit = raised_digit(end)) >= 0;)
        end += strlen(raised_digits[digit]);
    if (end > at)
        return end;
    *kind = FQF_TOKEN_NAME;
    if (*at == '\\' && is_letter(at[1]))
        return scan_name(at + 1);
    if ((*at == '\xce' || *at == '\xcf') && is_continuation_byte(at[1]))
        return at + 2; /* a Greek letter */
    *kind = FQF_TOKEN_UNKNOWN;
    for (end++; is_continuation_byte(*end);)
        end++;
    return end;
}

/* A spreadsheet's "1,240". Other quotes are blanks, but here that would make two numbers of one. */
static size_t quoted_group_length(const char *at)
{
    const char *digits = at + 1 + (at[1] == '-');
    const char *comma = digits + strspn(digits, "0123456789");
    if (comma == digits || *comma != ',')
        return 0;
    const char *close = comma + strspn(comma, "0123456789,");
    return *close == '"' ? (size_t)(close + 1 - at) : 0;
}

static const char *scan(const char *at, int *kind)
{
    if (is_digit(*at))
        return scan_number(at, kind);
    if (is_letter(*at) ||
        (*at == '$' && *past_splices(at + 1) == '.' && scan_name(at + 1) > at + 1)) {
        *kind = FQF_TOKEN_NAME;
        return scan_name(at + 1);
    }
    if (*at == '\\' || *at & 0x80)
        return scan_typeset(at, kind);
    if (*at == '"' && quoted_group_length(at)) {
        *kind = FQF_TOKEN_UNKNOWN;
        return at + quoted_group_length(at);
    }
    if (opens_block_comment(at)) {
        *kind = FQF_TOKEN_UNKNOWN; /* all the rest, so that its end is sought only once */
        return at + strlen(at);
    }
    if ((at[0] == '*' && at[1] == '*') || (at[0] == ':' && at[1] == '=')) {
        *kind = *at == '*' ? '^' : '=';
        return at + 2;
    }
    *kind = *at == '$' || *at == '"' || *at == '&' ? BLANK : (unsigned char)*at;
    return *at ? at + 1 : at;
}

static fqf_token token_from(const char *at, bool opens_line)
{
    fqf_token token = {.opens_line = opens_line};
    for (;;) {
        at = past_splices(at);
        if (*at == ' ' || *at == '\t' || *at == '\f') {
            token.gap += token.gap < 255;
            at++;
        } else if (*at == '\n' || *at == '\r') {
            token = (fqf_token){.opens_line = true};
            at++;
        } else {
            token.start = at;
            at = past_comment(at, &token);
            if (at > token.start)
                continue;
            at = token.end = scan(at, &token.kind);
            if (token.kind == FQF_TOKEN_NAME && token.end - token.start > FQF_LONGEST_NAME)
                token.kind = FQF_TOKEN_UNKNOWN;
            if (token.kind != BLANK)
                return token;
        }
    }
}

fqf_token fqf_token_first(const char *text)
{
    return token_from(text, true);
}

fqf_token fqf_token_after(fqf_token token)
{
    return token_from(token.end, false);
}

fqf_token fqf_token_of(const char *name)
{
    return (fqf_token){.start = name, .end = name + strlen(name), .kind = FQF_TOKEN_NAME};
}

fqf_name fqf_token_name(fqf_token token)
{
    fqf_name name = {{0}};
    size_t length = 0;
    for (const char *at = token.start; at < token.end && length < FQF_LONGEST_NAME; at++)
        if (is_name_part(*at) || !strchr("\\\r\n{}", *at))
            name.text[length++] = *at;
    return name;
}

bool fqf_token_is(fqf_token token, const char *name)
{
    return token.kind == FQF_TOKEN_NAME && (*token.start == *name || *token.start == '\\') &&
           strcmp(fqf_token_name(token).text, name) == 0;
}

static bool short_decimal(fmpz_t value, fqf_token token)
{
    if (token.end - token.start > 19)
        return false;
    ulong word = 0;
    for (const char *at = token.start; at < token.end; at++) {
        if (!is_digit(*at))
            return false;
        word = 10 * word + (ulong)(*at - '0');
    }
    fmpz_set_ui(value, word);
    return true;
}

void fqf_token_number(fmpz_t value, fqf_token token)
{
    if (short_decimal(value, token))
        return;
    bool hex = token.start[0] == '0' && (token.start[1] | 32) == 'x';
    char *digits = flint_malloc((size_t)(token.end - token.start) + 1);
    size_t length = 0;
    for (const char *at = token.start; at < token.end; at++) {
        if (is_hex_digit(*at))
            digits[length++] = *at;
        else if (raised_digit(at) >= 0)
            digits[length++] = (char)('0' + raised_digit(at));
    }
    digits[length] = '\0';
    fmpz_set_str(value, digits, hex ? 16 : 10);
    flint_free(digits);
}

void fqf_text_position(const char *text, const char *place, long *line, long *column)
{
    *line = *column = 1;
    for (const char *at = text; at < place; at++) {
        if (*at == '\n' || (*at == '\r' && at[1] != '\n')) {
            ++*line;
            *column = 1;
        } else {
            *column += !is_continuation_byte(*at);
        }
    }
}
