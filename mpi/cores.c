/* How the ranks of one machine divide its cores. */
#include "mpi/cores.h"

#include "job/machine.h"

fqf_rank_cores fqf_own_cores(void)
{
    fqf_rank_cores own = {.quotas = fqf_cgroup_cpu_quotas("")};
    if (sched_getaffinity(0, sizeof own.cpus, &own.cpus) != 0)
        CPU_ZERO(&own.cpus);
    own.cores = fqf_machine_cores_of("", &own.cpus);
    return own;
}

static int is_under(const fqf_rank_cores *rank, const fqf_cpu_quota *quota)
{
    for (int i = 0; i < rank->quotas.count; i++)
        if (rank->quotas.entries[i].group == quota->group)
            return 1;
    return 0;
}

/* The first ranks get the remainder. */
static int share_of_quota(const fqf_rank_cores *ranks, int count, int own,
                          const fqf_cpu_quota *quota)
{
    int before = 0, sharers = 1;
    for (int rank = 0; rank < count; rank++) {
        int under = rank != own && is_under(ranks + rank, quota);
        sharers += under;
        before += under && rank < own;
    }
    return quota->cores / sharers + (before < quota->cores % sharers);
}

void fqf_deal_cores(fqf_rank_cores *ranks, int count)
{
    for (int core = 0; core < CPU_SETSIZE; core++) {
        fqf_rank_cores *poorest = NULL;
        for (fqf_rank_cores *rank = ranks; rank < ranks + count; rank++)
            if (CPU_ISSET(core, &rank->cores) && (!poorest || rank->share < poorest->share))
                poorest = rank;
        if (poorest)
            poorest->share++;
    }
    for (int own = 0; own < count; own++) {
        fqf_rank_cores *rank = ranks + own;
        for (int i = 0; i < rank->quotas.count; i++) {
            int most = share_of_quota(ranks, count, own, rank->quotas.entries + i);
            if (rank->share > most)
                rank->share = most;
        }
        if (rank->share < 1)
            rank->share = 1;
    }
}

/* A launcher binds a rank to its cores, which the rank can undo. A batch system may confine it to
 * them, which it cannot, and only trying tells the two apart. */
int fqf_lent_cores(cpu_set_t *cpus, const fqf_rank_cores *ranks, int count, int own)
{
    const cpu_set_t *bound = &ranks[own].cpus;
    CPU_ZERO(cpus);
    for (int rank = 0; rank < count; rank++)
        CPU_OR(cpus, cpus, &ranks[rank].cpus);
    if (!CPU_EQUAL(cpus, bound)) {
        if (sched_setaffinity(0, sizeof *cpus, cpus) != 0 ||
            sched_getaffinity(0, sizeof *cpus, cpus) != 0)
            *cpus = *bound;
        (void)sched_setaffinity(0, sizeof *bound, bound);
    }
    cpu_set_t cores = fqf_machine_cores_of("", cpus);
    if (CPU_COUNT(&ranks[own].cores) == 1 && CPU_COUNT(&cores) > 1)
        CPU_XOR(cpus, cpus, bound);
    return fqf_cores_within_quotas(CPU_COUNT(&cores), &ranks[own].quotas);
}
