/* What the ranges have caught, on its way out of the search. A task tells its factors apart by
 * degree, and each product of one degree then has to pass its certificate. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_SORTING_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_SORTING_H

#include "job/stages/distinct_degree/certificate.h"
#include "job/stages/distinct_degree/range_tasks.h"

typedef struct {
    /* Gets the product of all factors of one degree, or with degree 0 the product of those beyond
     * the options' max_degree. It may keep the polynomials. aids may be NULL if there is only one
     * factor, or if the factors are linear or are not wanted apart. */
    void (*found)(void *owner, fqf_poly *product, slong degree, fqf_splitting_aids *aids);
    /* Gets a square-free product that is not what the search took it for. It may keep it. */
    void (*failed)(void *owner, fqf_poly *product);
    void (*finished)(void *owner); /* may clear the stage */
    void *owner;
} fqf_distinct_sink;

typedef struct fqf_unsorted {
    struct fqf_unsorted *next;
    struct fqf_sorting *sorting;
    fqf_poly product;
    fqf_degree_range degrees; /* of its factors */
    fqf_certificate certificate;
} fqf_unsorted;

/* Set the members up to `owner`, and leave the others zero. It must not move. */
typedef struct fqf_sorting {
    fqf_context *context;
    const fqf_distinct_sink *sink;
    fqf_stored_steps (*steps)(const void *owner);
    void (*advanced)(void *owner); /* the last call of each event. It may clear the sorting */
    void *owner;

    fqf_unsorted *first;
} fqf_sorting;

/* Takes over a monic product whose factors have their degrees in the range, which has been
 * searched. It calls the sink at once if no task is needed. */
void fqf_sorting_add(fqf_sorting *sorting, fqf_poly *product, fqf_degree_range degrees);
/* The lowest degree of all that it holds, or `otherwise`. */
slong fqf_sorting_lowest(const fqf_sorting *sorting, slong otherwise);
void fqf_sorting_clear(fqf_sorting *sorting);

#endif
