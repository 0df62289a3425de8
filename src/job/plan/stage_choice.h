/* Which of the optional stages a job has. */
#ifndef FQF_JOB_PLAN_STAGE_CHOICE_H
#define FQF_JOB_PLAN_STAGE_CHOICE_H

#include "factor/costs.h"
#include "job/options.h"

/* Baby steps and giant steps gain nothing on so short a search. */
enum { FQF_FEW_DEGREES = 8 };
/* The growth of the degree between a search's GCDs, where any divisor is enough. */
enum { FQF_GCD_SPACING = 8 };

/* The degree up to which the command should search f for factors in place of decomposing it, or
 * 0. bound may be NULL; else it gets a bound on the degree of a square-free part that comes of
 * either. f may have only its length. */
slong fqf_small_factor_degree(const fqf_ring *ring, const fqf_poly *f,
                              const fqf_job_options *options, slong *bound);

/* The degree up to which `irreducible` searches for a factor before Rabin's test. */
slong fqf_search_limit(const fqf_costs *costs);

/* Whether a command needs Berlekamp's stage. */
bool fqf_berlekamp_is_used(const fqf_job_options *options);
/* The memory that it takes on rank 0, beside the shared tables, for a piece of that degree. */
double fqf_berlekamp_bytes(const fqf_ring *ring, slong degree);

#endif
