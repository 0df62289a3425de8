/* Berlekamp's stage, for one square-free part: his algorithm on the part itself, or the
 * equal-degree method `kernel` on the pieces that the distinct-degree stage finds in it.
 *
 * Pieces go through the elimination one at a time, with their rows shared among the workers, while
 * earlier pieces are being split. */
#ifndef FQF_JOB_STAGES_BERLEKAMP_H
#define FQF_JOB_STAGES_BERLEKAMP_H

#include "job/checkpoint/record.h"
#include "job/stages/distinct_degree/sorting.h"
#include "job/tasks/pending.h"

typedef struct {
    fqf_context *context;
    fqf_distinct_sink sink; /* is given irreducible factors only */
    const fqf_poly *part, *frobenius;
    fqf_pending pending;
    fqf_random random;
    slong degree_left; /* added, and not yet in a finished factor */

    fqf_factor_list pieces; /* the last is in hand */
    fqf_bundle rows;        /* of the piece in hand; empty if none is. Those at workers are zero */
    fqf_bundle kernel;      /* its elements so far */
    slong width;            /* the rows that have been through a panel */
    slong eliminations;     /* pending tasks that hold rows */
} fqf_berlekamp;

/* part and frobenius = x^q modulo it outlive the stage. */
void fqf_berlekamp_init(fqf_berlekamp *stage, fqf_context *context, const fqf_poly *part,
                        const fqf_poly *frobenius, fqf_distinct_sink sink);
/* Adds a divisor of the part, before the stage runs. degree is that of its factors, or 0. */
void fqf_berlekamp_add(fqf_berlekamp *stage, const fqf_poly *piece, slong degree);
void fqf_berlekamp_run(fqf_berlekamp *stage);
/* The pieces, with their kernels where those are known. An elimination under way is not saved.
 * Resuming comes between fqf_berlekamp_init and fqf_berlekamp_run, and gives false on a bad record.
 */
void fqf_berlekamp_save(const fqf_berlekamp *stage, fqf_record_writer *writer);
bool fqf_berlekamp_resume(fqf_berlekamp *stage, fqf_records *records);
/* Also stops it. A stage that is all zero has not started. */
void fqf_berlekamp_clear(fqf_berlekamp *stage);
/* Sets the phase and the fraction. */
void fqf_berlekamp_progress(const fqf_berlekamp *stage, fqf_job_progress *progress);

#endif
