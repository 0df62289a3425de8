/* The commands that decide irreducibility: `irreducible`, and `verify`.
 *
 * `irreducible` sieves for a small factor, and then runs Rabin's test. `verify` multiplies back,
 * sieves a cofactor if there is one, and runs Rabin's test on every factor, the largest first. */
#ifndef FQF_JOB_PROOF_H
#define FQF_JOB_PROOF_H

#include "job/job.h"
#include "job/sieve.h"

typedef struct {
    fqf_context *context;
    const fqf_poly *monic;
    fqf_job_result *result;
    slong *order;  /* verify: the indices of the factors that are not linear, the largest first */
    slong count;   /* of polynomials to test */
    double weight; /* of all their tests */

    fqf_sieve sieve; /* cleared when the tests begin */
    fqf_agenda tests;
    slong begun;     /* the polynomials whose tests have been handed out */
    slong reducible; /* the first of them that has failed, or `count` */
    double weight_begun;

    fqf_status status; /* of a claim that is wrong in something other than irreducibility */
    fqf_error error;
    bool done;
} fqf_proof;

/* f is not zero. It and its monic form outlive the proof. It goes on from the records, and gives
 * false if they contradict each other. */
bool fqf_proof_start(fqf_proof *proof, fqf_context *context, const fqf_poly *f,
                     const fqf_poly *monic, fqf_job_result *result, fqf_records *records);
void fqf_proof_save(const fqf_proof *proof, fqf_record_writer *writer);
/* Also stops it. A proof that is all zero has not started. */
void fqf_proof_clear(fqf_proof *proof);
void fqf_proof_progress(const fqf_proof *proof, fqf_job_progress *progress);
/* Once it is done: sets the result's `irreducible`, or judges the claim. */
FQF_MUST_USE fqf_status fqf_proof_conclude(fqf_proof *proof, fqf_error *error);

#endif
