/* The program's signal handlers. A handler can reach nothing but statics, and may run on any
 * thread. */
#include "cli/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <unistd.h>

#include "base/clock.h"

/* One request can arrive twice: timeout(1) signals its child, and then its whole group. */
static const double least_seconds_between_interrupts = 0.1;

static atomic_bool warned, terminated;
static _Atomic double first_interrupt; /* on fqf_clock; 0 until then */
static const char *_Atomic temporary_file;

void fqf_set_temporary_file(const char *path)
{
    temporary_file = path;
}

void fqf_remove_temporary_file(void)
{
    const char *path = temporary_file;
    if (path)
        unlink(path);
}

/* The signal is delivered again as the handler returns. The first process of a container is immune
 * to that, and exits with the status that a shell would report. */
static void end_process(int number)
{
    fqf_remove_temporary_file();
    if (getpid() == 1)
        _exit(128 + number);
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    raise(number);
}

static void note_warning(int number)
{
    (void)number;
    warned = true;
}

static void note_termination(int number)
{
    terminated = true;
    if (number != SIGINT)
        return;
    double now = fqf_clock();
    if (first_interrupt == 0)
        first_interrupt = now;
    else if (now - first_interrupt >= least_seconds_between_interrupts)
        end_process(number);
}

static void handle(int number, void (*handler)(int))
{
    sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART}, NULL);
}

static const int terminating[] = {SIGINT, SIGTERM, SIGHUP};
enum { TERMINATING = sizeof terminating / sizeof *terminating };
static bool ignored[TERMINATING]; /* under nohup, for one */

static void note_ignored_signals(void)
{
    for (size_t i = 0; i < TERMINATING; i++) {
        struct sigaction now;
        ignored[i] |= sigaction(terminating[i], NULL, &now) == 0 && now.sa_handler == SIG_IGN;
    }
}

/* UCX, which many an MPI links, takes SIGHUP as it is loaded. This section runs before that, but a
 * shared library, as the simulator loads, cannot have one. */
#if defined(__PIE__) || !defined(__PIC__)
__attribute__((section(".preinit_array"),
               used)) static void (*before_libraries)(void) = note_ignored_signals;
#endif

void fqf_signals_install(bool saves)
{
    /* A launcher passes SIGUSR1 to every rank, and it would kill one that had no handler. */
    handle(SIGUSR1, note_warning);
    handle(SIGXFSZ, SIG_IGN); /* a limit on file size then acts as a full disk */
    note_ignored_signals();
    for (size_t i = 0; i < TERMINATING; i++)
        handle(terminating[i], ignored[i] ? SIG_IGN : saves ? note_termination : end_process);
}

bool fqf_termination_asked(void)
{
    return terminated;
}

bool fqf_stop_asked(void)
{
    return terminated || warned;
}
