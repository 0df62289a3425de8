/* Memory that the ranks of a node share: a file in /dev/shm, which each of them maps.
 *
 * MPI_Win_allocate_shared would do the same, but it fails where a site has chosen another one-sided
 * component, hangs the other ranks when one has no room, and maps at no huge page's boundary. */
#ifndef FQF_MPI_REGION_H
#define FQF_MPI_REGION_H

#include <stddef.h>
#include <stdint.h>

#include <mpi.h>

typedef struct {
    void *base;     /* the start of a huge page */
    void *reserved; /* the address space around it; NULL if there is none */
    size_t reserved_bytes;
} fqf_region;

/* Where the file goes. */
const char *fqf_region_folder(void);
/* The bytes that are free there, or 0 if it cannot be written to. */
uint64_t fqf_folder_room(const char *folder);
/* How much of `wanted` this rank finds room for. The environment variable FQFACTOR_SHM_LIMIT, a
 * number of bytes, lowers it. */
uint64_t fqf_region_room(uint64_t wanted, int local_ranks);

/* Collective over the ranks of a node. Returns 0, or this rank's errno; close it in either case.
 * Pages take memory when they are first touched. The file loses its name at once, so it ends with
 * the last rank, however that ends. */
int fqf_region_open(fqf_region *region, MPI_Comm local, size_t bytes);
void fqf_region_close(fqf_region *region);

#endif
