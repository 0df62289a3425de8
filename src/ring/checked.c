/* Single operations that check themselves. */
#include "ring/checked.h"

#include "ring/fingerprint.h"
#include "ring/tracker.h"

static const char wrong_pass[] = "a pass over a polynomial came out wrong";

typedef void linear_operation(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);

static void add_or_sub(linear_operation *operation, fqf_ring *ring, fqf_poly *r, const fqf_poly *a,
                       const fqf_poly *b)
{
    fqf_poly prints[2] = {{0}};
    fqf_fingerprint(ring, prints, a);
    fqf_fingerprint(ring, prints + 1, b);
    operation(ring, r, a, b);
    if (!ring->checks)
        return;
    operation(ring, prints, prints, prints + 1);
    fqf_fingerprint_confirm(ring, r, prints, wrong_pass);
    fqf_poly_clear(ring, prints);
    fqf_poly_clear(ring, prints + 1);
}

void fqf_checked_add(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    add_or_sub(fqf_poly_add, ring, r, a, b);
}

void fqf_checked_sub(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    add_or_sub(fqf_poly_sub, ring, r, a, b);
}

void fqf_checked_conjugate(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong times)
{
    fqf_poly print = {0};
    fqf_fingerprint(ring, &print, a);
    fqf_poly_conjugate(ring, r, a, times);
    fqf_poly_conjugate(ring, &print, &print, times);
    fqf_fingerprint_confirm(ring, r, &print, wrong_pass);
    fqf_poly_clear(ring, &print);
}

/* Clears `again`. */
static void compare_runs(fqf_ring *ring, fqf_poly *r, fqf_poly *again, const fqf_poly *operand)
{
    fqf_poly_set_checksum(ring, r);
    fqf_poly_check(ring, operand);
    if (!fqf_poly_equal(ring, r, again))
        fqf_check_failed(ring->heap, wrong_pass);
    fqf_poly_clear(ring, again);
}

void fqf_checked_derivative(fqf_ring *ring, fqf_poly *r, const fqf_poly *a)
{
    fqf_poly again = {0};
    fqf_poly_derivative(ring, r, a);
    if (ring->checks) {
        fqf_poly_derivative(ring, &again, a);
        compare_runs(ring, r, &again, a);
    }
}

void fqf_checked_fold(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong period)
{
    fqf_poly again = {0};
    fqf_poly_fold(ring, r, a, period);
    if (ring->checks) {
        fqf_poly_fold(ring, &again, a, period);
        compare_runs(ring, r, &again, a);
    }
}

void fqf_checked_reduce(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a)
{
    if (a->length <= modulus->degree || !modulus->ring->checks) {
        fqf_mod_reduce(modulus, r, a);
        return;
    }
    fqf_tracker tracker;
    fqf_tracked reduced = {0};
    fqf_tracker_init(&tracker, modulus);
    fqf_tracked_set(modulus->ring, &reduced, a);
    fqf_tracked_shift(&tracker, &reduced, 0);
    fqf_tracked_finish(modulus->ring, r, &reduced);
    fqf_tracker_clear(&tracker);
}

void fqf_checked_mul(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    fqf_ring *ring = modulus->ring;
    fqf_tracker tracker;
    fqf_poly prints[2] = {{0}};
    fqf_tracker_init(&tracker, modulus);
    fqf_fingerprint(ring, prints, a);
    fqf_fingerprint(ring, prints + 1, b);
    fqf_mod_mul(&tracker.modulus, r, a, b);
    fqf_tracker_follow(&tracker, prints, prints, prints + 1, 1);
    fqf_fingerprint_confirm(ring, r, prints, "a modular product came out wrong");
    fqf_poly_clear(ring, prints);
    fqf_poly_clear(ring, prints + 1);
    fqf_tracker_clear(&tracker);
}

void fqf_confirm_split(fqf_ring *ring, const fqf_poly *whole, fqf_poly *parts, slong end,
                       slong step)
{
    if (ring->interrupted)
        return;
    fqf_poly product = {0};
    fqf_poly print = {0};
    slong degree = 0;
    fqf_poly_set_monomial(ring, &product, 0);
    for (slong i = 0; i < end; i += step) {
        fqf_poly_set_checksum(ring, parts + i);
        print.length = 0;
        fqf_fingerprint_add(ring, &print, parts + i, 0);
        fqf_fingerprint_mul(ring, &product, &product, &print);
        degree += fqf_poly_degree(parts + i);
    }
    print.length = 0;
    fqf_fingerprint_add(ring, &print, whole, 0);
    if (degree != fqf_poly_degree(whole) || !fqf_poly_equal(ring, &print, &product))
        fqf_check_failed(ring->heap, "the parts of a split do not multiply back");
    fqf_poly_clear(ring, &product);
    fqf_poly_clear(ring, &print);
}
