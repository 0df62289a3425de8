/* Telling a title, which is passed over, from the first line of a polynomial. */
#ifndef FQF_IO_READ_TITLE_H
#define FQF_IO_READ_TITLE_H

#include "io/read/parser.h"

void fqf_pass_title(fqf_parser *parser);

#endif
