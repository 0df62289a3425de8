/* The tables of the interval polynomial, one for each portion of the baby steps.
 *
 * A portion that one domain holds is made there. One that several hold is made once, by any
 * workers, and stored as coefficients, which each of those domains transforms. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_INTERVAL_TABLES_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_INTERVAL_TABLES_H

#include "job/context.h"
#include "job/stages/distinct_degree/range_tasks.h"

/* {0} is none. It must not move. */
typedef struct {
    fqf_context *context;
    const fqf_poly *modulus;
    fqf_stored_steps steps; /* only the baby steps count */
    fqf_interval_plan plan;
    fqf_table **portions;
    slong first_name; /* of the coefficients; 0 until they are asked for */
    fqf_stored *coefficients;
} fqf_interval_tables;

/* The modulus and the baby steps stay as they are until the tables are dropped. */
void fqf_interval_tables_init(fqf_interval_tables *tables, fqf_context *context,
                              const fqf_poly *modulus, fqf_stored_steps steps,
                              const fqf_interval_plan *plan);
/* For a task that is about to be submitted. Nothing is made before the first call. */
fqf_table *fqf_interval_table(fqf_interval_tables *tables, slong portion);
/* Cancels what reads or fills them. */
void fqf_interval_tables_drop(fqf_interval_tables *tables);

#endif
