/* Timing a job's phases, and telling the caller how far it is. */
#include "job/progress.h"

#include <math.h>
#include <stdarg.h>

#include "base/clock.h"

static const double report_interval = 0.2;

fqf_progress_meter fqf_progress_meter_of(const fqf_job_options *options, fqf_job_stats *stats)
{
    double now = fqf_clock();
    return (fqf_progress_meter){options, stats, .job_start = now, .phase_start = now,
                                .last_note = now};
}

static void close_phase(fqf_progress_meter *meter, double now)
{
    meter->stats->phase_seconds[meter->latest.phase] += now - meter->phase_start;
    meter->phase_start = now;
}

void fqf_progress_note(fqf_progress_meter *meter, const fqf_job_progress *progress)
{
    double now = fqf_clock();
    if (progress->phase != meter->latest.phase)
        close_phase(meter, now);
    if (progress->fraction != meter->latest.fraction)
        meter->last_note = now;
    meter->latest = *progress;
}

void fqf_progress_tick(fqf_progress_meter *meter)
{
    if (!meter->options->progress)
        return;
    double now = fqf_clock();
    if (now - meter->last_report < report_interval)
        return;
    meter->last_report = now;
    fqf_job_progress progress = meter->latest;
    progress.seconds = now - meter->job_start;
    /* The pace up to the last advance is the best guess for the rest. */
    double spent = meter->last_note - meter->phase_start;
    progress.seconds_left = progress.fraction > 0.02 && spent > 0
                                ? fmax(0, spent / progress.fraction - (now - meter->phase_start))
                                : -1;
    meter->options->progress(meter->options->context, &progress);
}

void fqf_progress_close(fqf_progress_meter *meter)
{
    double now = fqf_clock();
    close_phase(meter, now);
    meter->stats->seconds = now - meter->job_start;
}

void fqf_notify(const fqf_job_options *options, const char *format, ...)
{
    char message[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (options->notice)
        options->notice(options->context, message);
}
