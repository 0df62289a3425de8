/* Reading the small text files of /proc and /sys. */
#ifndef FQF_JOB_SYSTEM_FILE_H
#define FQF_JOB_SYSTEM_FILE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { FQF_SYSTEM_LINE = 256 };

/* NULL if it cannot be read. */
FILE *fqf_system_open(const char *folder, const char *name);
/* Gives what follows key on the first line that starts with it, if there is one. */
bool fqf_system_line(char rest[FQF_SYSTEM_LINE], const char *folder, const char *name,
                     const char *key);
/* The number there. 0 if there is none or it is negative, as "max" and -1 stand for no limit. */
uint64_t fqf_system_number(const char *folder, const char *name, const char *key);

#endif
