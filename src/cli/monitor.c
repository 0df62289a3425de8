/* Progress and notices on standard error. */
#include "cli/monitor.h"

#include <string.h>
#include <unistd.h>

/* A log gets a line for each phase, and then lines ever further apart within these bounds. */
#define SHORTEST_LOG_GAP 2.0
#define LONGEST_LOG_GAP 300.0
#define TERMINAL_DELAY 0.5

fqf_duration fqf_duration_of(double seconds)
{
    fqf_duration duration;
    long whole = seconds < 1e15 ? (long)(seconds + 0.5) : (long)1e15;
    if (seconds < 9.95)
        snprintf(duration.text, sizeof duration.text, "%.1f s", seconds);
    else if (whole < 120)
        snprintf(duration.text, sizeof duration.text, "%ld s", whole);
    else if (whole < 3600)
        snprintf(duration.text, sizeof duration.text, "%ld min %02ld s", whole / 60, whole % 60);
    else
        snprintf(duration.text, sizeof duration.text, "%ld h %02ld min", whole / 3600,
                 whole / 60 % 60);
    return duration;
}

void fqf_monitor_clear(fqf_monitor *monitor)
{
    if (monitor->line_drawn)
        fputs("\r\033[K", stderr);
    monitor->line_drawn = false;
}

static bool is_due(const fqf_monitor *monitor, const fqf_job_progress *progress)
{
    if (monitor->redraws)
        return progress->seconds >= TERMINAL_DELAY;
    double gap = progress->seconds - monitor->last_seconds;
    return (int)progress->phase != monitor->last_phase || gap >= LONGEST_LOG_GAP ||
           (gap >= SHORTEST_LOG_GAP && gap >= progress->seconds / 10);
}

static void show_progress(void *context, const fqf_job_progress *progress)
{
    fqf_monitor *monitor = context;
    if (!is_due(monitor, progress))
        return;
    char phase[32];
    snprintf(phase, sizeof phase, "%s", fqf_phase_name(progress->phase));
    for (char *gap = strchr(phase, '_'); gap; gap = strchr(gap, '_'))
        *gap = ' ';
    char left[80] = "";
    if (progress->seconds_left >= 0)
        snprintf(left, sizeof left, ", at most %s left",
                 fqf_duration_of(progress->seconds_left).text);
    fprintf(stderr, "%s[%s] %s %.0f%%%s, degree %ld to go%s",
            monitor->redraws ? "\r" : "fqfactor: ", fqf_duration_of(progress->seconds).text, phase,
            100 * progress->fraction, left, progress->degree_left,
            monitor->redraws ? "\033[K" : "\n");
    monitor->line_drawn = monitor->redraws;
    monitor->last_phase = (int)progress->phase;
    monitor->last_seconds = progress->seconds;
}

static void show_notice(void *context, const char *message)
{
    fqf_monitor_clear(context);
    fprintf(stderr, "fqfactor: %s\n", message);
}

/* A launcher may give its ranks a pseudo-terminal even when their output goes to a file. */
void fqf_monitor_attach(fqf_monitor *monitor, fqf_job_options *options,
                        const fqf_command_line *line, bool launched)
{
    bool redraws = !line->progress && !line->quiet && !launched && isatty(STDERR_FILENO);
    *monitor = (fqf_monitor){.redraws = redraws, .last_phase = -1};
    options->progress = redraws || line->progress ? show_progress : NULL;
    options->notice = show_notice;
    options->context = monitor;
}
