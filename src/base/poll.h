/* How a long loop asks whether to give up. */
#ifndef FQF_BASE_POLL_H
#define FQF_BASE_POLL_H

#include <stdbool.h>

#include "base/error.h"

/* {0} never stops the loop. */
typedef struct {
    bool (*stops)(void *context);
    void *context;
} fqf_poll;

static inline bool fqf_poll_stops(fqf_poll poll)
{
    return poll.stops && poll.stops(poll.context);
}

#endif
