/* A second view of shared memory, at an address where huge pages can back it.
 *
 * A huge page needs the address and the offset in the file behind it to agree modulo its size, and
 * MPI maps a window at any address. The view itself takes no memory. */
#ifndef FQF_MPI_VIEW_H
#define FQF_MPI_VIEW_H

#include <stddef.h>

typedef struct {
    void *reserved; /* NULL if there is no view */
    size_t reserved_bytes;
} fqf_view;

/* The same bytes as at `start`, a page boundary. Where the system has no way, `start` itself. */
void *fqf_view_open(fqf_view *view, void *start, size_t bytes);
void fqf_view_close(fqf_view *view);

#endif
