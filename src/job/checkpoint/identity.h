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
    unsigned unknown; /* a bit for each of those that is not to be compared */
} fqf_identity;

/* claim is read only for `verify`. A plan may lack it, and may give only the length of f. */
fqf_identity fqf_identity_of(const fqf_ring *ring, const fqf_poly *f,
                             const fqf_job_options *options, const fqf_job_result *claim);
void fqf_identity_clear(const fqf_ring *ring, fqf_identity *identity);
void fqf_identity_write(const fqf_identity *identity, fqf_record_writer *writer);

/* That of a whole file's records. It points into them, and is not cleared. */
fqf_identity fqf_identity_in(const fqf_records *records);
/* Sets the options that it records, and returns the input's degree. */
slong fqf_identity_job(const fqf_identity *identity, fqf_job_options *options);
/* Names what differs, or is NULL. */
const char *fqf_identity_difference(const fqf_identity *identity, const fqf_identity *saved);

/* Reads a whole file, unless it is another job's: then names what differs. Else returns NULL, and
 * the reader's state says whether the records are complete. */
const char *fqf_identity_read_all(const fqf_identity *identity, fqf_record_reader *reader,
                                  fqf_records *records);
/* Reads a whole file of any job. The reader starts with any ring, and goes on with a new one for
 * the file's field. That is left in *ring, which starts as NULL, and is the caller's in any case.
 */
void fqf_identity_read_any(fqf_ring **ring, fqf_record_reader *reader, fqf_records *records);

#endif
