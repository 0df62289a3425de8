/* The baby steps h_i and giant steps H_j of intervals.h, as the coordinator knows them. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_STORED_STEPS_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_STORED_STEPS_H

#include "job/tasks/directory.h"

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

/* The least distance between a giant step from `first` on and an equal baby step, or 0. Every
 * factor's degree divides it. */
static inline slong fqf_period_shown(const fqf_stored_steps *steps, slong first)
{
    for (slong j = first; j <= steps->last; j++)
        for (slong i = steps->baby_count - 1; i >= 0; i--)
            if (fqf_stored_equal(steps->giant + j, steps->baby + i))
                return steps->baby_count * j - i;
    return 0;
}

#endif
