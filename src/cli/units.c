/* Durations and dates as text. */
#include "cli/units.h"

#include <stdio.h>
#include <time.h>

fqf_time_text fqf_duration_of(double seconds)
{
    fqf_time_text duration;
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

fqf_time_text fqf_date_of(int64_t seconds)
{
    fqf_time_text date = {"unknown"};
    struct tm parts;
    if (gmtime_r(&(time_t){seconds}, &parts))
        strftime(date.text, sizeof date.text, "%Y-%m-%dT%H:%M:%SZ", &parts);
    return date;
}
