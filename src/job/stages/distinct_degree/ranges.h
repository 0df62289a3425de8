/* The tasks of the distinct-degree stage that read steps: making them, and running them. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_RANGES_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_RANGES_H

#include "factor/costs.h"
#include "factor/intervals.h"
#include "job/tasks/task.h"
#include "ring/evaluation.h"

typedef struct {
    slong low, high;
} fqf_degree_range;

/* A range, and the product of the factors that it has caught. */
typedef struct {
    fqf_degree_range degrees;
    slong cofactor_degree; /* when it was handed out */
    fqf_bundle products;   /* of its giant steps, where each is a task; tagged by first degree */
    bool closing;          /* the products have gone to the task that takes the GCD */
    fqf_poly split;        /* zero until the result is here */
} fqf_open_range;

/* By rising degree. {0} is the empty list. */
typedef struct {
    fqf_open_range *items;
    slong count;
} fqf_range_list;

fqf_open_range *fqf_range_list_push(const fqf_ring *ring, fqf_range_list *list,
                                    fqf_degree_range degrees);
void fqf_range_list_remove(const fqf_ring *ring, fqf_range_list *list, slong index);
void fqf_range_list_clear(const fqf_ring *ring, fqf_range_list *list);
/* The index of the range that a range, closing or refinement task was made for. */
slong fqf_range_list_find(const fqf_range_list *list, const fqf_task *task);

/* In each function the steps hold every giant step from 0 on that is needed. The tasks have views
 * of them, and all but the closing task one of the modulus. */

/* Fills one part of the table of the interval polynomial, whose roots are the baby steps. */
fqf_task fqf_interval_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_steps *steps,
                           fqf_evaluation_shape shape, slong part);

/* Gives the factors of `cofactor` whose degrees divide one in the range, as one product, tagged
 * with the range's first degree. With a table (shape.roots is not 0) the range is whole giant
 * steps. The cofactor divides the modulus; if it is NULL, the task stops before the GCD. */
fqf_task fqf_range_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_poly *cofactor,
                        const fqf_steps *steps, fqf_evaluation_shape shape, fqf_degree_range range);

/* Takes over the range's products, from tasks that stopped there, and ends as fqf_range_task. */
fqf_task fqf_closing_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_poly *cofactor,
                          fqf_open_range *range);

/* g's factors have their degrees in the range. Gives the product for each degree, tagged by it.
 * The costs are those of the steps' modulus. */
fqf_task fqf_refine_task(const fqf_costs *costs, const fqf_poly *g, const fqf_steps *steps,
                         fqf_degree_range range, int workers);

#endif
