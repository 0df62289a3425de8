/* Powers modulo a prepared polynomial, by sliding windows. */
#include "ring/power.h"

enum { WIDEST_WINDOW = 5, LEAST_RUN = 24 };

/* The odd powers of a base. Those of a linear base are short, so they are made when needed, and
 * the window is as wide as keeps them so. */
typedef struct {
    fqf_tracker *tracker;
    const fqf_tracked *base;
    slong window, prepared;
    fqf_tracked_multiplier odd[1 << (WIDEST_WINDOW - 1)];
} base_powers;

/* A further bit doubles the table, at about three products an entry. */
static slong window_for(slong bits)
{
    slong window = 1;
    while (window < WIDEST_WINDOW && bits > (3L << (window - 1)) * (window + 1) * (window + 2))
        window++;
    return window;
}

static void prepare_powers(base_powers *powers, slong bits)
{
    fqf_tracker *tracker = powers->tracker;
    if (powers->base->value.length <= 2) {
        powers->window = fqf_max(1, (slong)FLINT_BIT_COUNT((ulong)tracker->modulus.degree) - 2);
        return;
    }
    powers->window = window_for(bits);
    powers->prepared = 1L << (powers->window - 1);
    fqf_tracked square = {0};
    fqf_tracked power = {0};
    fqf_tracked_multiplier_init(powers->odd, tracker, powers->base);
    if (powers->prepared > 1)
        fqf_tracked_mul_prepared(tracker, &square, powers->base, NULL, powers->odd);
    for (slong i = 1; i < powers->prepared; i++) {
        fqf_tracked_mul_prepared(tracker, &power, &square, NULL, powers->odd + i - 1);
        fqf_tracked_multiplier_init(powers->odd + i, tracker, &power);
    }
    fqf_tracked_clear(tracker->modulus.ring, &square);
    fqf_tracked_clear(tracker->modulus.ring, &power);
}

static void multiply_by_power(const base_powers *powers, fqf_tracked *r, ulong exponent)
{
    fqf_tracker *tracker = powers->tracker;
    fqf_ring *ring = tracker->modulus.ring;
    if (powers->prepared) {
        fqf_tracked_mul_prepared(tracker, r, r, NULL, powers->odd + exponent / 2);
        return;
    }
    fqf_tracked power = {0};
    fqf_poly_set_monomial(ring, &power.value, 1);
    if (fqf_poly_equal(ring, &power.value, &powers->base->value)) {
        fqf_tracked_shift(tracker, r, (slong)exponent);
    } else {
        fqf_poly_pow(ring, &power.value, &powers->base->value, exponent);
        fqf_tracked_set(ring, &power, &power.value);
        fqf_tracked_mul(tracker, r, r, &power);
    }
    fqf_tracked_clear(ring, &power);
}

static void raise_by_bits(fqf_tracker *tracker, fqf_tracked *r, const fqf_tracked *a,
                          const fmpz_t exponent, slong high, slong low)
{
    base_powers powers = {.tracker = tracker, .base = a};
    if (high > low)
        prepare_powers(&powers, high - low);
    while (high > low && !tracker->modulus.ring->interrupted) {
        slong end = high - 1;
        if (fmpz_tstbit(exponent, (ulong)end)) {
            end = fqf_max(low, high - powers.window);
            while (!fmpz_tstbit(exponent, (ulong)end))
                end++;
        }
        ulong digit = 0;
        for (; high > end; high--) {
            fqf_tracked_mul(tracker, r, r, r);
            digit = 2 * digit + (ulong)fmpz_tstbit(exponent, (ulong)high - 1);
        }
        if (digit)
            multiply_by_power(&powers, r, digit);
    }
    for (slong i = 0; i < powers.prepared; i++)
        fqf_tracked_multiplier_clear(powers.odd + i, tracker);
}

/* The ones that an exponent begins with, as a prime just below a power of two does; or 1 if they
 * are too few to matter. */
static slong leading_run(const fmpz_t exponent)
{
    slong bits = (slong)fmpz_bits(exponent);
    slong run = 1;
    while (run < bits && fmpz_tstbit(exponent, (ulong)(bits - 1 - run)))
        run++;
    return run < LEAST_RUN ? 1 : run;
}

/* Turns r = a into a^(2^run - 1). Each round doubles the ones, for one product beside its
 * squarings. */
static void raise_to_ones(fqf_tracker *tracker, fqf_tracked *r, const fqf_tracked *a, slong run)
{
    fqf_ring *ring = tracker->modulus.ring;
    fqf_tracked half = {0};
    for (slong bit = (slong)FLINT_BIT_COUNT((ulong)run) - 2; bit >= 0 && !ring->interrupted;
         bit--) {
        fqf_tracked_copy(ring, &half, r);
        for (slong i = 0; i < run >> (bit + 1) && !ring->interrupted; i++)
            fqf_tracked_mul(tracker, r, r, r);
        fqf_tracked_mul(tracker, r, r, &half);
        if (run >> bit & 1) {
            fqf_tracked_mul(tracker, r, r, r);
            fqf_tracked_mul(tracker, r, r, a);
        }
    }
    fqf_tracked_clear(ring, &half);
}

double fqf_pow_products(const fmpz_t exponent)
{
    slong run = leading_run(exponent);
    slong rest = (slong)fmpz_bits(exponent) - run;
    slong window = window_for(rest);
    slong ones = (slong)fmpz_popcnt(exponent) - run;
    slong general = (slong)FLINT_BIT_COUNT((ulong)run) + __builtin_popcountl((ulong)run) - 2;
    /* A window takes in its first one, and the usual share of the bits after it. */
    double windows = ones ? (double)(ones * rest) / (double)(rest + (window - 1) * ones) : 0;
    return (double)(2 * general + (3L << (window - 1)) - 2) + windows;
}

/* exponent > 0. */
static void raise_to(fqf_tracker *tracker, fqf_tracked *r, const fmpz_t exponent)
{
    fqf_ring *ring = tracker->modulus.ring;
    fqf_tracked base = {0};
    fqf_tracked_copy(ring, &base, r);
    slong run = base.value.length > 2 ? leading_run(exponent) : 1;
    raise_to_ones(tracker, r, &base, run);
    raise_by_bits(tracker, r, &base, exponent, (slong)fmpz_bits(exponent) - run, 0);
    fqf_tracked_clear(ring, &base);
}

/* A power's value from its start to its end. It works in the result's own memory. */
typedef struct {
    fqf_tracker tracker;
    fqf_tracked power;
} powering;

static void begin(powering *self, const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a)
{
    fqf_tracker_init(&self->tracker, modulus);
    self->power = (fqf_tracked){0};
    fqf_poly_swap(&self->power.value, r);
    fqf_tracked_set(modulus->ring, &self->power, r == a ? &self->power.value : a);
}

static void finish(powering *self, fqf_poly *r)
{
    fqf_tracked_finish(self->tracker.modulus.ring, r, &self->power);
    fqf_tracker_clear(&self->tracker);
}

void fqf_mod_pow_bits(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a,
                      const fmpz_t exponent, slong high, slong low)
{
    powering self;
    fqf_tracked base = {0};
    fqf_tracked_set(modulus->ring, &base, a);
    begin(&self, modulus, r, r);
    raise_by_bits(&self.tracker, &self.power, &base, exponent, high, low);
    finish(&self, r);
    fqf_tracked_clear(modulus->ring, &base);
}

void fqf_mod_pow(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a, const fmpz_t exponent)
{
    if (fmpz_is_zero(exponent)) {
        fqf_poly_set_monomial(modulus->ring, r, 0);
        return;
    }
    powering self;
    begin(&self, modulus, r, a);
    raise_to(&self.tracker, &self.power, exponent);
    finish(&self, r);
}

void fqf_mod_pow_ui(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a, ulong exponent)
{
    fmpz_t big;
    fmpz_init_set_ui(big, exponent);
    fqf_mod_pow(modulus, r, a, big);
    fmpz_clear(big);
}

void fqf_mod_pow_characteristic(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a,
                                slong times)
{
    fqf_ring *ring = modulus->ring;
    powering self;
    begin(&self, modulus, r, a);
    for (slong i = 0; i < times && !ring->interrupted; i++) {
        if (fmpz_cmp_ui(ring->field.p, FQF_LARGEST_SPREAD) > 0)
            raise_to(&self.tracker, &self.power, ring->field.p);
        else
            fqf_tracked_spread(&self.tracker, &self.power);
    }
    finish(&self, r);
}
