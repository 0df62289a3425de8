/* The collective calls by which a node's ranks agree on its cores and its shared memory. */
#include "mpi/node.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mpi/cores.h"

bool fqf_mpi_all(MPI_Comm comm, bool condition)
{
    int all = condition;
    return MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_MIN, comm) == MPI_SUCCESS && all;
}

static void divide_cores(fqf_node *node, fqf_rank_cores *ranks)
{
    fqf_rank_cores own = fqf_own_cores();
    MPI_Allgather(&own, sizeof own, MPI_BYTE, ranks, sizeof own, MPI_BYTE, node->local);
    fqf_deal_cores(ranks, node->local_ranks);
    node->cores = ranks[node->local_rank].share;
    node->node_cores =
        fqf_lent_cores(&node->lent_cores, ranks, node->local_ranks, node->local_rank);
}

bool fqf_node_init(fqf_node *node, MPI_Comm all)
{
    int rank = 0, ranks = 0, lowest = 0;
    MPI_Comm_rank(all, &rank);
    MPI_Comm_size(all, &ranks);
    *node = (fqf_node){.all = all};
    if (MPI_Comm_split_type(all, MPI_COMM_TYPE_SHARED, rank, MPI_INFO_NULL, &node->local) !=
        MPI_SUCCESS)
        return false;
    MPI_Comm_set_errhandler(node->local, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(node->local, &node->local_rank);
    MPI_Comm_size(node->local, &node->local_ranks);

    node->node_of = calloc(ranks, sizeof(int));
    node->identity = calloc(ranks, sizeof(int));
    fqf_rank_cores *cores = calloc(node->local_ranks, sizeof *cores);
    bool allocated = node->node_of && node->identity && cores;
    if (!fqf_mpi_all(all, allocated) || !allocated) {
        free(cores);
        fqf_node_clear(node);
        return false;
    }
    MPI_Comm_set_errhandler(all, MPI_ERRORS_ARE_FATAL);
    MPI_Allreduce(&rank, &lowest, 1, MPI_INT, MPI_MIN, node->local);
    MPI_Allgather(&lowest, 1, MPI_INT, node->node_of, 1, MPI_INT, all);
    for (int i = 0; i < ranks; i++)
        node->identity[i] = i;
    divide_cores(node, cores);
    free(cores);
    return true;
}

void fqf_node_clear(fqf_node *node)
{
    fqf_node_unshare(node);
    MPI_Comm_free(&node->local);
    free(node->node_of);
    free(node->identity);
}

/* Returns 0, or the errno of a rank that failed. */
static int open_regions(fqf_node *node, size_t bytes)
{
    int error = node->local_ranks > 1 ? fqf_region_open(&node->region, node->local, bytes) : 0;
    MPI_Allreduce(MPI_IN_PLACE, &error, 1, MPI_INT, MPI_MAX, node->all);
    if (error)
        fqf_node_unshare(node);
    return error;
}

void fqf_node_share(fqf_node *node, size_t wanted, size_t least, fqf_shared_memory *memory)
{
    fqf_node_unshare(node);
    uint64_t room = node->local_ranks > 1 ? fqf_region_room(wanted, node->local_ranks) : wanted;
    MPI_Allreduce(MPI_IN_PLACE, &room, 1, MPI_UINT64_T, MPI_MIN, node->all);
    bool fits = room == wanted || (room > 0 && room >= least);
    int error = fits ? open_regions(node, room) : 0;
    bool shared = fits && !error;
    *memory = (fqf_shared_memory){.base = node->region.base,
                                  .bytes = shared ? room : wanted,
                                  .domain_of = shared ? node->node_of : node->identity};

    int rank = 0;
    MPI_Comm_rank(node->all, &rank);
    const char *outcome =
        shared ? "going on with smaller tables" : "each rank keeps a private copy";
    if (rank == 0 && error)
        snprintf(memory->notice, sizeof memory->notice,
                 "a rank cannot map shared memory (%.100s): %.60s; %s", fqf_region_folder(),
                 strerror(error), outcome);
    else if (rank == 0 && room < wanted)
        snprintf(memory->notice, sizeof memory->notice,
                 "shared memory (%.100s) has room for %.1f of the %.1f MiB wanted; %s",
                 fqf_region_folder(), (double)room / 0x1p20, (double)wanted / 0x1p20, outcome);
}

void fqf_node_unshare(fqf_node *node)
{
    fqf_region_close(&node->region);
}
