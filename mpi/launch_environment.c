/* Decides from the environment whether this process is one of several ranks. */
#include "mpi/launch.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fqfactor_status.h"
#include "job/system_file.h"
#include "mpi/launch_parts.h"

long fqf_launch_number(const char *variable)
{
    const char *text = getenv(variable);
    return text ? strtol(text, NULL, 10) : 0;
}

long fqf_launch_size(void)
{
    const char *pmix_job = getenv("PMIX_NAMESPACE");
    if (getenv("OMPI_COMM_WORLD_SIZE"))
        return fqf_launch_number("OMPI_COMM_WORLD_SIZE");
    if (pmix_job && strncmp(pmix_job, "slurm.", strlen("slurm.")) == 0)
        return fqf_launch_number("SLURM_STEP_NUM_TASKS");
    return fqf_launch_number("PMI_SIZE");
}

/* Whether this program is srun's own command, and so has the same arguments in every task. A task's
 * shell may also have replaced itself by it, but has then put its path into the variable `_`. */
static bool is_command_of_srun(void)
{
    char parent[32], line[FQF_SYSTEM_LINE];
    (void)snprintf(parent, sizeof parent, "/proc/%ld", (long)getppid());
    const char *last_run = getenv("_");
    return fqf_system_line(line, parent, "comm", "slurmstepd") &&
           !(last_run && strcmp(basename(last_run), program_invocation_short_name) == 0);
}

/* `srun fqfactor --version` shows each node's kernels, and is meant to run once a task. */
static bool has_command(void)
{
    char line[FQF_SYSTEM_LINE] = {0};
    if (!fqf_system_line(line, "/proc/self", "cmdline", ""))
        return true;
    size_t second = strlen(line) + 1;
    return second >= sizeof line || line[second] != '-';
}

/* Tasks that go through a script may each have their own input, so they only get a notice. */
static void check_for_separate_copies(void)
{
    long tasks = fqf_launch_number("SLURM_STEP_NUM_TASKS");
    if (tasks < 2 || !has_command())
        return;
    if (fqf_launch_number("SLURM_PROCID") == 0)
        fprintf(stderr,
                "fqfactor: srun started %ld tasks without MPI, so each is a separate copy; give "
                "srun --mpi=pmix, or set FQFACTOR_MPI=0 if separate copies are meant\n",
                tasks);
    if (!is_command_of_srun())
        return;
    /* Under --kill-on-bad-exit, the first exit would end the other tasks: perhaps the first one
     * before it has spoken, and with a signal for their status. */
    (void)signal(SIGTERM, SIG_IGN);
    sleep(1);
    exit(FQF_BAD_INPUT);
}

/* SLURM_PROCID is no sign of a launcher: a batch script has it without being a job step. A single
 * rank needs no MPI, which a launcher may allow to start only once, as in `srun -n 1 bash`. */
bool fqf_mpi_launched(void)
{
    const char *wanted = getenv("FQFACTOR_MPI");
    if (wanted && strcmp(wanted, "0") == 0)
        return false;
    if (getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK"))
        return fqf_launch_size() != 1;
    check_for_separate_copies();
    return false;
}
