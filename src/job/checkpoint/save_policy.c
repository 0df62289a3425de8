/* When a job saves, and when it stops. */
#include "job/checkpoint/save_policy.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "job/checkpoint/totals.h"

static const double default_interval = 300;
static const double greatest_share = 0.01;        /* of the run, at the default interval */
static const double slow_seconds_per_byte = 1e-8; /* until a large save has been timed */
static const uint64_t large_save = 1 << 24;

/* Returns the checksum of the work, which the totals do not change. */
static uint64_t write_job(void *owner, fqf_record_writer *writer)
{
    fqf_save_policy *policy = owner;
    fqf_coordinator_save(policy->coordinator, writer);
    const uint64_t checksum = writer->checksum;
    fqf_progress_update_stats(policy->meter);
    fqf_saved_totals saved = {.totals = fqf_totals_of(policy->meter->stats),
                              .date = time(NULL),
                              .done = fqf_coordinator_is_done(policy->coordinator)};
    saved.totals.saves++;
    fqf_totals_write(writer, &saved);
    return checksum;
}

static fqf_save_outcome timed_save(fqf_save_policy *policy, bool is_trial)
{
    double start = fqf_clock();
    fqf_save_outcome outcome = fqf_store_save(&policy->store, write_job, policy, is_trial);
    policy->last_end = fqf_clock();
    policy->last_seconds = policy->last_end - start;
    policy->stats->seconds += policy->last_seconds;
    if (outcome.fault)
        return outcome;
    if (outcome.bytes >= large_save)
        policy->seconds_per_byte = 2 * policy->last_seconds / (double)outcome.bytes;
    policy->stats->saved += !is_trial;
    if (!is_trial)
        policy->stats->last_save = time(NULL);
    if (!is_trial && outcome.bytes > policy->stats->bytes)
        policy->stats->bytes = outcome.bytes;
    return outcome;
}

/* Not every task's result is saved, and not all that is saved is resumed. So a run has added work
 * only if the file differs both from what it read and from what it began with. */
static int save(fqf_save_policy *policy)
{
    fqf_save_outcome outcome = timed_save(policy, false);
    if (outcome.fault)
        return outcome.fault;
    policy->advanced |= policy->changed && outcome.checksum != policy->first_checksum &&
                        outcome.checksum != policy->store.resumed_checksum;
    if (policy->advanced && !policy->counted)
        policy->counted = fqf_store_count_run(&policy->store);
    policy->changed = false;
    return 0;
}

static void warn_of(const fqf_save_policy *policy, int fault)
{
    if (fault)
        fqf_notify(policy->options,
                   "cannot save a checkpoint in %s: %s. The job goes on, and earlier ones are kept",
                   policy->options->checkpoint, strerror(fault));
}

void fqf_save_policy_save(fqf_save_policy *policy)
{
    if (policy->options->checkpoint && policy->changed)
        warn_of(policy, save(policy));
}

static bool poll_opening(void *stop)
{
    return fqf_must_stop(stop, 0);
}

static fqf_status stopped_with_checkpoint(const fqf_save_policy *policy, fqf_error *error)
{
    return fqf_fail(error, FQF_STOPPED,
                    "stopped %s, with a checkpoint in %s: run the same command to go on%s",
                    policy->stop.reason, policy->options->checkpoint,
                    policy->advanced ? "" : " (this run was too short to add to it)");
}

fqf_status fqf_save_policy_open(fqf_save_policy *policy, const fqf_ring *ring, const fqf_poly *f,
                                const fqf_job_result *claim, fqf_error *error)
{
    policy->stop = (fqf_stop_test){.options = policy->options, .start = policy->meter->job_start};
    policy->seconds_per_byte = slow_seconds_per_byte;
    if (!policy->options->checkpoint)
        return FQF_OK;
    fqf_status status = fqf_store_open(
        &policy->store, ring, policy->options, fqf_identity_of(ring, f, policy->options, claim),
        (fqf_poll){poll_opening, &policy->stop}, &policy->records, error);
    /* A later attempt reads totals that include this run. */
    if (status == FQF_OK && policy->records.count > 0 && !policy->stats->last_save) {
        const fqf_saved_totals saved = fqf_totals_in(&policy->records, policy->store.modified);
        policy->meter->stats->earlier = saved.totals;
        policy->stats->last_save = saved.date;
    }
    if (status == FQF_STOPPED)
        policy->meter->stats->earlier.incomplete = true;
    return status == FQF_STOPPED ? stopped_with_checkpoint(policy, error) : status;
}

/* A new job saves at once. That claims the folder, tries the disk, and makes sure that the first
 * checkpoint of any worth has one before it. A resumed job keeps both of its files, and only tries
 * the disk. Room may come free in time, unless a time limit is sure to stop the job. */
static fqf_status save_first(fqf_save_policy *policy, fqf_error *error)
{
    fqf_save_outcome outcome = timed_save(policy, policy->stats->resumed);
    policy->first_checksum = outcome.checksum;
    int fault = outcome.fault;
    bool may_pass =
        (fault == ENOSPC || fault == EDQUOT || fault == EFBIG) && policy->options->time_limit <= 0;
    if (fault && !may_pass && !fqf_coordinator_is_done(policy->coordinator))
        return fqf_fail(error, FQF_NO_RESOURCE,
                        "cannot save a checkpoint in %s: %s. The job was not started%s",
                        policy->options->checkpoint, strerror(fault),
                        policy->stats->resumed ? ", and earlier ones are kept" : "");
    warn_of(policy, fault);
    return FQF_OK;
}

fqf_status fqf_save_policy_start(fqf_save_policy *policy, fqf_coordinator *coordinator,
                                 fqf_error *error)
{
    const char *folder = policy->options->checkpoint;
    policy->coordinator = coordinator;
    policy->last_end = fqf_clock();
    policy->stats->resumed = policy->records.count > 0;
    if (!fqf_coordinator_start(coordinator, &policy->records))
        return fqf_store_refuse_contradiction(folder, error);
    if (!folder)
        return FQF_OK;
    fqf_records_clear(policy->store.ring, &policy->records);
    fqf_store_end_reading(&policy->store);
    return save_first(policy, error);
}

static fqf_status stop(fqf_save_policy *policy, fqf_error *error)
{
    const char *folder = policy->options->checkpoint;
    if (!folder)
        return fqf_fail(error, FQF_STOPPED, "stopped %s", policy->stop.reason);
    bool is_saved = !policy->changed && (policy->stats->resumed || policy->stats->saved > 0);
    int fault = save(policy); /* even so, for the totals */
    if (fault && !is_saved)
        return fqf_fail(error, FQF_NO_RESOURCE,
                        "stopped %s, but cannot save a checkpoint in %s: %s. Earlier ones are kept",
                        policy->stop.reason, folder, strerror(fault));
    return stopped_with_checkpoint(policy, error);
}

fqf_status fqf_save_policy_tick(fqf_save_policy *policy, size_t held, fqf_error *error)
{
    const fqf_job_options *options = policy->options;
    if (fqf_must_stop(&policy->stop, (double)held * policy->seconds_per_byte))
        return stop(policy, error);
    if (!options->checkpoint)
        return FQF_OK;
    double interval = options->checkpoint_every > 0
                          ? options->checkpoint_every
                          : fmax(default_interval, policy->last_seconds / greatest_share);
    if (fqf_clock() - policy->last_end >= interval)
        fqf_save_policy_save(policy);
    return FQF_OK;
}

void fqf_save_policy_close(fqf_save_policy *policy)
{
    fqf_store_close(&policy->store);
}
