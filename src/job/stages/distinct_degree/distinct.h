/* The distinct-degree stage for one square-free polynomial. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_DISTINCT_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_DISTINCT_H

#include "job/plan/planner.h"
#include "job/stages/distinct_degree/baby.h"
#include "job/stages/distinct_degree/cofactor.h"
#include "job/stages/distinct_degree/ranges.h"

typedef struct {
    /* Gets the product of all factors of one degree, or with degree 0 the product of those beyond
     * the options' max_degree. It may keep the polynomial. */
    void (*found)(void *owner, fqf_poly *product, slong degree);
    void (*finished)(void *owner); /* may clear the stage */
    void *owner;
} fqf_distinct_sink;

typedef struct {
    fqf_context *context;
    fqf_distinct_sink sink;

    fqf_poly cofactor; /* has no factor of degree up to `searched` */
    slong searched;
    slong bound; /* no factor has a higher degree */
    slong baby_count;
    fqf_chain baby, giant;
    fqf_baby_maker maker;
    slong compared; /* the giant steps compared with the baby steps */

    fqf_poly modulus; /* a multiple of the cofactor, for which the tables are made */
    fqf_costs costs;
    fqf_giant_plan plan;
    fqf_table *interval;

    fqf_range_list open;     /* handed out, and not merged yet */
    fqf_range_list unsorted; /* merged, with factors that are still to be told apart by degree */
    slong forgotten;         /* the giant steps from 2 up to this are gone */
    slong tested_degree;     /* of the cofactor whose test was last begun */
    slong reducible_degree;  /* and last failed */
    fqf_cofactor_test test;
    bool searching;
} fqf_distinct;

static inline fqf_steps fqf_distinct_steps(const fqf_distinct *stage)
{
    return (fqf_steps){stage->baby.steps.polys, stage->baby_count, stage->giant.steps.polys, 0};
}

/* f is monic, square-free and of degree at least 2. frobenius is x^q modulo a multiple of f. */
void fqf_distinct_start(fqf_distinct *stage, fqf_context *context, const fqf_poly *f,
                        const fqf_poly *frobenius, fqf_distinct_sink sink);
/* The same in two halves, between which a checkpoint may be restored. */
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
