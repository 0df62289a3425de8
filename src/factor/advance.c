/* Choosing the rounds of an advance, and carrying them out. */
#include "factor/advance.h"

#include <assert.h>
#include <math.h>

enum { LARGEST_TABLE_RADIX = 8, KNOWN_USES = 32, IS_X = -1 };

/* Rounds cost this share of the usual while the values are all x, and so need no steps of their
 * own. */
static const double share_without_digits = 0.8;

/* What the choice of a round depends on. Equal values share their steps, and x shares those that
 * make the next round's step. */
typedef struct {
    const fqf_costs *costs;
    double table_costs[KNOWN_USES]; /* by uses; 0 until it is needed */
    slong count, stride;
    slong times[FQF_ADVANCE_MOST_VALUES];
    slong equal[FQF_ADVANCE_MOST_VALUES]; /* IS_X, or the first value that is the same */
} outline;

typedef struct {
    slong radix; /* 0: it takes all the steps that are left */
    slong uses;
    bool powering;
    double cost;
} round_plan;

static double table_cost(outline *self, slong uses)
{
    if (uses >= KNOWN_USES)
        return fqf_compositions_cost(self->costs, (double)uses);
    if (self->table_costs[uses] == 0)
        self->table_costs[uses] = fqf_compositions_cost(self->costs, (double)uses);
    return self->table_costs[uses];
}

static slong digit_of(slong times, slong radix)
{
    return radix ? times % radix : times;
}

/* The first step from x is the step itself. */
static round_plan plan_round(outline *self, slong radix)
{
    slong longest[1 + FQF_ADVANCE_MOST_VALUES] = {radix};
    for (slong i = 0; i < self->count; i++) {
        slong *chain = longest + 1 + self->equal[i];
        *chain = fqf_max(*chain, digit_of(self->times[i], radix));
    }
    round_plan plan = {.radix = radix, .uses = fqf_max(0, longest[0] - 1)};
    for (slong i = 0; i < self->count; i++)
        plan.uses += longest[1 + i];
    const double powering = (double)plan.uses * (double)self->stride * self->costs->power_q;
    const double table =
        plan.uses > 0 && radix <= LARGEST_TABLE_RADIX ? table_cost(self, plan.uses) : INFINITY;
    plan.powering = powering <= table;
    plan.cost = fmin(powering, table);
    return plan;
}

static slong most_times(const outline *self)
{
    slong most = 0;
    for (slong i = 0; i < self->count; i++)
        most = fqf_max(most, self->times[i]);
    return most;
}

/* A guess at the rounds after one of that radix, from what a round of radix 3 costs. */
static double cost_after(outline *self, slong radix)
{
    bool digits = false;
    for (slong i = 0; i < self->count; i++)
        digits |= self->times[i] > 0 && (self->equal[i] != IS_X || self->times[i] % radix);
    const double rounds = log((double)most_times(self) / (double)radix) / log(3);
    return fmax(table_cost(self, 1),
                rounds * table_cost(self, 3) * (digits ? 1 : share_without_digits));
}

static round_plan choose_round(outline *self)
{
    round_plan best = plan_round(self, 0);
    double least = best.cost;
    for (slong radix = 2; 2 * radix <= most_times(self);
         radix += radix < LARGEST_TABLE_RADIX ? 1 : radix) {
        const round_plan plan = plan_round(self, radix);
        const double total = plan.cost + cost_after(self, radix);
        if (total < least) {
            best = plan;
            least = total;
        }
    }
    return best;
}

/* What a value has done so far is its exponent modulo the stride. */
double fqf_frobenius_powers_cost(const fqf_costs *costs, const slong *exponents, slong count,
                                 slong stride)
{
    outline self = {.costs = costs, .count = count, .stride = stride};
    for (double cost = 0;;) {
        for (slong i = 0; i < count; i++) {
            const slong done = exponents[i] % self.stride;
            self.times[i] = exponents[i] / self.stride;
            self.equal[i] = done == 0 ? IS_X : 0;
            while (done > 0 && exponents[self.equal[i]] % self.stride != done)
                self.equal[i]++;
        }
        const round_plan plan = choose_round(&self);
        cost += plan.cost;
        if (plan.radix == 0)
            return cost;
        self.stride *= plan.radix;
    }
}

double fqf_frobenius_advance_cost(const fqf_costs *costs, slong times, slong stride)
{
    return fqf_frobenius_powers_cost(costs, &(slong){times * stride}, 1, stride);
}

/* A value that is the step is x, with one step more to go. */
static void take_outline(outline *self, const fqf_ring *ring, const fqf_advance *advance,
                         const fqf_poly *x)
{
    self->count = advance->count;
    self->stride = *advance->stride;
    for (slong i = 0; i < advance->count; i++) {
        fqf_poly *value = advance->values + i;
        if (advance->times[i] > 0 && fqf_poly_equal(ring, value, advance->step) &&
            !fqf_poly_equal(ring, value, x)) {
            fqf_poly_set(ring, value, x);
            advance->times[i]++;
        }
        self->times[i] = advance->times[i];
        self->equal[i] = fqf_poly_equal(ring, value, x) ? IS_X : 0;
        while (self->equal[i] != IS_X &&
               !fqf_poly_equal(ring, value, advance->values + self->equal[i]))
            self->equal[i]++;
    }
}

/* The values of one round, with the steps that each is still to take in it. */
typedef struct {
    fqf_stepper stepper;
    const fqf_poly *x, *step;
    fqf_poly *values[FQF_ADVANCE_MOST_VALUES + 1];
    slong steps[FQF_ADVANCE_MOST_VALUES + 1];
    slong count;
} round_state;

/* Takes up to `most` steps with the value that has the fewest left, and with those equal to it.
 * Returns their number. */
static slong walk(round_state *self, slong most)
{
    const fqf_ring *ring = self->stepper.modulus->ring;
    slong leader = -1;
    for (slong i = 0; i < self->count; i++)
        if (self->steps[i] > 0 && (leader < 0 || self->steps[i] < self->steps[leader]))
            leader = i;
    if (leader < 0 || most == 0)
        return 0;
    fqf_poly *value = self->values[leader];
    const slong steps = fqf_min(most, self->steps[leader]);
    bool follows[FQF_ADVANCE_MOST_VALUES + 1] = {0};
    for (slong i = 0; i < self->count; i++)
        follows[i] = self->steps[i] > 0 && fqf_poly_equal(ring, self->values[i], value);
    const bool from_x = fqf_poly_equal(ring, value, self->x);
    if (from_x)
        fqf_poly_set(ring, value, self->step);
    fqf_stepper_advance(&self->stepper, value, steps - from_x);
    for (slong i = 0; i < self->count; i++) {
        if (follows[i]) {
            fqf_poly_set(ring, self->values[i], value);
            self->steps[i] -= steps;
        }
    }
    return steps;
}

/* Only a last round may be cut short by `most`. */
static void run_round(const fqf_modulus *modulus, const fqf_costs *costs,
                      const fqf_advance *advance, const fqf_poly *x, round_plan plan, slong most)
{
    fqf_ring *ring = modulus->ring;
    const slong count = advance->count;
    fqf_poly next_step = {0};
    round_state self = {.stepper = {.modulus = modulus, .stride = *advance->stride},
                        .x = x,
                        .step = advance->step,
                        .count = count + 1};
    if (!plan.powering)
        self.stepper.table = fqf_power_table_for(modulus, costs, plan.uses, advance->step);
    for (slong i = 0; i < count; i++) {
        self.values[i] = advance->values + i;
        self.steps[i] = digit_of(advance->times[i], plan.radix);
    }
    fqf_poly_set(ring, &next_step, x);
    self.values[count] = &next_step;
    self.steps[count] = plan.radix;
    for (slong taken = 1; taken > 0 && !ring->interrupted; most -= taken)
        taken = walk(&self, most);
    fqf_stepper_destroy(&self.stepper);
    for (slong i = 0; i < count; i++)
        advance->times[i] = plan.radix ? advance->times[i] / plan.radix : self.steps[i];
    if (plan.radix) {
        fqf_poly_swap(advance->step, &next_step);
        *advance->stride *= plan.radix;
    }
    fqf_poly_clear(ring, &next_step);
}

bool fqf_frobenius_advance_for(const fqf_modulus *modulus, const fqf_costs *costs,
                               const fqf_advance *advance, double time)
{
    fqf_ring *ring = modulus->ring;
    outline self = {.costs = costs};
    fqf_poly x = {0};
    assert(advance->count <= FQF_ADVANCE_MOST_VALUES);
    fqf_mod_x(modulus, &x);
    take_outline(&self, ring, advance, &x);
    while (most_times(&self) > 0 && time > 0 && !ring->interrupted) {
        const round_plan plan = choose_round(&self);
        const bool is_cut_short = plan.radix == 0 && plan.powering && plan.cost > time;
        const double affordable = 2 + time / fmax(time, plan.cost) * (double)plan.uses;
        run_round(modulus, costs, advance, &x, plan, is_cut_short ? (slong)affordable : WORD_MAX);
        time -= plan.cost;
        take_outline(&self, ring, advance, &x);
    }
    fqf_poly_clear(ring, &x);
    return most_times(&self) == 0;
}
