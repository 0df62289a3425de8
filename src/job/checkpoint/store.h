/* The folder of a job's checkpoints: the newest file, the one before, and a count of runs. */
#ifndef FQF_JOB_CHECKPOINT_STORE_H
#define FQF_JOB_CHECKPOINT_STORE_H

#include "job/checkpoint/identity.h"

/* The file in the folder that exists only during a save. */
#define FQF_STORE_PARTIAL "fqfactor.checkpoint.partial"

typedef struct {
    const fqf_job_options *options; /* NULL: not open */
    const fqf_ring *ring;
    fqf_identity identity;
    fqf_poll poll;
    int folder, lock;
    FILE *reading, *writing;   /* here, so that closing the store after an unwinding closes them */
    bool newest_is_sound;      /* else it must not take the place of the one before */
    uint64_t resumed_checksum; /* of the work in the file that was read */
    int64_t modified;          /* that file's date */
    fqf_ring *saved_ring;      /* its field, if it is only inspected */
} fqf_store;

/* Makes a folder for checkpoints, with those above it, unless it is there. Fails if it is plain
 * already that no job can use it. */
FQF_MUST_USE fqf_status fqf_store_make_folder(const char *path, fqf_error *error);

/* Makes and locks the options' folder, and reads the newest sound checkpoint into `records`, which
 * stay empty if there is none. Takes over the identity. If the poll ends the reading, the status is
 * FQF_STOPPED, with no message. Close the store even after a failure. */
FQF_MUST_USE fqf_status fqf_store_open(fqf_store *store, const fqf_ring *ring,
                                       const fqf_job_options *options, fqf_identity identity,
                                       fqf_poll poll, fqf_records *records, fqf_error *error);
/* The same for any job's checkpoint, with no lock and no change to the folder. The ring may be over
 * any field, and the polynomials are over the `saved_ring`. */
FQF_MUST_USE fqf_status fqf_store_inspect(fqf_store *store, const fqf_ring *ring,
                                          const fqf_job_options *options, fqf_records *records,
                                          fqf_error *error);
/* The failures of records that are whole, but cannot be used. */
FQF_MUST_USE fqf_status fqf_store_refuse_contradiction(const char *path, fqf_error *error);
FQF_MUST_USE fqf_status fqf_store_refuse_other_job(const char *path, const char *difference,
                                                   fqf_error *error);
/* Once the records are no longer needed, as they read their steps from the file. */
void fqf_store_end_reading(fqf_store *store);
void fqf_store_close(fqf_store *store);

typedef struct {
    int fault; /* 0, or an error number; what was saved before is then still there */
    uint64_t bytes, checksum;
} fqf_save_outcome;

/* Writes a checkpoint whose records come from `save`, which returns the checksum for the
 * outcome. A trial is written in full and removed. */
fqf_save_outcome fqf_store_save(fqf_store *store,
                                uint64_t (*save)(void *owner, fqf_record_writer *writer),
                                void *owner, bool is_trial);

/* Adds one to the folder's count of the runs that have added work. False if it cannot. */
bool fqf_store_count_run(const fqf_store *store);

#endif
