/* The coordinator's side of the polynomials that workers store: it gives out their names, hears
 * when they have been made, and has them forgotten. Of each it keeps the length and checksum. */
#ifndef FQF_JOB_TASKS_DIRECTORY_H
#define FQF_JOB_TASKS_DIRECTORY_H

#include "job/tasks/message.h"

/* Set the first five members, and leave the others zero. */
typedef struct {
    fqf_ring *ring;
    const fqf_post *post;
    /* Waits for the next FETCHED for the coordinator, and holds its other messages back. It
     * unwinds if a worker has failed. */
    void (*await)(void *context, fqf_parcel *parcel);
    void (*flush)(void *context); /* waits until all that was sent has left */
    void *context;

    slong last_name;
    struct fqf_expectation *expected;
    size_t bytes; /* of all that is stored */
} fqf_directory;

typedef struct {
    void *owner;
    /* Gets the polynomial of that name, which is then the owner's to forget. */
    void (*stored)(void *owner, fqf_stored stored);
} fqf_listener;

/* The first of `count` new names in a row. */
slong fqf_directory_names(fqf_directory *directory, slong count);
void fqf_directory_expect(fqf_directory *directory, slong first, slong count,
                          fqf_listener listener);
/* What the owner expected is forgotten if it still comes. */
void fqf_directory_cancel(fqf_directory *directory, const void *owner);
/* Acts on a STORED. Returns whether it was expected. */
bool fqf_directory_accept(fqf_directory *directory, fqf_stored stored);

/* Stores a copy, and waits until that has left. */
fqf_stored fqf_directory_store(fqf_directory *directory, const fqf_poly *poly);
/* Leaves `stored` all zero, which it may be already. */
void fqf_directory_forget(fqf_directory *directory, fqf_stored *stored);
/* Gets copies, waiting for them. One with no name is zero. */
void fqf_directory_fetch(fqf_directory *directory, fqf_poly *polys, const fqf_stored *stored,
                         slong count);

static inline bool fqf_stored_equal(const fqf_stored *a, const fqf_stored *b)
{
    return a->length == b->length && a->hash == b->hash;
}

#endif
