/* When a job saves, and when it stops. */
#include "job/checkpoint/keeper.h"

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

static int save(fqf_keeper *keeper)
{
    double start = fqf_clock();
    uint64_t bytes = 0;
    int fault = fqf_store_save(&keeper->store, write_coordinator, keeper->coordinator, &bytes);
    keeper->last_end = fqf_clock();
    keeper->last_seconds = keeper->last_end - start;
    keeper->stats->seconds += keeper->last_seconds;
    if (fault)
        return fault;
    keeper->stats->saved++;
    if (bytes > keeper->stats->bytes)
        keeper->stats->bytes = bytes;
    if (bytes >= large_save)
        keeper->seconds_per_byte = 2 * keeper->last_seconds / (double)bytes;
    keeper->advanced |= keeper->changed;
    keeper->changed = false;
    return 0;
}

static void save_or_warn(fqf_keeper *keeper)
{
    int fault = save(keeper);
    if (fault)
        fqf_notify(keeper->options,
                   "cannot save a checkpoint in %s: %s. The job goes on, and earlier ones are kept",
                   keeper->options->checkpoint, strerror(fault));
}

void fqf_keeper_save(fqf_keeper *keeper)
{
    if (keeper->options->checkpoint && keeper->changed)
        save_or_warn(keeper);
}

fqf_status fqf_keeper_open(fqf_keeper *keeper, const fqf_ring *ring, const fqf_poly *f,
                           const fqf_job_result *claim, fqf_error *error)
{
    keeper->seconds_per_byte = slow_seconds_per_byte;
    if (!keeper->options->checkpoint)
        return FQF_OK;
    return fqf_store_open(&keeper->store, ring, keeper->options,
                          fqf_identity_of(ring, f, keeper->options, claim), &keeper->records,
                          error);
}

/* A new job saves at once. That claims the folder, tries the disk, and makes sure that the first
 * checkpoint of any worth has one before it. */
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
    if (folder)
        fqf_records_clear(keeper->store.ring, &keeper->records);
    if (folder && !keeper->stats->resumed)
        save_or_warn(keeper);
    return FQF_OK;
}

static fqf_status stop(fqf_keeper *keeper, const char *reason, fqf_error *error)
{
    const char *folder = keeper->options->checkpoint;
    if (!folder)
        return fqf_fail(error, FQF_STOPPED, "stopped %s", reason);
    bool is_saved = !keeper->changed && (keeper->stats->resumed || keeper->stats->saved > 0);
    int fault = is_saved ? 0 : save(keeper);
    if (fault)
        return fqf_fail(error, FQF_NO_RESOURCE,
                        "stopped %s, but cannot save a checkpoint in %s: %s. Earlier ones are kept",
                        reason, folder, strerror(fault));
    return fqf_fail(error, FQF_STOPPED,
                    "stopped %s, with a checkpoint in %s: run the same command to go on%s", reason,
                    folder, keeper->advanced ? "" : " (this run was too short to add to it)");
}

/* Leaves time to save, and for the ranks to end. */
static double time_to_stop(const fqf_keeper *keeper, size_t held)
{
    double limit = keeper->options->time_limit;
    double margin = fmin(limit / 20, 10) + (double)held * keeper->seconds_per_byte;
    return keeper->job_start + limit - fmin(margin, limit / 2);
}

fqf_status fqf_keeper_tick(fqf_keeper *keeper, size_t held, fqf_error *error)
{
    const fqf_job_options *options = keeper->options;
    if (options->cancelled && options->cancelled(options->context))
        return stop(keeper, "on request", error);
    if (options->time_limit > 0 && fqf_clock() >= time_to_stop(keeper, held))
        return stop(keeper, "before the time limit", error);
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
