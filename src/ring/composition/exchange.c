/* The mail between the owners of a table. */
#include <assert.h>

#include "ring/composition/parts.h"

typedef struct fqf_composition_mail {
    struct fqf_composition_mail *next;
    fqf_exchange exchange;
    fqf_bundle polys;
} mail;

void fqf_composition_accept(fqf_composition *table, fqf_exchange exchange, fqf_bundle *polys)
{
    const fqf_ring *ring = table->modulus->ring;
    mail *added = fqf_alloc(ring->heap, 1, sizeof *added);
    fqf_bundle_own(ring, polys);
    *added = (mail){table->mail, exchange, *polys};
    *polys = (fqf_bundle){0};
    table->mail = added;
}

slong fqf_receiver_in_turn(const fqf_composition *table, slong turn, slong count)
{
    return (table->link.owner * count / table->cut.owners + 1 + turn) % count;
}

/* What an interrupted stage has made means nothing. */
void fqf_table_send(fqf_composition *table, slong owner, fqf_exchange exchange, fqf_bundle *polys)
{
    const fqf_ring *ring = table->modulus->ring;
    exchange.step = table->step;
    if (ring->interrupted)
        fqf_bundle_clear(ring, polys);
    else if (owner == table->link.owner)
        fqf_composition_accept(table, exchange, polys);
    else
        table->link.send(table->link.context, owner, exchange, polys);
}

fqf_bundle fqf_columns_of(const fqf_ring *ring, const fqf_poly *polys, slong count,
                          fqf_range columns)
{
    fqf_bundle views = {0};
    for (slong i = 0; i < count; i++)
        *fqf_bundle_push(ring, &views) =
            fqf_poly_window(ring, polys + i, columns.first, fqf_range_length(columns));
    return views;
}

static fqf_bundle take(const fqf_composition *table, mail **link)
{
    mail *taken = *link;
    const fqf_bundle polys = taken->polys;
    *link = taken->next;
    fqf_free(table->modulus->ring->heap, taken);
    return polys;
}

slong fqf_table_take_rows(fqf_composition *table, fqf_bundle *rows)
{
    for (mail **link = &table->mail; *link; link = &(*link)->next) {
        if ((*link)->exchange.kind == FQF_EXCHANGE_ROWS) {
            const slong first = (*link)->exchange.place;
            *rows = take(table, link);
            return first;
        }
    }
    return -1;
}

static bool is_due(const fqf_composition *table, const mail *item, fqf_exchange_kind kind,
                   slong place)
{
    return item->exchange.kind == kind && item->exchange.step == table->step &&
           item->exchange.place == place;
}

fqf_bundle *fqf_table_gather(fqf_composition *table, fqf_exchange_kind kind, slong place,
                             slong count)
{
    slong come = 0;
    for (const mail *item = table->mail; item; item = item->next)
        come += is_due(table, item, kind, place);
    assert(come <= count);
    if (come < count)
        return NULL;
    fqf_bundle *bundles =
        fqf_alloc_zero(table->modulus->ring->heap, (size_t)count, sizeof *bundles);
    for (mail **link = &table->mail; *link;) {
        const slong index = (*link)->exchange.index;
        if (is_due(table, *link, kind, place))
            bundles[index] = take(table, link);
        else
            link = &(*link)->next;
    }
    return bundles;
}

void fqf_bundles_free(const fqf_ring *ring, fqf_bundle *bundles, slong count)
{
    for (slong i = 0; i < count; i++)
        fqf_bundle_clear(ring, bundles + i);
    fqf_free(ring->heap, bundles);
}

void fqf_table_clear_mail(fqf_composition *table)
{
    while (table->mail) {
        fqf_bundle polys = take(table, &table->mail);
        fqf_bundle_clear(table->modulus->ring, &polys);
    }
}
