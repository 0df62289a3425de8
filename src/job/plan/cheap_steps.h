/* What is left of an input after the steps that need little memory: the square-free decomposition,
 * and for `irreducible` the search for small factors by folding. A job that is too large by its
 * degree alone may still fit. */
#ifndef FQF_JOB_PLAN_CHEAP_STEPS_H
#define FQF_JOB_PLAN_CHEAP_STEPS_H

#include "job/plan/stage_times.h"

/* Takes those steps within that much memory, in a ring of their own that has this one's poll.
 * Returns whether they have made the size smaller. If so, `parts` gets the square-free parts,
 * unless it is NULL. Needs a guard. */
bool fqf_take_cheap_steps(fqf_ring *ring, const fqf_poly *f, const fqf_job_options *options,
                          size_t memory, fqf_job_size *size, fqf_summary *parts);

/* The least degree of a factor of f, or 0 if the folds of `irreducible` do not reach one within
 * `*time`. That is in the model's nanoseconds, and falls by what they take. */
slong fqf_find_folded_factor(fqf_ring *ring, const fqf_poly *f, double *time);

#endif
