/* The records of the distinct-degree stage: steps, the cofactor, and ranges. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_RECORDS_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_RECORDS_H

#include "job/checkpoint/record.h"
#include "job/stages/distinct_degree/distinct.h"

void fqf_distinct_save(const fqf_distinct *stage, fqf_record_writer *writer);
/* Between fqf_distinct_init and fqf_distinct_run: moves the stage on to where the records say, if
 * they speak of it. False if they contradict each other. */
bool fqf_distinct_restore(fqf_distinct *stage, fqf_records *records);

#endif
