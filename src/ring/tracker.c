/* Modular arithmetic with fingerprints. */
#include "ring/tracker.h"

#include "ring/backend.h"
#include "ring/fingerprint.h"

void fqf_tracker_init(fqf_tracker *tracker, const fqf_modulus *modulus)
{
    fqf_ring *ring = modulus->ring;
    *tracker = (fqf_tracker){.modulus = *modulus};
    tracker->modulus.quotients = ring->checks ? &tracker->quotients : NULL;
    if (ring->checks) {
        fqf_fingerprint(ring, &tracker->negated_print, &modulus->f);
        fqf_poly_neg(ring, &tracker->negated_print, &tracker->negated_print);
    }
}

void fqf_tracker_clear(fqf_tracker *tracker)
{
    fqf_poly_clear(tracker->modulus.ring, &tracker->quotients);
    fqf_poly_clear(tracker->modulus.ring, &tracker->negated_print);
}

void fqf_tracker_subtract_quotients(fqf_tracker *tracker, fqf_poly *print)
{
    fqf_ring *ring = tracker->modulus.ring;
    if (tracker->quotients.length == 0)
        return;
    fqf_fingerprint_mul(ring, &tracker->quotients, &tracker->quotients, &tracker->negated_print);
    fqf_poly_add(ring, print, print, &tracker->quotients);
    tracker->quotients.length = 0;
}

void fqf_tracker_follow(fqf_tracker *tracker, fqf_poly *print, const fqf_poly *left,
                        const fqf_poly *right, slong count)
{
    if (!tracker->modulus.quotients)
        return;
    fqf_fingerprint_dot(tracker->modulus.ring, print, left, right, count);
    fqf_tracker_subtract_quotients(tracker, print);
}

void fqf_tracked_set(fqf_ring *ring, fqf_tracked *r, const fqf_poly *a)
{
    fqf_poly_set(ring, &r->value, a);
    fqf_fingerprint(ring, &r->print, a);
    r->value.checksum = ring->checks ? (fqf_checksum){0} : r->value.checksum;
}

void fqf_tracked_copy(fqf_ring *ring, fqf_tracked *r, const fqf_tracked *a)
{
    fqf_poly_set(ring, &r->value, &a->value);
    if (ring->checks)
        fqf_poly_set(ring, &r->print, &a->print);
}

void fqf_tracked_add(fqf_ring *ring, fqf_tracked *r, const fqf_tracked *a, const fqf_tracked *b)
{
    fqf_poly_add(ring, &r->value, &a->value, &b->value);
    if (ring->checks)
        fqf_poly_add(ring, &r->print, &a->print, &b->print);
}

void fqf_tracked_confirm(fqf_ring *ring, fqf_tracked *a)
{
    fqf_fingerprint_confirm(ring, &a->value, &a->print, "modular arithmetic came out wrong");
}

void fqf_tracked_finish(fqf_ring *ring, fqf_poly *r, fqf_tracked *a)
{
    fqf_tracked_confirm(ring, a);
    fqf_poly_swap(r, &a->value);
    fqf_tracked_clear(ring, a);
}

void fqf_tracked_clear(fqf_ring *ring, fqf_tracked *a)
{
    fqf_poly_clear(ring, &a->value);
    fqf_poly_clear(ring, &a->print);
}

void fqf_tracked_shift(fqf_tracker *tracker, fqf_tracked *r, slong shift)
{
    fqf_ring *ring = tracker->modulus.ring;
    if (shift > 0)
        fqf_poly_shift(ring, &r->value, &r->value, shift);
    fqf_mod_reduce(&tracker->modulus, &r->value, &r->value);
    if (!ring->checks)
        return;
    if (shift > 0)
        fqf_fingerprint_reduce(ring, &r->print, shift);
    fqf_tracker_subtract_quotients(tracker, &r->print);
}

void fqf_tracked_mul(fqf_tracker *tracker, fqf_tracked *r, const fqf_tracked *a,
                     const fqf_tracked *b)
{
    fqf_mod_mul(&tracker->modulus, &r->value, &a->value, &b->value);
    fqf_tracker_follow(tracker, &r->print, &a->print, &b->print, 1);
}

void fqf_tracked_spread(fqf_tracker *tracker, fqf_tracked *r)
{
    fqf_ring *ring = tracker->modulus.ring;
    fqf_mod_spread(&tracker->modulus, &r->value, &r->value);
    if (!ring->checks)
        return;
    fqf_poly_conjugate(ring, &r->print, &r->print, 1);
    fqf_poly_inflate(ring, &r->print, &r->print, fmpz_get_si(ring->field.p));
    fqf_fingerprint_reduce(ring, &r->print, 0);
    fqf_tracker_subtract_quotients(tracker, &r->print);
}

void fqf_tracked_multiplier_init(fqf_tracked_multiplier *multiplier, const fqf_tracker *tracker,
                                 const fqf_tracked *b)
{
    fqf_multiplier_init(&multiplier->prepared, &tracker->modulus, &b->value);
    multiplier->print = (fqf_poly){0};
    if (tracker->modulus.quotients)
        fqf_poly_set(tracker->modulus.ring, &multiplier->print, &b->print);
}

void fqf_tracked_multiplier_clear(fqf_tracked_multiplier *multiplier, const fqf_tracker *tracker)
{
    fqf_multiplier_clear(&multiplier->prepared, &tracker->modulus);
    fqf_poly_clear(tracker->modulus.ring, &multiplier->print);
}

void fqf_tracked_mul_prepared(fqf_tracker *tracker, fqf_tracked *r, const fqf_tracked *a,
                              const fqf_spectrum *transformed,
                              const fqf_tracked_multiplier *multiplier)
{
    if (transformed)
        fqf_mod_mul_spectrum(&tracker->modulus, &r->value, transformed, &multiplier->prepared);
    else
        fqf_mod_mul_prepared(&tracker->modulus, &r->value, &a->value, &multiplier->prepared);
    fqf_tracker_follow(tracker, &r->print, &a->print, &multiplier->print, 1);
}

static size_t print_bytes(const fqf_ring *ring)
{
    return (size_t)fqf_round_up((slong)fqf_ring_words(ring, ring->fingerprint_length), 8) *
           sizeof(fqf_word);
}

size_t fqf_slot_bytes(fqf_ring *ring, slong degree)
{
    return fqf_modulus_most_bytes(ring, degree) + print_bytes(ring);
}

fqf_spectrum fqf_slot_spectrum(const fqf_modulus *modulus, char *slots, slong index)
{
    size_t bytes = modulus->full.bytes + print_bytes(modulus->ring);
    return (fqf_spectrum){modulus->full, slots + (size_t)index * bytes};
}

static fqf_word *print_words(const fqf_spectrum *slot)
{
    return (fqf_word *)(void *)((char *)slot->data + slot->shape.bytes);
}

fqf_poly fqf_slot_print(const fqf_modulus *modulus, const fqf_spectrum *slot)
{
    return fqf_poly_view(modulus->ring, print_words(slot), modulus->ring->fingerprint_length);
}

void fqf_slot_set(const fqf_modulus *modulus, fqf_spectrum *slot, const fqf_tracked *a)
{
    fqf_spectrum_set(modulus->ring, slot, &a->value);
    fqf_poly_store(modulus->ring, print_words(slot), &a->print, modulus->ring->fingerprint_length);
}

void fqf_tracker_follow_slots(fqf_tracker *tracker, fqf_poly *print, const fqf_spectrum *left,
                              const fqf_spectrum *right, slong count)
{
    const fqf_modulus *modulus = &tracker->modulus;
    if (!modulus->quotients)
        return;
    fqf_poly *views = fqf_alloc(modulus->ring->heap, 2 * (size_t)count, sizeof *views);
    for (slong i = 0; i < count; i++) {
        views[i] = fqf_slot_print(modulus, left + i);
        views[count + i] = fqf_slot_print(modulus, right + i);
    }
    fqf_tracker_follow(tracker, print, views, views + count, count);
    fqf_free(modulus->ring->heap, views);
}

void fqf_tracked_sum(fqf_tracker *tracker, fqf_tracked *r, const fqf_spectrum *left,
                     const fqf_spectrum *right, slong count)
{
    fqf_mod_sum(&tracker->modulus, &r->value, left, right, count);
    fqf_tracker_follow_slots(tracker, &r->print, left, right, count);
}
