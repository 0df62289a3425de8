/* The folder of a job's checkpoints: its lock, the newest file and the one before. */
#ifndef FQF_JOB_CHECKPOINT_STORE_H
#define FQF_JOB_CHECKPOINT_STORE_H

#include "job/checkpoint/identity.h"

typedef struct {
    const fqf_job_options *options; /* NULL: not open */
    const fqf_ring *ring;
    fqf_identity identity;
    int folder, lock;
    FILE *reading;        /* here, so that closing the store after a failure closes it too */
    bool newest_is_sound; /* else it must not take the place of the one before */
} fqf_store;

/* Makes and locks the options' folder, and reads the newest sound checkpoint into `records`, which
 * stay empty if there is none. Takes over the identity. Close the store even after a failure. */
FQF_MUST_USE fqf_status fqf_store_open(fqf_store *store, const fqf_ring *ring,
                                       const fqf_job_options *options, fqf_identity identity,
                                       fqf_records *records, fqf_error *error);
void fqf_store_close(fqf_store *store);

/* Writes a checkpoint whose records come from `save`, and sets its size. Returns 0, or an error
 * number; what was saved before is then still there. */
int fqf_store_save(fqf_store *store, void (*save)(const void *owner, fqf_record_writer *writer),
                   const void *owner, uint64_t *bytes);

#endif
