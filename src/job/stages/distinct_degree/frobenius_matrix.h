/* The coordinator's side of a table that is cut across the workers: it orders the table, and runs
 * of compositions through it, and sees none of their data. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_FROBENIUS_MATRIX_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_FROBENIUS_MATRIX_H

#include "job/context.h"

/* {0} is no table. */
typedef struct {
    fqf_context *context;
    slong id;
    fqf_matrix_cut cut;
    bool is_reserved; /* its only owner leaves the tasks to others, until the first result */
} fqf_frobenius_matrix;

/* Of the powers of the order's stored step. That and the runs' sources may be reduced modulo any
 * multiple of the modulus, and must stay stored until the table is dropped or has used them. */
fqf_frobenius_matrix fqf_frobenius_matrix_order(fqf_context *context, const fqf_poly *modulus,
                                                fqf_matrix_order order);
/* Orders `count` compositions in a row, after those ordered before, of which the source may be a
 * result. The results have names in a row, and the listener gets them.
 * Returns the first name. */
slong fqf_frobenius_matrix_run(const fqf_frobenius_matrix *matrix, slong source, slong count,
                               fqf_listener listener);
/* The caller cancels its listeners. */
void fqf_frobenius_matrix_drop(fqf_frobenius_matrix *matrix);
/* To be called for each result. */
void fqf_frobenius_matrix_note_result(fqf_frobenius_matrix *matrix);

#endif
