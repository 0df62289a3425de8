/* Running one function on several threads. The function neither allocates nor polls. */
#ifndef FQF_BASE_PARALLEL_H
#define FQF_BASE_PARALLEL_H

#include <sched.h>

#include "base/flint.h"

/* Helper threads, which are started when first needed. One thread at a time may use a team. */
typedef struct fqf_team fqf_team;

typedef struct {
    int index, count;
    fqf_team *team;
} fqf_thread;

typedef struct {
    slong first, end;
} fqf_range;

/* NULL when out of memory. */
fqf_team *fqf_team_create(void);
void fqf_team_destroy(fqf_team *team);
/* Moves the helpers to those cores, or with NULL to the caller's. The set must outlast the team. */
void fqf_team_place(fqf_team *team, const cpu_set_t *cores);

/* Runs body on the caller's thread and on helpers: `threads` in all, or fewer if the system refuses
 * some. One thread costs no more than a call. */
void fqf_parallel(fqf_team *team, int threads, void (*body)(void *argument, fqf_thread thread),
                  void *argument);

/* Waits until all threads of the call have come here. */
void fqf_thread_barrier(fqf_thread thread);

/* This thread's part of 0 .. total - 1, which starts at a multiple of `block` or is empty. */
static inline fqf_range fqf_thread_share(fqf_thread thread, slong total, slong block)
{
    if (thread.count == 1)
        return (fqf_range){0, total};
    slong blocks = fqf_ceil_div(total, block);
    return (fqf_range){fqf_min(total, blocks * thread.index / thread.count * block),
                       fqf_min(total, blocks * (thread.index + 1) / thread.count * block)};
}

/* Share `index` of `count` of 0 .. total - 1. It starts at a multiple of `unit`, or is empty. */
static inline fqf_range fqf_share_of(slong total, slong unit, slong index, slong count)
{
    return fqf_thread_share((fqf_thread){.index = (int)index, .count = (int)count}, total, unit);
}

#endif
