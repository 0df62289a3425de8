/* Packing and unpacking messages. After the fixed part come words: for each polynomial its tag, its
 * length and its coefficients. */
#include "job/ranks/wire.h"

#include <stdlib.h>
#include <string.h>

#include "base/clock.h"

static void send_bytes(fqf_wire *wire, int to, void *bytes, size_t size)
{
    wire->bytes_sent += size;
    wire->transport->send(wire->transport->context, to, bytes, size);
}

static void send_copy(fqf_wire *wire, int to, const void *bytes, size_t size)
{
    void *copy = NULL;
    while (!(copy = malloc(size)))
        wire->transport->pause(wire->transport->context, 1);
    send_bytes(wire, to, memcpy(copy, bytes, size), size);
}

void fqf_wire_send(fqf_wire *wire, int to, const fqf_message *message)
{
    send_copy(wire, to, message, sizeof *message);
}

static fqf_message *message_with(const fqf_message *message, const fqf_ring *ring, size_t words,
                                 size_t *size)
{
    *size = sizeof *message + words * sizeof(fqf_word);
    fqf_message *copy = malloc(*size);
    if (!copy)
        fqf_heap_exhausted(ring->heap, *size);
    *copy = *message;
    return copy;
}

void fqf_wire_send_bundle(fqf_wire *wire, int to, const fqf_message *message, const fqf_ring *ring,
                          const fqf_bundle *bundle)
{
    size_t words = 0;
    size_t size = 0;
    for (slong i = 0; i < bundle->count; i++)
        words += 2 + fqf_ring_words(ring, bundle->polys[i].length);
    fqf_message *copy = message_with(message, ring, words, &size);
    copy->polys = bundle->count;
    fqf_word *next = (fqf_word *)(copy + 1);
    for (slong i = 0; i < bundle->count; i++) {
        const fqf_poly *poly = bundle->polys + i;
        *next++ = (fqf_word)bundle->tags[i];
        *next++ = (fqf_word)poly->length;
        if (poly->length > 0)
            memcpy(next, poly->words, fqf_ring_words(ring, poly->length) * sizeof *next);
        next += fqf_ring_words(ring, poly->length);
    }
    send_bytes(wire, to, copy, size);
}

void fqf_message_bundle(const fqf_message *message, const fqf_ring *ring, fqf_bundle *bundle)
{
    const fqf_word *next = (const fqf_word *)(message + 1);
    for (slong i = 0; i < message->polys; i++) {
        fqf_poly *poly = fqf_bundle_push(ring, bundle, (slong)*next++);
        slong length = (slong)*next++;
        fqf_poly_reserve(ring, poly, length);
        memcpy(poly->words, next, fqf_ring_words(ring, length) * sizeof *next);
        poly->length = length;
        next += fqf_ring_words(ring, length);
    }
}

slong fqf_field_words(const fqf_ring *ring)
{
    return (ring->field.k > 1 ? ring->field.k + 2 : 1) * ring->limbs;
}

void fqf_field_pack(const fqf_ring *ring, fqf_word *words)
{
    const fqf_field *field = &ring->field;
    for (slong i = 0; i * ring->limbs < fqf_field_words(ring); i++)
        fmpz_get_ui_array(words + i * ring->limbs, ring->limbs,
                          i ? field->modulus + i - 1 : field->p);
}

void fqf_wire_send_start(fqf_wire *wire, fqf_setup setup, const fqf_ring *ring)
{
    setup.k = ring->field.k;
    setup.limbs = ring->limbs;
    size_t size = 0;
    fqf_message *copy = message_with(&(fqf_message){FQF_MESSAGE_START, .setup = setup}, ring,
                                     (size_t)fqf_field_words(ring), &size);
    fqf_field_pack(ring, (fqf_word *)(copy + 1));
    for (int rank = 1; rank < wire->transport->ranks; rank++)
        send_copy(wire, rank, copy, size);
    free(copy);
}

void fqf_message_field(const fqf_message *message, fqf_field *field)
{
    const fqf_setup *setup = &message->setup;
    slong count = setup->k > 1 ? setup->k + 2 : 1;
    fmpz *numbers = _fmpz_vec_init(count);
    for (slong i = 0; i < count; i++)
        fmpz_set_ui_array(numbers + i, (const fqf_word *)(message + 1) + i * setup->limbs,
                          setup->limbs);
    fqf_field_init(field, numbers, setup->k, numbers + 1);
    _fmpz_vec_clear(numbers, count);
}

const fqf_message *fqf_wire_receive(fqf_wire *wire, int *from)
{
    void *bytes = NULL;
    size_t size = 0;
    fqf_wire_release(wire);
    if (wire->transport->receive(wire->transport->context, from, &bytes, &size))
        wire->held = bytes;
    return wire->held;
}

const fqf_message *fqf_wire_wait(fqf_wire *wire, int *from)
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
