/* Messages of any size between ranks, sent and received without waiting. */
#ifndef FQF_MPI_MAILBOX_H
#define FQF_MPI_MAILBOX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <mpi.h>

/* MPI counts bytes in an int, so longer messages travel in pieces of this size. */
#define FQF_MPI_PIECE_BYTES ((size_t)1 << 30)

typedef struct fqf_transfer fqf_transfer;

typedef struct {
    MPI_Comm comm;
    int rank, ranks;
    size_t piece_bytes;                /* the same on every rank */
    fqf_transfer *outgoing, *incoming; /* oldest first */
    uint64_t *sent_to, accepted;       /* counts of messages, so that none is left at the end */
} fqf_mailbox;

/* No one else may send on comm. Fails if there is no memory. */
bool fqf_mailbox_init(fqf_mailbox *mailbox, MPI_Comm comm, size_t piece_bytes);
/* For a mailbox that no rank has used. */
void fqf_mailbox_discard(fqf_mailbox *mailbox);
/* Collective. Completes all messages, and drops those that were never taken. */
void fqf_mailbox_clear(fqf_mailbox *mailbox);

/* As in fqf_transport. With no memory for a message, they end all ranks with FQF_NO_RESOURCE. */
void fqf_mailbox_send(fqf_mailbox *mailbox, int to, void *bytes, size_t size);
bool fqf_mailbox_receive(fqf_mailbox *mailbox, int *from, void **bytes, size_t *size);
void fqf_mailbox_pause(const fqf_mailbox *mailbox, double idle_seconds);
void fqf_mailbox_flush(fqf_mailbox *mailbox);
/* The seconds that such a pause sleeps; 0 if it only yields. */
double fqf_mailbox_sleep(const fqf_mailbox *mailbox, double idle_seconds);

/* Collective. Unlike MPI_Barrier it sleeps while it waits, and it keeps messages moving. */
void fqf_mailbox_barrier(fqf_mailbox *mailbox);

#endif
