/* Polynomials with coefficients in F_q[x]/f: building from roots, and evaluating. */
#include "ring/evaluation.h"

#include "ring/fingerprint.h"
#include "ring/montgomery.h"

/* c holds two monic polynomials, of degrees `lower` and count - lower, without their leading terms.
 * Replaces them by their product. Products of spectra are cheap enough for the schoolbook method;
 * each coefficient costs one reduction. `space` has room for count slots. */
static void merge(fqf_tracker *tracker, fqf_tracked *c, slong lower, slong count, char *space)
{
    const fqf_modulus *modulus = &tracker->modulus;
    fqf_ring *ring = modulus->ring;
    slong upper = count - lower;
    fqf_spectrum *spectra = fqf_alloc(ring->heap, (size_t)count, sizeof *spectra);
    fqf_spectrum *reversed = spectra + lower;
    fqf_tracked *product = fqf_alloc_zero(ring->heap, (size_t)count, sizeof *product);
    for (slong i = 0; i < count; i++) {
        spectra[i] = fqf_slot_spectrum(modulus, space, i);
        fqf_slot_set(modulus, spectra + i, c + (i < lower ? i : count - 1 - (i - lower)));
    }
    for (slong k = 0; k < count && !ring->interrupted; k++) {
        slong first = fqf_max(0, k - upper + 1);
        slong terms = fqf_min(k, lower - 1) - first + 1;
        if (terms > 0)
            fqf_tracked_sum(tracker, product + k, spectra + first,
                            reversed + upper - 1 - (k - first), terms);
        if (k >= upper)
            fqf_tracked_add(ring, product + k, product + k, c + k - upper);
        if (k >= lower)
            fqf_tracked_add(ring, product + k, product + k, c + k);
    }
    for (slong k = 0; k < count; k++) {
        fqf_tracked_clear(ring, c + k);
        c[k] = product[k];
    }
    fqf_free(ring->heap, product);
    fqf_free(ring->heap, spectra);
}

static void from_roots(fqf_tracker *tracker, fqf_tracked *coefficients, const fqf_poly *roots,
                       slong count, char *space)
{
    fqf_ring *ring = tracker->modulus.ring;
    if (count == 1) {
        fqf_poly_neg(ring, &coefficients->value, roots);
        fqf_fingerprint(ring, &coefficients->print, roots);
        fqf_poly_neg(ring, &coefficients->print, &coefficients->print);
    }
    if (count <= 1 || ring->interrupted)
        return;
    slong lower = count / 2;
    from_roots(tracker, coefficients, roots, lower, space);
    from_roots(tracker, coefficients + lower, roots + lower, count - lower, space);
    merge(tracker, coefficients, lower, count, space);
}

void fqf_mod_from_roots(const fqf_modulus *modulus, fqf_poly *coefficients, const fqf_poly *roots,
                        slong count)
{
    fqf_ring *ring = modulus->ring;
    fqf_tracker tracker;
    fqf_tracker_init(&tracker, modulus);
    char *space = fqf_alloc(ring->heap, (size_t)count, fqf_slot_bytes(ring, modulus->degree));
    fqf_tracked *tracked = fqf_alloc_zero(ring->heap, (size_t)count, sizeof *tracked);
    from_roots(&tracker, tracked, roots, count, space);
    for (slong i = 0; i < count; i++)
        fqf_tracked_finish(ring, coefficients + i, tracked + i);
    fqf_free(ring->heap, tracked);
    fqf_free(ring->heap, space);
    fqf_tracker_clear(&tracker);
}

/* Each part has its leading coefficient too. */
size_t fqf_evaluation_bytes(fqf_ring *ring, slong degree, fqf_evaluation_shape shape)
{
    return (size_t)(shape.roots + fqf_evaluation_parts(shape)) * fqf_slot_bytes(ring, degree);
}

static char *part_data(const fqf_evaluation *evaluation, slong part)
{
    slong first = part * (evaluation->shape.part_roots + 1);
    return fqf_slot_spectrum(evaluation->modulus, evaluation->data, first).data;
}

static void set_one(fqf_ring *ring, fqf_tracked *r)
{
    fqf_poly_set_monomial(ring, &r->value, 0);
    fqf_tracked_set(ring, r, &r->value);
}

/* Frees the coefficients, which have room for the leading one. The fingerprints go into the table
 * as they ought to be, so a fault here shows when it is used. */
static void set_part(const fqf_evaluation *evaluation, slong part, fqf_tracked *coefficients)
{
    const fqf_modulus *modulus = evaluation->modulus;
    fqf_ring *ring = modulus->ring;
    const slong count = fqf_evaluation_part_size(evaluation->shape, part);
    set_one(ring, coefficients + count);
    for (slong i = 0; i <= count; i++) {
        fqf_spectrum slot = fqf_slot_spectrum(modulus, part_data(evaluation, part), i);
        if (!ring->interrupted)
            fqf_slot_set(modulus, &slot, coefficients + i);
        fqf_tracked_clear(ring, coefficients + i);
        fqf_ring_poll(ring);
    }
    fqf_free(ring->heap, coefficients);
}

void fqf_evaluation_fill(const fqf_evaluation *evaluation, slong part, const fqf_poly *roots)
{
    fqf_ring *ring = evaluation->modulus->ring;
    const slong count = fqf_evaluation_part_size(evaluation->shape, part);
    fqf_tracker tracker;
    fqf_tracker_init(&tracker, evaluation->modulus);
    fqf_tracked *coefficients = fqf_alloc_zero(ring->heap, (size_t)count + 1, sizeof *coefficients);
    from_roots(&tracker, coefficients, roots, count, part_data(evaluation, part));
    set_part(evaluation, part, coefficients);
    fqf_tracker_clear(&tracker);
}

void fqf_evaluation_load(const fqf_evaluation *evaluation, slong part, fqf_poly *coefficients)
{
    fqf_ring *ring = evaluation->modulus->ring;
    const slong count = fqf_evaluation_part_size(evaluation->shape, part);
    fqf_tracked *tracked = fqf_alloc_zero(ring->heap, (size_t)count + 1, sizeof *tracked);
    for (slong i = 0; i < count; i++) {
        fqf_tracked_set(ring, tracked + i, coefficients + i);
        fqf_poly_clear(ring, coefficients + i);
    }
    set_part(evaluation, part, tracked);
}

/* Sets the slots to y^0 .. y^count, for that many roots. True if they are in Montgomery's form. */
static bool make_powers(fqf_tracker *tracker, fqf_spectrum *powers, const fqf_poly *y, slong count,
                        slong roots)
{
    const fqf_modulus *modulus = &tracker->modulus;
    fqf_ring *ring = modulus->ring;
    fqf_tracked base = {0};
    fqf_tracked power = {0};
    fqf_repeated_factor factor = {0};
    fqf_tracked_set(ring, &base, y);
    const bool fits = count + 1 < modulus->full.capacity;
    if (count > 1)
        fqf_repeated_factor_init(&factor, tracker, &base, fits ? count + roots / count : 0);
    if (factor.montgomery)
        fqf_montgomery_one(modulus, &power);
    else
        set_one(ring, &power);
    fqf_slot_set(modulus, powers, &power);
    for (slong i = 1; i <= count && !ring->interrupted; i++) {
        if (i > 1 || factor.montgomery)
            fqf_repeated_factor_mul(tracker, &power, &power, powers + i - 1, &factor);
        else
            fqf_tracked_copy(ring, &power, &base);
        fqf_slot_set(modulus, powers + i, &power);
    }
    fqf_repeated_factor_clear(&factor, tracker);
    fqf_tracked_clear(ring, &base);
    fqf_tracked_clear(ring, &power);
    return factor.montgomery;
}

/* Horner's rule in y^width. The value so far stands in for a group's top coefficient, in the slot
 * after the powers. `terms` has room for width + 1. */
static void evaluate_part(const fqf_evaluation *evaluation, fqf_tracker *tracker,
                          fqf_tracked *value, slong part, fqf_spectrum *powers, fqf_spectrum *terms,
                          bool in_form)
{
    const fqf_modulus *modulus = evaluation->modulus;
    const slong width = evaluation->shape.powers;
    slong degree = fqf_evaluation_part_size(evaluation->shape, part);
    for (slong top = degree; top > 0 && !modulus->ring->interrupted;) {
        slong base = (top - 1) / width * width;
        for (slong i = base; i <= top; i++)
            terms[i - base] = fqf_slot_spectrum(modulus, part_data(evaluation, part), i);
        if (top < degree) {
            terms[width] = powers[width + 1];
            fqf_slot_set(modulus, terms + width, value);
        }
        (in_form ? fqf_montgomery_sum : fqf_tracked_sum)(tracker, value, terms, powers,
                                                         top - base + 1);
        top = base;
    }
}

void fqf_evaluation_multiply(const fqf_evaluation *evaluation, fqf_poly *r, const fqf_poly *y)
{
    const fqf_modulus *modulus = evaluation->modulus;
    fqf_ring *ring = modulus->ring;
    const slong width = evaluation->shape.powers;
    fqf_spectrum *powers = fqf_alloc(ring->heap, 2 * ((size_t)width + 2), sizeof *powers);
    for (slong i = 0; i <= width + 1; i++)
        powers[i] = fqf_slot_spectrum(
            modulus, fqf_alloc(ring->heap, fqf_slot_bytes(ring, modulus->degree), 1), 0);
    fqf_tracker tracker;
    fqf_tracked value = {0};
    fqf_tracked product = {0};
    fqf_tracker_init(&tracker, modulus);
    fqf_tracked_set(ring, &product, r);
    const bool in_form = make_powers(&tracker, powers, y, width, evaluation->shape.roots);
    for (slong part = 0; part < fqf_evaluation_parts(evaluation->shape) && !ring->interrupted;
         part++) {
        evaluate_part(evaluation, &tracker, &value, part, powers, powers + width + 2, in_form);
        /* For a binomial f, a fingerprint is often zero, and would hide the other factor's fault.
         */
        fqf_tracked_confirm(ring, &value);
        fqf_tracked_confirm(ring, &product);
        fqf_tracked_mul(&tracker, &product, &product, &value);
    }
    fqf_tracked_finish(ring, r, &product);
    for (slong i = 0; i <= width + 1; i++)
        fqf_spectrum_clear(ring, powers + i);
    fqf_tracked_clear(ring, &value);
    fqf_tracker_clear(&tracker);
    fqf_free(ring->heap, powers);
}
