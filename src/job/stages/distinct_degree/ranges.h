/* The ranges of degrees that are being searched.
 *
 * On one worker a range is one task. On several, each giant step's product with each portion of the
 * baby steps is a task, handed out as soon as that step is there. The products stay with the
 * workers, and a closing task multiplies them and takes the GCD. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_RANGES_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_RANGES_H

#include "job/stages/distinct_degree/interval_tables.h"

typedef struct fqf_open_range {
    struct fqf_open_range *next;
    struct fqf_ranges *ranges;
    fqf_degree_range degrees;
    slong handed_out; /* the degree up to which tasks cover it */
    fqf_stored *products;
    slong product_count, missing;
    bool closing;          /* the task that takes the GCD has been submitted */
    slong cofactor_degree; /* at that time; -1 if it is not known */
    fqf_poly split;        /* the factors caught; zero until the result is here */
    fqf_poly rest;         /* of that cofactor, unless the split is 1 */
    fqf_bundle pieces;     /* none, or those of the split, as in fqf_closing_task */
} fqf_open_range;

/* Set the members up to `owner`, and leave the others zero. It must not move. */
typedef struct fqf_ranges {
    fqf_context *context;
    const fqf_poly *modulus, *cofactor;
    fqf_stored_steps (*steps)(const void *owner);
    void (*advanced)(void *owner); /* a product or a result has come. It may clear the ranges */
    void *owner;

    fqf_interval_tables tables;
    fqf_open_range *first; /* by rising degree */
    slong count;
    slong missing;          /* products, in all of them */
    bool has_spare_workers; /* for the table of the first range. The owner may set it */
} fqf_ranges;

/* Stops what reads the modulus. The ranges stay, and are handed out again. */
void fqf_ranges_drop_tables(fqf_ranges *ranges);
void fqf_ranges_use_tables(fqf_ranges *ranges, const fqf_interval_plan *plan);
/* Leaves no range and no table. */
void fqf_ranges_clear(fqf_ranges *ranges);

/* Opens a range of whole giant steps, after the others. */
fqf_open_range *fqf_ranges_open(fqf_ranges *ranges, fqf_degree_range degrees);
/* The last range, or NULL. */
fqf_open_range *fqf_ranges_last(const fqf_ranges *ranges);
/* Submits the tasks whose steps are there. A range ends at `last_degree` if it still can. */
void fqf_ranges_hand_out(fqf_ranges *ranges, slong last_degree);

/* If the first range's result is here and is of the present cofactor, removes the range, moves its
 * split, or the pieces of that, to the empty `pieces` and its rest to `rest`, and gives its
 * degrees. A result of an earlier cofactor may hold factors that are gone, and first goes to a
 * worker once more. */
bool fqf_ranges_take_result(fqf_ranges *ranges, fqf_degree_range *degrees, fqf_bundle *pieces,
                            fqf_poly *rest);

#endif
