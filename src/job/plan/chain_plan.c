/* The model of a chain of steps on many workers. */
#include "job/plan/chain_plan.h"

#include <math.h>

enum { MOST_RADIX = 16, MOST_WAVES = 8 };

/* A higher radix builds fewer tables, and shares more compositions out. */
static fqf_chain_plan plan_seeding(const fqf_costs *costs, const fqf_resources *resources,
                                   slong lanes)
{
    fqf_chain_plan best = {2, {.lanes = lanes}, lanes > 1 ? INFINITY : 0};
    for (slong radix = 2; radix < 2 * lanes && radix <= MOST_RADIX; radix *= 2) {
        double time = 0;
        for (slong end = lanes; end > 1; end = fqf_ceil_div(end, radix)) {
            slong stride = fqf_ceil_div(end, radix);
            fqf_stride_plan round =
                fqf_plan_round(costs, resources, end - stride, stride, resources->table_bytes);
            time += round.setup + round.step * (double)fqf_round_up(end - stride, stride);
        }
        if (time < best.seeding) {
            best.radix = radix;
            best.seeding = time;
        }
    }
    return best;
}

void fqf_chain_planner_init(fqf_chain_planner *planner, const fqf_costs *costs,
                            const fqf_resources *resources)
{
    planner->costs = costs;
    planner->resources = resources;
    planner->count = 0;
    /* Where rank 0 only coordinates, its node still counts as a whole one. */
    slong lanes = resources->workforce.workers;
    for (; lanes > 0; lanes = lanes > 3 ? (lanes + 1) / 2 : lanes / 2)
        planner->choices[planner->count++] = plan_seeding(costs, resources, lanes);
}

double fqf_chain_step_work(const fqf_chain_plan *plan)
{
    const fqf_stride_plan *stride = &plan->stride;
    return stride->step * (double)(stride->lanes * stride->pieces * fqf_max(1, stride->hands));
}

/* Without other work, a last wave that leaves lanes empty takes as long as a full one. */
static slong steps_after_seeding(slong steps, slong lanes, double other)
{
    slong left = fqf_max(0, steps - lanes + 1);
    return other > 0 ? left : fqf_round_up(left, lanes);
}

static double chain_time(const fqf_chain_planner *planner, const fqf_chain_plan *plan, slong steps,
                         double other)
{
    double each = fmax(plan->stride.step,
                       (fqf_chain_step_work(plan) + other) / planner->resources->workforce.workers);
    return plan->seeding + plan->stride.setup +
           (double)steps_after_seeding(steps, plan->stride.lanes, other) * each;
}

/* Long tasks take workers away from a crew between its stages. Of several crews they fall on the
 * first, for which the others then wait. Two workers never wait, as either can do both halves, and
 * their one lane does not run on past the last factor. */
static double crew_beside_ranges(const fqf_workforce *workforce)
{
    return workforce->workers == 2 ? 0.85 : 1.3 * workforce->crews;
}

fqf_chain_plan fqf_plan_chain(const fqf_chain_planner *planner, slong steps, slong unit,
                              double other, size_t bytes)
{
    fqf_chain_plan best = {.stride = fqf_plan_powering(planner->costs, unit)};
    double least = chain_time(planner, &best, steps, other);
    for (int i = planner->count - 1; i >= 0; i--) {
        fqf_chain_plan plan = planner->choices[i];
        slong lanes = plan.stride.lanes;
        if (lanes > steps || plan.seeding >= least)
            break;
        /* Workers beyond the lanes share compositions, or else do the other work. */
        bool spare = other > 0 && 2 * lanes <= planner->resources->workforce.workers;
        for (int sharing = !spare; sharing <= 1; sharing++) {
            plan.stride =
                fqf_plan_stride(planner->costs, planner->resources,
                                steps_after_seeding(steps, lanes, other), lanes, sharing, bytes);
            if (other > 0 && plan.stride.hands > 0)
                plan.stride.step *= crew_beside_ranges(&planner->resources->workforce);
            double time = chain_time(planner, &plan, steps, other);
            if (plan.stride.bytes <= bytes && time < least) {
                best = plan;
                least = time;
            }
        }
    }
    return best;
}

static fqf_baby_plan in_one_piece(const fqf_chain_planner *planner, slong steps)
{
    fqf_baby_plan plan = {
        steps, .head = fqf_plan_chain(planner, steps - 1, 1, 0, planner->resources->table_bytes)};
    plan.time = chain_time(planner, &plan.head, steps - 1, 0);
    return plan;
}

static fqf_baby_plan in_segments(const fqf_chain_planner *planner, slong count, slong length)
{
    fqf_baby_plan plan = in_one_piece(planner, length);
    plan.steps = count * length;
    plan.segment = length;
    plan.seeds = fqf_plan_chain(planner, count - 1, length, 0, planner->resources->table_bytes);
    double waves = (double)fqf_ceil_div(count - 1, planner->resources->workforce.workers);
    double handling = fqf_plan_handling(planner->costs);
    plan.time += chain_time(planner, &plan.seeds, count - 1, 0) +
                 (double)(length - 1) * fmax(waves * (planner->costs->power_q + handling),
                                             (double)(count - 1) * handling);
    return plan;
}

static bool is_quicker(const fqf_baby_plan *a, const fqf_baby_plan *b)
{
    return a->time * (double)b->steps < b->time * (double)a->steps;
}

fqf_baby_plan fqf_plan_baby(const fqf_chain_planner *planner, slong steps, slong most)
{
    fqf_baby_plan best = in_one_piece(planner, steps);
    slong whole = fqf_round_up(steps, best.head.stride.lanes);
    if (whole > steps && whole <= most)
        best = in_one_piece(planner, whole);
    slong workers = planner->resources->workforce.workers;
    if (workers == 1 || planner->costs->power_q * (double)best.steps >= best.time * (double)workers)
        return best;
    /* The first segment is done before the others begin, so there is one more than a multiple of
     * the workers. */
    for (slong waves = 1; waves <= MOST_WAVES; waves *= 2) {
        slong count = waves * workers + 1;
        slong length = fqf_max(2, (steps + count / 2) / count);
        count = fqf_min(count, fqf_min(most, steps + steps / 4) / length);
        if (count < 3)
            break;
        fqf_baby_plan plan = in_segments(planner, count, length);
        if (is_quicker(&plan, &best))
            best = plan;
        if (length == 2)
            break;
    }
    return best;
}
