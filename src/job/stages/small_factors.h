/* The search for the factors of f up to a small degree, with no square-free decomposition of f.
 *
 * While q^d is at most f's degree, f is folded modulo x^(q^d - 1) - 1 and all else happens at that
 * size. Beyond that, it takes one step x^(q^d) and one product modulo f for each degree. */
#ifndef FQF_JOB_STAGES_SMALL_FACTORS_H
#define FQF_JOB_STAGES_SMALL_FACTORS_H

#include "job/stages/frobenius_power.h"
#include "job/tasks/pending.h"

typedef struct {
    slong max_degree;
    bool any; /* one divisor is enough, and its multiplicity is of no interest */
    /* Gets the square-free parts of the small factors, or with `any` some divisors. It may keep the
     * list, and may clear the stage. */
    void (*finished)(void *owner, fqf_factor_list *parts);
    void *owner;
} fqf_small_factors_request;

typedef struct {
    fqf_context *context;
    const fqf_poly *f;
    fqf_small_factors_request request;
    fqf_pending pending;
    fqf_frobenius_power power_stage; /* started only if folding does not reach max_degree */
    fqf_bundle divisors;             /* square-free; the small factors found so far divide them */
    slong searched;                  /* the degrees that are done once no task is pending */
    slong settled;                   /* those that were done when none last was */
} fqf_small_factors;

/* f is monic, not constant, and outlives the stage. It goes on from the records if they speak of a
 * stage, and gives false if they contradict each other. */
bool fqf_small_factors_start(fqf_small_factors *stage, fqf_context *context, const fqf_poly *f,
                             fqf_small_factors_request request, fqf_records *records);
void fqf_small_factors_save(const fqf_small_factors *stage, fqf_record_writer *writer);
/* Also stops it. A stage that is all zero has not started. */
void fqf_small_factors_clear(fqf_small_factors *stage);
/* Sets the phase and the fraction. */
void fqf_small_factors_progress(const fqf_small_factors *stage, fqf_job_progress *progress);

#endif
