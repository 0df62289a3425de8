/* Running whole jobs in one process, and comparing their results. */
#ifndef FQF_TESTS_SUPPORT_FACTORING_H
#define FQF_TESTS_SUPPORT_FACTORING_H

#include "job/job.h"
#include "support/oracle.h"
#include "support/samples.h"

/* Must succeed. Runs with the ring's threads. Release with fqf_job_result_clear. */
fqf_job_result test_job(test_context *t, const fqf_poly *f, fqf_job_options options);
/* The result must be that list, with that cofactor degree unless it is negative. */
void test_check_job(test_context *t, const fqf_poly *f, fqf_job_options options,
                    const fqf_factor_list *expected, slong cofactor_degree);
bool test_job_says_irreducible(test_context *t, const fqf_poly *f);

/* Draws `count` irreducibles of one degree into a sorted list, and multiplies them into f. In a
 * small field some may repeat. The list is borrowed from t, and has room for `count` entries. */
fqf_factor_list test_equal_degrees(test_context *t, fqf_poly *f, slong degree, slong count);
/* Factors such a product. */
void test_check_equal_degrees(test_context *t, slong degree, slong count);

#endif
