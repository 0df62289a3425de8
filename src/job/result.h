/* The last step of a job: checking its factors against the input, and putting them in order. */
#ifndef FQF_JOB_RESULT_H
#define FQF_JOB_RESULT_H

#include "job/job.h"

static inline bool fqf_wants_one_root(const fqf_job_options *options)
{
    return options->command == FQF_COMMAND_ROOTS && options->one_root;
}

/* Gives the list the form that job.h describes for the command. */
void fqf_result_order(fqf_ring *ring, fqf_factor_list *factors, fqf_command command);

/* The result's factors and those `beyond` max_degree must multiply to the monic input. If beyond is
 * NULL, as the rest was never formed, they must divide it. FQF_CHECK_FAILED if they do not. */
FQF_MUST_USE fqf_status fqf_result_conclude(fqf_ring *ring, fqf_job_result *result,
                                            const fqf_job_options *options, const fqf_poly *monic,
                                            const fqf_factor_list *beyond, fqf_error *error);

#endif
