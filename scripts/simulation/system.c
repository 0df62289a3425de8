/* The few calls that must differ when all ranks share one simulating process. The
 * linker's --wrap puts these in their place. */
#include <errno.h>
#include <limits.h>
#include <malloc.h>
#include <smpi/smpi.h>
#include <time.h>

#include "base/pages.h"
#include "mpi/region.h"

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
int __real_mallopt(int parameter, int value);

int __wrap_clock_gettime(clockid_t clock, struct timespec *now)
{
    return smpi_clock_gettime(clock, now);
}

/* A real sleep overshoots too. */
int __wrap_nanosleep(const struct timespec *duration, struct timespec *left)
{
    const struct timespec shortest = {.tv_nsec = 80000};
    int is_shorter = duration->tv_sec == 0 && duration->tv_nsec < shortest.tv_nsec;
    return smpi_nanosleep(is_shorter ? &shortest : duration, left);
}

int __wrap_sched_yield(void)
{
    return smpi_nanosleep(&(struct timespec){.tv_nsec = 20000}, NULL);
}

/* Each real rank keeps some freed memory for itself, and here one allocator serves them all. */
int __wrap_mallopt(int parameter, int value)
{
    return __real_mallopt(parameter, parameter == M_TRIM_THRESHOLD ? INT_MAX : value);
}

/* What the simulator holds is no rank's. */
size_t __wrap_fqf_machine_resident_bytes(void)
{
    return 0;
}

/* The ranks of a node can use one mapping, with huge pages as the workers get for real ones. A file
 * that each mapped would be faulted in, and counted as resident, once for every rank. The first
 * rank may end before the others, so the mapping lasts until the simulation does. */
int __wrap_fqf_region_open(fqf_region *region, MPI_Comm local, size_t bytes)
{
    int rank = 0;
    MPI_Comm_rank(local, &rank);
    void *base = rank == 0 ? fqf_pages_map((bytes / FQF_HUGE_PAGE + 1) * FQF_HUGE_PAGE) : NULL;
    MPI_Bcast(&base, sizeof base, MPI_BYTE, 0, local);
    *region = (fqf_region){.base = base};
    return base ? 0 : ENOMEM;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
