/* The messages between rank 0 and the others. All ranks run one build on one byte order. */
#ifndef FQF_JOB_RANKS_WIRE_H
#define FQF_JOB_RANKS_WIRE_H

#include "base/clock.h"
#include "job/ranks/transport.h"
#include "job/stats.h"
#include "job/tasks/task.h"

typedef enum {
    FQF_MESSAGE_START,  /* to a worker: the job's setup, then the words of its field */
    FQF_MESSAGE_TASK,   /* to a worker, with the input */
    FQF_MESSAGE_CANCEL, /* to a worker: the task of that id is no longer needed */
    FQF_MESSAGE_SHARES, /* to a worker: its task in hand, if any, has these from now on */
    FQF_MESSAGE_STOP,   /* to a worker: the job's status. A worker that has started says goodbye */
    FQF_MESSAGE_RESULT, /* from a worker, with the output */
    FQF_MESSAGE_FAILURE,
    FQF_MESSAGE_GOODBYE
} fqf_message_type;

typedef struct {
    size_t wanted_bytes, least_bytes; /* of table memory */
    size_t private_bytes, heap_bytes;
    int threads;
    int kernels; /* the index of rank 0's set, which all who share its tables must use */
    slong k, limbs;
} fqf_setup;

typedef struct {
    fqf_message_type type;
    fqf_status status; /* STOP, FAILURE */
    int shares;        /* TASK, SHARES: as in lending.h */
    union {
        fqf_setup setup;
        fqf_task_header task; /* TASK; the id alone in CANCEL and RESULT */
        fqf_error error;
        fqf_rank_stats stats;
    };
    slong polys;
} fqf_message;

/* One end of the wire. */
typedef struct {
    const fqf_transport *transport;
    uint64_t bytes_sent;
    fqf_message *held; /* the last message received, until the next or fqf_wire_release */
} fqf_wire;

/* Sends a message with no polynomials. Cannot fail: it waits for memory if it must. */
void fqf_wire_send(fqf_wire *wire, int to, const fqf_message *message);
/* These two may exhaust the ring's heap. */
void fqf_wire_send_bundle(fqf_wire *wire, int to, const fqf_message *message, const fqf_ring *ring,
                          const fqf_bundle *bundle);
/* To all other ranks, or to none. */
void fqf_wire_send_start(fqf_wire *wire, fqf_setup setup, const fqf_ring *ring);

/* NULL if none has come. */
const fqf_message *fqf_wire_receive(fqf_wire *wire, int *from);
/* Waits, without burning the core. */
const fqf_message *fqf_wire_wait(fqf_wire *wire, int *from);
void fqf_wire_release(fqf_wire *wire);

/* Small products poll far more often than messages need looking for. */
static inline bool fqf_poll_is_due(double *last)
{
    double now = fqf_clock();
    if (now - *last < 5e-5)
        return false;
    *last = now;
    return true;
}

/* p, and then the modulus of an extension, in numbers of ring->limbs words. */
slong fqf_field_words(const fqf_ring *ring);
void fqf_field_pack(const fqf_ring *ring, fqf_word *words);

/* Read what follows a received message. */
void fqf_message_bundle(const fqf_message *message, const fqf_ring *ring, fqf_bundle *bundle);
void fqf_message_field(const fqf_message *message, fqf_field *field);

#endif
