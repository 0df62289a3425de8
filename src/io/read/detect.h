/* Telling from its first tokens how a polynomial is written. */
#ifndef FQF_IO_READ_DETECT_H
#define FQF_IO_READ_DETECT_H

#include "io/read/parser.h"

/* AUTO stands for a list whose order nothing tells. */
fqf_input_format fqf_detect_format(fqf_token first);
/* Whether the line of this token holds the exponents of the line below. */
bool fqf_is_exponent_line(const char *text, fqf_token first);

#endif
