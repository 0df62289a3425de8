/* The caller's request to stop, and the time limit. */
#include "job/stop.h"

#include <math.h>

#include "base/clock.h"

bool fqf_must_stop(fqf_stop_test *test, double save_seconds)
{
    const fqf_job_options *options = test->options;
    if (test->reason)
        return true;
    if (options->cancelled && options->cancelled(options->context))
        test->reason = "on request";
    else if (options->time_limit > 0 &&
             fqf_clock() - test->start >= fqf_working_seconds(options->time_limit, save_seconds))
        test->reason = "before the time limit";
    return test->reason;
}

double fqf_working_seconds(double time_limit, double save_seconds)
{
    return time_limit - fmin(fmin(time_limit / 20, 10) + save_seconds, time_limit / 2);
}

double fqf_time_left(double time_limit, double start)
{
    return time_limit > 0 ? fmax(time_limit - (fqf_clock() - start), 1e-9) : 0;
}
