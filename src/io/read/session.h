/* The statements of a session or a script that stand around its polynomial. */
#ifndef FQF_IO_READ_SESSION_H
#define FQF_IO_READ_SESSION_H

#include "io/read/parser.h"

/* Takes in prompts, typed lines and declarations, and says if there were any. */
bool fqf_parse_session(fqf_parser *parser);
/* Passes over timings and idle prompts. */
void fqf_pass_session_end(fqf_parser *parser);

#endif
