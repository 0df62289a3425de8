/* The model of a task's shared tables: that of the search's, and the sending of each argument. */
#include "job/plan/sharing_model.h"

#include <math.h>

#include "job/plan/constants.h"

/* One link carries a polynomial to each owner. */
static double broadcast_time(const fqf_sharing_model *model, const fqf_costs *costs, slong owners)
{
    return fqf_link_time(costs, &model->resources, (double)owners) +
           (double)owners * fqf_copy_time(costs) + fqf_stage_latency;
}

static fqf_table_plan plan_projection(const fqf_sharing_model *model, const fqf_costs *costs,
                                      slong length)
{
    const fqf_workforce *workforce = &model->resources.workforce;
    const size_t bytes = model->resources.table_bytes / (size_t)workforce->largest_node;
    fqf_table_plan best = {.time = INFINITY};
    for (slong owners = workforce->workers; owners > 1; owners /= 2) {
        fqf_table_plan plan = fqf_plan_projection(costs, length, owners, bytes);
        const double sent = (double)(plan.cut.shape.rows + plan.cut.shape.blocks) / (double)owners;
        plan.time += 3 * broadcast_time(model, costs, owners) + fqf_least_task +
                     fqf_link_time(costs, &model->resources, sent * workforce->largest_node);
        if (plan.time < best.time)
            best = plan;
    }
    return best;
}

static fqf_table_plan plan_table(void *context, const fqf_costs *costs, fqf_table_use use)
{
    fqf_sharing_model *model = context;
    if (use.projects)
        return plan_projection(model, costs, use.length);
    if (model->costs.degree != costs->degree || model->planner.length != use.length) {
        fqf_sharing_model_clear(model);
        model->costs = *costs;
        fqf_step_planner_init_for(&model->planner, &model->costs, &model->resources, use.length);
    }
    fqf_table_plan best = {.time = INFINITY};
    for (slong i = 0; i < model->planner.count; i++) {
        const fqf_step_plan *plan = model->planner.choices + i;
        const double time = plan->setup + use.uses * plan->step +
                            (1 + use.uses / 2) * broadcast_time(model, costs, plan->cut.owners);
        if (plan->cut.owners > 1 && time < best.time)
            best = (fqf_table_plan){plan->cut, time};
    }
    return best;
}

fqf_sharing *fqf_sharing_model_init(fqf_sharing_model *model, fqf_table_grant grant)
{
    *model = (fqf_sharing_model){.sharing = {.plan = plan_table, .model = model},
                                 .resources = {.workforce = grant.workforce,
                                               .link_gbps = grant.link_gbps,
                                               .table_bytes = grant.bytes}};
    return grant.bytes ? &model->sharing : NULL;
}

void fqf_sharing_model_clear(fqf_sharing_model *model)
{
    if (model->costs.ring)
        fqf_step_planner_clear(&model->planner);
    model->costs = (fqf_costs){0};
}

fqf_table_grant fqf_resources_grant(const fqf_resources *resources, size_t bytes)
{
    return (fqf_table_grant){.bytes = resources->workforce.workers > 1 ? bytes : 0,
                             .workforce = resources->workforce,
                             .link_gbps = resources->link_gbps};
}

/* An owner also needs a prepared modulus of its own, and room for its messages. */
fqf_table_grant fqf_task_grant(fqf_ring *ring, const fqf_resources *resources, slong degree)
{
    if (resources->workforce.workers == 1 || resources->frugal || degree < 2)
        return (fqf_table_grant){0};
    const fqf_costs costs = fqf_costs_for(ring, degree, false, resources->private_bytes);
    const size_t beside =
        4 * costs.spectrum_bytes + 24 * fqf_ring_words(ring, degree) * sizeof(fqf_word);
    const bool gains = fqf_compositions_cost(&costs, 2) > 2 * fqf_least_task;
    return fqf_resources_grant(resources, gains && resources->private_bytes > beside
                                              ? resources->private_bytes - beside
                                              : 0);
}
