/* The stages of a power projection.
 *
 * Coefficient n - 1 of u b mod f is a linear form in b, whose coefficients are the first n terms of
 * u / f as a series in 1 / x. Block j has the form of u = g h^(j rows). The joiners make the forms,
 * and each owner takes their inner products with the rows, in its own columns. The form of
 * u x^a is that of u from term a on, so m > 1 takes longer forms, and multiplies by evaluation. */
#include "ring/composition/parts.h"
#include "ring/power.h"

void fqf_projection_start(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    table->projection = fqf_alloc_zero(ring->heap, 1, sizeof *table->projection);
    table->projection->rows = fqf_polys_alloc(ring, table->cut.shape.rows);
    if (fqf_table_width(table) > 1)
        fqf_toom_init(ring, &table->projection->toom,
                      fqf_toom_size_for(fqf_table_width(table), table->modulus->degree));
}

void fqf_projection_set_row(const fqf_composition *table, slong index, const fqf_poly *row)
{
    fqf_ring *ring = table->modulus->ring;
    const fqf_projection *self = table->projection;
    const fqf_poly value = fqf_poly_window(ring, row, 0, table->modulus->degree);
    if (fqf_table_width(table) > 1)
        fqf_toom_piece_values(ring, &self->toom, self->rows + index, &value);
    else
        fqf_poly_set(ring, self->rows + index, row);
}

void fqf_projection_clear(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    fqf_projection *self = table->projection;
    if (!self)
        return;
    fqf_polys_free(ring, self->rows, table->cut.shape.rows);
    fqf_toom_clear(ring, &self->toom);
    fqf_multiplier_clear(&self->multiplier, table->modulus);
    fqf_poly_clear(ring, &self->stride);
    fqf_poly_clear(ring, &self->series);
    fqf_poly_clear(ring, &self->next);
    fqf_poly_clear(ring, &self->values);
    fqf_free(ring->heap, self);
}

static slong form_length(const fqf_composition *table)
{
    return table->modulus->degree + table->cut.shape.x_degree;
}

static void start_forms(const fqf_composition *table)
{
    const fqf_modulus *modulus = table->modulus;
    fqf_ring *ring = modulus->ring;
    fqf_projection *self = table->projection;
    if (self->series.length == 0) {
        fqf_poly_reverse(ring, &self->series, &modulus->f, modulus->degree + 1);
        fqf_poly_invert_series(ring, &self->series, &self->series, form_length(table));
        if (fqf_range_length(table->part.blocks) > 1)
            fqf_multiplier_init(&self->multiplier, modulus, &self->stride);
    }
    fqf_mod_pow_ui(modulus, &self->next, &self->stride, (ulong)table->part.blocks.first);
    fqf_mod_mul(modulus, &self->next, &self->next, table->argument);
}

static void send_forms(fqf_composition *table)
{
    const fqf_modulus *modulus = table->modulus;
    fqf_ring *ring = modulus->ring;
    fqf_projection *self = table->projection;
    const slong round = table->sent++, owners = table->cut.owners;
    const fqf_range blocks = fqf_round_blocks(table, table->joiner, round);
    fqf_bundle forms = {0};
    if (round == 0)
        start_forms(table);
    for (slong block = blocks.first; block < blocks.end && !ring->interrupted; block++) {
        fqf_poly *form = fqf_bundle_push(ring, &forms);
        fqf_poly_reverse(ring, form, &self->next, modulus->degree);
        fqf_poly_mul_slice(ring, form, form, &self->series, 0, form_length(table));
        if (fqf_table_width(table) > 1)
            fqf_toom_weights(ring, &self->toom, form, form, 0);
        if (block + 1 < table->part.blocks.end)
            fqf_mod_mul_prepared(modulus, &self->next, &self->next, &self->multiplier);
    }
    const fqf_exchange exchange = {FQF_EXCHANGE_FORMS, .place = round, .index = table->joiner};
    for (slong turn = 0; turn < owners; turn++) {
        const slong owner = fqf_receiver_in_turn(table, turn, owners);
        fqf_bundle views =
            fqf_columns_of(ring, forms.polys, forms.count, fqf_table_columns(table, owner, owners));
        fqf_table_send(table, owner, exchange, owners == 1 ? &forms : &views);
        fqf_bundle_clear(ring, &views);
    }
    fqf_bundle_clear(ring, &forms);
}

static void add_values(const fqf_composition *table, const fqf_poly *products, slong round)
{
    fqf_ring *ring = table->modulus->ring;
    fqf_word *one = fqf_elements_alloc(ring, 1);
    fqf_element_set_ui(ring, one, 1);
    for (slong joiner = 0; joiner < table->cut.joiners; joiner++) {
        const fqf_range blocks = fqf_round_blocks(table, joiner, round);
        for (slong block = blocks.first; block < blocks.end; block++)
            fqf_poly_add_scaled(ring, &table->projection->values, products++, one,
                                block * table->cut.shape.rows * fqf_table_width(table));
    }
    fqf_free(ring->heap, one);
}

static void send_values(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    fqf_bundle values = {0};
    fqf_bundle_take(ring, &values, &table->projection->values);
    fqf_table_send(table, 0, (fqf_exchange){FQF_EXCHANGE_VALUES, .index = table->link.owner},
                   &values);
    fqf_poly_clear(ring, table->result);
    if (table->link.owner > 0)
        fqf_end_use(table);
}

static bool apply_forms(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    const slong joiners = table->cut.joiners;
    fqf_bundle *sent = fqf_table_gather(table, FQF_EXCHANGE_FORMS, table->received, joiners);
    if (!sent)
        return false;
    fqf_bundle forms = {0};
    for (slong joiner = 0; joiner < joiners; joiner++)
        for (slong i = 0; i < sent[joiner].count; i++)
            fqf_bundle_take(ring, &forms, sent[joiner].polys + i);
    fqf_bundles_free(ring, sent, joiners);
    fqf_poly *products = fqf_polys_alloc(ring, forms.count);
    const fqf_projection *self = table->projection;
    const slong rows = table->cut.shape.rows;
    if (fqf_table_width(table) > 1)
        fqf_toom_inner_products(ring, &self->toom, products, self->rows, rows, forms.polys,
                                forms.count);
    else
        fqf_inner_products(ring, products, self->rows, rows, forms.polys, forms.count);
    add_values(table, products, table->received);
    fqf_polys_free(ring, products, forms.count);
    fqf_bundle_clear(ring, &forms);
    if (++table->received == fqf_table_rounds(table))
        send_values(table);
    return true;
}

static bool take_values(fqf_composition *table)
{
    fqf_ring *ring = table->modulus->ring;
    const slong owners = table->cut.owners;
    fqf_bundle *values = fqf_table_gather(table, FQF_EXCHANGE_VALUES, 0, owners);
    if (!values)
        return false;
    for (slong i = 0; i < owners; i++)
        fqf_poly_add(ring, table->result, table->result, values[i].polys);
    fqf_bundles_free(ring, values, owners);
    fqf_end_use(table);
    return true;
}

bool fqf_project_stage(fqf_composition *table)
{
    const slong rounds = fqf_table_rounds(table);
    if (table->received == rounds)
        return take_values(table);
    if (apply_forms(table))
        return true;
    if (table->joiner < 0 || table->sent == rounds || table->sent > table->received + 1)
        return false;
    send_forms(table);
    return true;
}
