/* The lock that gives a folder of checkpoints to one job at a time. */
#ifndef FQF_JOB_CHECKPOINT_LOCK_H
#define FQF_JOB_CHECKPOINT_LOCK_H

#include "base/poll.h"
#include "job/options.h"

/* Locks the options' folder, which is open as `folder`, and sets *lock to a descriptor, or to -1 on
 * failure. The wait for another job's lock is short, and the poll ends it. */
FQF_MUST_USE fqf_status fqf_lock_take(int *lock, int folder, const fqf_job_options *options,
                                      fqf_poll poll, fqf_error *error);
/* Fails if the lock of that folder could not even be opened. Changes nothing. */
FQF_MUST_USE fqf_status fqf_lock_probe(const char *path, fqf_error *error);
/* Accepts -1. */
void fqf_lock_release(int lock);

/* The job that last took the lock and has not released it: it is running, or was killed. Empty if
 * there is none. This takes no lock. */
typedef struct {
    char text[160];
} fqf_lock_holder;
fqf_lock_holder fqf_lock_holder_of(int folder);

#endif
