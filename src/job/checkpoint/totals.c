/* The totals of a job's runs. Their record holds times in microseconds. */
#include "job/checkpoint/totals.h"

#include <math.h>

enum {
    DATE,
    DONE,
    RUNS,
    INCOMPLETE,
    TIME,
    CORE_TIME,
    SAVES,
    SAVE_TIME,
    FAILED_CHECKS,
    PHASE_TIMES
};
enum { NUMBERS = PHASE_TIMES + FQF_PHASES };
_Static_assert(NUMBERS == 15, "checkpoints hold that many, and record.c demands them");

fqf_job_totals fqf_totals_of(const fqf_job_stats *stats)
{
    fqf_job_totals totals = stats->earlier;
    totals.runs++;
    totals.seconds += stats->seconds;
    totals.core_seconds += stats->seconds * stats->cores;
    totals.saves += stats->checkpoints.saved;
    totals.save_seconds += stats->checkpoints.seconds;
    totals.failed_checks += stats->failed_checks;
    for (int phase = 0; phase < FQF_PHASES; phase++)
        totals.phase_seconds[phase] += stats->phase_seconds[phase];
    return totals;
}

static slong microseconds(double seconds)
{
    return lround(1e6 * seconds);
}

void fqf_totals_write(fqf_record_writer *writer, const fqf_saved_totals *saved)
{
    const fqf_job_totals *totals = &saved->totals;
    slong numbers[NUMBERS] = {[DATE] = saved->date,
                              [DONE] = saved->done,
                              [RUNS] = totals->runs,
                              [INCOMPLETE] = totals->incomplete,
                              [TIME] = microseconds(totals->seconds),
                              [CORE_TIME] = microseconds(totals->core_seconds),
                              [SAVES] = totals->saves,
                              [SAVE_TIME] = microseconds(totals->save_seconds),
                              [FAILED_CHECKS] = totals->failed_checks};
    for (int phase = 0; phase < FQF_PHASES; phase++)
        numbers[PHASE_TIMES + phase] = microseconds(totals->phase_seconds[phase]);
    fqf_record_write(writer, FQF_RECORD_TOTALS, numbers, NUMBERS, NULL, 0);
}

/* With room to add to each. */
static bool are_counts(const slong *numbers)
{
    bool sound = true;
    for (int i = 0; i < NUMBERS; i++)
        sound &= fqf_is_between(numbers[i], 0, WORD_MAX / 2);
    return sound;
}

fqf_saved_totals fqf_totals_in(const fqf_records *records, int64_t file_date)
{
    const fqf_record *record = fqf_records_next(records, FQF_RECORD_TOTALS, NULL);
    if (!record || !are_counts(record->numbers))
        return (fqf_saved_totals){.totals = {.incomplete = true}, .date = file_date};
    const slong *numbers = record->numbers;
    fqf_saved_totals saved = {.totals = {.runs = numbers[RUNS],
                                         .incomplete = numbers[INCOMPLETE],
                                         .seconds = 1e-6 * (double)numbers[TIME],
                                         .core_seconds = 1e-6 * (double)numbers[CORE_TIME],
                                         .saves = numbers[SAVES],
                                         .save_seconds = 1e-6 * (double)numbers[SAVE_TIME],
                                         .failed_checks = numbers[FAILED_CHECKS]},
                              .date = numbers[DATE],
                              .done = numbers[DONE]};
    for (int phase = 0; phase < FQF_PHASES; phase++)
        saved.totals.phase_seconds[phase] = 1e-6 * (double)numbers[PHASE_TIMES + phase];
    return saved;
}
