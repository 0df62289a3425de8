/* Parcels, and the sending of the simplest. */
#include "job/tasks/message.h"

void fqf_parcel_clear(const fqf_ring *ring, fqf_parcel *parcel)
{
    fqf_bundle_clear(ring, &parcel->polys);
    fqf_free(ring->heap, parcel->attached);
    parcel->attached = NULL;
}

void fqf_parcels_add(const fqf_ring *ring, fqf_parcels *list, fqf_parcel *parcel)
{
    fqf_parcel *added = fqf_alloc(ring->heap, 1, sizeof *added);
    fqf_bundle_own(ring, &parcel->polys);
    *added = *parcel;
    added->next = NULL;
    parcel->polys = (fqf_bundle){0};
    parcel->attached = NULL;
    *(list->first ? &list->last->next : &list->first) = added;
    list->last = added;
}

void fqf_parcels_take(const fqf_ring *ring, fqf_parcels *list, fqf_parcel *member,
                      fqf_parcel *parcel)
{
    fqf_parcel *before = NULL;
    for (fqf_parcel *other = list->first; other != member; other = other->next)
        before = other;
    *(before ? &before->next : &list->first) = member->next;
    if (list->last == member)
        list->last = before;
    *parcel = *member;
    fqf_free(ring->heap, member);
}

void fqf_parcels_clear(const fqf_ring *ring, fqf_parcels *list)
{
    while (list->first) {
        fqf_parcel parcel;
        fqf_parcels_take(ring, list, list->first, &parcel);
        fqf_parcel_clear(ring, &parcel);
    }
}

static void send_views(const fqf_post *post, const fqf_ring *ring, int to,
                       const fqf_message *message, const fqf_poly *polys, slong count)
{
    fqf_parcel parcel = {.message = *message};
    for (slong i = 0; i < count; i++)
        fqf_bundle_lend(ring, &parcel.polys, polys + i);
    post->send(post->context, to, &parcel);
}

void fqf_post_send(const fqf_post *post, const fqf_ring *ring, int to, const fqf_message *message,
                   const fqf_poly *poly)
{
    send_views(post, ring, to, message, poly, poly != NULL);
}

void fqf_post_to_owners(const fqf_post *post, const fqf_ring *ring, const fqf_matrix_cut *cut,
                        const fqf_message *message, const fqf_poly *polys, slong count)
{
    for (slong owner = 0; owner < cut->owners; owner++)
        send_views(post, ring, fqf_owner_rank(post->layout, cut, owner), message, polys, count);
}

fqf_stored fqf_post_store(const fqf_post *post, const fqf_ring *ring, slong name, fqf_poly *poly,
                          bool reports)
{
    fqf_poly_set_checksum(ring, poly);
    fqf_stored stored = {.name = name,
                         .length = poly->length,
                         .hash = fqf_poly_hash(ring, poly),
                         .reports = reports};
    fqf_post_send(post, ring, fqf_holder_of(post->layout, name),
                  &(fqf_message){.type = FQF_MESSAGE_STORE, .stored = stored}, poly);
    return stored;
}

void fqf_post_fetch(const fqf_post *post, const fqf_ring *ring, fqf_fetch fetch)
{
    fqf_post_send(post, ring, fqf_holder_of(post->layout, fetch.name),
                  &(fqf_message){.type = FQF_MESSAGE_FETCH, .fetch = fetch}, NULL);
}

bool fqf_is_for_coordinator(const fqf_message *message)
{
    if (message->type == FQF_MESSAGE_FETCHED)
        return !message->fetch.task && !message->fetch.matrix;
    return message->type == FQF_MESSAGE_RESULT || message->type == FQF_MESSAGE_STORED ||
           message->type == FQF_MESSAGE_FAILURE;
}
