/* The roots of f by Graeffe's method (factor/graeffe), in rounds.
 *
 * A round shifts the *rest*, which is f without the roots found so far, takes steps one task at a
 * time, and scans the blocks of the subgroup in waves of tasks. If roots have collided, it divides
 * the others out, and the next round has another shift. A short rest, or one with a multiplicity
 * too high to count, goes to the search for small factors. */
#ifndef FQF_JOB_STAGES_GRAEFFE_H
#define FQF_JOB_STAGES_GRAEFFE_H

#include "factor/graeffe/scan.h"
#include "job/stages/small_factors.h"

/* It must not move. */
typedef struct {
    fqf_context *context;
    const fqf_poly *f;
    fqf_small_factors_request request;

    slong round;
    fqf_poly found; /* a root list, without the root 0 */
    fqf_poly rest;  /* a view of f over a power of x, while nothing else is found */

    slong order, planned_order; /* of the pair; the first is 0 if there is none */
    fqf_word shift;
    fqf_poly pair[2];

    fqf_sweep_shape shape; /* its size is 0 before the scan */
    slong blocks_done;
    fqf_poly candidates; /* a root list, from those blocks */
    fqf_scan_misses misses;
    struct {
        slong tasks, end;
        fqf_bundle lists;
        fqf_scan_misses misses;
    } wave;

    fqf_small_factors fallback;
} fqf_graeffe;

/* Whether the job's roots are to come from this stage, given the records that it resumes from. */
bool fqf_graeffe_takes(fqf_context *context, const fqf_poly *f, const fqf_records *records);
/* As fqf_small_factors_start, for a max_degree of 1. It may finish before it returns. Where one
 * root is wanted, it may give only that. */
bool fqf_graeffe_stage_start(fqf_graeffe *stage, fqf_context *context, const fqf_poly *f,
                             fqf_small_factors_request request, fqf_records *records);
/* Also stops it. A stage that is all zero has not started. */
void fqf_graeffe_clear(fqf_graeffe *stage);
/* Sets the phase and the fraction. */
void fqf_graeffe_progress(const fqf_graeffe *stage, fqf_job_progress *progress);

#endif
