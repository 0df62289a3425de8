/* Parcels as bytes on a transport. */
#ifndef FQF_JOB_RANKS_WIRE_H
#define FQF_JOB_RANKS_WIRE_H

#include "job/tasks/message.h"
#include "job/transport.h"

/* What the bytes begin with. */
typedef struct {
    fqf_message message;
    slong attempt;
    slong polys;
    size_t attached_bytes;
} fqf_envelope;

/* One end of the wire. A job that fails a check is attempted again, and what other workers had sent
 * during an earlier attempt is then passed over. */
typedef struct {
    const fqf_transport *transport;
    slong attempt;
    uint64_t bytes_sent;
    size_t lost_bytes;  /* not 0 once this rank has had no memory for a message */
    fqf_envelope *held; /* the last received, until the next or fqf_wire_release */
    fqf_envelope bare;  /* what is held, if its attachment was lost */
} fqf_wire;

/* Sends a vital message (transport.h), and needs no heap. If either rank has no memory, it arrives
 * without its attachment. */
void fqf_wire_send(fqf_wire *wire, int to, const fqf_message *message, const void *attached,
                   size_t attached_bytes);
/* Leaves the parcel as it is. May exhaust the ring's heap. */
void fqf_wire_send_parcel(fqf_wire *wire, int to, const fqf_ring *ring, const fqf_parcel *parcel);

/* NULL if none has come. */
const fqf_envelope *fqf_wire_receive(fqf_wire *wire, int *from);
/* Waits, without burning the core. */
const fqf_envelope *fqf_wire_wait(fqf_wire *wire, int *from);
void fqf_wire_release(fqf_wire *wire);
/* Exhausts the heap if anything was lost, since the job cannot go on without it. */
void fqf_wire_check(const fqf_wire *wire, fqf_heap *heap);

static inline const void *fqf_envelope_attached(const fqf_envelope *envelope)
{
    return envelope + 1;
}

fqf_parcel fqf_envelope_open(const fqf_envelope *envelope, const fqf_ring *ring, int from);

/* The index of a kernel set, which is the same on every CPU. */
int fqf_kernels_index(const fqf_kernels *kernels);

#endif
