/* A job on several workers and domains in one process. At each turn a random worker takes a task,
 * runs it or reports it, so results come shuffled and late; some also come twice. */
#ifndef FQF_TESTS_JOB_SIMULATION_H
#define FQF_TESTS_JOB_SIMULATION_H

#include "job/checkpoint/record.h"
#include "job/tasks/kinds.h"
#include "support/factoring.h"
#include "support/once.h"

typedef struct {
    int ranks, domains;
    size_t table_bytes, private_bytes;
} simulated_machine;

/* What happened, added up over any number of runs. */
typedef struct {
    slong tasks[FQF_TASK_KINDS]; /* run to the end */
    int ranks[FQF_TASK_KINDS];   /* a bit for each rank, modulo 31, that ran one */
    slong cancelled, repeated, overtaken;
    slong spare_trials, smaller_moduli;
    slong cofactors_passed, cofactors_failed;
    slong largest_input; /* the most coefficients in a polynomial of a task, f itself aside */
} simulation_counts;

typedef struct {
    simulated_machine machine;
    fqf_job_options options;
    simulation_counts counts;
    fqf_error error;
    slong results_left;  /* if positive: stops after that many results with polynomials */
    fqf_records records; /* what a stopped run has saved, and the next one resumes from */
} simulation;

/* Up to 7 ranks in up to 3 domains, now and then with very little memory. */
simulated_machine simulation_machine(test_context *t);
/* That many ranks in one domain, with plenty of memory. */
simulated_machine simulation_roomy(int ranks);

/* As fqf_job_run. */
fqf_status simulation_run(test_context *t, simulation *run, const fqf_poly *f,
                          fqf_job_result *result);
/* The job must succeed with those factors, and a cofactor of the degree that they leave. */
void simulation_check(test_context *t, simulation *run, const fqf_poly *f,
                      const fqf_factor_list *expected);

/* Multiplies f by `count` random irreducibles of one degree, each to that multiplicity. */
void simulation_multiply(test_context *t, fqf_poly *f, slong degree, slong count,
                         slong multiplicity);
/* A polynomial of about that degree, not monic, with repeated factors and shared degrees. */
fqf_poly *simulation_mixture(test_context *t, slong degree);

#endif
