/* Packing and unpacking parcels. After the envelope come the attached bytes, and then for each
 * polynomial its head and its coefficients. */
#include "job/ranks/wire.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"

_Static_assert(sizeof(fqf_envelope) <= sizeof(fqf_head), "a head holds an envelope");

typedef struct {
    slong length;
    fqf_checksum checksum;
} poly_head;

static size_t bytes_of(const fqf_ring *ring, slong length)
{
    return fqf_ring_words(ring, length) * sizeof(fqf_word);
}

static char *append(char *next, const void *bytes, size_t size)
{
    if (size > 0)
        memcpy(next, bytes, size);
    return next + size;
}

static fqf_envelope envelope_of(const fqf_wire *wire, const fqf_parcel *parcel)
{
    assert(parcel->attached_bytes % sizeof(fqf_word) == 0);
    return (fqf_envelope){.message = parcel->message,
                          .attempt = wire->attempt,
                          .polys = parcel->polys.count,
                          .attached_bytes = parcel->attached_bytes};
}

/* Returns where the polynomials go. */
static char *address(char *bytes, const fqf_envelope *envelope, const void *attached)
{
    return append(append(bytes, envelope, sizeof *envelope), attached, envelope->attached_bytes);
}

static void send_bytes(fqf_wire *wire, int to, void *bytes, size_t size, const fqf_head *head)
{
    wire->bytes_sent += size;
    if (!wire->transport->send(wire->transport->context, to, bytes, size, head))
        wire->lost_bytes = size;
}

void fqf_wire_send(fqf_wire *wire, int to, const fqf_message *message, const void *attached,
                   size_t attached_bytes)
{
    const fqf_envelope envelope =
        envelope_of(wire, &(fqf_parcel){.message = *message, .attached_bytes = attached_bytes});
    const size_t size = sizeof envelope + attached_bytes;
    fqf_head head = {{0}};
    memcpy(head.bytes, &envelope, sizeof envelope);
    char *bytes = malloc(size);
    if (bytes)
        address(bytes, &envelope, attached);
    send_bytes(wire, to, bytes, size, &head);
}

void fqf_wire_send_parcel(fqf_wire *wire, int to, const fqf_ring *ring, const fqf_parcel *parcel)
{
    const fqf_bundle *polys = &parcel->polys;
    size_t size = sizeof(fqf_envelope) + parcel->attached_bytes;
    for (slong i = 0; i < polys->count; i++)
        size += sizeof(poly_head) + bytes_of(ring, polys->polys[i].length);
    char *bytes = malloc(size);
    if (!bytes)
        fqf_heap_exhausted(ring->heap, size);
    const fqf_envelope envelope = envelope_of(wire, parcel);
    char *next = address(bytes, &envelope, parcel->attached);
    for (slong i = 0; i < polys->count; i++) {
        const fqf_poly *poly = polys->polys + i;
        const poly_head head = {.length = poly->length, .checksum = fqf_poly_checksum(poly)};
        next = append(append(next, &head, sizeof head), poly->words, bytes_of(ring, poly->length));
    }
    send_bytes(wire, to, bytes, size, NULL);
    fqf_wire_check(wire, ring->heap);
}

fqf_parcel fqf_envelope_open(const fqf_envelope *envelope, const fqf_ring *ring, int from)
{
    fqf_parcel parcel = {
        .message = envelope->message, .attached_bytes = envelope->attached_bytes, .from = from};
    const char *next = fqf_envelope_attached(envelope);
    if (parcel.attached_bytes > 0)
        parcel.attached =
            memcpy(fqf_alloc(ring->heap, parcel.attached_bytes, 1), next, parcel.attached_bytes);
    next += parcel.attached_bytes;
    for (slong i = 0; i < envelope->polys; i++) {
        poly_head head;
        memcpy(&head, next, sizeof head);
        const fqf_poly view = {.words = (fqf_word *)(void *)(next + sizeof head),
                               .length = head.length,
                               .checksum = head.checksum};
        fqf_bundle_add(ring, &parcel.polys, &view);
        next += sizeof head + bytes_of(ring, head.length);
    }
    return parcel;
}

static void hold(fqf_wire *wire, const fqf_arrival *arrival)
{
    wire->held = arrival->bytes;
    if (wire->held)
        return;
    memcpy(&wire->bare, arrival->head.bytes, sizeof wire->bare);
    wire->bare.attached_bytes = 0;
    wire->held = &wire->bare;
}

const fqf_envelope *fqf_wire_receive(fqf_wire *wire, int *from)
{
    for (;;) {
        fqf_wire_release(wire);
        fqf_arrival arrival;
        const fqf_receipt receipt = wire->transport->receive(wire->transport->context, &arrival);
        if (receipt == FQF_RECEIVED_NOTHING)
            return NULL;
        if (receipt == FQF_RECEIVED_LOSS) {
            wire->lost_bytes = arrival.size;
            continue;
        }
        hold(wire, &arrival);
        *from = arrival.from;
        if (wire->held->attempt >= wire->attempt)
            return wire->held;
    }
}

const fqf_envelope *fqf_wire_wait(fqf_wire *wire, int *from)
{
    double start = fqf_clock();
    while (!fqf_wire_receive(wire, from))
        wire->transport->pause(wire->transport->context, fqf_clock() - start);
    return wire->held;
}

void fqf_wire_release(fqf_wire *wire)
{
    if (wire->held != &wire->bare)
        free(wire->held);
    wire->held = NULL;
}

void fqf_wire_check(const fqf_wire *wire, fqf_heap *heap)
{
    if (wire->lost_bytes > 0)
        fqf_heap_exhausted(heap, wire->lost_bytes);
}

int fqf_kernels_index(const fqf_kernels *kernels)
{
    int index = 0;
    while (fqf_kernels_available(index) && fqf_kernels_available(index) != kernels)
        index++;
    return index;
}
