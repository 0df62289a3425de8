/* The coordinator: the stages of one command, as a state machine. Results go in through the
 * scheduler, and tasks come out of it. */
#ifndef FQF_JOB_COORDINATOR_H
#define FQF_JOB_COORDINATOR_H

#include "job/checkpoint/record.h"
#include "job/context.h"
#include "job/job.h"

typedef struct fqf_coordinator fqf_coordinator;

/* f is not zero. The arguments outlive the coordinator. */
fqf_coordinator *fqf_coordinator_create(fqf_context *context, const fqf_poly *f,
                                        fqf_job_result *result);
/* Submits the first tasks, going on from the records of the same job; there may be none. It takes
 * their polynomials. False if they contradict each other: it can then only be destroyed. */
bool fqf_coordinator_start(fqf_coordinator *coordinator, fqf_records *records);
/* Writes all that is known. It may be called between any two events. */
void fqf_coordinator_save(const fqf_coordinator *coordinator, fqf_record_writer *writer);
void fqf_coordinator_destroy(fqf_coordinator *coordinator);

/* As fqf_scheduler_next, but a rank that would stay idle may get a spare trial. */
bool fqf_coordinator_next(fqf_coordinator *coordinator, int rank, fqf_task *task);
bool fqf_coordinator_is_done(const fqf_coordinator *coordinator);
/* Sets the phase, the fraction and the degree left. */
void fqf_coordinator_progress(const fqf_coordinator *coordinator, fqf_job_progress *progress);

/* Once it is done: puts the result in order, and checks it against the input. */
FQF_MUST_USE fqf_status fqf_coordinator_conclude(fqf_coordinator *coordinator, fqf_error *error);

#endif
