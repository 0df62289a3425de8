/* Names the causes of two failures that end a rank without a word of its own: MPI_Init's, and a
 * write to shared memory for which there is no room. */
#include "mpi/launch_parts.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "fqfactor_status.h"
#include "mpi/region.h"

enum { PATIENCE_MILLISECONDS = 30000 };

static void explain_start(const char *trouble)
{
    char limit_text[96] = "";
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        (void)snprintf(limit_text, sizeof limit_text,
                       " MPI may also need more than ulimit -v's %.0f MiB.",
                       (double)limit.rlim_cur / 0x1p20);
    fprintf(stderr,
            "fqfactor: MPI %s. If PMIX_RANK is only inherited, from an MPI program or a launcher's "
            "shell, set FQFACTOR_MPI=0 to run alone.%s\n",
            trouble, limit_text);
}

/* The other end sends a byte if MPI starts, and else closes as the rank dies. */
static void watch(int channel)
{
    char started = 0;
    struct pollfd news = {.fd = channel, .events = POLLIN};
    if (poll(&news, 1, PATIENCE_MILLISECONDS) == 0)
        explain_start("is still waiting for the other ranks");
    if (read(channel, &started, 1) != 1)
        explain_start("could not start");
}

/* MPI_Init never returns its failure, and skips the handlers of atexit, so a child process has to
 * see it. Signals are kept from the child: it ends by itself with the rank. */
fqf_start_watch fqf_start_watch_begin(void)
{
    int ends[2];
    if (!getenv("PMIX_RANK") || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return (fqf_start_watch){.channel = -1};
    pid_t child = fork();
    if (child == 0) {
        sigset_t all;
        sigfillset(&all);
        sigprocmask(SIG_SETMASK, &all, NULL);
        (void)close(ends[1]);
        watch(ends[0]);
        _exit(0);
    }
    (void)close(ends[0]);
    return (fqf_start_watch){.child = child, .channel = ends[1]};
}

void fqf_start_watch_end(fqf_start_watch watch)
{
    if (watch.channel < 0)
        return;
    (void)send(watch.channel, "", 1, MSG_NOSIGNAL);
    (void)close(watch.channel);
    while (watch.child > 0 && waitpid(watch.child, NULL, 0) < 0 && errno == EINTR)
        continue;
}

/* A signal handler can reach nothing but a static. */
static struct {
    const char *folder;
    char message[512];
    struct sigaction earlier;
} bus_error;

/* NOLINTBEGIN(bugprone-signal-handler,cert-sig30-c): on Linux, statvfs is a plain system call */
static void on_bus_error(int number)
{
    if (fqf_folder_room(bus_error.folder) < 1 << 20) {
        ssize_t written = write(STDERR_FILENO, bus_error.message, strlen(bus_error.message));
        (void)written;
        _exit(FQF_NO_RESOURCE);
    }
    sigaction(number, &bus_error.earlier, NULL);
    (void)raise(number);
}
/* NOLINTEND(bugprone-signal-handler,cert-sig30-c) */

/* Room in /dev/shm is not reserved, so another job may take it before a page is first written. */
void fqf_explain_bus_errors(void)
{
    char host[128] = "";
    (void)gethostname(host, sizeof host - 1);
    bus_error.folder = fqf_region_folder();
    if (fqf_folder_room(bus_error.folder) == 0)
        return;
    (void)snprintf(
        bus_error.message, sizeof bus_error.message,
        "fqfactor: shared memory (%.200s) on %s has filled up during the run; make room "
        "there, or set FQFACTOR_SHM_LIMIT to a number of bytes that is sure to be free\n",
        bus_error.folder, host);
    sigaction(SIGBUS, &(struct sigaction){.sa_handler = on_bus_error}, &bus_error.earlier);
}
