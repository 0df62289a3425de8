/* What a forecast can learn of its input in a moment: its square-free parts, the number of its
 * roots, or for `irreducible` a small factor. The model of time decides what is quick enough, so
 * the forecast does not depend on the machine's load. */
#ifndef FQF_JOB_PLAN_PROBE_H
#define FQF_JOB_PLAN_PROBE_H

#include "job/plan/stage_times.h"

/* Adds what it finds to f's size, and any parts to the summary of a job that has not begun.
 * Returns whether it has counted the roots. Needs a guard. */
bool fqf_probe(fqf_ring *ring, const fqf_poly *f, const fqf_job_options *options,
               fqf_job_size *size, fqf_summary *parts);

#endif
