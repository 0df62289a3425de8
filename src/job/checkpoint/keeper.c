/* When a job saves, and when it stops. */
#include "job/checkpoint/keeper.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "job/progress.h"

static const double default_interval = 300;
static const double greatest_share = 0.01;        /* of the run, at the default interval */
static const double slow_seconds_per_byte = 1e-8; /* until a large save has been timed */
static const uint64_t large_save = 1 << 24;

static void write_coordinator(const void *owner, fqf_record_writer *writer)
{
    fqf_coordinator_save(owner, writer);
}

static fqf_save_outcome timed_save(fqf_keeper *keeper, bool is_trial)
{
    double start = fqf_clock();
    fqf_save_outcome outcome =
        fqf_store_save(&keeper->store, write_coordinator, keeper->coordinator, is_trial);
    keeper->last_end = fqf_clock();
    keeper->last_seconds = keeper->last_end - start;
    keeper->stats->seconds += keeper->last_seconds;
    if (outcome.fault)
        return outcome;
    if (outcome.bytes >= large_save)
        keeper->seconds_per_byte = 2 * keeper->last_seconds / (double)outcome.bytes;
    keeper->stats->saved += !is_trial;
    if (!is_trial && outcome.bytes > keeper->stats->bytes)
        keeper->stats->bytes = outcome.bytes;
    return outcome;
}

/* Not every task's result is saved, and not all that is saved is resumed. So a run has added work
 * only if the file differs both from what it read and from what it began with. */
static int save(fqf_keeper *keeper)
{
    fqf_save_outcome outcome = timed_save(keeper, false);
    if (outcome.fault)
        return outcome.fault;
    keeper->advanced |= keeper->changed && outcome.checksum != keeper->first_checksum &&
                        outcome.checksum != keeper->store.resumed_checksum;
    if (keeper->advanced && !keeper->counted)
        keeper->counted = fqf_store_count_run(&keeper->store);
    keeper->changed = false;
    return 0;
}

static void warn_of(const fqf_keeper *keeper, int fault)
{
    if (fault)
        fqf_notify(keeper->options,
                   "cannot save a checkpoint in %s: %s. The job goes on, and earlier ones are kept",
                   keeper->options->checkpoint, strerror(fault));
}

void fqf_keeper_save(fqf_keeper *keeper)
{
    if (keeper->options->checkpoint && keeper->changed)
        warn_of(keeper, save(keeper));
}

static bool poll_opening(void *stop)
{
    return fqf_must_stop(stop, 0);
}

static fqf_status stopped_with_checkpoint(const fqf_keeper *keeper, fqf_error *error)
{
    return fqf_fail(error, FQF_STOPPED,
                    "stopped %s, with a checkpoint in %s: run the same command to go on%s",
                    keeper->stop.reason, keeper->options->checkpoint,
                    keeper->advanced ? "" : " (this run was too short to add to it)");
}

fqf_status fqf_keeper_open(fqf_keeper *keeper, const fqf_ring *ring, const fqf_poly *f,
                           const fqf_job_result *claim, fqf_error *error)
{
    keeper->stop = (fqf_stop_test){.options = keeper->options, .start = keeper->job_start};
    keeper->seconds_per_byte = slow_seconds_per_byte;
    if (!keeper->options->checkpoint)
        return FQF_OK;
    fqf_status status = fqf_store_open(
        &keeper->store, ring, keeper->options, fqf_identity_of(ring, f, keeper->options, claim),
        (fqf_poll){poll_opening, &keeper->stop}, &keeper->records, error);
    return status == FQF_STOPPED ? stopped_with_checkpoint(keeper, error) : status;
}

/* A new job saves at once. That claims the folder, tries the disk, and makes sure that the first
 * checkpoint of any worth has one before it. A resumed job keeps both of its files, and only tries
 * the disk. Room may come free in time, unless a time limit is sure to stop the job. */
static fqf_status save_first(fqf_keeper *keeper, fqf_error *error)
{
    fqf_save_outcome outcome = timed_save(keeper, keeper->stats->resumed);
    keeper->first_checksum = outcome.checksum;
    int fault = outcome.fault;
    bool may_pass =
        (fault == ENOSPC || fault == EDQUOT || fault == EFBIG) && keeper->options->time_limit <= 0;
    if (fault && !may_pass && !fqf_coordinator_is_done(keeper->coordinator))
        return fqf_fail(error, FQF_NO_RESOURCE,
                        "cannot save a checkpoint in %s: %s. The job was not started%s",
                        keeper->options->checkpoint, strerror(fault),
                        keeper->stats->resumed ? ", and earlier ones are kept" : "");
    warn_of(keeper, fault);
    return FQF_OK;
}

fqf_status fqf_keeper_start(fqf_keeper *keeper, fqf_coordinator *coordinator, fqf_error *error)
{
    const char *folder = keeper->options->checkpoint;
    keeper->coordinator = coordinator;
    keeper->last_end = fqf_clock();
    keeper->stats->resumed = keeper->records.count > 0;
    if (!fqf_coordinator_start(coordinator, &keeper->records))
        return fqf_fail(error, FQF_BAD_INPUT,
                        "the checkpoint in %s contradicts itself: remove the folder to start again",
                        folder);
    if (!folder)
        return FQF_OK;
    fqf_records_clear(keeper->store.ring, &keeper->records);
    return save_first(keeper, error);
}

static fqf_status stop(fqf_keeper *keeper, fqf_error *error)
{
    const char *folder = keeper->options->checkpoint;
    if (!folder)
        return fqf_fail(error, FQF_STOPPED, "stopped %s", keeper->stop.reason);
    bool is_saved = !keeper->changed && (keeper->stats->resumed || keeper->stats->saved > 0);
    int fault = is_saved ? 0 : save(keeper);
    if (fault)
        return fqf_fail(error, FQF_NO_RESOURCE,
                        "stopped %s, but cannot save a checkpoint in %s: %s. Earlier ones are kept",
                        keeper->stop.reason, folder, strerror(fault));
    return stopped_with_checkpoint(keeper, error);
}

fqf_status fqf_keeper_tick(fqf_keeper *keeper, size_t held, fqf_error *error)
{
    const fqf_job_options *options = keeper->options;
    if (fqf_must_stop(&keeper->stop, (double)held * keeper->seconds_per_byte))
        return stop(keeper, error);
    if (!options->checkpoint)
        return FQF_OK;
    double interval = options->checkpoint_every > 0
                          ? options->checkpoint_every
                          : fmax(default_interval, keeper->last_seconds / greatest_share);
    if (fqf_clock() - keeper->last_end >= interval)
        fqf_keeper_save(keeper);
    return FQF_OK;
}

void fqf_keeper_close(fqf_keeper *keeper)
{
    if (keeper->store.options)
        fqf_records_clear(keeper->store.ring, &keeper->records);
    fqf_store_close(&keeper->store);
}
