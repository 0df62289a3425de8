/* The stages of a composition. The blocks go in rounds, from the top, so that few images are held
 * at a time. */
#include "ring/composition/parts.h"

/* Sets images[i] to the slab's columns of the image of the argument's block blocks[i]. */
static void multiply_blocks(const fqf_composition *table, fqf_poly *images, const slong *blocks,
                            slong count)
{
    fqf_ring *ring = table->modulus->ring;
    const fqf_bivariate *bivariate = table->bivariate;
    const fqf_poly *source = bivariate ? &bivariate->remainder : table->argument;
    const slong length = table->cut.shape.rows * fqf_table_width(table);
    const slong batch = fqf_ceil_div(count, fqf_max(1, fqf_ceil_div(count, FQF_BLOCKS_AT_ONCE)));
    fqf_poly *vectors = fqf_polys_alloc(ring, 2 * batch);
    fqf_poly *results = vectors + batch;
    slong places[FQF_BLOCKS_AT_ONCE];
    for (slong next = 0; next < count;) {
        slong ready = 0;
        for (; next < count && ready < batch; next++) {
            fqf_poly_slice(ring, vectors + ready, source, blocks[next] * length, length);
            if (vectors[ready].length > 0 && !ring->interrupted)
                places[ready++] = next;
        }
        if (bivariate && ready > 0)
            fqf_bivariate_matrix_apply(ring, results, &bivariate->matrix, vectors, ready);
        else
            fqf_matrix_apply(ring, results, &table->matrix, vectors, ready);
        for (slong i = 0; i < ready; i++)
            fqf_poly_swap(images + places[i], results + i);
    }
    fqf_polys_free(ring, vectors, 2 * batch);
}

static void send_images(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    const fqf_matrix_cut *cut = &table->cut;
    const slong round = table->sent++, from_below = fqf_table_rounds(table) - 1 - round;
    const slong most = fqf_composition_round(cut->shape, cut->joiners) * cut->joiners;
    slong *blocks = fqf_alloc(ring->heap, (size_t)most, sizeof *blocks);
    slong count = 0;
    for (slong turn = 0; turn < cut->joiners; turn++) {
        const fqf_range range =
            fqf_round_blocks(table, fqf_receiver_in_turn(table, turn, cut->joiners), from_below);
        for (slong block = range.first; block < range.end; block++)
            blocks[count++] = block;
    }
    fqf_poly *images = fqf_polys_alloc(ring, count);
    multiply_blocks(table, images, blocks, count);
    for (slong turn = 0, next = 0; turn < cut->joiners; turn++) {
        const slong joiner = fqf_receiver_in_turn(table, turn, cut->joiners);
        fqf_bundle polys = {0};
        for (slong left = fqf_range_length(fqf_round_blocks(table, joiner, from_below)); left > 0;
             left--)
            fqf_bundle_take(ring, &polys, images + next++);
        fqf_table_send(
            table, fqf_joiner_owner(cut, joiner),
            (fqf_exchange){FQF_EXCHANGE_IMAGES, .place = round, .index = table->link.owner},
            &polys);
    }
    fqf_polys_free(ring, images, count);
    fqf_free(ring->heap, blocks);
}

/* r gets polynomial `place` of each of `count` bundles as its share of the columns. */
static void assemble(const fqf_composition *table, fqf_poly *r, fqf_bundle *shares, slong count,
                     slong place)
{
    fqf_ring *ring = table->modulus->ring;
    if (count == 1) {
        fqf_poly_swap(r, shares->polys + place);
        return;
    }
    const slong length = fqf_extended_length(ring, table->modulus->degree);
    fqf_poly_reserve(ring, r, length);
    for (slong i = 0; i < count; i++) {
        const fqf_range columns = fqf_table_columns(table, i, count);
        fqf_poly_store(ring, r->words + fqf_ring_words(ring, columns.first),
                       shares[i].polys + place, fqf_range_length(columns));
        fqf_poly_clear(ring, shares[i].polys + place);
    }
    r->length = length;
    fqf_poly_normalise(ring, r);
}

/* The term is the whole sum. */
static void finish(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    fqf_poly_check(ring, table->argument);
    if (table->bivariate)
        fqf_poly_clear(ring, &table->bivariate->remainder);
    fqf_tracked_finish(ring, table->result, &table->term);
    fqf_end_use(table);
}

static void send_term(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    const fqf_matrix_cut *cut = &table->cut;
    fqf_poly term = {0};
    fqf_extend(table->modulus, &term, &table->term);
    for (slong turn = 0; turn < cut->joiners; turn++) {
        const slong joiner = fqf_receiver_in_turn(table, turn, cut->joiners);
        fqf_bundle view =
            fqf_columns_of(ring, &term, 1, fqf_table_columns(table, joiner, cut->joiners));
        fqf_table_send(table, fqf_joiner_owner(cut, joiner),
                       (fqf_exchange){FQF_EXCHANGE_TERM, .index = table->joiner}, &view);
    }
    fqf_poly_clear(ring, &term);
}

static bool join(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    const slong owners = table->cut.owners;
    fqf_bundle *slabs = fqf_table_gather(table, FQF_EXCHANGE_IMAGES, table->received, owners);
    if (!slabs)
        return false;
    const slong count = slabs->count;
    fqf_poly *images = fqf_polys_alloc(ring, count);
    for (slong i = 0; i < count; i++)
        assemble(table, images + i, slabs, owners, i);
    fqf_bundles_free(ring, slabs, owners);
    fqf_join_images(table, images, count);
    fqf_polys_free(ring, images, count);
    if (++table->received == fqf_table_rounds(table))
        (owners == 1 ? finish : send_term)(table);
    return true;
}

static bool add_terms(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    const fqf_matrix_cut *cut = &table->cut;
    fqf_bundle *terms = fqf_table_gather(table, FQF_EXCHANGE_TERM, 0, cut->joiners);
    if (!terms)
        return false;
    for (slong i = 1; i < cut->joiners; i++)
        fqf_poly_add(ring, terms->polys, terms->polys, terms[i].polys);
    for (slong turn = 0; turn < cut->owners; turn++) {
        fqf_bundle view = {0};
        fqf_bundle_lend(ring, &view, terms->polys);
        fqf_table_send(table, fqf_receiver_in_turn(table, turn, cut->owners),
                       (fqf_exchange){FQF_EXCHANGE_SUM, .index = table->joiner}, &view);
    }
    fqf_bundles_free(ring, terms, cut->joiners);
    table->added = true;
    return true;
}

static bool take_sum(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    const slong joiners = table->cut.joiners;
    fqf_bundle *sums = fqf_table_gather(table, FQF_EXCHANGE_SUM, 0, joiners);
    if (!sums)
        return false;
    fqf_poly extended = {0};
    assemble(table, &extended, sums, joiners, 0);
    fqf_bundles_free(ring, sums, joiners);
    fqf_unextend(table->modulus, &table->term, &extended);
    fqf_poly_clear(ring, &extended);
    finish(table);
    return true;
}

bool fqf_compose_stage(fqf_composition *table)
{
    fqf_bivariate *bivariate = table->bivariate;
    if (bivariate && table->sent == 0 && table->argument != &bivariate->remainder)
        fqf_relations_reduce(table->modulus->ring, &bivariate->relations, &bivariate->remainder,
                             table->argument);
    const bool joins = table->joiner >= 0;
    const slong rounds = fqf_table_rounds(table);
    if (joins && table->received < table->sent && join(table))
        return true;
    if (table->sent < rounds) {
        if (joins && table->sent > table->received + 1)
            return false;
        send_images(table);
        return true;
    }
    if (joins && !table->added)
        return table->received == rounds && add_terms(table);
    return take_sum(table);
}
