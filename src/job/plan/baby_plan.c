/* The model of the baby steps. */
#include "job/plan/baby_plan.h"

#include <math.h>

#include "job/plan/constants.h"

static fqf_step_plan plan_chain(const fqf_step_planner *planner, slong steps, slong unit,
                                double *time)
{
    fqf_step_plan plan =
        fqf_plan_steps(planner, steps, unit, 0, fqf_slab_room(planner->resources, 0));
    *time += plan.setup + (double)steps * plan.step;
    return plan;
}

static fqf_baby_plan in_one_chain(const fqf_step_planner *planner, slong steps)
{
    fqf_baby_plan plan = {.steps = steps};
    plan.head = plan_chain(planner, steps - 1, 1, &plan.time);
    return plan;
}

static fqf_baby_plan in_segments(const fqf_step_planner *planner, slong count, slong length)
{
    const fqf_resources *resources = planner->resources;
    fqf_baby_plan plan = in_one_chain(planner, length);
    plan.steps = count * length;
    plan.segment = length;
    plan.starts = plan_chain(planner, count - 1, length, &plan.time);
    plan.time += (double)(length - 1) * fqf_plan_powering(planner->costs, resources, 1).step *
                 (1 + fqf_straggling * log2((double)count - 1) / 2);
    return plan;
}

static bool is_quicker(const fqf_baby_plan *a, const fqf_baby_plan *b)
{
    return a->time * (double)b->steps < b->time * (double)a->steps;
}

fqf_baby_plan fqf_plan_baby(const fqf_step_planner *planner, slong steps, slong most)
{
    fqf_baby_plan best = in_one_chain(planner, steps);
    const slong workers = planner->resources->workforce.workers;
    if (planner->costs->power_q * (double)steps >= best.time * (double)workers)
        return best;
    /* The first segment is done before the others begin, so there is one more than the workers. */
    for (slong side_by_side = workers; side_by_side > 1; side_by_side /= 2) {
        slong count = side_by_side + 1;
        slong length = fqf_max(2, (steps + count / 2) / count);
        count = fqf_min(count, fqf_min(most, steps + steps / 4) / length);
        if (count < 3)
            continue;
        fqf_baby_plan plan = in_segments(planner, count, length);
        if (is_quicker(&plan, &best))
            best = plan;
    }
    /* Where the first segment is powered too, more and shorter ones shorten that serial part. */
    for (slong waves = 2; waves <= 8 && workers > 1; waves *= 2) {
        slong count = waves * workers + 1;
        slong length = (steps + count / 2) / count;
        if (length < 2 || count * length > most)
            break;
        fqf_baby_plan plan = in_segments(planner, count, length);
        plan.time += (double)((waves - 1) * (length - 1)) *
                     fqf_plan_powering(planner->costs, planner->resources, 1).step;
        if (is_quicker(&plan, &best))
            best = plan;
    }
    return best;
}
