/* The ranks of one machine: how they divide its cores, and the memory that they share. */
#ifndef FQF_MPI_NODE_H
#define FQF_MPI_NODE_H

#include <sched.h>

#include <mpi.h>

#include "job/transport.h"
#include "mpi/region.h"

typedef struct {
    MPI_Comm all, local;
    int local_rank, local_ranks;
    int cores, node_cores; /* these three are as in fqf_transport */
    cpu_set_t lent_cores;
    int *node_of;  /* for each rank, the lowest rank on its node */
    int *identity; /* for each rank, itself: the domains when nothing is shared */
    fqf_region region;
} fqf_node;

/* Collective. Whether the condition holds on every rank. */
bool fqf_mpi_all(MPI_Comm comm, bool condition);

/* Collective. If it fails, it does on every rank, and there is nothing to clear. If not, MPI's
 * errors on `all` are fatal from then on: a job cannot go on without one of its ranks. */
bool fqf_node_init(fqf_node *node, MPI_Comm all);
/* These are collective over `all`, and as in fqf_transport. */
void fqf_node_clear(fqf_node *node);
void fqf_node_share(fqf_node *node, size_t wanted, size_t least, fqf_shared_memory *memory);
void fqf_node_unshare(fqf_node *node);

#endif
