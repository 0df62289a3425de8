/* The baby steps h_i and giant steps H_j of intervals.h, as the coordinator knows them. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_STORED_STEPS_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_STORED_STEPS_H

#include "job/tasks/message.h"

typedef struct {
    const fqf_stored *baby; /* h_0 .. h_(baby_count - 1), and h_1 in any case */
    slong baby_count;
    const fqf_stored *giant; /* H_1 .. H_last, at those indices */
    slong last;
} fqf_stored_steps;

/* The names of the two steps that are d apart. */

static inline slong fqf_giant_name(const fqf_stored_steps *steps, slong d)
{
    return steps->giant[fqf_ceil_div(d, steps->baby_count)].name;
}

static inline slong fqf_baby_name(const fqf_stored_steps *steps, slong d)
{
    return steps->baby[fqf_round_up(d, steps->baby_count) - d].name;
}

#endif
