/* The layout of a list. The tokenizer passes over blanks, quotes and comments, but a spreadsheet's
 * empty or failed cell looks like those, and dropping it would shift every later coefficient. */
#ifndef FQF_IO_READ_CELLS_H
#define FQF_IO_READ_CELLS_H

#include "io/read/parser.h"

typedef enum { FQF_LIST_ASCENDING, FQF_LIST_DESCENDING, FQF_LIST_EXPONENTS } fqf_list_kind;

/* The caller sets the first three members and zeroes the others. */
typedef struct {
    fqf_list_kind kind;
    const char *opening; /* the end of the opening bracket; NULL if there is none */
    int separator;       /* 0 for blanks */

    slong count;
    fqf_token last;       /* where the last entry starts */
    const char *last_end; /* and where it ends */
    slong rows, width,
        column; /* the rows that have ended, and the entries in the first and in this */
    slong rises, falls,
        steps_of_one;           /* from one number to the next; the last only in the first row */
    slong digit_groups, blanks; /* gaps like that of "1 000", and all of blanks alone */
    bool ragged, has_tabs, has_blank_line, has_leading_tab;
    bool has_long_entry, has_other_digits; /* of several digits; with more than zeros and ones */
} fqf_cells;

/* The first two are called with the parser before and after each entry, and the last after the
 * list, but before its closing bracket. They fail the parser, or note ambiguities. */
void fqf_cells_enter(fqf_cells *cells, fqf_parser *parser);
void fqf_cells_leave(fqf_cells *cells, const fqf_parser *parser);
void fqf_cells_finish(fqf_cells *cells, fqf_parser *parser);

#endif
