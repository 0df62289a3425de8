/* An idle rank looks for messages thousands of times a second, which is most of the simulator's own
 * work from a hundred ranks on. Here it waits for a bell that the sender rings, and then for as
 * long as a real rank would go on sleeping. The linker's --wrap puts these in the mailbox's place.
 */
#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/semaphore.h>
#include <smpi/smpi.h>

#include "mpi/mailbox.h"

enum { MOST_RANKS = 1024 };               /* as in launchers.py */
static const double longest_wait = 20e-3; /* rank 0 also watches the clock */
static const double oversleep = 60e-6;    /* of every real sleep */

/* All ranks share these, and only one runs at a time. */
static struct {
    uint64_t sent;
    sg_sem_t bell;
    bool waiting;
} doors[MOST_RANKS];

static bool is_quiet(const fqf_mailbox *mailbox)
{
    return doors[mailbox->rank].sent == mailbox->accepted && fqf_mailbox_is_empty(mailbox);
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
__typeof__(fqf_mailbox_send) __real_fqf_mailbox_send;
__typeof__(fqf_mailbox_receive) __real_fqf_mailbox_receive;
__typeof__(fqf_mailbox_pause) __real_fqf_mailbox_pause;

/* Between smpi_bench_end and smpi_bench_begin, a rank's CPU time is not counted. */
bool __wrap_fqf_mailbox_send(fqf_mailbox *mailbox, int to, void *bytes, size_t size,
                             const fqf_head *head)
{
    doors[to].sent++;
    bool whole = __real_fqf_mailbox_send(mailbox, to, bytes, size, head);
    doors[to].sent -= !whole && !head;
    smpi_bench_end();
    if (doors[to].waiting) {
        doors[to].waiting = false;
        sg_sem_release(doors[to].bell);
    }
    smpi_bench_begin();
    return whole;
}

fqf_receipt __wrap_fqf_mailbox_receive(fqf_mailbox *mailbox, fqf_arrival *arrival)
{
    return is_quiet(mailbox) ? FQF_RECEIVED_NOTHING : __real_fqf_mailbox_receive(mailbox, arrival);
}

void __wrap_fqf_mailbox_pause(const fqf_mailbox *mailbox, double idle_seconds)
{
    smpi_bench_end();
    bool quiet = is_quiet(mailbox);
    if (quiet) {
        double start = simgrid_get_clock();
        if (!doors[mailbox->rank].bell)
            doors[mailbox->rank].bell = sg_sem_init(0);
        doors[mailbox->rank].waiting = true;
        sg_sem_acquire_timeout(doors[mailbox->rank].bell, longest_wait);
        doors[mailbox->rank].waiting = false;
        double sleep = fqf_mailbox_sleep(mailbox, idle_seconds + simgrid_get_clock() - start);
        if (sleep > 0)
            sg_actor_sleep_for((sleep + oversleep) / 2);
    }
    smpi_bench_begin();
    if (!quiet)
        __real_fqf_mailbox_pause(mailbox, idle_seconds);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
