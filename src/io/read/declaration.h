/* What a system's statements declare about the field and the names. */
#ifndef FQF_IO_READ_DECLARATION_H
#define FQF_IO_READ_DECLARATION_H

#include "io/read/parser.h"

bool fqf_opens_declaration(fqf_token token);
/* Notes what the statement from the parser's token up to `end` declares. */
void fqf_note_declarations(fqf_parser *parser, fqf_token end);
/* After the last statement. Fails if the coefficients may lie in a ring that is no field. */
void fqf_end_declarations(fqf_parser *parser);

#endif
