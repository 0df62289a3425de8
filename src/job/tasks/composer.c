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

static void add_part(fqf_composer *composer, fqf_parcel *parcel)
{
    fqf_table_part *part = fqf_alloc(composer->ring->heap, 1, sizeof *part);
    const fqf_matrix_cut *cut = &parcel->message.order.cut;
    *part = (fqf_table_part){.older = composer->parts,
                             .composer = composer,
                             .id = parcel->message.matrix,
                             .order = parcel->message.order,
                             .joiner = cut->joiners - 1};
    while (fqf_owner_rank(composer->post->layout, cut, part->owner) != composer->post->rank)
        part->owner++;
    while (part->joiner >= 0 && fqf_joiner_owner(cut, part->joiner) != part->owner)
        part->joiner--;
    assert(part->id > composer->last_matrix && part->owner < cut->owners);
    fqf_bundle_own(composer->ring, &parcel->polys);
    fqf_poly_swap(&part->f, parcel->polys.polys);
    composer->parts = part;
    composer->last_matrix = part->id;
}

/* Another owner's parcel may overtake the coordinator's, or come after the table is gone. */
void fqf_composer_accept(fqf_composer *composer, fqf_parcel *parcel)
{
    const fqf_message *message = &parcel->message;
    fqf_table_part *part = find(composer, message->matrix);
    composer->has_news = true;
    if (message->type == FQF_MESSAGE_MATRIX)
        add_part(composer, parcel);
    else if (message->type == FQF_MESSAGE_DROP)
        part->dropped = true;
    else if (part || message->matrix > composer->last_matrix)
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
    fqf_power_sequence_clear(&part->powers);
    fqf_composition_destroy(&part->table);
    fqf_modulus_clear(&part->modulus);
    fqf_tracked_clear(ring, &part->term);
    fqf_poly_clear(ring, &part->f);
    fqf_poly_clear(ring, &part->base);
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
        const bool filled = part->filled;
        const slong step = part->step;
        composer->working = part;
        worked = filled ? fqf_table_part_compose(part) : fqf_table_part_fill(part);
        *work = (fqf_composer_work){.kind = filled ? FQF_TASK_STEP : FQF_TASK_MATRIX,
                                    .completes = filled ? part->step > step : part->filled};
    }
    composer->working = NULL;
    composer->has_news |= worked;
    return worked;
}

bool fqf_composer_keeps_worker(const fqf_composer *composer)
{
    for (const fqf_table_part *part = composer->parts; part; part = part->older)
        if (part->run.count > 0 && !part->dropped && fqf_cut_keeps_owners(&part->order.cut))
            return true;
    return false;
}

bool fqf_composer_is_cancelled(const fqf_composer *composer)
{
    return composer->working && composer->working->dropped;
}

void fqf_composer_clear(fqf_composer *composer)
{
    sweep(composer, true);
    fqf_parcels_clear(composer->ring, &composer->mail);
}
