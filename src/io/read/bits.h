/* Polynomials over GF(2) that are written as one number. Each rule leaves one value with the sink.
 */
#ifndef FQF_IO_READ_BITS_H
#define FQF_IO_READ_BITS_H

#include "io/read/parser.h"

/* 0x13, 0b10011 or 10011, in which bit i belongs to x^i. In Koopman's form it belongs to x^(i + 1),
 * and the constant term is 1. */
void fqf_parse_bits(fqf_parser *parser, bool koopman);
/* NTL's HexOutput, which has the lowest digit first. */
void fqf_parse_ntl_bits(fqf_parser *parser);

#endif
