/* Messages of any size between ranks, sent and received without waiting. */
#ifndef FQF_MPI_MAILBOX_H
#define FQF_MPI_MAILBOX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <mpi.h>

#include "job/ranks/letters.h"

/* Longer messages travel in pieces of this size, so that a rank with no memory for one can still
 * receive it, a piece at a time, and drop it. */
#define FQF_MPI_PIECE_BYTES ((size_t)1 << 22)

typedef struct {
    MPI_Comm comm;
    int rank, ranks;
    size_t piece_bytes; /* the same on every rank */
    fqf_letters outgoing;
    fqf_letters *incoming; /* for each rank, those under way from it */
    /* A ring of the ranks that have any, in the order in which they are to be looked at. */
    int *senders, first_sender, sender_count;
    fqf_letters arrived;

    void *drain; /* room for one piece, untouched until a message is dropped */
    fqf_reserve reserve;
    size_t lost_bytes;           /* the size of a dropped message that is still to be reported */
    uint64_t *sent_to, accepted; /* counts of messages, so that none is left at the end */
} fqf_mailbox;

/* No one else may send on comm. Fails if there is no memory. */
bool fqf_mailbox_init(fqf_mailbox *mailbox, MPI_Comm comm, size_t piece_bytes);
/* For a mailbox that no rank has used. */
void fqf_mailbox_discard(fqf_mailbox *mailbox);
/* Collective. Completes all messages, and drops those that were never taken. */
void fqf_mailbox_clear(fqf_mailbox *mailbox);

/* Whether it holds no message, whole or under way. */
bool fqf_mailbox_is_empty(const fqf_mailbox *mailbox);

/* As in fqf_transport. */
bool fqf_mailbox_send(fqf_mailbox *mailbox, int to, void *bytes, size_t size, const fqf_head *head);
fqf_receipt fqf_mailbox_receive(fqf_mailbox *mailbox, fqf_arrival *arrival);
void fqf_mailbox_pause(const fqf_mailbox *mailbox, double idle_seconds);
void fqf_mailbox_flush(fqf_mailbox *mailbox);
/* The seconds that such a pause sleeps; 0 if it only yields. */
double fqf_mailbox_sleep(const fqf_mailbox *mailbox, double idle_seconds);

/* Collective. Unlike MPI_Barrier it sleeps while it waits, and it keeps messages moving. */
void fqf_mailbox_barrier(fqf_mailbox *mailbox);

#endif
