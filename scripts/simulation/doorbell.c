/* An idle rank looks for messages thousands of times a second, which is most of the simulator's own
 * work from a hundred ranks on. Here it waits for a bell that the sender rings, and then for as
 * long as a real rank would go on sleeping. If a message is on its way in, it waits for that one.
 * The linker's --wrap puts these in the mailbox's place.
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
    const fqf_mailbox *receiving; /* during a call of fqf_mailbox_receive */
    bool sending, has_timer;
    MPI_Request timer;
    bool blocks; /* the next test of a request waits for it */
} doors[MOST_RANKS];

static bool is_announced(const fqf_mailbox *mailbox)
{
    return doors[mailbox->rank].sent != mailbox->accepted;
}

/* A simulated send needs no calls to go on. */
static bool is_quiet(const fqf_mailbox *mailbox)
{
    return !is_announced(mailbox) && mailbox->sender_count == 0 && !mailbox->arrived.first &&
           mailbox->lost_bytes == 0;
}

/* Without a call of MPI, each of which ends a timed burst. */
static int own_rank(void)
{
    return (int)sg_actor_self_get_pid() - 1;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
__typeof__(fqf_mailbox_send) __real_fqf_mailbox_send;
__typeof__(fqf_mailbox_receive) __real_fqf_mailbox_receive;
__typeof__(fqf_mailbox_pause) __real_fqf_mailbox_pause;
__typeof__(MPI_Iprobe) __real_MPI_Iprobe;
__typeof__(MPI_Test) __real_MPI_Test;

int __wrap_MPI_Iprobe(int source, int tag, MPI_Comm comm, int *found, MPI_Status *status)
{
    const fqf_mailbox *mailbox = doors[own_rank()].receiving;
    *found = 0;
    return mailbox && !is_announced(mailbox) ? MPI_SUCCESS
                                             : __real_MPI_Iprobe(source, tag, comm, found, status);
}

/* SimGrid 3.32 keeps each request that a test has completed in a list, which it then walks at every
 * call. So this waits for the request or for an empty message to the rank itself, whichever is
 * first. The loser of that race is kept for the next. */
int __wrap_MPI_Test(MPI_Request *request, int *done, MPI_Status *status)
{
    const int rank = own_rank();
    MPI_Request race[2] = {*request, doors[rank].has_timer ? doors[rank].timer : MPI_REQUEST_NULL};
    int first = 0;
    if (!doors[rank].receiving && !doors[rank].sending)
        return __real_MPI_Test(request, done, status);
    if (doors[rank].blocks) {
        doors[rank].blocks = false;
        *done = 1;
        return MPI_Wait(request, status);
    }
    if (!doors[rank].has_timer) {
        MPI_Irecv(NULL, 0, MPI_BYTE, 0, 0, MPI_COMM_SELF, race + 1);
        MPI_Send(NULL, 0, MPI_BYTE, 0, 0, MPI_COMM_SELF);
    }
    int result = MPI_Waitany(2, race, &first, status);
    *request = race[0];
    *done = doors[rank].has_timer = first == 0;
    doors[rank].timer = race[1];
    return result;
}

/* Between smpi_bench_end and smpi_bench_begin, a rank's CPU time is not counted. */
bool __wrap_fqf_mailbox_send(fqf_mailbox *mailbox, int to, void *bytes, size_t size,
                             const fqf_head *head)
{
    doors[to].sent++;
    doors[mailbox->rank].sending = true;
    bool whole = __real_fqf_mailbox_send(mailbox, to, bytes, size, head);
    doors[mailbox->rank].sending = false;
    doors[to].sent -= !whole && !head;
    if (doors[to].waiting) {
        doors[to].waiting = false;
        smpi_bench_end();
        sg_sem_release(doors[to].bell);
        smpi_bench_begin();
    }
    return whole;
}

fqf_receipt __wrap_fqf_mailbox_receive(fqf_mailbox *mailbox, fqf_arrival *arrival)
{
    if (is_quiet(mailbox))
        return FQF_RECEIVED_NOTHING;
    doors[mailbox->rank].receiving = mailbox;
    fqf_receipt receipt = __real_fqf_mailbox_receive(mailbox, arrival);
    doors[mailbox->rank].receiving = NULL;
    doors[mailbox->rank].blocks = false;
    return receipt;
}

void __wrap_fqf_mailbox_pause(const fqf_mailbox *mailbox, double idle_seconds)
{
    doors[mailbox->rank].blocks = mailbox->sender_count > 0 && !is_announced(mailbox);
    if (doors[mailbox->rank].blocks)
        return;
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
