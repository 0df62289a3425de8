/* When a job saves, and when it stops: the interval, the time limit and the caller's request. */
#ifndef FQF_JOB_CHECKPOINT_SAVE_POLICY_H
#define FQF_JOB_CHECKPOINT_SAVE_POLICY_H

#include "job/checkpoint/store.h"
#include "job/coordinator.h"
#include "job/progress.h"
#include "job/stop.h"

/* Set the first three members, and leave the others zero. Without a folder it only stops the job.
 */
typedef struct {
    const fqf_job_options *options;
    fqf_checkpoint_stats *stats;
    fqf_progress_meter *meter;

    fqf_store store;
    fqf_records records; /* to resume from */
    const fqf_coordinator *coordinator;
    bool changed;            /* set by the job when a result has come */
    uint64_t first_checksum; /* of a save of the state in which this run began */
    bool advanced;           /* something has been saved beyond that */
    bool counted;            /* and the folder's count of runs says so */
    fqf_stop_test stop;
    double last_end, last_seconds; /* of the last save */
    double seconds_per_byte;
} fqf_save_policy;

/* Locks the folder, and reads the records. claim is read only for `verify`. */
FQF_MUST_USE fqf_status fqf_save_policy_open(fqf_save_policy *policy, const fqf_ring *ring,
                                             const fqf_poly *f, const fqf_job_result *claim,
                                             fqf_error *error);
/* Starts the coordinator from the records, and finds out whether the job can be saved. */
FQF_MUST_USE fqf_status fqf_save_policy_start(fqf_save_policy *policy, fqf_coordinator *coordinator,
                                              fqf_error *error);
/* Saves if that is due. Anything but FQF_OK ends the job. A save writes at most `held` bytes. */
FQF_MUST_USE fqf_status fqf_save_policy_tick(fqf_save_policy *policy, size_t held,
                                             fqf_error *error);
/* Saves now, if anything has changed. A failure is only a warning. */
void fqf_save_policy_save(fqf_save_policy *policy);
/* It leaves the records of a failed start in the heap. */
void fqf_save_policy_close(fqf_save_policy *policy);

#endif
