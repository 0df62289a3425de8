/* The model of composition through relations. Its factors are fitted, like those of constants.h. */
#include "job/plan/bivariate_plan.h"

#include <math.h>

#include "ring/bivariate/bivariate_matrix.h"
#include "ring/bivariate/relations.h"

enum { LEAST_WIDTH = 4, MOST_WIDTH = 64, LEAST_Y_DEGREE = 400, SMALL_TABLE_SHARE = 16 };

/* What a table's short products take beyond the back end's costs, whatever the degree. */
static const double start_for_each_width = 2e7;

/* What depends on m alone. */
typedef struct {
    const fqf_costs *costs;
    fqf_relations_size size;
    fqf_toom_size toom;
    double division; /* of one argument, and the values of its remainder */
    double basis;    /* from the sequence to the three matrices of the division */
} width_model;

/* The values that stand for a polynomial, over its length. */
static double expansion(const fqf_costs *costs, fqf_toom_size toom)
{
    return (double)(toom.points * toom.pieces) / (double)costs->degree;
}

/* From a polynomial's coefficients to its values, or back. */
static double evaluation_cost(const fqf_costs *costs, fqf_toom_size toom)
{
    const fqf_backend_costs *unit = &costs->unit;
    const double moving = 2 * (double)fqf_ring_words(costs->ring, costs->degree);
    return expansion(costs, toom) * (moving + unit->matrix_pack + unit->matrix_result +
                                     (double)toom.points * unit->matrix_row);
}

/* Each level of the approximant basis's recursion takes about as long as the top one. Its last
 * levels are eliminations. */
static double basis_cost(fqf_relations_size size, const fqf_backend_costs *unit)
{
    const double m = (double)size.width, rows = m + (double)size.forms;
    const double transform = unit->forward + unit->inverse;
    const double level = rows * rows * (2.3 * transform + rows * unit->pointwise);
    const double eliminations =
        (double)(size.terms * size.forms) * rows * rows * 13 * unit->element;
    const double inverse = m * m * (5 * transform + 2.5 * m * unit->pointwise);
    return log2((double)size.y_degree / 6) * level + eliminations + inverse;
}

static width_model model_width(const fqf_costs *costs, slong width)
{
    fqf_ring *ring = costs->ring;
    width_model model = {.costs = costs,
                         .size = fqf_relations_size_for(costs->degree, width),
                         .toom = fqf_bivariate_matrix_size(ring, costs->degree, width)};
    const double m = (double)width;
    fqf_backend_costs unit = ring->backend->costs(ring, model.size.y_degree);
    /* A matrix of short spectra waits for memory as a long one does. */
    unit.pointwise = fmax(unit.pointwise, 1.1 * costs->unit.pointwise / m);
    const double division = 2.8 * m * (unit.forward + unit.inverse + m * unit.pointwise);
    model.basis = basis_cost(model.size, &unit) + m * (0.6 * division + start_for_each_width);
    model.division = division + (double)model.toom.points / m *
                                    (2 * costs->unit.matrix_pack + costs->unit.matrix_result);
    return model;
}

static double sequence_cost(const width_model *model, fqf_composition_shape table)
{
    const fqf_costs *costs = model->costs;
    const fqf_backend_costs *unit = &costs->unit;
    const fqf_composition_shape shape = fqf_sequence_shape(costs->ring, costs->degree, table);
    const fqf_toom_size toom = fqf_toom_size_for(model->size.shifts, costs->degree);
    const double rows = (double)shape.rows, forms = (double)shape.blocks;
    const double rounds = ceil(forms / (double)fqf_composition_round(shape, 1));
    return (rows + forms) * (costs->prepared + evaluation_cost(costs, toom)) +
           forms * (2 * unit->forward + unit->inverse) +
           expansion(costs, toom) *
               (2 * (rounds * rows + forms) * unit->matrix_pack + rows * forms * unit->matrix_row);
}

static fqf_composition_cost cost_of(const width_model *model, fqf_composition_shape shape)
{
    const fqf_costs *costs = model->costs;
    const fqf_backend_costs *unit = &costs->unit;
    const double rows = (double)shape.rows, blocks = (double)shape.blocks;
    const double values = expansion(costs, model->toom);
    const double evaluation = evaluation_cost(costs, model->toom);
    const size_t bytes = fqf_composition_bytes(costs->ring, costs->degree, shape);
    const double rounds = ceil(blocks / (double)fqf_composition_round(shape, 1));
    /* The values of the rows that are being set, or of a round's images. */
    const double passing = values * fmax(16, blocks / rounds / 2) *
                           (double)(fqf_ring_words(costs->ring, costs->degree) * sizeof(fqf_word));
    fqf_composition_cost cost = {.shape = shape, .bytes = bytes + (size_t)passing};
    cost.apply = model->division +
                 blocks * (values * (rows * unit->matrix_row + unit->matrix_result) + evaluation) +
                 fqf_join_cost(costs, shape) + 1.3 * fqf_stream_cost(bytes);
    cost.fill = 1.25 * sequence_cost(model, shape) + model->basis +
                rows * (costs->prepared + evaluation + values * unit->matrix_pack) +
                (double)shape.group * costs->prepared + fqf_touch_cost(bytes) + cost.apply;
    return cost;
}

/* More blocks mean fewer rows, and smaller groups fewer powers to join them. Both save memory. */
static void offer_width(const width_model *model, size_t bytes,
                        void (*offer)(void *context, const fqf_composition_cost *cost),
                        void *context)
{
    const slong width = model->size.width;
    const slong length = fqf_bivariate_length(model->size.degree, width);
    const slong root = (slong)sqrt((double)length);
    for (slong blocks = fqf_max(2, root / 8); blocks <= 4 * root; blocks += 1 + blocks / 3) {
        const slong rows = fqf_ceil_div(length, blocks), used = fqf_ceil_div(length, rows);
        const fqf_composition_shape shape = {rows, used, fqf_min(used, fqf_max(4, rows / 8)),
                                             width - 1};
        const fqf_composition_cost cost = cost_of(model, shape);
        if (cost.bytes <= bytes)
            offer(context, &cost);
        if (2 * blocks > root && cost.bytes <= bytes / SMALL_TABLE_SHARE)
            break;
    }
}

/* A binomial has no balanced basis, and a sparse modulus makes powers and joins cheap anyway. */
void fqf_offer_bivariate_tables(const fqf_costs *costs, size_t bytes,
                                void (*offer)(void *context, const fqf_composition_cost *cost),
                                void *context)
{
    const slong most = fqf_min(MOST_WIDTH, costs->degree / LEAST_Y_DEGREE);
    for (slong width = LEAST_WIDTH; width <= most && !costs->sparse; width += 1 + width / 8) {
        if (!fqf_bivariate_is_possible(costs->ring, costs->degree, width))
            break;
        const width_model model = model_width(costs, width);
        if (fqf_relations_bytes(costs->ring, model.size) > bytes)
            break;
        offer_width(&model, bytes, offer, context);
    }
}
