/* Carrying out a command line, on rank 0. */
#ifndef FQF_CLI_COMMANDS_H
#define FQF_CLI_COMMANDS_H

#include "job/transport.h"

typedef struct {
    int argc;
    char **argv;
    const fqf_transport *transport; /* NULL in one process */
    double start;                   /* of the process, on fqf_clock */
} fqf_process;

/* Prints the result or one message, lets the other ranks go, and returns the exit status. A
 * stop in the middle of reading or writing ends MPI and the process itself. */
int fqf_execute(const fqf_process *process);

#endif
