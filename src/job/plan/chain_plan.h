/* Planning a chain of steps: its lanes and their seeding, or for the baby steps its segments. */
#ifndef FQF_JOB_PLAN_CHAIN_PLAN_H
#define FQF_JOB_PLAN_CHAIN_PLAN_H

#include "job/plan/stride_plan.h"

typedef struct {
    slong radix; /* each round of seeding takes the stride about this many times further */
    fqf_stride_plan stride; /* the last, whose length is the number of its lanes */
    double seeding;
} fqf_chain_plan;

/* With segments, `head` makes only the first, `seeds` makes the start of each further one, and the
 * rest is powering, a segment a worker. Without, `head` makes all steps. */
typedef struct {
    slong steps, segment;
    fqf_chain_plan head, seeds;
    double time;
} fqf_baby_plan;

enum { FQF_MOST_LANE_CHOICES = 32 };

/* What the plans for one modulus have in common: the numbers of lanes worth trying, which are the
 * workers halved again and again, each with its quickest seeding. */
typedef struct {
    const fqf_costs *costs;
    const fqf_resources *resources;
    fqf_chain_plan choices[FQF_MOST_LANE_CHOICES];
    int count;
} fqf_chain_planner;

void fqf_chain_planner_init(fqf_chain_planner *planner, const fqf_costs *costs,
                            const fqf_resources *resources);

/* For `steps` steps after the first, each `unit` powers of q further, and each bringing `other`
 * work that any worker can do. */
fqf_chain_plan fqf_plan_chain(const fqf_chain_planner *planner, slong steps, slong unit,
                              double other, size_t bytes);
/* About `steps` steps, and at most `most`: the number that is quickest for each. */
fqf_baby_plan fqf_plan_baby(const fqf_chain_planner *planner, slong steps, slong most);

/* The work of one step, added up over the workers that share it. */
double fqf_chain_step_work(const fqf_chain_plan *plan);

#endif
