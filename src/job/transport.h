/* What a job needs of its ranks: messages, and memory shared within a node. mpi/ provides it. */
#ifndef FQF_JOB_TRANSPORT_H
#define FQF_JOB_TRANSPORT_H

#include <sched.h>
#include <stdbool.h>
#include <stddef.h>

/* The memory that holds a job's tables. Ranks of one domain see the same bytes. */
typedef struct {
    void *base;           /* aligned to 64; NULL if this rank is to allocate a private copy */
    size_t bytes;         /* the same on every rank */
    const int *domain_of; /* for each rank, the lowest rank that shares its memory */
    char notice[256];     /* on rank 0: why the memory is smaller or private; else empty */
} fqf_shared_memory;

/* A vital message starts or ends a job. Its first bytes, the head, arrive even if the sender or the
 * receiver has no memory. At most FQF_VITAL_MESSAGES from one rank ever wait for another. */
enum { FQF_HEAD_BYTES = 768, FQF_VITAL_MESSAGES = 3 };
typedef struct {
    unsigned char bytes[FQF_HEAD_BYTES];
} fqf_head;

typedef struct {
    int from;
    void *bytes; /* to be freed. NULL if only the head has come */
    size_t size;
    fqf_head head; /* if `bytes` is NULL */
} fqf_arrival;

typedef enum {
    FQF_RECEIVED_NOTHING,
    FQF_RECEIVED_MESSAGE,
    /* This rank had no memory for a message of arrival->size bytes, and dropped it, or all but its
     * head. It is told before it gets any later message. */
    FQF_RECEIVED_LOSS
} fqf_receipt;

typedef struct {
    int rank, ranks;
    const int *node_of; /* for each rank, the lowest rank on its node */
    int cores;          /* this rank's share of the cores that it may run on, at least 1 */
    int node_cores;     /* all that it may use while the other ranks of its node are idle */
    const cpu_set_t
        *lent_cores; /* where its further threads then run; NULL: anywhere that it may */
    bool pooled;     /* the ranks are threads */
    void *context;

    /* Queues a message of any size, and does not wait for the receiver. Takes over `bytes`, which
     * come from malloc. Messages between two ranks arrive in order. Writes to the shared memory
     * before a send are visible to any rank that hears of them through later messages.
     *
     * `head` is NULL unless the message is vital. False if there is no memory, as also when `bytes`
     * is NULL. Only the head is then sent, if there is one, which may wait for the receiver. */
    bool (*send)(void *context, int to, void *bytes, size_t size, const fqf_head *head);
    /* Advances the messages under way, and gives the next whole one. Waits only to drop one. */
    fqf_receipt (*receive)(void *context, fqf_arrival *arrival);
    /* Called between failed receives, with the seconds since the rank last had anything to do.
     * Pauses briefly, so that an idle rank is quick to wake and does not burn a core. */
    void (*pause)(void *context, double idle_seconds);
    /* Waits until every queued message has left. */
    void (*flush)(void *context);

    /* Collective, with the same arguments everywhere. Gives each node one region of `wanted`
     * bytes. Where there is no room, gives a smaller one of at least `least` bytes, or else
     * private copies (base NULL, bytes = wanted). Never fails and never hangs. */
    void (*share)(void *context, size_t wanted, size_t least, fqf_shared_memory *memory);
    /* Collective. */
    void (*unshare)(void *context);
} fqf_transport;

#endif
