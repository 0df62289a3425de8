/* The model of the interval polynomial. */
#include "job/plan/interval_plan.h"

#include <math.h>

#include "job/plan/constants.h"

typedef struct {
    const fqf_costs *costs;
    const fqf_resources *resources;
    fqf_evaluators evaluators;
    size_t bytes;
    slong baby_steps;
    double uses; /* by each evaluator */
    fqf_interval_plan best;
} search;

/* Several copies are made once, by all evaluators, and only transformed in each domain. */
static double setup_time(const search *self, const fqf_interval_plan *plan)
{
    const fqf_costs *costs = self->costs;
    const fqf_backend_costs *unit = &costs->unit;
    const double size = (double)plan->shape.part_roots;
    const slong parts = fqf_evaluation_parts(plan->shape);
    const slong in_a_domain = fqf_max(1, self->evaluators.workers / self->evaluators.domains);
    const double turns = (double)fqf_ceil_div(parts, in_a_domain);
    const double fetching = fqf_link_time(costs, self->resources, (double)plan->shape.roots);
    const double making =
        size * log2(size) * (unit->forward + costs->sum) + size * size / 2 * unit->pointwise;
    const double loading = size * (unit->forward + fqf_touch_cost(costs->spectrum_bytes));
    if (plan->copies == 1)
        return turns * (making + loading) + fetching;
    return (double)fqf_ceil_div(parts * plan->portions, self->evaluators.workers) *
               (making + fqf_link_time(costs, self->resources, 2 * size)) +
           turns * loading + fetching;
}

static fqf_interval_plan plan_shape(const search *self, slong portions, fqf_evaluation_shape shape)
{
    const fqf_costs *costs = self->costs;
    const fqf_backend_costs *unit = &costs->unit;
    const bool alone = self->resources->workforce.workers == 1;
    const slong parts = fqf_evaluation_parts(shape);
    const double groups = (double)(parts * fqf_ceil_div(shape.part_roots, shape.powers));
    double evaluation = (double)shape.powers * costs->prepared +
                        groups * (costs->sum + unit->forward) +
                        (double)parts * (costs->mul - unit->forward) +
                        ((double)shape.roots + groups) * unit->pointwise;
    /* On several workers each product is a task, which fetches a step and stores its result. */
    if (!alone)
        evaluation = fqf_evaluation_overhead * evaluation + 2 * fqf_task_latency +
                     fqf_link_time(costs, self->resources, 2) + 6 * fqf_copy_time(costs) +
                     2 * unit->forward;
    fqf_interval_plan plan = {.portions = portions,
                              .copies = self->evaluators.domains / portions,
                              .spared = self->evaluators.spared,
                              .shape = shape,
                              .bytes = (size_t)(shape.roots + parts) * costs->slot_bytes,
                              .delay = alone ? 0 : 2 * evaluation};
    plan.setup = setup_time(self, &plan);
    plan.work = evaluation * (double)self->evaluators.domains / (double)plan.copies;
    return plan;
}

static double time_of(const search *self, const fqf_interval_plan *plan)
{
    return plan->setup + plan->delay + self->uses * plan->work;
}

/* A worker holds the powers and a few spectra more; or the coefficients of a part, and their
 * spectra if it makes them beside its node's tables. */
static void try_portions(search *self, slong portions)
{
    const fqf_costs *costs = self->costs;
    const slong roots = fqf_ceil_div(self->baby_steps, portions);
    const slong spectra = (slong)(self->resources->private_bytes / costs->spectrum_bytes);
    slong most_roots = fqf_steps_a_task(costs->ring, self->resources, costs->degree) / 2;
    if (self->evaluators.domains / portions > 1 && !self->evaluators.apart)
        most_roots = fqf_min(most_roots, fqf_max(3, spectra * 2 / 3));
    if ((size_t)roots * costs->slot_bytes > self->bytes)
        return;
    for (slong parts = 1; 3 * parts <= roots; parts += 1 + parts / 4) {
        const slong size = fqf_ceil_div(roots, parts);
        const slong ideal = fqf_max(1, (slong)((double)size / sqrt(1.5 * (double)roots)));
        for (slong groups = ideal; groups <= ideal + 1 && size <= most_roots; groups++) {
            const slong powers = fqf_max(1, fqf_min(spectra - 2, fqf_ceil_div(size, groups)));
            const fqf_interval_plan plan =
                plan_shape(self, portions, (fqf_evaluation_shape){roots, size, powers});
            if (plan.bytes <= self->bytes && time_of(self, &plan) < time_of(self, &self->best))
                self->best = plan;
        }
    }
}

/* Without a table, each range's task fetches all the baby steps. Where they are more than a task
 * may hold, that is only a last resort. */
fqf_interval_plan fqf_plan_interval(const fqf_costs *costs, const fqf_resources *resources,
                                    fqf_evaluators evaluators, size_t bytes, slong baby_steps,
                                    slong giant_steps)
{
    const double l = (double)baby_steps;
    search self = {.costs = costs,
                   .resources = resources,
                   .evaluators = evaluators,
                   .bytes = bytes,
                   .baby_steps = baby_steps,
                   .uses = (double)giant_steps / (double)evaluators.workers,
                   .best = {.work = l * costs->mul + fqf_link_time(costs, resources, l)}};
    if (resources->workforce.workers > 1)
        self.best.delay = 2 * self.best.work;
    if (baby_steps > fqf_steps_a_task(costs->ring, resources, costs->degree))
        self.best.setup = 1e3 * self.best.work * (double)giant_steps;
    for (slong copies = evaluators.domains, last = 0; copies > 0; copies = copies * 7 / 8) {
        const slong portions = evaluators.domains / copies;
        if (portions > last)
            try_portions(&self, portions);
        last = portions;
    }
    return self.best;
}
