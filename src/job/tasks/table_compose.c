/* The stages of a composition through a table that is cut across its owners. The blocks go in
 * rounds, from the top, so that few images are held at a time. */
#include "job/tasks/table_part.h"

static slong round_size(const fqf_table_part *part)
{
    return fqf_composition_round(part->order.cut.shape, part->order.cut.joiners);
}

static slong round_count(const fqf_table_part *part)
{
    const fqf_matrix_cut *cut = &part->order.cut;
    return fqf_ceil_div(fqf_ceil_div(cut->shape.blocks, cut->joiners), round_size(part));
}

/* May be empty in the first round. */
static fqf_range round_blocks(const fqf_table_part *part, slong joiner, slong round)
{
    fqf_range all = fqf_table_part_blocks(part, joiner);
    slong first = all.first + (round_count(part) - 1 - round) * round_size(part);
    return (fqf_range){first, fqf_max(first, fqf_min(all.end, first + round_size(part)))};
}

/* Each sender starts with another receiver, so that no link is crowded. */
static slong in_turn(const fqf_table_part *part, slong turn, slong count)
{
    return (part->owner * count / part->order.cut.owners + 1 + turn) % count;
}

static void multiply(fqf_table_part *part)
{
    fqf_ring *ring = part->composer->ring;
    const fqf_matrix_cut *cut = &part->order.cut;
    const slong round = part->multiplied++;
    slong *blocks = fqf_alloc(ring->heap, (size_t)(round_size(part) * cut->joiners), sizeof(slong));
    slong count = 0;
    for (slong turn = 0; turn < cut->joiners; turn++) {
        fqf_range range = round_blocks(part, in_turn(part, turn, cut->joiners), round);
        for (slong block = range.first; block < range.end; block++)
            blocks[count++] = block;
    }
    fqf_poly *images = fqf_polys_alloc(ring, count);
    fqf_compose_blocks(&part->table, images, &part->value, blocks, count);
    for (slong turn = 0, next = 0; turn < cut->joiners; turn++) {
        slong joiner = in_turn(part, turn, cut->joiners);
        fqf_range range = round_blocks(part, joiner, round);
        fqf_bundle polys = {0};
        for (slong block = range.first; block < range.end; block++)
            fqf_bundle_take(ring, &polys, images + next++);
        fqf_table_part_send(part, fqf_joiner_owner(cut, joiner), FQF_MESSAGE_IMAGES,
                            (fqf_exchange){part->step, round, part->owner}, &polys);
    }
    fqf_polys_free(ring, images, count);
    fqf_free(ring->heap, blocks);
}

/* r gets polynomial `place` of each of `count` bundles as its share of the columns. */
static void assemble(const fqf_table_part *part, fqf_poly *r, fqf_bundle *shares, slong count,
                     slong place)
{
    fqf_ring *ring = part->composer->ring;
    if (count == 1) {
        fqf_poly_swap(r, shares->polys + place);
        return;
    }
    const slong length = fqf_extended_length(ring, part->modulus.degree);
    fqf_poly_reserve(ring, r, length);
    for (slong i = 0; i < count; i++) {
        fqf_range columns = fqf_table_part_columns(part, i, count);
        fqf_poly_store(ring, r->words + fqf_ring_words(ring, columns.first),
                       shares[i].polys + place, columns.end - columns.first);
        fqf_poly_clear(ring, shares[i].polys + place);
    }
    r->length = length;
    fqf_poly_normalise(ring, r);
}

static void send_term(fqf_table_part *part)
{
    fqf_ring *ring = part->composer->ring;
    const fqf_matrix_cut *cut = &part->order.cut;
    fqf_poly term = {0};
    fqf_extend(&part->modulus, &term, &part->term);
    for (slong turn = 0; turn < cut->joiners; turn++) {
        slong joiner = in_turn(part, turn, cut->joiners);
        fqf_bundle view =
            fqf_columns_of(ring, &term, 1, fqf_table_part_columns(part, joiner, cut->joiners));
        fqf_table_part_send(part, fqf_joiner_owner(cut, joiner), FQF_MESSAGE_TERM,
                            (fqf_exchange){.step = part->step, .index = part->joiner}, &view);
    }
    fqf_poly_clear(ring, &term);
}

static bool join(fqf_table_part *part)
{
    fqf_ring *ring = part->composer->ring;
    const slong owners = part->order.cut.owners;
    fqf_bundle *slabs = fqf_table_part_gather(part, FQF_MESSAGE_IMAGES, part->joined, owners);
    if (!slabs)
        return false;
    const slong count = slabs->count;
    fqf_poly *images = fqf_polys_alloc(ring, count);
    for (slong i = 0; i < count; i++)
        assemble(part, images + i, slabs, owners, i);
    fqf_bundles_free(ring, slabs, owners);
    fqf_compose_join(&part->table, &part->term, images, count);
    fqf_polys_free(ring, images, count);
    if (++part->joined == round_count(part))
        send_term(part);
    return true;
}

static bool add_terms(fqf_table_part *part)
{
    fqf_ring *ring = part->composer->ring;
    const fqf_matrix_cut *cut = &part->order.cut;
    fqf_bundle *terms = fqf_table_part_gather(part, FQF_MESSAGE_TERM, 0, cut->joiners);
    if (!terms)
        return false;
    for (slong i = 1; i < cut->joiners; i++)
        fqf_poly_add(ring, terms->polys, terms->polys, terms[i].polys);
    for (slong turn = 0; turn < cut->owners; turn++) {
        fqf_bundle view = {0};
        fqf_bundle_lend(ring, &view, terms->polys);
        fqf_table_part_send(part, in_turn(part, turn, cut->owners), FQF_MESSAGE_SUM,
                            (fqf_exchange){.step = part->step, .index = part->joiner}, &view);
    }
    fqf_bundles_free(ring, terms, cut->joiners);
    part->added = true;
    return true;
}

/* The step's holder stores it, or if that is no owner, one that is sends it there. */
static bool is_to_store(const fqf_table_part *part, slong name)
{
    const fqf_post *post = part->composer->post;
    const fqf_matrix_cut *cut = &part->order.cut;
    bool all_own = cut->owners == post->layout->ranks - post->layout->first_worker;
    return all_own ? fqf_holder_of(post->layout, name) == post->rank
                   : name % cut->owners == part->owner;
}

static bool finish_step(fqf_table_part *part)
{
    fqf_ring *ring = part->composer->ring;
    const slong joiners = part->order.cut.joiners;
    fqf_bundle *sums = fqf_table_part_gather(part, FQF_MESSAGE_SUM, 0, joiners);
    if (!sums)
        return false;
    fqf_poly extended = {0};
    fqf_tracked result = {0};
    assemble(part, &extended, sums, joiners, 0);
    fqf_bundles_free(ring, sums, joiners);
    fqf_unextend(&part->modulus, &result, &extended);
    fqf_poly_clear(ring, &extended);
    fqf_tracked_finish(ring, &part->value, &result);
    fqf_run_order *run = &part->run;
    part->value_name = run->source = run->first++;
    if ((--run->count == 0 || run->stores_all) && is_to_store(part, part->value_name))
        fqf_post_store(part->composer->post, ring, part->value_name, &part->value, true);
    part->step++;
    part->multiplied = part->joined = 0;
    part->added = false;
    return true;
}

static bool has_source(fqf_table_part *part)
{
    fqf_parcel parcel;
    if (part->run.count == 0 && fqf_table_part_take(part, FQF_MESSAGE_RUN, &parcel))
        part->run = parcel.message.run;
    if (part->run.count > 0 && part->value_name != part->run.source &&
        fqf_table_part_fetch(part, &part->value, part->run.source))
        part->value_name = part->run.source;
    return part->run.count > 0 && part->value_name == part->run.source;
}

bool fqf_table_part_compose(fqf_table_part *part)
{
    const bool joins = part->joiner >= 0;
    if (!has_source(part))
        return false;
    if (joins && part->joined < part->multiplied && join(part))
        return true;
    if (part->multiplied < round_count(part)) {
        if (joins && part->multiplied > part->joined + 1)
            return false;
        multiply(part);
        return true;
    }
    if (joins && !part->added)
        return part->joined == round_count(part) && add_terms(part);
    return finish_step(part);
}
