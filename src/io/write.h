/* Writing polynomials and results in the output formats. All of it needs a guard, and leaves the
 * stream's errors to whoever closes it. */
#ifndef FQF_IO_WRITE_H
#define FQF_IO_WRITE_H

#include "io/read.h"
#include "job/job.h"

/* Every format but raw has the results of `factor` and `squarefree`. */
bool fqf_format_has_result(fqf_output_format format, const fqf_job_options *options);

/* The input's polynomial, with its field. */
void fqf_write_poly(FILE *file, fqf_output_format format, const fqf_input *input);
/* What the options' command gave for the input. */
void fqf_write_result(FILE *file, fqf_output_format format, const fqf_input *input,
                      const fqf_job_options *options, const fqf_job_result *result);

#endif
