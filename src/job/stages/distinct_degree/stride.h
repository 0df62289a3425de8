/* One stride: the shared table of a step's powers, and the tasks that compose with that step. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_STRIDE_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_STRIDE_H

#include "job/plan/stride_plan.h"
#include "job/stages/distinct_degree/crew.h"

/* {0} is a stopped stride. A started one must not move. */
typedef struct {
    fqf_context *context;
    const fqf_poly *modulus; /* stays as it is until the stride stops */
    fqf_stride_plan plan;
    fqf_poly step;
    fqf_table *table; /* NULL when powering, or with the context's whole matrix */
    fqf_crew *crews;  /* one for each piece of each lane, if the plan has hands */
} fqf_stride;

/* `count` steps, each from the one before. They are tagged first, first + distance, and so on. */
typedef struct {
    slong first, distance, count;
    slong lane;   /* below the plan's lanes; no two runs under way have the same */
    slong powers; /* of p in one step, if the plan is to power */
} fqf_step_run;

/* Fills one slice of the table of the powers of `step`. */
fqf_task fqf_matrix_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_poly *step,
                         fqf_composition_shape shape, slong slice, slong slices);

/* The caller has set context, modulus and plan. The table lies at `offset`, and has the priority
 * `hold` of fqf_table_hints. */
void fqf_stride_start(fqf_stride *stride, const fqf_poly *step, size_t offset, double hold);
/* Cancels the tasks that need its table. */
void fqf_stride_stop(fqf_stride *stride);

/* Submits the run from `source` in pieces, and returns their number. Their outputs add up to the
 * steps. Only a run of one step is shared out. */
slong fqf_stride_submit(const fqf_stride *stride, const fqf_poly *source, fqf_step_run run,
                        fqf_submission submission);

#endif
