/* The job layer's transport over an MPI communicator. */
#ifndef FQF_MPI_TRANSPORT_H
#define FQF_MPI_TRANSPORT_H

#include "job/transport.h"
#include "mpi/mailbox.h"

/* Collective. A duplicate of comm on which MPI returns its errors, or MPI_COMM_NULL. */
MPI_Comm fqf_mpi_duplicate(MPI_Comm comm);

/* Collective. Works on a duplicate of comm, so the caller's own messages are safe. piece_bytes is
 * from FQF_HEAD_BYTES to FQF_MPI_PIECE_BYTES, and the same on every rank. Returns NULL on every
 * rank if one has no memory, or MPI no communicator left. */
const fqf_transport *fqf_mpi_transport_open(MPI_Comm comm, size_t piece_bytes);

/* Collective. Sends what is queued, and drops what was never received. */
void fqf_mpi_transport_close(const fqf_transport *transport);

#endif
