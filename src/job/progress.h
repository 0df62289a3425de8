/* Timing a job's phases, and telling the caller how far it is. */
#ifndef FQF_JOB_PROGRESS_H
#define FQF_JOB_PROGRESS_H

#include "job/stats.h"

/* What the model makes of a job's state. */
typedef struct {
    double seconds_left, seconds_expected;
    slong searched_degree, factors;
    slong open_degree; /* of what has still to be searched */
} fqf_outlook;

typedef struct {
    const fqf_job_options *options;
    fqf_job_stats *stats;
    fqf_job_progress latest;
    double job_start, phase_start, last_note, last_report;

    fqf_outlook outlook;
    double outlook_time; /* of the event that it follows */
    double last_look, next_look;
    double measured, modelled; /* the seconds of the same work, which give the pace */
} fqf_progress_meter;

fqf_progress_meter fqf_progress_meter_of(const fqf_job_options *options, fqf_job_stats *stats);
/* Records the phase, fraction and degree left after an event. */
void fqf_progress_note(fqf_progress_meter *meter, const fqf_job_progress *progress);
/* Calls the options' callback, if that is due. It asks `look` only if there have been events. */
void fqf_progress_tick(fqf_progress_meter *meter, fqf_outlook (*look)(void *context),
                       void *context);
/* Brings the times in the statistics up to now. */
void fqf_progress_update_stats(fqf_progress_meter *meter);

/* Tells the caller something that the user should know. */
void fqf_notify(const fqf_job_options *options, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
