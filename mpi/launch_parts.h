/* What the files of the program's start-up share. */
#ifndef FQF_MPI_LAUNCH_PARTS_H
#define FQF_MPI_LAUNCH_PARTS_H

#include <sys/types.h>

/* The number that an environment variable starts with, or 0. */
long fqf_launch_number(const char *variable);
/* The number of ranks that the launcher says it has started, or 0 if it does not say. */
long fqf_launch_size(void);

typedef struct {
    pid_t child;
    int channel; /* -1: nothing is watched */
} fqf_start_watch;

/* If this process ends or hangs between these two calls, the likely causes are printed. */
fqf_start_watch fqf_start_watch_begin(void);
void fqf_start_watch_end(fqf_start_watch watch);

/* From now on, SIGBUS with shared memory full gives a message and the status FQF_NO_RESOURCE. */
void fqf_explain_bus_errors(void);

#endif
