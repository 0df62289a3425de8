/* The inside of the public solver. libfqfactor_mpi sees it too, so the two libraries go together.
 */
#ifndef FQF_API_SOLVER_H
#define FQF_API_SOLVER_H

#include "fqfactor.h"

#include "base/error.h"
#include "base/floats.h"
#include "job/options.h"
#include "job/transport.h"

/* The ranks that share the solver's calls. All zero in one process. */
typedef struct {
    void *ranks;
    const fqf_transport *(*open)(void *ranks);
    void (*close)(const fqf_transport *transport);
    void (*release)(void *ranks);
} fqf_solver_team;

/* All zero is the default. */
struct fqf_solver {
    fqf_solver_team team;
    fqf_error error;
    int threads;
    size_t memory;
    uint64_t seed;
    char *checkpoint;
    double checkpoint_every, time_limit;
    void (*progress)(void *data, const fqf_solver_progress *now);
    void (*notice)(void *data, const char *message);
    int (*cancel)(void *data);
    void *progress_data, *notice_data, *cancel_data;
    const fqf_float_state *callers_floats; /* during a call, for the callbacks */
};

static inline void fqf_solver_leave_team(fqf_solver *solver)
{
    if (solver->team.ranks)
        solver->team.release(solver->team.ranks);
    solver->team = (fqf_solver_team){0};
}

/* The options of a job that reports to the solver's callbacks. */
fqf_job_options fqf_solver_options(fqf_solver *solver, fqf_command command);

#endif
