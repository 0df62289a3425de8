/* A worker's part of one table for composition, and the orders that it carries out with it. */
#ifndef FQF_JOB_TASKS_TABLE_PART_H
#define FQF_JOB_TASKS_TABLE_PART_H

#include "job/tasks/composer.h"

typedef struct fqf_table_part {
    struct fqf_table_part *older;
    fqf_composer *composer;
    slong id;
    fqf_matrix_order order;
    bool dropped;
    slong fetching; /* the name last asked for */

    fqf_poly f; /* until it is prepared */
    fqf_modulus modulus;
    fqf_composition table;

    fqf_poly value;    /* the base, and then the next argument */
    slong value_name;  /* 0 in a task's table */
    fqf_run_order run; /* what is left of the one in hand */
} fqf_table_part;

/* Does one stage, or returns false. */
bool fqf_table_part_work(fqf_table_part *part, fqf_composer_work *work);

#endif
