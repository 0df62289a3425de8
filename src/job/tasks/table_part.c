/* Feeding a table its mail, its base and its arguments, and passing its results on. */
#include "job/tasks/table_part.h"

#include <assert.h>

#include "ring/checked.h"
#include "ring/power.h"

/* Takes the first parcel of that type, if there is one. */
static bool take(fqf_table_part *part, fqf_message_type type, fqf_parcel *parcel)
{
    fqf_composer *composer = part->composer;
    fqf_parcel *mail = composer->mail.first;
    while (mail && (mail->message.type != type || mail->message.matrix != part->id))
        mail = mail->next;
    if (mail)
        fqf_parcels_take(composer->ring, &composer->mail, mail, parcel);
    return mail != NULL;
}

static void take_value(fqf_table_part *part, fqf_parcel *parcel)
{
    fqf_poly_swap(&part->value, parcel->polys.polys);
    fqf_parcel_clear(part->composer->ring, parcel);
    fqf_checked_reduce(&part->modulus, &part->value, &part->value);
}

/* Whether the value is the stored polynomial of that name. If not, it is asked for, once. */
static bool has_value(fqf_table_part *part, slong name)
{
    fqf_composer *composer = part->composer;
    fqf_parcel parcel;
    if (part->value_name == name)
        return true;
    if (part->fetching != name)
        fqf_post_fetch(composer->post, composer->ring,
                       (fqf_fetch){.name = name, .matrix = part->id});
    part->fetching = name;
    if (!take(part, FQF_MESSAGE_FETCHED, &parcel))
        return false;
    assert(parcel.message.fetch.name == name);
    part->fetching = 0;
    part->value_name = name;
    take_value(part, &parcel);
    return true;
}

static void send_exchange(void *context, slong owner, fqf_exchange exchange, fqf_bundle *polys)
{
    const fqf_table_part *part = context;
    const fqf_post *post = part->composer->post;
    fqf_parcel parcel = {
        .message = {.type = FQF_MESSAGE_EXCHANGE, .matrix = part->id, .exchange = exchange},
        .polys = *polys};
    *polys = (fqf_bundle){0};
    post->send(post->context, fqf_owner_rank(post->layout, &part->order.cut, owner), &parcel);
}

/* The index of that rank among the owners, or -1. */
static slong owner_at(const fqf_table_part *part, int rank)
{
    const fqf_matrix_cut *cut = &part->order.cut;
    slong owner = cut->owners - 1;
    while (owner >= 0 && fqf_owner_rank(part->composer->post->layout, cut, owner) != rank)
        owner--;
    return owner;
}

const fqf_modulus *fqf_composer_modulus(fqf_composer *composer, const fqf_poly *f)
{
    if (!fqf_poly_equal(composer->ring, &composer->modulus.f, f)) {
        fqf_modulus_clear(&composer->modulus);
        fqf_modulus_init(&composer->modulus, composer->ring, f);
    }
    return &composer->modulus;
}

static void prepare_modulus(fqf_table_part *part)
{
    fqf_composer *composer = part->composer;
    part->modulus = *fqf_composer_modulus(composer, &part->f);
    composer->modulus = (fqf_modulus){0};
    fqf_poly_clear(composer->ring, &part->f);
}

static bool start_table(fqf_table_part *part)
{
    const fqf_composer *composer = part->composer;
    if (!has_value(part, part->order.base))
        return false;
    const fqf_owner_link link = {owner_at(part, composer->post->rank), send_exchange, part};
    fqf_composition_init(&part->table, &part->modulus, part->order.cut, link, &part->value);
    fqf_heap_trim(composer->ring->heap);
    return true;
}

static bool has_argument(fqf_table_part *part)
{
    fqf_parcel parcel;
    if (part->run.count == 0 && take(part, FQF_MESSAGE_RUN, &parcel)) {
        part->run = parcel.message.run;
        if (parcel.polys.count > 0)
            take_value(part, &parcel);
    }
    return part->run.count > 0 && has_value(part, part->run.source);
}

/* Where all owners have a result, the rank that is to get it needs no message if it is one. */
static bool is_to_send(const fqf_table_part *part, int rank, slong otherwise)
{
    const slong owner = part->order.cut.projects ? 0 : owner_at(part, rank);
    return part->table.link.owner == (owner >= 0 ? owner : otherwise % part->order.cut.owners);
}

static void pass_result_on(fqf_table_part *part)
{
    const fqf_post *post = part->composer->post;
    const fqf_ring *ring = part->composer->ring;
    const int client = fqf_matrix_client(post->layout, part->id);
    fqf_run_order *run = &part->run;
    run->count--;
    if (client < 0)
        part->value_name = run->source = run->first++;
    if (ring->interrupted)
        return;
    if (client >= 0 && is_to_send(part, client, 0))
        fqf_post_send(post, ring, client,
                      &(fqf_message){.type = FQF_MESSAGE_ANSWER, .fetch = {.matrix = part->id}},
                      &part->value);
    if (client < 0 && is_to_send(part, fqf_holder_of(post->layout, run->source), run->source))
        fqf_post_store(post, ring, run->source, &part->value, true);
}

/* The table is then never filled. */
static bool step_by_powering(fqf_table_part *part, fqf_composer_work *work)
{
    if (!has_argument(part))
        return false;
    fqf_mod_pow_characteristic(&part->modulus, &part->value, &part->value, part->order.powers);
    *work = (fqf_composer_work){.kind = FQF_TASK_STEP, .completes = true};
    pass_result_on(part);
    return true;
}

bool fqf_table_part_work(fqf_table_part *part, fqf_composer_work *work)
{
    fqf_composition *table = &part->table;
    *work = (fqf_composer_work){.kind = FQF_TASK_MATRIX};
    if (!part->modulus.ring) {
        prepare_modulus(part);
        return true;
    }
    if (!table->modulus)
        return start_table(part);
    if (part->order.powers > 0 && !table->bivariate)
        return step_by_powering(part, work);
    for (fqf_parcel parcel; take(part, FQF_MESSAGE_EXCHANGE, &parcel);)
        fqf_composition_accept(table, parcel.message.exchange, &parcel.polys);
    if (table->filling) {
        const bool worked = fqf_composition_work(table);
        work->completes = !table->filling;
        return worked;
    }
    if (!table->argument && has_argument(part))
        fqf_composition_begin(table, &part->value, &part->value);
    if (!fqf_composition_work(table))
        return false;
    *work = (fqf_composer_work){.kind = FQF_TASK_STEP, .completes = !table->argument};
    if (work->completes)
        pass_result_on(part);
    return true;
}
