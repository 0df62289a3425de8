/* Whole jobs on a cluster in one process. */
#ifndef FQF_TESTS_JOB_SIMULATION_H
#define FQF_TESTS_JOB_SIMULATION_H

#include "job/cluster.h"
#include "support/factoring.h"
#include "support/once.h"

typedef struct {
    simulated_machine machine;
    fqf_job_options options;
    simulation_counts counts;
    fqf_error error;
    slong results_left;  /* if positive: stops after that many events that give something to save */
    fqf_records records; /* what a stopped run has saved, and the next one resumes from */
    slong failed_checks; /* that a run may report */
    slong parcels;       /* that have carried coefficients from one rank to another */
    slong flipped_parcel; /* if positive: a bit is flipped in that one of them */
} simulation;

/* Up to 7 ranks in up to 3 domains, now and then with very little memory, or with a rank 0 that
 * only coordinates. */
simulated_machine simulation_machine(test_context *t);
/* That many ranks in one domain, with plenty of memory. */
simulated_machine simulation_roomy(int ranks);

/* As fqf_job_run, but a failed check ends it, and leaves the heap good only for destruction. */
fqf_status simulation_run(test_context *t, simulation *run, const fqf_poly *f,
                          fqf_job_result *result);
/* The job must succeed with those factors, and a cofactor of the degree that they leave. */
void simulation_check(test_context *t, simulation *run, const fqf_poly *f,
                      const fqf_factor_list *expected);

/* In all that is printed. */
bool simulation_results_agree(test_context *t, const fqf_job_result *a, const fqf_job_result *b);
void simulation_copy_claim(test_context *t, fqf_job_result *copy, const fqf_job_result *claim);

/* Multiplies f by `count` random irreducibles of one degree, each to that multiplicity. */
void simulation_multiply(test_context *t, fqf_poly *f, slong degree, slong count,
                         slong multiplicity);
/* A polynomial of about that degree, not monic, with repeated factors and shared degrees. */
fqf_poly *simulation_mixture(test_context *t, slong degree);

#endif
