/* A worker's stored polynomials. */
#include "job/tasks/storage.h"

#include <assert.h>

typedef struct fqf_storage_entry {
    slong name;
    fqf_poly poly;
} entry;

static entry *find(const fqf_storage *storage, slong name)
{
    for (slong i = storage->count - 1; i >= 0; i--)
        if (storage->entries[i].name == name)
            return storage->entries + i;
    return NULL;
}

static void answer(const fqf_ring *ring, const fqf_post *post, const fqf_parcel *request,
                   const fqf_poly *poly)
{
    fqf_message reply = {.type = FQF_MESSAGE_FETCHED,
                         .matrix = request->message.fetch.matrix,
                         .fetch = request->message.fetch};
    fqf_post_send(post, ring, request->from, &reply, poly);
}

/* With no polynomial, the early fetches of that name go unanswered. */
static void settle_early(fqf_storage *storage, const fqf_ring *ring, const fqf_post *post,
                         slong name, const fqf_poly *poly)
{
    for (fqf_parcel *waiting = storage->early.first, *next = NULL; waiting; waiting = next) {
        next = waiting->next;
        if (waiting->message.fetch.name != name)
            continue;
        fqf_parcel request;
        fqf_parcels_take(ring, &storage->early, waiting, &request);
        if (poly)
            answer(ring, post, &request, poly);
    }
}

static void store(fqf_storage *storage, const fqf_ring *ring, const fqf_post *post,
                  fqf_parcel *parcel)
{
    const fqf_stored stored = parcel->message.stored;
    assert(!find(storage, stored.name));
    storage->entries =
        fqf_grow(ring->heap, storage->entries, (size_t)storage->count + 1, sizeof(entry));
    entry *added = storage->entries + storage->count++;
    *added = (entry){.name = stored.name};
    fqf_bundle_own(ring, &parcel->polys);
    fqf_poly_swap(&added->poly, parcel->polys.polys);
    settle_early(storage, ring, post, stored.name, &added->poly);
    if (stored.reports)
        fqf_post_send(post, ring, 0, &(fqf_message){.type = FQF_MESSAGE_STORED, .stored = stored},
                      NULL);
}

void fqf_storage_accept(fqf_storage *storage, const fqf_ring *ring, const fqf_post *post,
                        fqf_parcel *parcel)
{
    const fqf_message *message = &parcel->message;
    if (message->type == FQF_MESSAGE_STORE) {
        store(storage, ring, post, parcel);
    } else if (message->type == FQF_MESSAGE_FETCH) {
        const entry *found = find(storage, message->fetch.name);
        if (found)
            answer(ring, post, parcel, &found->poly);
        else
            fqf_parcels_add(ring, &storage->early, parcel);
    } else {
        entry *found = find(storage, message->stored.name);
        settle_early(storage, ring, post, message->stored.name, NULL);
        if (found) {
            /* Its users have checked their own copies. */
            found->poly.checksum = (fqf_checksum){0};
            fqf_poly_clear(ring, &found->poly);
            *found = storage->entries[--storage->count];
        }
    }
}

void fqf_storage_clear(fqf_storage *storage, const fqf_ring *ring)
{
    for (slong i = 0; i < storage->count; i++)
        fqf_free(ring->heap, storage->entries[i].poly.words);
    fqf_free(ring->heap, storage->entries);
    fqf_parcels_clear(ring, &storage->early);
    *storage = (fqf_storage){0};
}
