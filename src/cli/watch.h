/* Waiting for work that cannot be interrupted, such as a call into FLINT or a read from a pipe. */
#ifndef FQF_CLI_WATCH_H
#define FQF_CLI_WATCH_H

#include "base/heap.h"
#include "base/poll.h"

/* Work to run under a guard of its heap. */
typedef struct {
    fqf_heap *heap;
    fqf_status (*body)(void *argument);
    void *argument;
    fqf_error *error;
    fqf_status status; /* once it has ended */
} fqf_watched_work;

/* Runs the work on another thread, so that the calling one stays free for MPI, and returns true
 * when it has ended. Returns false if the poll gives up first. The work then still runs: leave
 * alone all that it uses, this structure too, and end the process by _exit. */
bool fqf_watch(fqf_watched_work *work, fqf_poll poll);

#endif
