/* Advice for a refused text that comes from a system whose programs are not read. */
#ifndef FQF_IO_READ_FOREIGN_H
#define FQF_IO_READ_FOREIGN_H

#include "base/error.h"

/* Adds it to the message, if the text shows its system. error may be NULL. */
void fqf_advise_on_system(fqf_error *error, const char *text);

#endif
