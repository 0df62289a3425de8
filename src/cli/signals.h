/* What signals do to the program. */
#ifndef FQF_CLI_SIGNALS_H
#define FQF_CLI_SIGNALS_H

#include <stdbool.h>

/* For every rank, before MPI starts. If the process `saves` checkpoints, SIGINT, SIGTERM and SIGHUP
 * are requests to stop, and only a second Ctrl-C ends it. Otherwise each ends it. */
void fqf_signals_install(bool saves);

/* Whether one of those three has come as a request. */
bool fqf_termination_asked(void);
/* The same, or SIGUSR1. */
bool fqf_stop_asked(void);

/* Names the one file to remove if the process is cut short, or with NULL none. The text is not
 * copied, and the file need not exist yet. */
void fqf_set_temporary_file(const char *path);
/* Safe in a signal handler. */
void fqf_remove_temporary_file(void);

#endif
