/* The layout of a list: empty and failed cells, tables, and lists that hold no coefficients. */
#include "io/read/cells.h"

#include <stdlib.h>
#include <strings.h>

#include "io/read/characters.h"
#include "io/read/comments.h"

/* What stands between two entries, or before the first or after the last. */
typedef struct {
    int line_breaks;
    int first_tabs, last_tabs; /* on its first line and on its last; LaTeX's & counts as one */
    bool has_blank_line;
    const char *empty;  /* a pair of quotes with nothing in them */
    const char *failed; /* such as #N/A */
    bool has_mark;      /* a comment such as #### or #NV, which may be a cell too */
} gap;

static bool is_empty_quotes(const char *text, const char *at)
{
    const char *close = at + 1 + strspn(at + 1, " ");
    return *close == '"' && (at == text || strchr(" \t\r\n[{(,;", at[-1])) &&
           strchr(" \t\r\n]}),;", close[1]);
}

/* A comment of one word without small letters. */
static bool is_mark(const char *at)
{
    const char *end = at + strcspn(at, "abcdefghijklmnopqrstuvwxyz \t\r\n");
    return end > at + 1 && (*end == '\t' || fqf_ends_line(*fqf_past_blanks(end)));
}

static gap scan_gap(const char *text, const char *at, const char *end)
{
    gap found = {0};
    for (bool blank = false; at < end;) {
        bool opens_line = true;
        const char *next = *at == ' ' || *at == ',' ? at : fqf_past_comment(at, &opens_line);
        if (*at == '\n' || *at == '\r') {
            next = at + fqf_match(at, "\r\n") + fqf_match(at, "\r\r\n");
            found.line_breaks += at == text || at[-1] != '\\';
            found.has_blank_line |= blank;
            found.last_tabs = 0;
        } else if (*at == '\t' || *at == '&') {
            found.first_tabs += !found.line_breaks;
            found.last_tabs++;
        } else if (*at == '"' && !found.empty && is_empty_quotes(text, at)) {
            found.empty = at;
        } else if (*at == '#' && !found.failed) {
            found.failed = fqf_is_failed_cell(at) ? at : NULL;
            found.has_mark |= is_mark(at);
        }
        blank = *at == '\n' || *at == '\r' || (blank && (*at == ' ' || *at == '\t'));
        at = next > at ? next : at + 1;
    }
    return found;
}

static void refuse_empty(fqf_parser *parser, const char *at)
{
    fqf_parser_fail(parser, (fqf_token){.start = at},
                    "a cell is empty here; write 0 for a coefficient that is zero");
}

static void refuse_failed(fqf_parser *parser, const char *at)
{
    fqf_parser_fail(parser, (fqf_token){.start = at},
                    "the cell '%.*s' holds no number; correct it in the sheet",
                    (int)fqf_min((slong)strcspn(at, " \t\r\n,;\"]"), 24), at);
}

/* At the end of the highest powers, an empty cell shifts nothing. */
static void check_gap(fqf_parser *parser, const gap *found, bool empty_shifts)
{
    if (found->failed)
        refuse_failed(parser, found->failed);
    else if (found->empty && empty_shifts)
        refuse_empty(parser, found->empty);
    else if (found->empty)
        parser->ambiguities |= FQF_AMBIGUOUS_CELL;
}

/* Where the layout before a list without brackets starts: on the line above, if that has no token.
 */
static const char *start_of_layout(const char *text, fqf_token first)
{
    const char *at = first.start;
    while (at > text && strchr(" \t\r\n\"", at[-1]))
        at--;
    const char *line = at;
    while (line > text && !fqf_ends_line(line[-1]))
        line--;
    return fqf_token_first(line).start == first.start ? line : at;
}

static void end_row(fqf_cells *cells)
{
    if (cells->rows++ == 0)
        cells->width = cells->column;
    cells->ragged |= cells->column != cells->width;
    cells->column = 0;
}

static void compare_entries(fqf_cells *cells, fqf_token next)
{
    fqf_token last = cells->last;
    if (last.kind != FQF_TOKEN_NUMBER || next.kind != FQF_TOKEN_NUMBER ||
        next.end - next.start > 9 || last.end - last.start > 9)
        return;
    long step = strtol(next.start, NULL, 10) - strtol(last.start, NULL, 10);
    cells->rises += step > 0;
    cells->falls += step < 0;
    cells->steps_of_one += labs(step) == 1 && cells->rows == 0;
}

static void enter_later(fqf_cells *cells, fqf_parser *parser, fqf_token start)
{
    gap found = scan_gap(parser->text, cells->last_end, start.start);
    check_gap(parser, &found, true);
    if (found.has_mark)
        parser->ambiguities |= FQF_AMBIGUOUS_CELL;
    cells->has_blank_line |= found.has_blank_line;
    if (found.line_breaks) {
        end_row(cells);
    } else if (found.first_tabs && !cells->separator) {
        cells->has_tabs = true;
        if (found.first_tabs > 1 && !cells->opening)
            refuse_empty(parser, strpbrk(cells->last_end, "\t&") + 1);
    } else if (!cells->separator) {
        cells->blanks++;
        cells->digit_groups += start.gap <= 1 && start.end - start.start == 3 &&
                               cells->last_end - cells->last.start <= 4;
    }
    if (cells->rises == cells->count - 1 || cells->falls == cells->count - 1)
        compare_entries(cells, start);
}

/* Over an extension, such a word would pass for the generator. */
static bool is_missing_value(fqf_token token)
{
    static const char *const words[] = {"NA",  "NaN", "nan",  "NULL",  "null", "None",
                                        "Inf", "inf", "TRUE", "FALSE", NULL};
    if (token.kind != FQF_TOKEN_NAME)
        return fqf_is_failed_cell(token.start);
    return fqf_token_is_any(token, words) || strncasecmp(token.start, "n/a", 3) == 0;
}

void fqf_cells_enter(fqf_cells *cells, fqf_parser *parser)
{
    fqf_token start = parser->token;
    if (cells->count > 0) {
        enter_later(cells, parser, start);
    } else {
        const char *from = cells->opening ? cells->opening : start_of_layout(parser->text, start);
        gap found = scan_gap(parser->text, from, start.start);
        check_gap(parser, &found, cells->kind == FQF_LIST_ASCENDING);
        cells->has_leading_tab = found.last_tabs && start.opens_line;
    }
    if (start.kind == ',' || start.kind == ';')
        refuse_empty(parser, start.start);
    else if (is_missing_value(start))
        refuse_failed(parser, start.start);
    else if (start.kind == '(' && !cells->opening &&
             fqf_token_after(start).kind == FQF_TOKEN_NUMBER &&
             fqf_token_after(fqf_token_after(start)).kind == ')')
        parser->ambiguities |= FQF_AMBIGUOUS_BRACKETED;
    cells->last = start;
    cells->count++;
    cells->column++;
}

void fqf_cells_leave(fqf_cells *cells, const fqf_parser *parser)
{
    const char *start = cells->last.start;
    cells->last_end = parser->previous_end;
    cells->has_long_entry |= cells->last_end > start + 1;
    cells->has_other_digits =
        cells->has_other_digits || start + strspn(start, "01") != cells->last_end;
}

/* Lines of a few entries each, as a long list is wrapped, are no table unless something tells so.
 */
static bool is_table(const fqf_cells *cells)
{
    if (cells->rows < 2 || cells->separator == ',')
        return false;
    return cells->has_tabs || (!cells->ragged && cells->width >= 2 &&
                               (cells->width <= 3 || cells->steps_of_one == cells->width - 1));
}

/* Of a list without brackets. A tab or a semicolon at either end may close an empty cell. */
static unsigned layout_ambiguities(const fqf_cells *cells, const fqf_parser *parser, const gap *end)
{
    bool outer_cell = (cells->has_tabs && (cells->has_leading_tab || end->first_tabs)) ||
                      (cells->separator == ';' && parser->token.kind == ';');
    bool column = cells->rows == cells->count && !cells->separator;
    unsigned found = 0;
    if (outer_cell || (column && cells->has_blank_line) || (end->has_mark && end->first_tabs))
        found |= FQF_AMBIGUOUS_CELL;
    if (cells->digit_groups > 0 && cells->digit_groups == cells->blanks &&
        (cells->rows > 1 || cells->has_tabs))
        return found | FQF_AMBIGUOUS_GROUPS;
    return is_table(cells) ? found | FQF_AMBIGUOUS_TABLE : found;
}

void fqf_cells_finish(fqf_cells *cells, fqf_parser *parser)
{
    if (cells->count == 0 || parser->status != FQF_OK)
        return;
    end_row(cells);
    gap found = scan_gap(parser->text, cells->last_end, parser->token.start);
    check_gap(parser, &found, cells->kind == FQF_LIST_DESCENDING);
    if (!cells->opening)
        parser->ambiguities |= layout_ambiguities(cells, parser, &found);
    if (cells->kind == FQF_LIST_EXPONENTS || parser->depth > 0)
        return;
    bool monotone = cells->count > 1 && fqf_max(cells->rises, cells->falls) == cells->count - 1;
    if (cells->has_long_entry && !cells->has_other_digits)
        parser->ambiguities |= FQF_AMBIGUOUS_BITS;
    if (monotone && (cells->has_long_entry || cells->has_other_digits))
        parser->ambiguities |= FQF_AMBIGUOUS_EXPONENT_LIST;
}
