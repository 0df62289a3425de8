/* The first two records of a checkpoint, which tie it to a field, an input and a command. */
#ifndef FQF_JOB_CHECKPOINT_IDENTITY_H
#define FQF_JOB_CHECKPOINT_IDENTITY_H

#include "job/checkpoint/record.h"
#include "job/job.h"

enum { FQF_JOB_NUMBERS = 9 };

typedef struct {
    slong *field;
    slong field_count;
    slong job[FQF_JOB_NUMBERS];
} fqf_identity;

/* claim is read only for `verify`. */
fqf_identity fqf_identity_of(const fqf_ring *ring, const fqf_poly *f,
                             const fqf_job_options *options, const fqf_job_result *claim);
void fqf_identity_clear(const fqf_ring *ring, fqf_identity *identity);
void fqf_identity_write(const fqf_identity *identity, fqf_record_writer *writer);

/* Reads a whole file, unless it is another job's: then names what differs. Else returns NULL, and
 * the reader's state says whether the records are complete. */
const char *fqf_identity_read_all(const fqf_identity *identity, fqf_record_reader *reader,
                                  fqf_records *records);

#endif
