/* Polynomials given by their coefficients. Each rule leaves one value with the sink. */
#ifndef FQF_IO_READ_LISTS_H
#define FQF_IO_READ_LISTS_H

#include "io/read/parser.h"

/* Leaves END_LIST to the caller, and returns the number of entries. */
slong fqf_parse_entries(fqf_parser *parser, bool descending);
void fqf_parse_list(fqf_parser *parser, bool descending);
/* Over GF(2): the exponents of the terms, in any order. */
void fqf_parse_exponents(fqf_parser *parser);
void fqf_parse_ntl(fqf_parser *parser);
void fqf_parse_flint(fqf_parser *parser);
void fqf_parse_listed_modulus(fqf_parser *parser);

#endif
