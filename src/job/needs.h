/* The memory that a command's matrices need. */
#ifndef FQF_JOB_NEEDS_H
#define FQF_JOB_NEEDS_H

#include "job/context.h"

/* The table memory that the command wants on a node, given at most resources->table_bytes, and the
 * least that it can do with. FQF_NO_RESOURCE if even that does not fit. */
FQF_MUST_USE fqf_status fqf_coordinator_tables(fqf_ring *ring, const fqf_poly *f,
                                               const fqf_job_options *options,
                                               const fqf_resources *resources, size_t *wanted,
                                               size_t *least, fqf_error *error);

#endif
