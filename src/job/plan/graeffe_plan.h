/* How far Graeffe's steps should go, how the rest is scanned, and whether that beats x^q. */
#ifndef FQF_JOB_PLAN_GRAEFFE_PLAN_H
#define FQF_JOB_PLAN_GRAEFFE_PLAN_H

#include "factor/graeffe/sweep.h"
#include "job/plan/resources.h"

typedef struct {
    fqf_sweep_shape shape; /* its order is 1 if there are no steps */
    double steps, scan; /* nanoseconds on the clock; the second is infinite if there is no plan */
} fqf_graeffe_plan;

/* For a polynomial with few roots, whose pair has reached that order, or 0 before the shift. The
 * resources may be NULL, for one worker. */
fqf_graeffe_plan fqf_plan_graeffe(const fqf_ring *ring, slong degree, slong order,
                                  const fqf_resources *resources);
/* The order of the next step on the way to a plan's. A task of that length takes it. */
slong fqf_next_graeffe_step(const fqf_ring *ring, fqf_sweep_shape shape, slong order,
                            double task_length);

/* A task takes no fewer, as it starts with a transform and ends with a check. */
enum { FQF_LEAST_SCAN_BLOCKS = 4 };

typedef struct {
    int workers; /* that scan side by side */
    double time;
} fqf_scan_plan;

fqf_scan_plan fqf_plan_scan(const fqf_ring *ring, fqf_sweep_shape shape, slong blocks,
                            const fqf_resources *resources);

/* The time of the other way to roots: x^q mod f, and a GCD. */
double fqf_powering_roots_time(fqf_ring *ring, slong degree, bool sparse);
/* Whether a search for roots should be by Graeffe's method. f may have only its length. */
bool fqf_graeffe_is_chosen(fqf_ring *ring, const fqf_poly *f, const fqf_job_options *options);

/* What the stage holds at most beside its polynomial, with one worker at a time on a node, and what
 * each further worker of a scan adds. */
typedef struct {
    double alone, further;
} fqf_graeffe_memory;

fqf_graeffe_memory fqf_graeffe_memory_of(const fqf_ring *ring, slong degree,
                                         const fqf_resources *resources);

#endif
