/* A cluster without a job, on which a test drives one stage with plans of its own. */
#ifndef FQF_TESTS_JOB_WORKSHOP_H
#define FQF_TESTS_JOB_WORKSHOP_H

#include "job/simulation.h"

/* It must not move. */
typedef struct {
    cluster cluster;
    const fqf_poly *f;
    fqf_job_options options;
    fqf_job_result result;
    simulation_counts counts; /* complete once it is closed */
} workshop;

void workshop_open(workshop *self, test_context *t, simulated_machine machine, const fqf_poly *f);
/* Lets all work end. The workers must then hold nothing. */
void workshop_close(workshop *self);

/* Any that is valid for its workers. */
fqf_matrix_cut workshop_cut(const workshop *self, slong degree);
/* The two must agree modulo f. */
void workshop_check_step(workshop *self, const fqf_stored *stored, const fqf_poly *expected);

/* Borrowed from t: a random monic polynomial; and x^(q^i) mod f for i < count, by FLINT. */
fqf_poly *workshop_modulus(test_context *t, slong degree);
const fqf_poly *workshop_steps(test_context *t, const fqf_poly *f, slong count);

#endif
