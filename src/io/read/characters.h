/* Classes of characters. They do not depend on the locale, as those of ctype.h do. */
#ifndef FQF_IO_READ_CHARACTERS_H
#define FQF_IO_READ_CHARACTERS_H

#include <stdbool.h>
#include <string.h>

static inline bool fqf_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool fqf_is_letter(char c)
{
    return ((c | 32) >= 'a' && (c | 32) <= 'z') || c == '_';
}

static inline bool fqf_is_hex_digit(char c)
{
    return fqf_is_digit(c) || ((c | 32) >= 'a' && (c | 32) <= 'f');
}

static inline int fqf_hex_value(char digit)
{
    return fqf_is_digit(digit) ? digit - '0' : (digit | 32) - 'a' + 10;
}

static inline bool fqf_is_name_part(char c)
{
    return fqf_is_digit(c) || fqf_is_letter(c);
}

static inline bool fqf_is_continuation_byte(char c)
{
    return (c & 0xc0) == 0x80;
}

static inline bool fqf_ends_line(char c)
{
    return c == '\n' || c == '\r' || c == '\0';
}

static inline const char *fqf_past_blanks(const char *at)
{
    return at + strspn(at, " \t");
}

static inline const char *fqf_past_letters(const char *at)
{
    while (fqf_is_letter(*at))
        at++;
    return at;
}

static inline const char *fqf_line_end(const char *at)
{
    return at + strcspn(at, "\r\n");
}

/* The length of `text` if it stands at `at`, and otherwise 0. */
static inline size_t fqf_match(const char *at, const char *text)
{
    size_t length = strlen(text);
    return strncmp(at, text, length) == 0 ? length : 0;
}

#endif
