/* The composer's tables, and the mail that waits for them. */
#include <assert.h>

#include "job/tasks/table_part.h"
#include "ring/checked.h"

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

static bool is_for(const fqf_parcel *mail, const fqf_table_part *part, fqf_message_type type)
{
    return mail->message.type == type && mail->message.matrix == part->id;
}

bool fqf_table_part_take(fqf_table_part *part, fqf_message_type type, fqf_parcel *parcel)
{
    fqf_composer *composer = part->composer;
    fqf_parcel *mail = composer->mail.first;
    while (mail && !is_for(mail, part, type))
        mail = mail->next;
    if (mail)
        fqf_parcels_take(composer->ring, &composer->mail, mail, parcel);
    return mail != NULL;
}

bool fqf_table_part_fetch(fqf_table_part *part, fqf_poly *poly, slong name)
{
    fqf_composer *composer = part->composer;
    fqf_parcel parcel;
    if (part->fetching != name)
        fqf_post_fetch(composer->post, composer->ring,
                       (fqf_fetch){.name = name, .matrix = part->id});
    part->fetching = name;
    if (!fqf_table_part_take(part, FQF_MESSAGE_FETCHED, &parcel))
        return false;
    assert(parcel.message.fetch.name == name);
    part->fetching = 0;
    fqf_poly_swap(poly, parcel.polys.polys);
    fqf_parcel_clear(composer->ring, &parcel);
    fqf_checked_reduce(&part->modulus, poly, poly);
    return true;
}

static bool is_due(const fqf_parcel *mail, const fqf_table_part *part, fqf_message_type type,
                   slong place)
{
    return is_for(mail, part, type) && mail->message.exchange.step == part->step &&
           mail->message.exchange.place == place;
}

fqf_bundle *fqf_table_part_gather(fqf_table_part *part, fqf_message_type type, slong place,
                                  slong count)
{
    fqf_composer *composer = part->composer;
    slong come = 0;
    for (const fqf_parcel *mail = composer->mail.first; mail; mail = mail->next)
        come += is_due(mail, part, type, place);
    assert(come <= count);
    if (come < count)
        return NULL;
    fqf_bundle *bundles = fqf_alloc_zero(composer->ring->heap, (size_t)count, sizeof *bundles);
    for (fqf_parcel *mail = composer->mail.first, *next = NULL; mail; mail = next) {
        next = mail->next;
        if (is_due(mail, part, type, place)) {
            fqf_parcel parcel;
            fqf_parcels_take(composer->ring, &composer->mail, mail, &parcel);
            bundles[parcel.message.exchange.index] = parcel.polys;
        }
    }
    return bundles;
}

void fqf_bundles_free(const fqf_ring *ring, fqf_bundle *bundles, slong count)
{
    for (slong i = 0; i < count; i++)
        fqf_bundle_clear(ring, bundles + i);
    fqf_free(ring->heap, bundles);
}

/* What an interrupted stage has made means nothing. */
void fqf_table_part_send(const fqf_table_part *part, slong owner, fqf_message_type type,
                         fqf_exchange exchange, fqf_bundle *polys)
{
    const fqf_composer *composer = part->composer;
    const fqf_post *post = composer->post;
    fqf_parcel parcel = {.message = {.type = type, .matrix = part->id, .exchange = exchange},
                         .polys = *polys};
    *polys = (fqf_bundle){0};
    if (composer->ring->interrupted)
        fqf_parcel_clear(composer->ring, &parcel);
    else
        post->send(post->context, fqf_owner_rank(post->layout, &part->order.cut, owner), &parcel);
}

fqf_range fqf_table_part_columns(const fqf_table_part *part, slong index, slong count)
{
    return fqf_share_of(fqf_extended_length(part->composer->ring, part->modulus.degree),
                        FQF_SLAB_UNIT, index, count);
}

fqf_bundle fqf_columns_of(const fqf_ring *ring, const fqf_poly *polys, slong count,
                          fqf_range columns)
{
    fqf_bundle views = {0};
    for (slong i = 0; i < count; i++)
        *fqf_bundle_push(ring, &views) =
            fqf_poly_window(ring, polys + i, columns.first, columns.end - columns.first);
    return views;
}
