/* The tasks that look for factors in a range of degrees: making them, and running them. The steps
 * hold every giant step that a task needs. All but the closing task have a view of the modulus. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_RANGE_TASKS_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_RANGE_TASKS_H

#include "job/plan/planner.h"
#include "job/stages/distinct_degree/stored_steps.h"

typedef struct {
    slong low, high;
} fqf_degree_range;

/* One portion of the baby steps, and the table of its interval polynomial. */
typedef struct {
    slong first;
    fqf_evaluation_shape shape; /* no roots: there is no table */
} fqf_portion;

fqf_portion fqf_portion_of(const fqf_interval_plan *plan, slong baby_count, slong index);

/* What a task does for one part of a portion's table. */
typedef enum {
    FQF_INTERVAL_FILL,  /* from the baby steps to the window */
    FQF_INTERVAL_STORE, /* from them to coefficients, which are stored */
    FQF_INTERVAL_LOAD   /* from those to the window */
} fqf_interval_work;

/* The coefficients have a name for each baby step, from `first_name` on. */
fqf_task fqf_interval_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_stored_steps *steps,
                           fqf_portion portion, slong part, fqf_interval_work work,
                           slong first_name);

/* Stores, under that name, the portion's interval polynomial at one giant step. */
fqf_task fqf_product_task(fqf_ring *ring, const fqf_poly *modulus, slong giant_name,
                          fqf_portion portion, slong name);

/* Gives the factors of `cofactor` whose degrees divide one in the range, as one product; and unless
 * that is 1, the rest of the cofactor. The portion has all baby steps, or no table. The range is
 * whole giant steps, and the cofactor divides the modulus. */
fqf_task fqf_range_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_poly *cofactor,
                        const fqf_stored_steps *steps, fqf_portion portion, fqf_degree_range range);

/* Ends in the same way, from what the caller appends: an earlier split, or else `portions` products
 * for each giant step of a range from degree `low` on, in order. With those, several factors are
 * also told apart by giant step: the output goes on with a piece for each of the first steps, and
 * one for all the others. */
fqf_task fqf_closing_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_poly *cofactor,
                          slong low, slong portions);

#endif
