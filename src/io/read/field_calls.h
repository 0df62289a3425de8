/* The calls in a statement that make a field, or a ring of residues that may be one. */
#ifndef FQF_IO_READ_FIELD_CALLS_H
#define FQF_IO_READ_FIELD_CALLS_H

#include "io/read/parser.h"

/* Whether GF(...), Zmod(...) or the like starts here. */
bool fqf_opens_field_call(fqf_token token);
/* Notes what one of those states, or that it is not understood, and goes to its closing bracket.
 * True if it makes a prime field. One that makes no field goes into the scope. */
bool fqf_note_field_call(fqf_parser *parser);
void fqf_refuse_non_field(fqf_parser *parser, fqf_token call);

#endif
