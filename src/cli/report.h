/* Reports about a job rather than its result: the file of --stats, and the output of `plan`. */
#ifndef FQF_CLI_REPORT_H
#define FQF_CLI_REPORT_H

#include "cli/command_line.h"
#include "job/plan/forecast.h"
#include "job/stats.h"

/* input is NULL if the run was stopped before it was read. */
void fqf_report_stats(FILE *file, const fqf_command_line *line, const fqf_kernels *kernels,
                      const fqf_input *input, const fqf_job_stats *stats);
void fqf_report_plan(FILE *file, const fqf_command_line *line, slong degree,
                     const fqf_forecast *forecast, bool resumes);

#endif
