/* The program's entry: signals, MPI if a launcher started it, and the parting of the ranks. */
#include <signal.h>

#include "base/clock.h"
#include "cli/commands.h"
#include "job/job.h"
#include "mpi/launch.h"

/* A signal handler can reach nothing but a static. */
static volatile sig_atomic_t signalled;

static void note_signal(int number)
{
    (void)number;
    signalled = 1;
}

static bool stop_asked(void *context)
{
    (void)context;
    return signalled;
}

int main(int argc, char **argv)
{
    double start = fqf_clock();
    /* A launcher passes SIGUSR1 to every rank, and it would kill one that had no handler. */
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    sigaction(SIGUSR1, &action, NULL);
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size then acts as a full disk */

    const fqf_transport *transport = fqf_mpi_launched() ? fqf_mpi_start(&argc, &argv) : NULL;
    int status = transport && transport->rank > 0
                     ? (int)fqf_job_serve(transport)
                     : fqf_execute(&(fqf_process){argc, argv, transport, start, stop_asked});
    if (transport)
        fqf_mpi_finish(transport);
    return status;
}
