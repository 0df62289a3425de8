/* The steps and products that one worker stores for the job, and hands to whoever fetches them. */
#ifndef FQF_JOB_TASKS_STORAGE_H
#define FQF_JOB_TASKS_STORAGE_H

#include "job/tasks/message.h"

/* {0} is empty. */
typedef struct {
    struct fqf_storage_entry *entries;
    slong count;
    fqf_parcels early; /* fetches of what has not come yet */
} fqf_storage;

/* Acts on a STORE, a FETCH or a FORGET. It may keep what the parcel carries. */
void fqf_storage_accept(fqf_storage *storage, const fqf_ring *ring, const fqf_post *post,
                        fqf_parcel *parcel);
void fqf_storage_clear(fqf_storage *storage, const fqf_ring *ring);

#endif
