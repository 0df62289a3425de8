/* A checkpoint's records of Graeffe's method. */
#ifndef FQF_JOB_STAGES_GRAEFFE_RECORDS_H
#define FQF_JOB_STAGES_GRAEFFE_RECORDS_H

#include "job/stages/graeffe.h"

/* Writes nothing if the stage has not started. */
void fqf_graeffe_save(const fqf_graeffe *stage, fqf_record_writer *writer);
/* Moves the records' state, if they have any, into a stage that has only its first rest. False if
 * they contradict each other or f. */
bool fqf_graeffe_restore(fqf_graeffe *stage, fqf_records *records);

#endif
