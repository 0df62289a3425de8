/* The test of whether the cofactor is irreducible, which ends the search early.
 *
 * Nearly all of its work is a few compositions. On one worker they would keep the others on a
 * search that may be pointless, so where it pays all workers share them first, through a table of
 * their own, and leave to the test's task only the comparisons. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_COFACTOR_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_COFACTOR_H

#include "factor/intervals.h"
#include "factor/rabin.h"
#include "job/stages/distinct_degree/stride.h"

/* {0} is a test that is not running. */
typedef struct {
    fqf_context *context;
    void (*finished)(void *owner, bool irreducible); /* may stop the test */
    void *owner;
    fqf_task task;
    fqf_stride stride;
    slong lacking; /* the pieces under way */
} fqf_cofactor_test;

/* g has no factor of degree up to `searched`, and the steps hold the giant steps up to `last`. */
typedef struct {
    const fqf_poly *g;
    fqf_steps steps;
    slong last, searched;
    const fqf_stride_plan *shared; /* NULL: one worker does all */
    size_t table_offset;
} fqf_cofactor_request;

/* The caller has set context, finished and owner. */
void fqf_cofactor_test_start(fqf_cofactor_test *test, const fqf_cofactor_request *request);
void fqf_cofactor_test_stop(fqf_cofactor_test *test);

#endif
