/* Planning the baby steps: as one chain, or in segments that workers power through side by side. */
#ifndef FQF_JOB_PLAN_BABY_PLAN_H
#define FQF_JOB_PLAN_BABY_PLAN_H

#include "job/plan/step_plan.h"

/* With segments, `head` makes only the first, `starts` makes the start of each further one, and the
 * rest is powering, a segment a worker. Without, `head` makes all steps. */
typedef struct {
    slong steps, segment;
    fqf_step_plan head, starts;
    double time;
} fqf_baby_plan;

/* About `steps` steps, and at most `most`: the number that is quickest for each. */
fqf_baby_plan fqf_plan_baby(const fqf_step_planner *planner, slong steps, slong most);

#endif
