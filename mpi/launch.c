/* MPI's start and end, for the program. */
#include "mpi/launch.h"

#include <malloc.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <sys/socket.h>

#include "mpi/transport.h"

/* SLURM_PROCID is no sign of a launcher: a batch script has it without being a job step. */
bool fqf_mpi_launched(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

/* Messages of megabytes come and go all the time. Left to itself, glibc returns each to the system,
 * and the page faults of the next one cost more than its transfer. */
static void keep_freed_messages(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
}

/* As MPI ends, PMIx writes several short requests to the launcher over TCP, and Nagle's rule holds
 * them back for 40 ms. Its socket is among the first that were opened; on any descriptor that is
 * not a TCP socket the call just fails. */
static void hasten_farewell(void)
{
    const int on = 1, descriptors = 32;
    for (int descriptor = 3; descriptor < descriptors; descriptor++)
        setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
}

const fqf_transport *fqf_mpi_start(int *argc, char ***argv)
{
    int provided = 0;
    keep_freed_messages();
    MPI_Init_thread(argc, argv, MPI_THREAD_FUNNELED, &provided);
    return fqf_mpi_transport_open(MPI_COMM_WORLD, FQF_MPI_PIECE_BYTES);
}

void fqf_mpi_finish(const fqf_transport *transport)
{
    fqf_mpi_transport_close(transport);
    hasten_farewell();
    MPI_Finalize();
}
