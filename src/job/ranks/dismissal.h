/* How rank 0 tells the other ranks to stop. */
#ifndef FQF_JOB_RANKS_DISMISSAL_H
#define FQF_JOB_RANKS_DISMISSAL_H

#include "job/ranks/wire.h"

/* Ends the wire's attempt. error may be NULL. With `again`, another attempt follows. */
void fqf_stop_others(fqf_wire *wire, fqf_status status, const fqf_error *error, bool again);
/* Has them return that status, in place of attempt `number`. transport may be NULL. */
void fqf_dismiss_others(const fqf_transport *transport, slong number, fqf_status status);

#endif
