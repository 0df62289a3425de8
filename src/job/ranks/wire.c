/* Packing and unpacking parcels. After the envelope come the attached bytes, and then for each
 * polynomial its head and its coefficients. */
#include "job/ranks/wire.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"

typedef struct {
    slong tag, length;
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

/* Returns where the polynomials go. */
static char *address(const fqf_wire *wire, fqf_envelope *envelope, const fqf_parcel *parcel)
{
    assert(parcel->attached_bytes % sizeof(fqf_word) == 0);
    *envelope = (fqf_envelope){.message = parcel->message,
                               .attempt = wire->attempt,
                               .polys = parcel->polys.count,
                               .attached_bytes = parcel->attached_bytes};
    return append((char *)(envelope + 1), parcel->attached, parcel->attached_bytes);
}

static void send_bytes(fqf_wire *wire, int to, void *bytes, size_t size)
{
    wire->bytes_sent += size;
    wire->transport->send(wire->transport->context, to, bytes, size);
}

void fqf_wire_send(fqf_wire *wire, int to, const fqf_message *message, const void *attached,
                   size_t attached_bytes)
{
    const size_t size = sizeof(fqf_envelope) + attached_bytes;
    fqf_envelope *envelope = NULL;
    while (!(envelope = malloc(size)))
        wire->transport->pause(wire->transport->context, 1);
    address(wire, envelope,
            &(fqf_parcel){.message = *message,
                          .attached = (void *)attached,
                          .attached_bytes = attached_bytes});
    send_bytes(wire, to, envelope, size);
}

void fqf_wire_send_parcel(fqf_wire *wire, int to, const fqf_ring *ring, const fqf_parcel *parcel)
{
    const fqf_bundle *polys = &parcel->polys;
    size_t size = sizeof(fqf_envelope) + parcel->attached_bytes;
    for (slong i = 0; i < polys->count; i++)
        size += sizeof(poly_head) + bytes_of(ring, polys->polys[i].length);
    fqf_envelope *envelope = malloc(size);
    if (!envelope)
        fqf_heap_exhausted(ring->heap, size);
    char *next = address(wire, envelope, parcel);
    for (slong i = 0; i < polys->count; i++) {
        const fqf_poly *poly = polys->polys + i;
        const poly_head head = {
            .tag = polys->tags[i], .length = poly->length, .checksum = fqf_poly_checksum(poly)};
        next = append(append(next, &head, sizeof head), poly->words, bytes_of(ring, poly->length));
    }
    send_bytes(wire, to, envelope, size);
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
        fqf_bundle_add(ring, &parcel.polys, &view, head.tag);
        next += sizeof head + bytes_of(ring, head.length);
    }
    return parcel;
}

const fqf_envelope *fqf_wire_receive(fqf_wire *wire, int *from)
{
    void *bytes = NULL;
    size_t size = 0;
    do {
        fqf_wire_release(wire);
        if (wire->transport->receive(wire->transport->context, from, &bytes, &size))
            wire->held = bytes;
    } while (wire->held && wire->held->attempt < wire->attempt);
    return wire->held;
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
    free(wire->held);
    wire->held = NULL;
}

int fqf_kernels_index(const fqf_kernels *kernels)
{
    int index = 0;
    while (fqf_kernels_available(index) && fqf_kernels_available(index) != kernels)
        index++;
    return index;
}
