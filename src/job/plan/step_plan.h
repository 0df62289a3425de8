/* Planning a chain of Frobenius steps: by powering, or through a table cut across some workers.
 * Times are nanoseconds on the clock. */
#ifndef FQF_JOB_PLAN_STEP_PLAN_H
#define FQF_JOB_PLAN_STEP_PLAN_H

#include "factor/costs.h"
#include "job/plan/resources.h"

typedef struct {
    bool powering;
    bool else_powering; /* the table has m > 1, and powering is quicker than any with m = 1 */
    fqf_matrix_cut cut;
    size_t bytes; /* of the table, on the fullest node */
    slong run;    /* steps that are worth asking for at once */
    double setup, step;
    double work; /* of one step, added up over the workers */
} fqf_step_plan;

/* The cuts that are worth trying for one modulus. */
typedef struct {
    const fqf_costs *costs;
    const fqf_resources *resources;
    slong length;           /* of the arguments */
    fqf_step_plan *choices; /* by falling owners, and those with m > 1 last */
    slong count;
} fqf_step_planner;

void fqf_step_planner_init(fqf_step_planner *planner, const fqf_costs *costs,
                           const fqf_resources *resources);
/* For arguments that may be shorter than the steps. */
void fqf_step_planner_init_for(fqf_step_planner *planner, const fqf_costs *costs,
                               const fqf_resources *resources, slong length);
void fqf_step_planner_clear(fqf_step_planner *planner);

/* The quickest way to `steps` steps, each `unit` powers of q further, with at most `bytes` a node.
 * Each step brings `other` work that any worker can do. If it brings any, the owners are not
 * dedicated ones. */
fqf_step_plan fqf_plan_steps(const fqf_step_planner *planner, slong steps, slong unit, double other,
                             size_t bytes);
fqf_step_plan fqf_plan_whole_matrix(const fqf_costs *costs, const fqf_resources *resources);
fqf_step_plan fqf_plan_powering(const fqf_costs *costs, const fqf_resources *resources, slong unit);

/* The time of one step together with that other work. */
double fqf_step_pace(const fqf_step_plan *plan, const fqf_resources *resources, double other);
/* Packing or unpacking one polynomial of the costs' degree. */
double fqf_copy_time(const fqf_costs *costs);
/* The speed of a node's link: the one given, or else the default. */
double fqf_link_gbps(const fqf_resources *resources);
/* The time that one node's link takes for that many polynomials of the costs' degree. */
double fqf_link_time(const fqf_costs *costs, const fqf_resources *resources, double polys);

#endif
