/* A task as the client of a table that is cut across the workers. */
#include "job/tasks/client.h"

#include <assert.h>

static void tell_owners(fqf_worker *worker, fqf_message message, const fqf_poly *polys, slong count)
{
    message.matrix = worker->client.matrix;
    if (!worker->stopped)
        fqf_post_to_owners(worker->setup.post, worker->ring, &worker->client.cut, &message, polys,
                           count);
}

static void set_value(fqf_worker *worker, const fqf_poly *value)
{
    fqf_poly_set(worker->ring, &worker->client.value, value);
    fqf_poly_set_checksum(worker->ring, &worker->client.value);
}

void fqf_client_order(void *context, const fqf_modulus *modulus, const fqf_matrix_cut *cut,
                      const fqf_poly *h)
{
    fqf_worker *worker = context;
    fqf_client *client = &worker->client;
    const fqf_post *post = worker->setup.post;
    assert(!client->matrix);
    client->matrix = fqf_matrix_id(post->layout, post->rank, ++client->orders);
    client->cut = *cut;
    set_value(worker, h);
    tell_owners(worker, (fqf_message){.type = FQF_MESSAGE_MATRIX, .order = {.cut = *cut}},
                (const fqf_poly[]){modulus->f, client->value}, 2);
}

void fqf_client_apply(void *context, fqf_poly *r, const fqf_poly *g)
{
    fqf_worker *worker = context;
    fqf_ring *ring = worker->ring;
    fqf_client *client = &worker->client;
    const bool is_held = !client->cut.projects && fqf_poly_equal(ring, g, &client->value);
    if (!is_held)
        set_value(worker, g);
    client->waiting = !ring->interrupted;
    if (client->waiting)
        tell_owners(worker, (fqf_message){.type = FQF_MESSAGE_RUN, .run = {.count = 1}},
                    &client->value, !is_held);
    while (client->waiting && !ring->interrupted)
        fqf_ring_poll(ring);
    client->waiting = false;
    if (ring->interrupted)
        fqf_poly_clear(ring, r);
    else
        fqf_poly_set(ring, r, &client->value);
}

void fqf_client_drop(void *context)
{
    fqf_worker *worker = context;
    tell_owners(worker, (fqf_message){.type = FQF_MESSAGE_DROP}, NULL, 0);
    fqf_poly_clear(worker->ring, &worker->client.value);
    worker->client.matrix = 0;
}
