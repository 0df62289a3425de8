/* A chain of steps x^(q^(unit * i)), i = 0, 1, 2, ...: the baby steps, or the giant steps.
 *
 * Step i + s is step i composed with step s. The stride s grows in rounds until it is the number
 * of lanes; then all lanes advance through the one shared matrix of that stride. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_CHAIN_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_CHAIN_H

#include "job/plan/chain_plan.h"
#include "job/stages/distinct_degree/stride.h"

typedef struct {
    fqf_context *context;
    slong unit;
    void (*advanced)(void *owner); /* called when `known` has grown */
    void *owner;

    /* Each is reduced modulo the modulus of its time, a multiple of the present one. The tags count
     * the pieces that a step still lacks. */
    fqf_bundle steps;
    slong known; /* steps 0 .. known - 1 are all there */
    slong wanted;

    const fqf_poly *modulus;
    fqf_costs costs;
    fqf_chain_plan plan;
    size_t table_bytes; /* from offset 0 of the table memory */
    slong distance;     /* the stride in use, in steps; 0 before the first */
    slong first_step;   /* which has the workers build its table */
    fqf_stride stride;
} fqf_chain;

/* Sets up a stopped chain with step 0. */
void fqf_chain_init(fqf_chain *chain, fqf_context *context, slong unit,
                    void (*advanced)(void *owner), void *owner);
void fqf_chain_clear(fqf_chain *chain);
/* Gives a stopped chain any step, unless it has that. It needs step 1 to start. */
void fqf_chain_put(fqf_chain *chain, slong index, const fqf_poly *step);
bool fqf_chain_has(const fqf_chain *chain, slong index);

/* Goes on from the known steps modulo `modulus`, which must stay as it is until the chain stops. */
void fqf_chain_start(fqf_chain *chain, const fqf_poly *modulus, const fqf_costs *costs,
                     const fqf_chain_plan *plan, size_t table_bytes);
/* Cancels its tasks and releases its table. Every finished step stays. */
void fqf_chain_stop(fqf_chain *chain);
/* Asks a started chain for the steps up to `last`. */
void fqf_chain_want(fqf_chain *chain, slong last);

#endif
