/* Planning the tables that a task cuts across the workers. */
#ifndef FQF_JOB_PLAN_SHARING_MODEL_H
#define FQF_JOB_PLAN_SHARING_MODEL_H

#include "factor/power_table.h"
#include "job/plan/step_plan.h"
#include "job/tasks/task.h"

/* It must not move. */
typedef struct {
    fqf_sharing sharing;
    fqf_resources resources;
    fqf_costs costs; /* that the planner is for; no ring until there is one */
    fqf_step_planner planner;
} fqf_sharing_model;

/* Gives a sharing that only plans, for the member of fqf_costs; or NULL if there is no grant. */
fqf_sharing *fqf_sharing_model_init(fqf_sharing_model *model, fqf_table_grant grant);
void fqf_sharing_model_clear(fqf_sharing_model *model);

fqf_table_grant fqf_resources_grant(const fqf_resources *resources, size_t bytes);
/* For a task modulo a polynomial of that degree, in the memory that the budget has for a table of
 * its own. None if sharing would gain little. */
fqf_table_grant fqf_task_grant(fqf_ring *ring, const fqf_resources *resources, slong degree);

#endif
