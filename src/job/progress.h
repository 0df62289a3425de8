/* Timing a job's phases, and telling the caller how far it is. */
#ifndef FQF_JOB_PROGRESS_H
#define FQF_JOB_PROGRESS_H

#include "job/stats.h"

typedef struct {
    const fqf_job_options *options;
    fqf_job_stats *stats;
    fqf_job_progress latest;
    double job_start, phase_start, last_note, last_report;
} fqf_progress_meter;

fqf_progress_meter fqf_progress_meter_of(const fqf_job_options *options, fqf_job_stats *stats);
/* Records the phase, fraction and degree left after an event. */
void fqf_progress_note(fqf_progress_meter *meter, const fqf_job_progress *progress);
/* Calls the options' callback, if that is due. */
void fqf_progress_tick(fqf_progress_meter *meter);
/* Completes the times in the statistics. */
void fqf_progress_close(fqf_progress_meter *meter);

/* Tells the caller something that the user should know. */
void fqf_notify(const fqf_job_options *options, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
