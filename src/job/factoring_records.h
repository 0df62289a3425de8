/* A checkpoint's records of the parts, and of the factors that are finished. */
#ifndef FQF_JOB_FACTORING_RECORDS_H
#define FQF_JOB_FACTORING_RECORDS_H

#include "job/factoring.h"

/* Writes those, and has each stage write its own. */
void fqf_factoring_save(const fqf_factoring *factoring, fqf_record_writer *writer);
/* Before fqf_factoring_start: takes the parts, the factors and the pieces of one degree from the
 * records, if they have them. False if they cannot divide the input. */
bool fqf_factoring_restore(fqf_factoring *factoring, fqf_records *records);
/* Whether the factors that come of resuming from them need no test at the end. */
bool fqf_records_are_certified(const fqf_records *records, const fqf_job_options *options);

#endif
