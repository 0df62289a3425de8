/* The record of the time that a job has taken, over all its runs. */
#ifndef FQF_JOB_CHECKPOINT_TOTALS_H
#define FQF_JOB_CHECKPOINT_TOTALS_H

#include "job/checkpoint/record.h"
#include "job/stats.h"

typedef struct {
    fqf_job_totals totals; /* with this save */
    int64_t date;          /* in seconds since 1970 */
    bool done;
} fqf_saved_totals;

/* The earlier runs and this one. */
fqf_job_totals fqf_totals_of(const fqf_job_stats *stats);

void fqf_totals_write(fqf_record_writer *writer, const fqf_saved_totals *saved);
/* Records without totals give no runs, and the date of their file. */
fqf_saved_totals fqf_totals_in(const fqf_records *records, int64_t file_date);

#endif
