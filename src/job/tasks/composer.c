/* The composer's tables, and the mail that waits for them. */
#include <assert.h>

#include "job/tasks/table_part.h"

static fqf_table_part *find(const fqf_composer *composer, slong id)
{
    fqf_table_part *part = composer->parts;
    while (part && part->id != id)
        part = part->older;
    return part;
}

static slong *last_of_client(fqf_composer *composer, slong id)
{
    const fqf_layout *layout = composer->post->layout;
    if (!composer->last_matrix)
        composer->last_matrix =
            fqf_alloc_zero(composer->ring->heap, (size_t)layout->ranks + 1, sizeof(slong));
    return composer->last_matrix + fqf_matrix_client(layout, id) + 1;
}

static void add_part(fqf_composer *composer, fqf_parcel *parcel)
{
    fqf_table_part *part = fqf_alloc(composer->ring->heap, 1, sizeof *part);
    *part = (fqf_table_part){.older = composer->parts,
                             .composer = composer,
                             .id = parcel->message.matrix,
                             .order = parcel->message.order};
    slong *last = last_of_client(composer, part->id);
    assert(part->id > *last && parcel->polys.count == (part->order.base ? 1 : 2));
    fqf_bundle_own(composer->ring, &parcel->polys);
    fqf_poly_swap(&part->f, parcel->polys.polys);
    if (!part->order.base)
        fqf_poly_swap(&part->value, parcel->polys.polys + 1);
    composer->parts = part;
    *last = part->id;
}

/* Another owner's parcel may overtake the order, or come after the table is gone. */
void fqf_composer_accept(fqf_composer *composer, fqf_parcel *parcel)
{
    const fqf_message *message = &parcel->message;
    fqf_table_part *part = find(composer, message->matrix);
    composer->has_news = true;
    if (message->type == FQF_MESSAGE_MATRIX)
        add_part(composer, parcel);
    else if (message->type == FQF_MESSAGE_DROP)
        part->dropped = true;
    else if (part || message->matrix > *last_of_client(composer, message->matrix))
        fqf_parcels_add(composer->ring, &composer->mail, parcel);
}

static void destroy(fqf_table_part *part)
{
    fqf_composer *composer = part->composer;
    fqf_ring *ring = composer->ring;
    for (fqf_parcel *mail = composer->mail.first, *next = NULL; mail; mail = next) {
        next = mail->next;
        if (mail->message.matrix == part->id) {
            fqf_parcel parcel;
            fqf_parcels_take(ring, &composer->mail, mail, &parcel);
            fqf_parcel_clear(ring, &parcel);
        }
    }
    fqf_composition_destroy(&part->table);
    if (part->order.cut.owners > 1 && !composer->modulus.ring)
        composer->modulus = part->modulus;
    else
        fqf_modulus_clear(&part->modulus);
    fqf_poly_clear(ring, &part->f);
    fqf_poly_clear(ring, &part->value);
    fqf_free(ring->heap, part);
}

static void sweep(fqf_composer *composer, bool all)
{
    for (fqf_table_part **link = &composer->parts; *link;) {
        fqf_table_part *part = *link;
        if (all || part->dropped) {
            *link = part->older;
            destroy(part);
        } else {
            link = &part->older;
        }
    }
}

bool fqf_composer_work_once(fqf_composer *composer, fqf_composer_work *work)
{
    if (!composer->has_news)
        return false;
    sweep(composer, false);
    composer->has_news = false;
    composer->ring->interrupted = false;
    bool worked = false;
    for (fqf_table_part *part = composer->parts; part && !worked; part = part->older) {
        composer->working = part;
        worked = fqf_table_part_work(part, work);
    }
    composer->working = NULL;
    composer->has_news |= worked;
    return worked;
}

bool fqf_composer_is_cancelled(const fqf_composer *composer)
{
    return composer->working && composer->working->dropped;
}

void fqf_composer_clear(fqf_composer *composer)
{
    sweep(composer, true);
    fqf_parcels_clear(composer->ring, &composer->mail);
    fqf_modulus_clear(&composer->modulus);
    fqf_free(composer->ring->heap, composer->last_matrix);
}
