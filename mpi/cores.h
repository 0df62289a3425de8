/* How the ranks of one machine divide its cores. Nothing here calls MPI. */
#ifndef FQF_MPI_CORES_H
#define FQF_MPI_CORES_H

#include <sched.h>

#include "job/cgroup.h"

/* What one rank may use. */
typedef struct {
    cpu_set_t cpus;  /* the hardware threads that it may run on */
    cpu_set_t cores; /* as from fqf_machine_cores_of */
    fqf_cpu_quotas quotas;
    int share; /* of the cores, once they are dealt */
} fqf_rank_cores;

/* This process's, before dealing. */
fqf_rank_cores fqf_own_cores(void);

/* Deals each core to one of the ranks that may run on it, the one with the fewest so far. Each CPU
 * quota is divided among the ranks under it. Every rank gets at least 1. */
void fqf_deal_cores(fqf_rank_cores *ranks, int count);

/* The number of cores that this process, ranks[own], may use while the others are idle, and the
 * CPUs for its further threads. */
int fqf_lent_cores(cpu_set_t *cpus, const fqf_rank_cores *ranks, int count, int own);

#endif
