/* Choosing who holds a table of powers, and using it wherever it is. */
#include "factor/power_table.h"

#include <math.h>

static const double least_shared_time = 4e6; /* nanoseconds: a few rounds of messages */
static const double form_products = 2.2;     /* one linear form, in prepared products */
enum { PACKED_COLUMNS = 64 };                /* a matrix costs at least this many */

fqf_table_plan fqf_plan_projection(const fqf_costs *costs, slong length, slong owners, size_t bytes)
{
    const double row_bytes =
        (double)(fqf_ring_words(costs->ring, costs->degree) * sizeof(fqf_word));
    const double most = (double)bytes * (double)owners / (2 * row_bytes);
    const slong rows = (slong)fmax(1, fmin(most, sqrt(form_products * (double)length)));
    const fqf_composition_shape shape = {rows, fqf_ceil_div(length, rows), 1, 0};
    const slong joiners = fqf_min(owners, shape.blocks);
    const slong blocks = fqf_ceil_div(shape.blocks, joiners);
    const slong rounds = fqf_ceil_div(blocks, fqf_composition_round(shape, joiners));
    const slong packed = fqf_round_up(rows, PACKED_COLUMNS);
    double products = (double)fqf_rows_an_owner(costs->ring, rows, owners) +
                      form_products * (double)blocks + 8 +
                      (owners > 1 ? 3 * log2((double)length) : 0);
    double inner = (double)packed * ((double)rounds * 2 * costs->unit.matrix_pack +
                                     (double)shape.blocks * 2 * costs->unit.matrix_row);
    return (fqf_table_plan){
        .cut = {.shape = shape, .owners = owners, .joiners = joiners, .projects = true},
        .time = products * costs->prepared + inner / (double)owners};
}

static fqf_table_plan plan_alone(const fqf_costs *costs, fqf_table_use use)
{
    if (use.projects)
        return fqf_plan_projection(costs, use.length, 1, costs->table_bytes);
    const fqf_composition_cost cost = fqf_best_composition(costs, use.uses, use.length);
    return (fqf_table_plan){fqf_uncut(cost.shape), cost.fill + use.uses * cost.apply};
}

fqf_table_plan fqf_plan_table(const fqf_costs *costs, fqf_table_use use)
{
    const fqf_table_plan alone = plan_alone(costs, use);
    if (!costs->sharing || alone.time < least_shared_time)
        return alone;
    const fqf_table_plan shared = costs->sharing->plan(costs->sharing->model, costs, use);
    return shared.time < alone.time ? shared : alone;
}

double fqf_compositions_cost(const fqf_costs *costs, double uses)
{
    return fqf_plan_table(costs, (fqf_table_use){.uses = uses, .length = costs->degree}).time;
}

fqf_power_table fqf_power_table_create(const fqf_modulus *modulus, const fqf_costs *costs,
                                       fqf_table_use use, const fqf_poly *h)
{
    const fqf_matrix_cut cut = fqf_plan_table(costs, use).cut;
    if (cut.owners == 1 || !costs->sharing)
        return (fqf_power_table){.own = fqf_composition_create(modulus, cut, h)};
    costs->sharing->order(costs->sharing->client, modulus, &cut, h);
    return (fqf_power_table){.sharing = costs->sharing};
}

void fqf_power_table_apply(fqf_power_table *table, fqf_poly *r, const fqf_poly *g)
{
    if (table->sharing)
        table->sharing->apply(table->sharing->client, r, g);
    else
        fqf_compose(&table->own, r, g);
}

void fqf_power_table_destroy(fqf_power_table *table)
{
    if (table->sharing)
        table->sharing->drop(table->sharing->client);
    fqf_composition_destroy(&table->own);
    table->sharing = NULL;
}

void fqf_compose_once(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *g,
                      const fqf_poly *h)
{
    const fqf_table_use use = {.uses = 1, .length = fqf_max(1, g->length)};
    fqf_power_table table = fqf_power_table_create(modulus, costs, use, h);
    fqf_power_table_apply(&table, g, g);
    fqf_power_table_destroy(&table);
}

void fqf_project_powers(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *r,
                        const fqf_poly *g, const fqf_poly *h, slong count)
{
    const fqf_table_use use = {.uses = 1, .length = count, .projects = true};
    fqf_power_table table = fqf_power_table_create(modulus, costs, use, h);
    fqf_power_table_apply(&table, r, g);
    fqf_power_table_destroy(&table);
    fqf_poly_slice(modulus->ring, r, r, 0, count);
}
