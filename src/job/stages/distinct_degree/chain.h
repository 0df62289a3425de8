/* A chain of steps x^(q^(unit * i)), i = 1, 2, ...: the baby steps, or the giant steps. The workers
 * store them, each reduced modulo the modulus of its time, a multiple of the present one.
 *
 * Step i + s is step i composed with step s, for a stride s. Or tasks power their way on from each
 * step whose successor is missing. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_CHAIN_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_CHAIN_H

#include "job/plan/step_plan.h"
#include "job/stages/distinct_degree/frobenius_matrix.h"

typedef struct {
    fqf_context *context;
    slong unit;
    void (*advanced)(void *owner); /* called when a step has come */
    void *owner;

    fqf_stored *steps; /* all zero where one is missing, or has been forgotten */
    slong *awaited;    /* the name of a step under way, else 0 */
    slong count;
    slong known; /* the steps below this have all come */

    const fqf_poly *modulus; /* NULL while it is stopped */
    fqf_step_plan plan;
    slong stride;
    fqf_frobenius_matrix matrix; /* ordered with the first step that needs it */
} fqf_chain;

/* Sets up a stopped chain without steps. */
void fqf_chain_init(fqf_chain *chain, fqf_context *context, slong unit,
                    void (*advanced)(void *owner), void *owner);
/* Has its steps forgotten. */
void fqf_chain_clear(fqf_chain *chain);
/* Gives a stopped chain a step that it lacks. */
void fqf_chain_put(fqf_chain *chain, slong index, fqf_stored step);
bool fqf_chain_has(const fqf_chain *chain, slong index);

/* Goes on modulo `modulus`, which must stay as it is until the chain stops. It has step `stride`.
 * Powering a longer stride than 1 makes only the stride's multiples too. */
void fqf_chain_start(fqf_chain *chain, const fqf_poly *modulus, const fqf_step_plan *plan,
                     slong stride);
/* Cancels the steps under way, and drops its table. */
void fqf_chain_stop(fqf_chain *chain);
/* Asks a started chain for the multiples of its stride up to `last`. When it powers, that covers
 * only those that can be begun, so ask again as steps come. */
void fqf_chain_want(fqf_chain *chain, slong last);

#endif
