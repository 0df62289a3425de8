/* Non-blocking messages. A short one is a single MPI message. A long one is its size, then its
 * pieces; the receiver posts all of their receives as it reads the size, so a probe never sees a
 * piece. Only MPI_Iprobe is used to look for messages, since SimGrid lacks the matched probes. */
#include "mpi/mailbox.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "fqfactor_status.h"

enum { TAG_WHOLE, TAG_SIZE, TAG_PIECE };
enum { LARGE_MESSAGE = 1 << 16 };

struct fqf_transfer {
    fqf_transfer *next;
    int peer;
    char *bytes;
    uint64_t size;
    int pending; /* requests; 0 once all are complete */
    MPI_Request requests[];
};

/* A rank that cannot hold a message has no way to tell the job, whose ranks would wait for ever. */
static void *allocated(MPI_Comm comm, void *block, size_t bytes)
{
    if (block)
        return block;
    fprintf(stderr, "fqfactor: no memory for %zu bytes of a message between ranks\n", bytes);
    MPI_Abort(comm, FQF_NO_RESOURCE);
    abort();
}

bool fqf_mailbox_init(fqf_mailbox *mailbox, MPI_Comm comm, size_t piece_bytes)
{
    *mailbox = (fqf_mailbox){.comm = comm, .piece_bytes = piece_bytes};
    MPI_Comm_rank(comm, &mailbox->rank);
    MPI_Comm_size(comm, &mailbox->ranks);
    mailbox->sent_to = calloc(mailbox->ranks, sizeof(uint64_t));
    return mailbox->sent_to != NULL;
}

void fqf_mailbox_discard(fqf_mailbox *mailbox)
{
    free(mailbox->sent_to);
}

static fqf_transfer *append_transfer(const fqf_mailbox *mailbox, fqf_transfer **list, int peer,
                                     void *bytes, size_t size)
{
    /* Room for the size, the whole pieces and a last short one. */
    size_t requests = size / mailbox->piece_bytes + 2;
    size_t record = sizeof(fqf_transfer) + requests * sizeof(MPI_Request);
    fqf_transfer *transfer = allocated(mailbox->comm, calloc(1, record), record);
    transfer->peer = peer;
    transfer->bytes = bytes;
    transfer->size = size;
    while (*list)
        list = &(*list)->next;
    *list = transfer;
    return transfer;
}

static void post_pieces(const fqf_mailbox *mailbox, fqf_transfer *transfer, bool sending)
{
    int tag = transfer->size > mailbox->piece_bytes ? TAG_PIECE : TAG_WHOLE;
    char *next = transfer->bytes;
    for (size_t left = transfer->size;; left -= mailbox->piece_bytes) {
        bool last = left <= mailbox->piece_bytes;
        int count = (int)(last ? left : mailbox->piece_bytes);
        MPI_Request *request = &transfer->requests[transfer->pending++];
        if (sending)
            MPI_Isend(next, count, MPI_BYTE, transfer->peer, tag, mailbox->comm, request);
        else
            MPI_Irecv(next, count, MPI_BYTE, transfer->peer, tag, mailbox->comm, request);
        if (last)
            return;
        next += count;
    }
}

static bool is_complete(fqf_transfer *transfer)
{
    while (transfer->pending) {
        int done = 0;
        MPI_Test(&transfer->requests[transfer->pending - 1], &done, MPI_STATUS_IGNORE);
        if (!done)
            return false;
        transfer->pending--;
    }
    return true;
}

static void free_sent(fqf_mailbox *mailbox)
{
    for (fqf_transfer **link = &mailbox->outgoing; *link;) {
        fqf_transfer *transfer = *link;
        if (is_complete(transfer)) {
            *link = transfer->next;
            free(transfer->bytes);
            free(transfer);
        } else {
            link = &transfer->next;
        }
    }
}

void fqf_mailbox_send(fqf_mailbox *mailbox, int to, void *bytes, size_t size)
{
    /* With the fence after a receive, this publishes earlier writes to the shared window. It is
     * what MPI_Win_sync does for such a window, and SimGrid lacks that call. */
    atomic_thread_fence(memory_order_seq_cst);
    fqf_transfer *transfer = append_transfer(mailbox, &mailbox->outgoing, to, bytes, size);
    if (size > mailbox->piece_bytes)
        MPI_Isend(&transfer->size, 1, MPI_UINT64_T, to, TAG_SIZE, mailbox->comm,
                  &transfer->requests[transfer->pending++]);
    post_pieces(mailbox, transfer, true);
    mailbox->sent_to[to]++;
    /* In a burst of sends, the next message can then reuse memory that is still in cache. */
    if (size >= LARGE_MESSAGE)
        free_sent(mailbox);
}

/* Begins to receive the next announced message, if there is one. */
static bool accept_message(fqf_mailbox *mailbox)
{
    int found = 0;
    MPI_Status status;
    /* A probe may look first and only then fetch from the network, so one miss proves little. */
    for (int attempt = 0; attempt < 2 && !found; attempt++)
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, mailbox->comm, &found, &status);
    if (!found)
        return false;

    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    uint64_t size = count;
    if (status.MPI_TAG == TAG_SIZE)
        MPI_Recv(&size, 1, MPI_UINT64_T, status.MPI_SOURCE, TAG_SIZE, mailbox->comm,
                 MPI_STATUS_IGNORE);
    void *bytes = allocated(mailbox->comm, malloc(size ? size : 1), size);
    post_pieces(mailbox,
                append_transfer(mailbox, &mailbox->incoming, status.MPI_SOURCE, bytes, size),
                false);
    mailbox->accepted++;
    return true;
}

static void advance(fqf_mailbox *mailbox)
{
    while (accept_message(mailbox))
        continue;
    free_sent(mailbox);
}

static bool is_first_from_its_peer(const fqf_mailbox *mailbox, const fqf_transfer *transfer)
{
    const fqf_transfer *first = mailbox->incoming;
    while (first->peer != transfer->peer)
        first = first->next;
    return first == transfer;
}

bool fqf_mailbox_receive(fqf_mailbox *mailbox, int *from, void **bytes, size_t *size)
{
    advance(mailbox);
    for (fqf_transfer **link = &mailbox->incoming; *link; link = &(*link)->next) {
        fqf_transfer *transfer = *link;
        if (!is_first_from_its_peer(mailbox, transfer) || !is_complete(transfer))
            continue;
        *link = transfer->next;
        *from = transfer->peer;
        *bytes = transfer->bytes;
        *size = transfer->size;
        free(transfer);
        atomic_thread_fence(memory_order_seq_cst);
        return true;
    }
    return false;
}

/* The shortest sleep lasts some 60 microseconds, so a rank that has just gone idle only yields.
 * Later it sleeps for a small share of the time already spent waiting, which bounds the time lost
 * by oversleeping to that share. A message under way may need many calls from both of its ends. */
double fqf_mailbox_sleep(const fqf_mailbox *mailbox, double idle_seconds)
{
    const double alert_seconds = 500e-6, share = 1.0 / 64;
    double longest = mailbox->incoming || mailbox->outgoing ? 20e-6 : 1e-3;
    if (idle_seconds < alert_seconds)
        return 0;
    return idle_seconds * share < longest ? idle_seconds * share : longest;
}

void fqf_mailbox_pause(const fqf_mailbox *mailbox, double idle_seconds)
{
    double seconds = fqf_mailbox_sleep(mailbox, idle_seconds);
    if (seconds > 0)
        nanosleep(&(struct timespec){.tv_nsec = (long)(seconds * 1e9)}, NULL);
    else
        sched_yield();
}

void fqf_mailbox_flush(fqf_mailbox *mailbox)
{
    double start = MPI_Wtime();
    for (advance(mailbox); mailbox->outgoing; advance(mailbox))
        fqf_mailbox_pause(mailbox, MPI_Wtime() - start);
}

void fqf_mailbox_barrier(fqf_mailbox *mailbox)
{
    MPI_Request request;
    MPI_Ibarrier(mailbox->comm, &request);
    double start = MPI_Wtime();
    for (;;) {
        int done = 0;
        advance(mailbox);
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
        if (done)
            return;
        fqf_mailbox_pause(mailbox, MPI_Wtime() - start);
    }
}

void fqf_mailbox_clear(fqf_mailbox *mailbox)
{
    fqf_mailbox_barrier(mailbox);
    MPI_Allreduce(MPI_IN_PLACE, mailbox->sent_to, mailbox->ranks, MPI_UINT64_T, MPI_SUM,
                  mailbox->comm);
    uint64_t expected = mailbox->sent_to[mailbox->rank];
    while (mailbox->accepted < expected || mailbox->incoming || mailbox->outgoing) {
        int from = 0;
        void *bytes = NULL;
        size_t size = 0;
        if (fqf_mailbox_receive(mailbox, &from, &bytes, &size))
            free(bytes);
        else
            fqf_mailbox_pause(mailbox, 0);
    }
    fqf_mailbox_discard(mailbox);
}
