/* The mail of one part of a table, and its columns. */
#include "job/tasks/table_part.h"

#include <assert.h>

#include "ring/checked.h"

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
