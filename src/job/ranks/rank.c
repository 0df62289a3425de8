/* Routing a rank's parcels, and its main loop. */
#include "job/ranks/rank.h"

#include <unistd.h>

#include "base/clock.h"
#include "job/bodies.h"

static void deliver(fqf_rank *rank, fqf_parcel *parcel)
{
    if (fqf_is_for_coordinator(&parcel->message) || parcel->message.type == FQF_MESSAGE_STOP)
        fqf_parcels_add(rank->worker.ring, &rank->inbox, parcel);
    else
        fqf_worker_accept(&rank->worker, parcel);
}

static void send_parcel(void *context, int to, fqf_parcel *parcel)
{
    fqf_rank *rank = context;
    parcel->from = rank->post.rank;
    if (to == rank->post.rank) {
        deliver(rank, parcel);
    } else {
        const double start = fqf_clock();
        fqf_wire_send_parcel(&rank->wire, to, rank->worker.ring, parcel);
        rank->worker.stats.sending_seconds += fqf_clock() - start;
    }
    fqf_parcel_clear(rank->worker.ring, parcel);
}

void fqf_rank_start(fqf_rank *rank, fqf_heap *heap, const fqf_field *field,
                    const fqf_kernels *kernels, fqf_worker_setup setup)
{
    const fqf_transport *transport = rank->wire.transport;
    rank->post = (fqf_post){.rank = transport ? transport->rank : 0,
                            .layout = &rank->layout,
                            .send = send_parcel,
                            .context = rank};
    setup.post = &rank->post;
    setup.body = fqf_run_task;
    setup.transport = transport;
    fqf_worker_init(&rank->worker, heap, field, kernels, setup);
}

bool fqf_rank_receive(fqf_rank *rank)
{
    bool any = false;
    int from = 0;
    /* Rank 0 breaks off for its coordinator, which must not wait for all the inputs of a task. */
    while (rank->wire.transport && !(any && rank->inbox.first)) {
        /* Delivering a parcel may send others, which must not count twice. */
        const double origin = fqf_clock() - rank->worker.stats.sending_seconds;
        const fqf_envelope *envelope = fqf_wire_receive(&rank->wire, &from);
        fqf_wire_check(&rank->wire, rank->worker.ring->heap);
        if (!envelope)
            break;
        fqf_parcel parcel = fqf_envelope_open(envelope, rank->worker.ring, from);
        deliver(rank, &parcel);
        fqf_wire_release(&rank->wire); /* only now, so that an unwinding leaves a STOP in hand */
        rank->worker.stats.sending_seconds = fqf_clock() - origin;
        any = true;
    }
    rank->received |= any;
    return any;
}

void fqf_rank_run(fqf_rank *rank)
{
    const fqf_transport *transport = rank->wire.transport;
    const fqf_worker_setup *setup = &rank->worker.setup;
    double last_event = fqf_clock();
    while (!setup->attend(setup->context)) {
        if (fqf_worker_work(&rank->worker) || rank->received)
            last_event = fqf_clock();
        else if (transport)
            transport->pause(transport->context, fqf_clock() - last_event);
        rank->received = false;
    }
}

void fqf_rank_name_host(int rank, int ranks, fqf_error *error)
{
    char host[128] = "";
    const fqf_error cause = *error;
    if (gethostname(host, sizeof host - 1) != 0)
        snprintf(host, sizeof host, "unknown");
    if (ranks > 1)
        snprintf(error->message, sizeof error->message, "rank %d on host %s: %.340s", rank, host,
                 cause.message);
    else
        snprintf(error->message, sizeof error->message, "on host %s: %.340s", host, cause.message);
}
