/* Non-blocking messages. A short one is a single MPI message. A long one is its size, then its
 * pieces; the receiver posts all of their receives as it reads the size, so a probe never sees a
 * piece. Only MPI_Iprobe is used to look for messages, since SimGrid lacks the matched probes.
 *
 * Hundreds of messages may be under way. One look at them gives up after a few that are unfinished,
 * and the next begins with others, so its cost is a constant and a few calls for each that is done.
 * MPI_Testsome would cost a test for each under SimGrid. */
#include "mpi/mailbox.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

enum { TAG_WHOLE, TAG_SIZE, TAG_PIECE, TAG_HEAD, VITAL = 4 /* is added to the first two */ };
enum { LARGE_MESSAGE = 1 << 16 };
/* The unfinished ones after which a look gives up. A send that is seen late only holds memory. */
enum { RECEIVE_MISSES = 4, SEND_MISSES = 1 };

typedef struct {
    fqf_letter letter;
    uint64_t announced_size;
    int pending; /* requests; 0 once all are complete */
    MPI_Request requests[];
} transfer;

bool fqf_mailbox_init(fqf_mailbox *mailbox, MPI_Comm comm, size_t piece_bytes)
{
    *mailbox = (fqf_mailbox){.comm = comm, .piece_bytes = piece_bytes};
    MPI_Comm_rank(comm, &mailbox->rank);
    MPI_Comm_size(comm, &mailbox->ranks);
    mailbox->incoming = calloc(mailbox->ranks, sizeof *mailbox->incoming);
    mailbox->senders = calloc(mailbox->ranks, sizeof *mailbox->senders);
    mailbox->sent_to = calloc(mailbox->ranks, sizeof *mailbox->sent_to);
    mailbox->drain = malloc(piece_bytes);
    if (fqf_reserve_init(&mailbox->reserve, mailbox->ranks) && mailbox->incoming &&
        mailbox->senders && mailbox->sent_to && mailbox->drain)
        return true;
    fqf_mailbox_discard(mailbox);
    return false;
}

void fqf_mailbox_discard(fqf_mailbox *mailbox)
{
    free(mailbox->incoming);
    free(mailbox->senders);
    free(mailbox->sent_to);
    free(mailbox->drain);
    fqf_reserve_clear(&mailbox->reserve);
}

bool fqf_mailbox_is_empty(const fqf_mailbox *mailbox)
{
    return !mailbox->outgoing.first && mailbox->sender_count == 0 && !mailbox->arrived.first &&
           mailbox->lost_bytes == 0;
}

/* Takes over the bytes. NULL if they are, or if there is no memory. */
static transfer *transfer_of(const fqf_mailbox *mailbox, int peer, void *bytes, size_t size)
{
    /* Room for the size, the whole pieces and a last short one. */
    size_t requests = size / mailbox->piece_bytes + 2;
    transfer *self = bytes ? malloc(sizeof *self + requests * sizeof(MPI_Request)) : NULL;
    if (self)
        *self = (transfer){.letter = {.peer = peer, .bytes = bytes, .size = size},
                           .announced_size = size};
    else
        free(bytes);
    return self;
}

/* `tag` is for a message of one piece. */
static void post_pieces(const fqf_mailbox *mailbox, transfer *self, int tag, bool sending)
{
    const fqf_letter *letter = &self->letter;
    if (letter->size > mailbox->piece_bytes)
        tag = TAG_PIECE;
    char *next = letter->bytes;
    for (size_t left = letter->size;; left -= mailbox->piece_bytes) {
        bool last = left <= mailbox->piece_bytes;
        int count = (int)(last ? left : mailbox->piece_bytes);
        MPI_Request *request = &self->requests[self->pending++];
        if (sending)
            MPI_Isend(next, count, MPI_BYTE, letter->peer, tag, mailbox->comm, request);
        else
            MPI_Irecv(next, count, MPI_BYTE, letter->peer, tag, mailbox->comm, request);
        if (last)
            return;
        next += count;
    }
}

static bool is_complete(fqf_letter *letter)
{
    if (!letter->bytes)
        return true;
    for (transfer *self = (transfer *)letter; self->pending > 0; self->pending--) {
        int done = 0;
        MPI_Test(&self->requests[self->pending - 1], &done, MPI_STATUS_IGNORE);
        if (!done)
            return false;
    }
    return true;
}

static void free_sent(fqf_mailbox *mailbox)
{
    for (int misses = 0; misses < SEND_MISSES && mailbox->outgoing.first;) {
        fqf_letter *letter = fqf_letters_pop(&mailbox->outgoing);
        if (is_complete(letter)) {
            free(letter->bytes);
            free(letter);
        } else {
            fqf_letters_push(&mailbox->outgoing, letter);
            misses++;
        }
    }
}

static void push_sender(fqf_mailbox *mailbox, int rank)
{
    mailbox->senders[(mailbox->first_sender + mailbox->sender_count++) % mailbox->ranks] = rank;
}

static void add_incoming(fqf_mailbox *mailbox, fqf_letter *letter)
{
    fqf_letters *queue = mailbox->incoming + letter->peer;
    if (!queue->first)
        push_sender(mailbox, letter->peer);
    fqf_letters_push(queue, letter);
}

/* Only each rank's oldest message is tested, which keeps them in order. */
static void collect_received(fqf_mailbox *mailbox)
{
    for (int left = mailbox->sender_count, misses = 0; left > 0 && misses < RECEIVE_MISSES;
         left--) {
        const int rank = mailbox->senders[mailbox->first_sender];
        mailbox->first_sender = (mailbox->first_sender + 1) % mailbox->ranks;
        mailbox->sender_count--;
        fqf_letters *queue = mailbox->incoming + rank;
        while (queue->first && is_complete(queue->first))
            fqf_letters_push(&mailbox->arrived, fqf_letters_pop(queue));
        if (queue->first) {
            push_sender(mailbox, rank);
            misses++;
        }
    }
}

/* Receives a message with no memory but the mailbox's own, and keeps the head of a vital one. The
 * sender has posted all pieces, so the wait ends when it next calls MPI. */
static void drain(fqf_mailbox *mailbox, int from, int tag, size_t size, bool vital)
{
    const size_t piece = mailbox->piece_bytes;
    size_t offset = 0;
    do {
        MPI_Recv(mailbox->drain, (int)piece, MPI_BYTE, from, size > piece ? TAG_PIECE : tag,
                 mailbox->comm, MPI_STATUS_IGNORE);
        if (vital && offset == 0)
            add_incoming(mailbox, fqf_reserve_take(&mailbox->reserve, from, mailbox->drain));
        offset += piece;
    } while (offset < size);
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

    const int from = status.MPI_SOURCE, tag = status.MPI_TAG;
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    uint64_t size = count;
    mailbox->accepted++;
    if (tag == TAG_HEAD) {
        drain(mailbox, from, tag, size, true);
        return true;
    }
    if (tag % VITAL == TAG_SIZE)
        MPI_Recv(&size, 1, MPI_UINT64_T, from, tag, mailbox->comm, MPI_STATUS_IGNORE);
    const size_t room = size ? size : 1;
    transfer *self = transfer_of(mailbox, from, malloc(room), size);
    if (self) {
        post_pieces(mailbox, self, tag, false);
        add_incoming(mailbox, &self->letter);
    } else {
        drain(mailbox, from, tag, size, tag >= VITAL);
        mailbox->lost_bytes = room;
    }
    return true;
}

static void advance(fqf_mailbox *mailbox)
{
    while (accept_message(mailbox))
        continue;
    collect_received(mailbox);
    free_sent(mailbox);
}

/* The peer may be waiting in the same way, so messages keep moving. */
static void await_request(fqf_mailbox *mailbox, MPI_Request *request)
{
    double start = MPI_Wtime();
    for (;;) {
        int done = 0;
        advance(mailbox);
        MPI_Test(request, &done, MPI_STATUS_IGNORE);
        if (done)
            return;
        fqf_mailbox_pause(mailbox, MPI_Wtime() - start);
    }
}

bool fqf_mailbox_send(fqf_mailbox *mailbox, int to, void *bytes, size_t size, const fqf_head *head)
{
    /* With the fence after a receive, this publishes earlier writes to the shared window. It is
     * what MPI_Win_sync does for such a window, and SimGrid lacks that call. */
    atomic_thread_fence(memory_order_seq_cst);
    transfer *self = transfer_of(mailbox, to, bytes, size);
    if (!self && !head)
        return false;
    mailbox->sent_to[to]++;
    if (!self) {
        MPI_Request request;
        MPI_Isend(head, sizeof *head, MPI_BYTE, to, TAG_HEAD, mailbox->comm, &request);
        await_request(mailbox, &request);
        return false;
    }
    const int vital = head ? VITAL : 0;
    if (size > mailbox->piece_bytes)
        MPI_Isend(&self->announced_size, 1, MPI_UINT64_T, to, TAG_SIZE + vital, mailbox->comm,
                  &self->requests[self->pending++]);
    post_pieces(mailbox, self, TAG_WHOLE + vital, true);
    fqf_letters_push(&mailbox->outgoing, &self->letter);
    /* In a burst of sends, the next message can then reuse memory that is still in cache. */
    if (size >= LARGE_MESSAGE)
        free_sent(mailbox);
    return true;
}

fqf_receipt fqf_mailbox_receive(fqf_mailbox *mailbox, fqf_arrival *arrival)
{
    if (!mailbox->arrived.first)
        advance(mailbox);
    if (mailbox->lost_bytes > 0) {
        arrival->size = mailbox->lost_bytes;
        mailbox->lost_bytes = 0;
        return FQF_RECEIVED_LOSS;
    }
    if (!mailbox->arrived.first)
        return FQF_RECEIVED_NOTHING;
    fqf_letter_open(fqf_letters_pop(&mailbox->arrived), &mailbox->reserve, arrival);
    atomic_thread_fence(memory_order_seq_cst);
    return FQF_RECEIVED_MESSAGE;
}

/* The shortest sleep lasts some 60 microseconds, so a rank that has just gone idle only yields.
 * Later it sleeps for a small share of the time already spent waiting, which bounds the time lost
 * by oversleeping to that share. A message under way may need many calls from both of its ends. */
double fqf_mailbox_sleep(const fqf_mailbox *mailbox, double idle_seconds)
{
    const double alert_seconds = 500e-6, share = 1.0 / 64;
    double longest = fqf_mailbox_is_empty(mailbox) ? 1e-3 : 20e-6;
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
    for (advance(mailbox); mailbox->outgoing.first; advance(mailbox))
        fqf_mailbox_pause(mailbox, MPI_Wtime() - start);
}

void fqf_mailbox_barrier(fqf_mailbox *mailbox)
{
    MPI_Request request;
    MPI_Ibarrier(mailbox->comm, &request);
    await_request(mailbox, &request);
}

void fqf_mailbox_clear(fqf_mailbox *mailbox)
{
    fqf_mailbox_barrier(mailbox);
    MPI_Allreduce(MPI_IN_PLACE, mailbox->sent_to, mailbox->ranks, MPI_UINT64_T, MPI_SUM,
                  mailbox->comm);
    uint64_t expected = mailbox->sent_to[mailbox->rank];
    while (mailbox->accepted < expected || !fqf_mailbox_is_empty(mailbox)) {
        fqf_arrival arrival;
        if (fqf_mailbox_receive(mailbox, &arrival) == FQF_RECEIVED_MESSAGE)
            free(arrival.bytes);
        else
            fqf_mailbox_pause(mailbox, 0);
    }
    fqf_mailbox_discard(mailbox);
}
