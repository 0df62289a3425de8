/* fqfactor's statuses. Part of fqfactor.h, kept apart for code that has no use for FLINT. */
#ifndef FQFACTOR_STATUS_H
#define FQFACTOR_STATUS_H

/* The outcome of a call. The values are the program's exit statuses. */
typedef enum {
    FQF_OK = 0,
    FQF_WRONG_RESULT = 1, /* a result given for verification is wrong */
    FQF_BAD_INPUT = 2,
    FQF_NO_RESOURCE = 3, /* not enough memory, or a file could not be read or written */
    /* A check on the computation failed repeatedly, which points to faulty hardware or a bug. There
     * is no result, the message names the host, and a checkpoint holds only checked work. */
    FQF_CHECK_FAILED = 4,
    FQF_STOPPED = 75 /* stopped on request before the end */
} fqf_status;

#endif
