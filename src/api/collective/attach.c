/* The public collective calls: they give a solver the ranks of the caller's communicator. */
#include "fqfactor_mpi.h"

#include <stdlib.h>

#include "api/solver.h"
#include "mpi/node.h"
#include "mpi/transport.h"

/* Each call has a transport of its own, so no message of one job can reach the next. */
static const fqf_transport *open_transport(void *comm)
{
    return fqf_mpi_transport_open(*(MPI_Comm *)comm, FQF_MPI_PIECE_BYTES);
}

static bool is_mpi_running(void)
{
    int started = 0, ended = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    return started && !ended;
}

static void release(void *comm)
{
    if (is_mpi_running())
        MPI_Comm_free(comm);
    free(comm);
}

static const char *fault_of(MPI_Comm comm)
{
    if (!is_mpi_running())
        return "MPI is not running; call MPI_Init_thread first";
    if (comm == MPI_COMM_NULL)
        return "the communicator is MPI_COMM_NULL";
    int joins_two_groups = 0;
    MPI_Comm_test_inter(comm, &joins_two_groups);
    return joins_two_groups ? "the communicator is an intercommunicator" : "";
}

/* Collective. NULL on every rank, or on none. */
static MPI_Comm *duplicate_of(MPI_Comm comm)
{
    MPI_Comm duplicate = fqf_mpi_duplicate(comm);
    if (duplicate == MPI_COMM_NULL)
        return NULL;
    MPI_Comm *kept = malloc(sizeof(MPI_Comm));
    if (fqf_mpi_all(duplicate, kept != NULL) && kept) {
        *kept = duplicate;
        return kept;
    }
    free(kept);
    MPI_Comm_free(&duplicate);
    return NULL;
}

fqf_status fqf_mpi_attach(fqf_solver *solver, MPI_Comm comm)
{
    if (!solver)
        return FQF_BAD_INPUT;
    snprintf(solver->error.message, sizeof solver->error.message, "%s", fault_of(comm));
    if (solver->error.message[0])
        return FQF_BAD_INPUT;
    fqf_mpi_detach(solver);
    MPI_Comm *duplicate = duplicate_of(comm);
    if (!duplicate) {
        snprintf(solver->error.message, sizeof solver->error.message,
                 "a rank has no memory or no communicator left");
        return FQF_NO_RESOURCE;
    }
    solver->team = (fqf_solver_team){duplicate, open_transport, fqf_mpi_transport_close, release};
    return FQF_OK;
}

void fqf_mpi_detach(fqf_solver *solver)
{
    if (solver)
        fqf_solver_leave_team(solver);
}
