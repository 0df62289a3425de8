/* The distinct-degree stage for one square-free polynomial. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_DISTINCT_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_DISTINCT_H

#include "job/stages/distinct_degree/baby.h"
#include "job/stages/distinct_degree/period.h"
#include "job/stages/distinct_degree/ranges.h"
#include "job/stages/distinct_degree/sorting.h"

/* It must not move. */
typedef struct {
    fqf_context *context;
    fqf_distinct_sink sink;

    fqf_poly cofactor; /* has no factor of degree up to `searched` */
    slong searched;
    slong bound; /* no factor has a higher degree */
    slong baby_count;
    fqf_chain baby, giant;
    fqf_baby_maker maker;
    fqf_period_search period;
    slong compared;  /* the giant steps compared with the baby steps */
    slong forgotten; /* those from 2 up to this are gone */

    fqf_poly modulus; /* a multiple of the cofactor, for which the tables are made */
    fqf_giant_plan plan;
    fqf_ranges ranges;
    fqf_sorting sorting;

    fqf_certificate test; /* of the cofactor */
    bool test_is_shared;
    slong tested_degree;    /* that the last test took its factors to have */
    slong reducible_degree; /* of the last cofactor that was found reducible */
    enum {
        FQF_DISTINCT_SEARCHING,
        FQF_DISTINCT_EXHAUSTED, /* the cofactor has to be irreducible, and waits for its test */
        FQF_DISTINCT_SORTING    /* there is no cofactor */
    } phase;
} fqf_distinct;

/* f is monic, square-free and of degree at least 2. frobenius is x^q modulo a multiple of f. A
 * checkpoint may be restored between the two calls. */
void fqf_distinct_init(fqf_distinct *stage, fqf_context *context, const fqf_poly *f,
                       const fqf_poly *frobenius, fqf_distinct_sink sink);
void fqf_distinct_run(fqf_distinct *stage);
/* Ends the baby steps, and sets up an empty chain of giant steps. */
void fqf_distinct_set_baby_count(fqf_distinct *stage, slong count);
/* Also stops it. A stage that is all zero has not started. */
void fqf_distinct_clear(fqf_distinct *stage);
/* Sets the phase, and the fraction of the longest search that may be needed. */
void fqf_distinct_progress(const fqf_distinct *stage, fqf_job_progress *progress);

#endif
