/* Joins a mailbox and a node into the transport that the job layer sees. */
#include "mpi/transport.h"

#include <stdlib.h>

#include "mpi/node.h"

typedef struct {
    fqf_transport transport;
    MPI_Comm comm;
    fqf_mailbox mailbox;
    fqf_node node;
} connection;

static fqf_mailbox *mailbox_of(void *context)
{
    return &((connection *)context)->mailbox;
}

static bool send_message(void *context, int to, void *bytes, size_t size, const fqf_head *head)
{
    return fqf_mailbox_send(mailbox_of(context), to, bytes, size, head);
}

static fqf_receipt receive_message(void *context, fqf_arrival *arrival)
{
    return fqf_mailbox_receive(mailbox_of(context), arrival);
}

static void pause_rank(void *context, double idle_seconds)
{
    fqf_mailbox_pause(mailbox_of(context), idle_seconds);
}

static void flush_messages(void *context)
{
    fqf_mailbox_flush(mailbox_of(context));
}

/* MPI's collective calls spin, so a rank that comes early first sleeps in a barrier. */
static fqf_node *node_once_all_arrive(void *context)
{
    fqf_mailbox_barrier(mailbox_of(context));
    return &((connection *)context)->node;
}

static void share(void *context, size_t wanted, size_t least, fqf_shared_memory *memory)
{
    fqf_node_share(node_once_all_arrive(context), wanted, least, memory);
}

static void unshare_memory(void *context)
{
    fqf_node_unshare(node_once_all_arrive(context));
}

MPI_Comm fqf_mpi_duplicate(MPI_Comm comm)
{
    MPI_Comm duplicate = MPI_COMM_NULL;
    MPI_Errhandler callers = MPI_ERRHANDLER_NULL;
    MPI_Comm_get_errhandler(comm, &callers);
    const bool has_handler = callers != MPI_ERRHANDLER_NULL; /* SimGrid may give none */
    if (has_handler)
        MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN);
    if (MPI_Comm_dup(comm, &duplicate) != MPI_SUCCESS)
        duplicate = MPI_COMM_NULL;
    if (has_handler) {
        MPI_Comm_set_errhandler(comm, callers);
        MPI_Errhandler_free(&callers);
    }
    return duplicate;
}

const fqf_transport *fqf_mpi_transport_open(MPI_Comm comm, size_t piece_bytes)
{
    MPI_Comm duplicate = fqf_mpi_duplicate(comm);
    if (duplicate == MPI_COMM_NULL)
        return NULL;
    connection *self = calloc(1, sizeof *self);
    bool allocated = self && fqf_mailbox_init(&self->mailbox, duplicate, piece_bytes);
    if (!fqf_mpi_all(duplicate, allocated) || !allocated ||
        !fqf_node_init(&self->node, duplicate)) {
        if (allocated)
            fqf_mailbox_discard(&self->mailbox);
        free(self);
        MPI_Comm_free(&duplicate);
        return NULL;
    }
    self->comm = duplicate;
    self->transport = (fqf_transport){.rank = self->mailbox.rank,
                                      .ranks = self->mailbox.ranks,
                                      .node_of = self->node.node_of,
                                      .cores = self->node.cores,
                                      .node_cores = self->node.node_cores,
                                      .lent_cores = &self->node.lent_cores,
                                      .context = self,
                                      .send = send_message,
                                      .receive = receive_message,
                                      .pause = pause_rank,
                                      .flush = flush_messages,
                                      .share = share,
                                      .unshare = unshare_memory};
    return &self->transport;
}

void fqf_mpi_transport_close(const fqf_transport *transport)
{
    connection *self = transport->context;
    fqf_mailbox_clear(&self->mailbox);
    fqf_node_clear(&self->node);
    MPI_Comm_free(&self->comm);
    free(self);
}
