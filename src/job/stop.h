/* Whether the caller or the time limit wants a call to stop, during its job or before it. */
#ifndef FQF_JOB_STOP_H
#define FQF_JOB_STOP_H

#include "job/options.h"

typedef struct {
    const fqf_job_options *options;
    double start;       /* of the time limit, on fqf_clock */
    const char *reason; /* NULL, and then words to follow "stopped" */
} fqf_stop_test;

/* Leaves time for a save of that length. Once true it stays so, and the caller is not asked again.
 */
bool fqf_must_stop(fqf_stop_test *test, double save_seconds);

/* How much of a time limit is for work. The rest is for a save, and for the ranks to end. */
double fqf_working_seconds(double time_limit, double save_seconds);
/* What is left of a time limit that began at `start`. Only no limit, 0, gives 0. */
double fqf_time_left(double time_limit, double start);

#endif
