/* A task's orders to the composers of other workers, and of its own. It has one table at a time.
 * The three functions are those of an fqf_sharing, and their first argument is the task's worker.
 */
#ifndef FQF_JOB_TASKS_CLIENT_H
#define FQF_JOB_TASKS_CLIENT_H

#include "job/tasks/worker.h"

void fqf_client_order(void *context, const fqf_modulus *modulus, const fqf_matrix_cut *cut,
                      const fqf_poly *h);
/* The worker does its own stages while the task waits. r is zero if the task is interrupted. */
void fqf_client_apply(void *context, fqf_poly *r, const fqf_poly *g);
void fqf_client_drop(void *context);

#endif
