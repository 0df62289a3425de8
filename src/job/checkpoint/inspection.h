/* Looking at a folder's checkpoint without its input, while its job may be running. */
#ifndef FQF_JOB_CHECKPOINT_INSPECTION_H
#define FQF_JOB_CHECKPOINT_INSPECTION_H

#include "job/checkpoint/lock.h"
#include "job/checkpoint/store.h"
#include "job/checkpoint/summary.h"
#include "job/checkpoint/totals.h"

/* It starts as {0}, and must not move. */
typedef struct {
    fqf_ring *ring;          /* the job's; NULL if the folder holds no checkpoint */
    fqf_job_options options; /* the job's command and methods */
    fqf_records records;
    fqf_summary summary;
    fqf_saved_totals saved; /* `done` is right for any version's checkpoint */
    fqf_lock_holder holder;

    fqf_ring *first_ring; /* in which the file is read until it has named its field */
    fqf_store store;
} fqf_inspection;

/* The options give the folder, and the callback for notices. Needs a guard. */
FQF_MUST_USE fqf_status fqf_inspect(fqf_inspection *inspection, fqf_heap *heap,
                                    const fqf_kernels *kernels, const fqf_job_options *options,
                                    fqf_error *error);
/* Fails as the job would, unless that is the checkpoint's. The arguments are fqf_identity_of's. */
FQF_MUST_USE fqf_status fqf_inspection_match(const fqf_inspection *inspection, const fqf_ring *ring,
                                             const fqf_poly *f, const fqf_job_options *options,
                                             const fqf_job_result *claim, fqf_error *error);
/* In any case, also after an unwinding. It leaves the records in the heap. */
void fqf_inspection_close(fqf_inspection *inspection);

#endif
