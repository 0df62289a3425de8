/* Rabin's test from the steps in hand: whether all factors of g have one given degree.
 *
 * It ends the search early where the cofactor is irreducible. And nothing leaves the search without
 * passing it, so a factor that a range has missed cannot end up in a result.
 * Beyond the degrees searched, the test takes a few compositions. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_CERTIFICATE_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_CERTIFICATE_H

#include "factor/rabin.h"
#include "factor/trial.h"
#include "job/context.h"
#include "job/stages/distinct_degree/stored_steps.h"

/* For splitting a product of several factors of one degree. */
typedef struct {
    fqf_poly frobenius; /* x^q, reduced */
    fqf_step_sums sums;
} fqf_splitting_aids;

/* The caller sets the first three members and leaves the others zero. It must not move. */
typedef struct fqf_certificate {
    fqf_context *context;
    /* It may keep the aids' polynomials, and may stop or free the certificate. */
    void (*finished)(void *owner, struct fqf_certificate *certificate, bool passed,
                     fqf_splitting_aids *aids);
    void *owner;

    bool running;
} fqf_certificate;

/* g is square-free, and divides the steps' modulus. The steps stay until the test ends. */
typedef struct {
    const fqf_poly *g;
    slong degree;
    fqf_stored_steps steps;
    double priority;
    fqf_table_grant grant;
} fqf_certificate_request;

/* The classical methods keep too few steps for it. Their factors pass untested here, and are tested
 * from scratch at the end of the job. */
static inline bool fqf_steps_certify(const fqf_job_options *options)
{
    return options->ddf == FQF_DDF_BSGS;
}

/* The compositions with the last giant step that the test of that degree takes. */
slong fqf_certificate_compositions(const fqf_stored_steps *steps, slong degree);
void fqf_certificate_start(fqf_certificate *certificate, const fqf_certificate_request *request);
/* It may have ended, or not have started. */
void fqf_certificate_stop(fqf_certificate *certificate);

#endif
