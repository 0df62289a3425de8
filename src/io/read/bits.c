/* Polynomials over GF(2) that are written as one number. */
#include "io/read/bits.h"

#include "io/read/characters.h"

/* A run of digits of 1 or 4 bits each. Underscores and line splices may stand among them. */
typedef struct {
    const char *start, *end;
    int width;
    bool lowest_first;
} digit_run;

static void send_digits(fqf_parser *parser, fqf_token where, digit_run run, bool koopman)
{
    slong bits = 0;
    for (const char *at = run.start; at < run.end; at++)
        bits += fqf_is_hex_digit(*at) ? run.width : 0;
    fqf_parser_note_binary_field(parser, where);
    fqf_parser_emit(parser, FQF_STEP_ZERO, where);
    slong length = koopman;
    slong place = run.lowest_first ? 0 : bits - run.width;
    for (const char *at = run.start; at < run.end; at++) {
        if (!fqf_is_hex_digit(*at))
            continue;
        for (int bit = 0; bit < run.width; bit++) {
            if (fqf_hex_value(*at) >> bit & 1) {
                fqf_parser_send_power(parser, where, place + bit + koopman);
                length = fqf_max(length, place + bit + koopman + 1);
            }
        }
        place += run.lowest_first ? run.width : -run.width;
    }
    if (koopman)
        fqf_parser_send_power(parser, where, 0);
    fqf_parser_end_list(parser, length, false);
}

static const char *past_digits(const char *at, int width)
{
    for (;; at++) {
        size_t splice = *at == '\\' ? strspn(at + 1, "\r\n") : 0;
        at += splice;
        if (!splice && *at != '_' && !(fqf_is_hex_digit(*at) && fqf_hex_value(*at) >> width == 0))
            return at;
    }
}

void fqf_parse_bits(fqf_parser *parser, bool koopman)
{
    fqf_token number = parser->token;
    int prefix = *number.start == '0' ? number.start[1] | 32 : 0;
    digit_run run = {.start = number.start + (prefix == 'x' || prefix == 'b' ? 2 : 0),
                     .width = prefix == 'x' ? 4 : 1};
    run.end = past_digits(run.start, run.width);
    if (!fqf_is_hex_digit(*run.start) || fqf_is_name_part(*run.end)) {
        fqf_parser_fail(parser, number, "expected zeros and ones, or hexadecimal digits after 0x");
        return;
    }
    send_digits(parser, number, run, koopman);
    fqf_parser_move(parser, fqf_token_from(run.end));
}

void fqf_parse_ntl_bits(fqf_parser *parser)
{
    fqf_token number = fqf_parser_advance(parser);
    send_digits(
        parser, number,
        (digit_run){.start = number.start + 2, .end = number.end, .width = 4, .lowest_first = true},
        false);
}
