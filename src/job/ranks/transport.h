/* What a job needs of its ranks: messages, and memory shared within a node. mpi/ provides it. */
#ifndef FQF_JOB_RANKS_TRANSPORT_H
#define FQF_JOB_RANKS_TRANSPORT_H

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
     * before a send are visible to any rank that hears of them through later messages. */
    void (*send)(void *context, int to, void *bytes, size_t size);
    /* Never waits. Advances all messages under way, and gives the next whole one, to be freed. */
    bool (*receive)(void *context, int *from, void **bytes, size_t *size);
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
