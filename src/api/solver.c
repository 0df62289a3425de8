/* The public solver: options and callbacks. */
#include "api/solver.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Far above any machine's cores; each thread costs memory. */
enum { MOST_THREADS = 1024 };

const char *fqf_version(void)
{
    return FQF_VERSION;
}

fqf_solver *fqf_solver_create(void)
{
    return calloc(1, sizeof(fqf_solver));
}

void fqf_solver_destroy(fqf_solver *solver)
{
    if (!solver)
        return;
    fqf_solver_leave_team(solver);
    free(solver->checkpoint);
    free(solver);
}

const char *fqf_solver_message(const fqf_solver *solver)
{
    return solver ? solver->error.message : "";
}

void fqf_solver_set_threads(fqf_solver *solver, unsigned threads)
{
    if (!solver)
        return;
    solver->threads = (int)fqf_min(threads, MOST_THREADS);
}

void fqf_solver_set_memory(fqf_solver *solver, size_t bytes)
{
    if (!solver)
        return;
    solver->memory = bytes;
}

void fqf_solver_set_seed(fqf_solver *solver, uint64_t seed)
{
    if (!solver)
        return;
    solver->seed = seed;
}

fqf_status fqf_solver_set_checkpoint(fqf_solver *solver, const char *folder, double every_seconds)
{
    if (!solver)
        return FQF_BAD_INPUT;
    solver->error.message[0] = 0;
    if ((folder && !*folder) || !isgreaterequal(every_seconds, 0.0))
        return fqf_fail(&solver->error, FQF_BAD_INPUT,
                        "a checkpoint needs a folder's name and an interval of 0 or more seconds");
    char *copy = folder ? strdup(folder) : NULL;
    if (folder && !copy)
        return fqf_fail(&solver->error, FQF_NO_RESOURCE, "not enough memory");
    free(solver->checkpoint);
    solver->checkpoint = copy;
    solver->checkpoint_every = every_seconds;
    return FQF_OK;
}

void fqf_solver_set_time_limit(fqf_solver *solver, double seconds)
{
    if (!solver)
        return;
    solver->time_limit = seconds; /* compared only within a call, where a NaN cannot trap */
}

void fqf_solver_set_progress(fqf_solver *solver,
                             void (*progress)(void *data, const fqf_solver_progress *now),
                             void *data)
{
    if (!solver)
        return;
    solver->progress = progress;
    solver->progress_data = data;
}

void fqf_solver_set_notice(fqf_solver *solver, void (*notice)(void *data, const char *message),
                           void *data)
{
    if (!solver)
        return;
    solver->notice = notice;
    solver->notice_data = data;
}

void fqf_solver_set_cancel(fqf_solver *solver, int (*cancel)(void *data), void *data)
{
    if (!solver)
        return;
    solver->cancel = cancel;
    solver->cancel_data = data;
}

static void pass_progress(void *context, const fqf_job_progress *progress)
{
    const fqf_solver *solver = context;
    fqf_solver_progress now = {fqf_phase_name(progress->phase), progress->fraction,
                               progress->seconds, progress->seconds_left};
    if (!solver->progress)
        return;
    fqf_floats_restore(solver->callers_floats);
    solver->progress(solver->progress_data, &now);
    (void)fqf_floats_reset();
}

static void pass_notice(void *context, const char *message)
{
    const fqf_solver *solver = context;
    if (!solver->notice)
        return;
    fqf_floats_restore(solver->callers_floats);
    solver->notice(solver->notice_data, message);
    (void)fqf_floats_reset();
}

static bool ask_to_cancel(void *context)
{
    const fqf_solver *solver = context;
    if (!solver->cancel)
        return false;
    fqf_floats_restore(solver->callers_floats);
    bool cancelled = solver->cancel(solver->cancel_data) != 0;
    (void)fqf_floats_reset();
    return cancelled;
}

fqf_job_options fqf_solver_options(fqf_solver *solver, fqf_command command)
{
    return (fqf_job_options){.command = command,
                             .seed = solver->seed,
                             .threads = solver->threads,
                             .memory = solver->memory,
                             .checkpoint = solver->checkpoint,
                             .checkpoint_every = solver->checkpoint_every,
                             .time_limit = solver->time_limit,
                             .progress = solver->progress ? pass_progress : NULL,
                             .notice = pass_notice,
                             .cancelled = ask_to_cancel,
                             .context = solver};
}
