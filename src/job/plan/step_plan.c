/* The model of shared compositions. */
#include "job/plan/step_plan.h"

#include <math.h>

#include "job/plan/bivariate_plan.h"
#include "job/plan/constants.h"

/* Each pair of joiners exchanges a message for each step. */
enum { MOST_JOINERS = 64, LONGEST_RUN = 64, SMALL_TABLE_SHARE = 16 };

static slong run_length(double step)
{
    return (slong)fmax(1, fmin(LONGEST_RUN, fqf_least_task / step));
}

static double poly_bytes(const fqf_costs *costs)
{
    return (double)(fqf_ring_words(costs->ring, costs->degree) * sizeof(fqf_word));
}

double fqf_copy_time(const fqf_costs *costs)
{
    return poly_bytes(costs) * fqf_copy_per_byte;
}

double fqf_link_gbps(const fqf_resources *resources)
{
    return resources->link_gbps > 0 ? resources->link_gbps : fqf_default_link_gbps;
}

double fqf_link_time(const fqf_costs *costs, const fqf_resources *resources, double polys)
{
    double gbps = fqf_link_gbps(resources);
    double nodes = resources->workforce.nodes;
    return polys * poly_bytes(costs) * 8 / gbps * (nodes - 1) / nodes;
}

/* Of that many of the owners, spread evenly among them, those on the fullest node. */
static slong on_a_node(const fqf_resources *resources, const fqf_matrix_cut *cut, slong count)
{
    return fqf_min(count, fqf_ceil_div(count * resources->workforce.largest_node,
                                       fqf_owner_span(resources->workforce.workers, cut)));
}

static slong most_owners(const fqf_costs *costs, const fqf_resources *resources)
{
    return fqf_min(resources->workforce.workers,
                   fqf_ceil_div(fqf_extended_length(costs->ring, costs->degree), FQF_SLAB_UNIT));
}

/* In rows. A power of the base takes squarings, at about one and a half rows each. */
static double power_rows(slong exponent)
{
    return exponent < 2 ? 0 : 2 * log2((double)exponent);
}

/* The busiest owner's parts of a table, and of each step. */
typedef struct {
    double share; /* of the columns */
    slong blocks;
    size_t slab_bytes, join_bytes;
} owner_part;

static owner_part busiest_part(const fqf_costs *costs, const fqf_matrix_cut *cut)
{
    const slong length = fqf_extended_length(costs->ring, costs->degree);
    slong columns = fqf_min(length, fqf_round_up(fqf_ceil_div(length, cut->owners), FQF_SLAB_UNIT));
    slong blocks = fqf_ceil_div(cut->shape.blocks, cut->joiners);
    slong first = cut->joiners > 1;
    return (owner_part){
        .share = (double)columns / (double)length,
        .blocks = blocks,
        .slab_bytes = fqf_composition_part_bytes(costs->ring, costs->degree, cut->shape,
                                                 (fqf_composition_part){.columns = {0, columns}}),
        .join_bytes =
            fqf_composition_part_bytes(costs->ring, costs->degree, cut->shape,
                                       (fqf_composition_part){.blocks = {first, first + blocks}})};
}

static double setup_time(const fqf_costs *costs, const fqf_resources *resources,
                         const fqf_matrix_cut *cut, const owner_part *part)
{
    const fqf_composition_shape *shape = &cut->shape;
    const double owners = (double)cut->owners;
    const double rows =
        (double)fqf_min(shape->rows, fqf_rows_an_owner(costs->ring, shape->rows, cut->owners));
    double products = rows + (double)fqf_min(shape->group, part->blocks - (cut->joiners == 1));
    double time = (double)shape->rows * part->share * costs->unit.matrix_pack +
                  fqf_touch_cost(part->slab_bytes + part->join_bytes);
    if (cut->owners > 1) {
        products += power_rows(shape->rows) + power_rows(cut->owners) +
                    power_rows(shape->blocks - part->blocks) + 6;
        time += rows * (3 * fqf_copy_time(costs) + owners / 4 * fqf_message_cost) +
                fqf_link_time(costs, resources, 2 * owners) + 4 * fqf_stage_latency;
    }
    double computing = (time + products * costs->prepared) * (1 + fqf_straggling * log2(owners));
    return fmax(computing, fqf_link_time(costs, resources,
                                         rows * (double)on_a_node(resources, cut, cut->owners)));
}

static fqf_step_plan plan_cut(const fqf_costs *costs, const fqf_resources *resources,
                              fqf_matrix_cut cut)
{
    const fqf_backend_costs *unit = &costs->unit;
    const owner_part part = busiest_part(costs, &cut);
    const double owners = (double)cut.owners, joiners = (double)cut.joiners;
    const double blocks = (double)cut.shape.blocks, own = (double)part.blocks;
    const double rounds = ceil(own / (double)fqf_composition_round(cut.shape, cut.joiners));
    const double length = (double)fqf_min(costs->degree, cut.shape.rows * cut.shape.blocks);
    double multiplying = part.share * (length * unit->matrix_row + blocks * unit->matrix_result) +
                         fqf_stream_cost(part.slab_bytes);
    double joining = blocks == 1 ? 0
                                 : own * (unit->forward + unit->pointwise) +
                                       ceil(own / (double)cut.shape.group) * costs->sum +
                                       fqf_stream_cost(part.join_bytes);
    double waiting = 0;
    if (cut.owners > 1) {
        const double copy = fqf_copy_time(costs);
        const double senders = (double)on_a_node(resources, &cut, cut.owners);
        const double receivers = (double)on_a_node(resources, &cut, cut.joiners);
        multiplying += unit->matrix_result + (blocks * part.share + 4) * copy +
                       joiners * (rounds + 1) * fqf_message_cost;
        joining += (2 * own + 3 + owners / joiners) * copy +
                   (owners * (rounds + 1) + 2 * joiners) * fqf_message_cost;
        waiting =
            3 * fqf_stage_latency + fqf_link_time(costs, resources,
                                                  receivers * (own / rounds + 1) +
                                                      fmax(senders, receivers * owners / joiners));
    }
    double step = (multiplying + joining) * (1 + fqf_straggling * log2(owners)) + waiting;
    return (fqf_step_plan){.cut = cut,
                           .bytes =
                               (size_t)on_a_node(resources, &cut, cut.owners) * part.slab_bytes +
                               (size_t)on_a_node(resources, &cut, cut.joiners) * part.join_bytes,
                           .run = run_length(step),
                           .setup = setup_time(costs, resources, &cut, &part),
                           .step = step,
                           .work = owners * multiplying + joiners * joining};
}

static void add_choice(fqf_step_planner *planner, const fqf_step_plan *plan)
{
    if (plan->bytes > planner->resources->table_bytes)
        return;
    planner->choices = fqf_grow(planner->costs->ring->heap, planner->choices,
                                (size_t)planner->count + 1, sizeof *planner->choices);
    planner->choices[planner->count++] = *plan;
}

/* Each joiner gets `each` blocks. Whole shares of rows make the first joining power a power of a
 * share's. */
static fqf_matrix_cut cut_with(const fqf_step_planner *planner, slong owners, slong joiners,
                               slong each)
{
    slong rows = fqf_ceil_div(planner->length, each * joiners);
    if (owners > 1)
        rows = fqf_round_up(rows, fqf_rows_an_owner(planner->costs->ring, rows, owners));
    const slong blocks = fqf_ceil_div(planner->length, rows);
    return (fqf_matrix_cut){.shape = {rows, blocks, fqf_min(each, blocks), 0},
                            .owners = owners,
                            .joiners = fqf_min(joiners, blocks),
                            .adjacent = planner->resources->workforce.largest_node == 1};
}

/* Smaller groups, and more blocks than are quickest for one use, only save memory. So they are
 * tried until the table is a small part of what there is. */
static void add_choices(fqf_step_planner *planner, slong owners, slong joiners)
{
    const slong root = (slong)sqrt((double)planner->length);
    const size_t small = planner->resources->table_bytes / SMALL_TABLE_SHARE;
    double previous = INFINITY;
    for (slong each = 1; each == 1 || each * joiners <= planner->length;
         each += 1 + each / (each * joiners > 4 * root ? 1 : 5)) {
        fqf_matrix_cut cut = cut_with(planner, owners, joiners, each);
        cut.shape.group = fqf_min(cut.shape.group, 4 * root);
        fqf_step_plan plan = plan_cut(planner->costs, planner->resources, cut);
        if (plan.setup + plan.step > 1.05 * previous && plan.bytes <= small)
            break;
        previous = fmin(previous, plan.setup + plan.step);
        add_choice(planner, &plan);
        for (bool saves = true; saves && cut.shape.group > 1 && plan.bytes > small;) {
            const size_t before = plan.bytes;
            cut.shape.group = fqf_ceil_div(cut.shape.group, 2);
            plan = plan_cut(planner->costs, planner->resources, cut);
            add_choice(planner, &plan);
            saves = plan.bytes < before / 16 * 15 || cut.shape.group + 1 >= each / 2;
        }
    }
}

/* A checkpoint holds no table, so each run finds its relations anew. */
static void add_bivariate_choice(void *context, const fqf_composition_cost *cost)
{
    fqf_step_planner *planner = context;
    const double limit = planner->resources->time_limit;
    if (limit > 0 && cost->fill > limit / 4)
        return;
    add_choice(planner, &(fqf_step_plan){.cut = fqf_uncut(cost->shape),
                                         .bytes = cost->bytes,
                                         .run = run_length(cost->apply),
                                         .setup = cost->fill,
                                         .step = cost->apply,
                                         .work = cost->apply});
}

/* From half of the workers up, the owners are in finer steps: the others evaluate. */
static slong fewer_owners(slong owners, slong workers)
{
    if (owners <= workers / 2 + 1)
        return owners > 4 && owners < 8 ? 4 : fqf_ceil_div(owners, 2);
    return owners == workers ? owners - 1 : owners - fqf_max(1, workers / 16);
}

void fqf_step_planner_init(fqf_step_planner *planner, const fqf_costs *costs,
                           const fqf_resources *resources)
{
    fqf_step_planner_init_for(planner, costs, resources, costs->degree);
}

/* Fewer owners suit small polynomials, and fewer joiners those with few blocks. */
void fqf_step_planner_init_for(fqf_step_planner *planner, const fqf_costs *costs,
                               const fqf_resources *resources, slong length)
{
    *planner = (fqf_step_planner){.costs = costs, .resources = resources, .length = length};
    for (slong owners = most_owners(costs, resources);;
         owners = fewer_owners(owners, resources->workforce.workers)) {
        add_choices(planner, owners, fqf_min(owners, MOST_JOINERS));
        if (owners >= 8)
            add_choices(planner, owners, fqf_min(owners, MOST_JOINERS) / 2);
        if (owners >= 32)
            add_choices(planner, owners, fqf_min(owners, MOST_JOINERS) / 4);
        if (owners == 1)
            break;
    }
    if (length == costs->degree && !resources->no_relations)
        fqf_offer_bivariate_tables(costs, resources->table_bytes, add_bivariate_choice, planner);
}

void fqf_step_planner_clear(fqf_step_planner *planner)
{
    fqf_free(planner->costs->ring->heap, planner->choices);
}

double fqf_step_pace(const fqf_step_plan *plan, const fqf_resources *resources, double other)
{
    const double workers = resources->workforce.workers;
    const double owners = plan->powering ? 1 : (double)plan->cut.owners;
    double gaps = owners * plan->step - plan->work;
    double idle = (workers - owners) * plan->step + fqf_gap_use * gaps;
    return plan->step + fmax(0, other - idle) / workers;
}

fqf_step_plan fqf_plan_steps(const fqf_step_planner *planner, slong steps, slong unit, double other,
                             size_t bytes)
{
    const fqf_resources *resources = planner->resources;
    fqf_step_plan best = fqf_plan_powering(planner->costs, resources, unit);
    double least = (double)steps * fqf_step_pace(&best, resources, other);
    /* Where they are many, the lowest worker is left to the serial tasks and to its coordinator. */
    const slong owners = resources->workforce.workers - (resources->workforce.workers >= 12);
    for (slong i = 0; i < planner->count; i++) {
        const fqf_step_plan *plan = planner->choices + i;
        if (plan->bytes > bytes || plan->cut.owners > owners ||
            (other > 0 && fqf_has_dedicated_owners(&plan->cut)) ||
            plan->setup + (double)steps * plan->step >= least)
            continue;
        double time = plan->setup + (double)steps * fqf_step_pace(plan, resources, other);
        if (time < least) {
            const bool powered = best.powering || best.else_powering;
            best = *plan;
            best.else_powering = powered && plan->cut.shape.x_degree > 0;
            least = time;
        }
    }
    return best;
}

fqf_step_plan fqf_plan_whole_matrix(const fqf_costs *costs, const fqf_resources *resources)
{
    return plan_cut(costs, resources,
                    (fqf_matrix_cut){.shape = {.rows = costs->degree, .blocks = 1, .group = 1},
                                     .owners = most_owners(costs, resources),
                                     .joiners = 1});
}

fqf_step_plan fqf_plan_powering(const fqf_costs *costs, const fqf_resources *resources, slong unit)
{
    const double work = (double)unit * costs->power_q;
    const slong run = run_length(work);
    double handing = 2 * fqf_task_latency + fqf_link_time(costs, resources, 3);
    return (fqf_step_plan){.powering = true,
                           .run = run,
                           .step = work +
                                   (resources->workforce.workers > 1 ? handing / (double)run : 0),
                           .work = work};
}
