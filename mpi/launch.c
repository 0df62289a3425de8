/* MPI's start and end, for the program. */
#include "mpi/launch.h"

#include <stdlib.h>

#include "mpi/transport.h"

/* SLURM_PROCID is no sign of a launcher: a batch script has it without being a job step. */
bool fqf_mpi_launched(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

const fqf_transport *fqf_mpi_start(int *argc, char ***argv)
{
    int provided = 0;
    MPI_Init_thread(argc, argv, MPI_THREAD_FUNNELED, &provided);
    return fqf_mpi_transport_open(MPI_COMM_WORLD, FQF_MPI_PIECE_BYTES);
}

void fqf_mpi_finish(const fqf_transport *transport)
{
    fqf_mpi_transport_close(transport);
    MPI_Finalize();
}
