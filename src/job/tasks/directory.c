/* The names of stored polynomials, and who waits for them. */
#include "job/tasks/directory.h"

#include <assert.h>

typedef struct fqf_expectation {
    struct fqf_expectation *next;
    slong first, count, left;
    fqf_listener listener;
} expectation;

static size_t bytes_of(const fqf_directory *directory, const fqf_stored *stored)
{
    return fqf_ring_words(directory->ring, stored->length) * sizeof(fqf_word);
}

slong fqf_directory_names(fqf_directory *directory, slong count)
{
    directory->last_name += count;
    return directory->last_name - count + 1;
}

void fqf_directory_expect(fqf_directory *directory, slong first, slong count, fqf_listener listener)
{
    assert(count > 0 && first + count - 1 <= directory->last_name);
    expectation *added = fqf_alloc(directory->ring->heap, 1, sizeof *added);
    *added = (expectation){directory->expected, first, count, count, listener};
    directory->expected = added;
}

static void remove_at(const fqf_directory *directory, expectation **link)
{
    expectation *removed = *link;
    *link = removed->next;
    fqf_free(directory->ring->heap, removed);
}

void fqf_directory_cancel(fqf_directory *directory, const void *owner)
{
    for (expectation **link = &directory->expected; *link;) {
        if ((*link)->listener.owner == owner)
            remove_at(directory, link);
        else
            link = &(*link)->next;
    }
}

bool fqf_directory_accept(fqf_directory *directory, fqf_stored stored)
{
    expectation **link = &directory->expected;
    while (*link &&
           (stored.name < (*link)->first || stored.name >= (*link)->first + (*link)->count))
        link = &(*link)->next;
    directory->bytes += bytes_of(directory, &stored);
    if (!*link) {
        fqf_directory_forget(directory, &stored);
        return false;
    }
    const fqf_listener listener = (*link)->listener;
    if (--(*link)->left == 0)
        remove_at(directory, link);
    listener.stored(listener.owner, stored);
    return true;
}

fqf_stored fqf_directory_store(fqf_directory *directory, const fqf_poly *poly)
{
    fqf_poly view = {poly->words, poly->length, 0, fqf_poly_checksum(poly)};
    fqf_stored stored = fqf_post_store(directory->post, directory->ring,
                                       fqf_directory_names(directory, 1), &view, false);
    directory->bytes += bytes_of(directory, &stored);
    directory->flush(directory->context);
    return stored;
}

void fqf_directory_forget(fqf_directory *directory, fqf_stored *stored)
{
    const fqf_post *post = directory->post;
    if (stored->name) {
        directory->bytes -= bytes_of(directory, stored);
        fqf_post_send(post, directory->ring, fqf_holder_of(post->layout, stored->name),
                      &(fqf_message){.type = FQF_MESSAGE_FORGET, .stored = *stored}, NULL);
    }
    *stored = (fqf_stored){0};
}

void fqf_directory_fetch(fqf_directory *directory, fqf_poly *polys, const fqf_stored *stored,
                         slong count)
{
    slong missing = 0;
    for (slong i = 0; i < count; i++) {
        fqf_poly_clear(directory->ring, polys + i);
        missing += stored[i].name != 0;
        if (stored[i].name)
            fqf_post_fetch(directory->post, directory->ring,
                           (fqf_fetch){.name = stored[i].name, .place = i});
    }
    for (; missing > 0; missing--) {
        fqf_parcel parcel;
        directory->await(directory->context, &parcel);
        fqf_poly_swap(polys + parcel.message.fetch.place, parcel.polys.polys);
        fqf_parcel_clear(directory->ring, &parcel);
    }
}
