/* The model of memory. It counts polynomials and spectra of the input's degree; the small constants
 * are fitted to measured peaks of resident memory. */
#include "job/plan/footprint.h"

#include <math.h>

#include "job/stages/berlekamp.h"
#include "job/stages/small_factors.h"

/* What a process holds before its job, alone or as an MPI rank: with Debian's libraries, and the
 * most with the common builds of FLINT and MPI. Only a process that holds more than that is
 * taken as measured, since a measure varies from run to run, and `plan` does not start MPI. */
typedef struct {
    double alone, rank;
} process_model;
static const process_model usual_process = {7.5e6, 17e6};
static const process_model ample_process = {11e6, 24e6};
/* A budget is accepted if it allows this much, most of a library's pages being shared by the ranks,
 * and also whatever a process holds beyond the second. Job scripts depend on neither rising. */
static const double bare_node = 9e6, bare_rank = 14e6;
static const process_model tolerated_process = {9e6, 20e6};
/* The code that a job goes on to touch, and the stack of a thread. */
static const double code_bytes = 2e6;
static const double thread_bytes = 1e6;
/* Where memory is plentiful, the heaps keep freed blocks of many sizes. */
static const double cached_share = 0.15;
static const double cached_small_blocks = 4e6;
static const double cached_pieces = 45e6;

fqf_job_size fqf_job_size_of(fqf_ring *ring, const fqf_poly *f, const fqf_job_options *options)
{
    fqf_job_size size = {.degree = fqf_poly_degree(f),
                         .sparse = f->length > 1 && fqf_modulus_is_sparse(ring, f)};
    size.small_degree = fqf_small_factor_degree(ring, f, options, &size.part_degree);
    return size;
}

static bool searches(const fqf_job_size *size, const fqf_job_options *options)
{
    return (options->command == FQF_COMMAND_FACTOR || options->command == FQF_COMMAND_DEGREES) &&
           !options->berlekamp && size->small_degree != 1 && size->part_degree >= 2;
}

fqf_costs fqf_part_costs(fqf_ring *ring, const fqf_job_size *size, size_t private_bytes)
{
    return fqf_costs_for(ring, fqf_max(1, size->part_degree),
                         size->sparse && size->part_degree == size->degree, private_bytes);
}

fqf_distinct_plan fqf_job_plan(fqf_ring *ring, const fqf_job_size *size,
                               const fqf_job_options *options, const fqf_resources *resources)
{
    if (!searches(size, options))
        return (fqf_distinct_plan){0};
    fqf_costs costs = fqf_part_costs(ring, size, resources->private_bytes);
    return fqf_plan_distinct(&costs, resources, options);
}

size_t fqf_least_table_bytes(const fqf_distinct_plan *plan, const fqf_job_options *options)
{
    return fqf_plan_bytes(plan) / (options->ddf == FQF_DDF_MATRIX ? 1 : 8);
}

/* The heap rounds a block up by a sixteenth on average. */
static double poly_bytes(const fqf_ring *ring, slong degree)
{
    return 1.06 * (double)(fqf_ring_words(ring, degree) * sizeof(fqf_word)) + 64;
}

/* A prepared modulus, the transforms' constants, and the temporaries of a product or a GCD. */
static double arithmetic_bytes(const fqf_costs *costs)
{
    return 8 * (double)costs->spectrum_bytes + 12 * poly_bytes(costs->ring, costs->degree);
}

/* The images of the blocks that go through the matrix at once, and those that wait to be joined. */
static double composing_bytes(const fqf_costs *costs, fqf_composition_shape shape)
{
    if (shape.rows == 0)
        return 0;
    double images = fmin(96, (double)fqf_ceil_div(costs->degree, shape.rows));
    return (16 + images + (double)shape.joins) * poly_bytes(costs->ring, costs->degree);
}

/* A table of a worker's own, for a test of irreducibility or a trace. */
static double own_table_bytes(const fqf_costs *costs, double uses)
{
    fqf_composition_cost table = fqf_best_composition(costs, uses, 1, costs->degree);
    if (costs->power_q * (double)costs->degree < table.fill)
        return 0;
    return (double)table.bytes + composing_bytes(costs, table.shape);
}

typedef struct {
    double lead_expected, lead_most, worker;
} shares;

static shares search_shares(const fqf_costs *costs, const fqf_job_options *options,
                            const fqf_resources *resources, const fqf_distinct_plan *plan)
{
    double poly = poly_bytes(costs->ring, costs->degree);
    double l = (double)plan->baby_steps;
    double workers = resources->workforce.workers;
    double ahead = workers * (double)(plan->giant.range_steps + 1);
    slong last =
        options->max_degree ? fqf_min(options->max_degree, costs->degree / 2) : costs->degree / 2;
    double kept = options->ddf == FQF_DDF_BSGS ? 1 / l : 0;
    /* The first range and the refinements carry the baby steps in a message, at both its ends. */
    double steps = l * (workers > 1 ? 2.5 : 1) + ahead;
    double stepping = fmax(composing_bytes(costs, plan->baby.head.stride.shape),
                           composing_bytes(costs, plan->giant.chain.stride.shape));
    double searching = (double)(plan->giant.interval.powers + 2) * (double)costs->spectrum_bytes;
    double worker = fmax(l * poly, fmax(stepping, searching));
    double expected = (double)fqf_expected_search(costs->degree, options);
    return (shares){(steps + kept * expected) * poly, (steps + kept * (double)last) * poly, worker};
}

static double runtime_bytes(process_model model, const fqf_job_options *options,
                            const fqf_resources *resources)
{
    double workers = resources->workforce.largest_domain;
    double held = (double)options->process_bytes;
    if (resources->pooled)
        return code_bytes + fmax(model.alone, held) + workers * thread_bytes;
    double each = resources->workforce.workers == 1 ? model.alone : model.rank;
    return code_bytes + workers * fmax(each, held);
}

static double bare_runtime_bytes(const fqf_job_options *options, const fqf_resources *resources)
{
    double workers = resources->workforce.largest_domain;
    double held = (double)options->process_bytes;
    if (resources->pooled || resources->workforce.workers == 1)
        return bare_node + fmax(0, held - tolerated_process.alone) +
               (resources->pooled ? workers * thread_bytes : 0);
    return bare_node + workers * (bare_rank + fmax(0, held - tolerated_process.rank));
}

/* Small blocks pile up as polynomials shrink: the cofactor of a search, or the pieces that hold the
 * roots. Factors of one degree are all found at once. */
static double cached_bytes(const fqf_job_size *size, double used, double workers)
{
    if (size->small_degree == 1 && size->factor_degree == 1)
        return cached_share * used + fmin(used, cached_small_blocks) +
               sqrt(workers) * fmin(1.4 * used, cached_pieces);
    return cached_share * used + (size->factor_degree > 1 ? 0 : fmin(used, cached_small_blocks));
}

fqf_footprint fqf_footprint_of(fqf_ring *ring, const fqf_job_size *size,
                               const fqf_job_options *options, const fqf_resources *resources,
                               const fqf_distinct_plan *plan)
{
    fqf_command command = options->command;
    fqf_costs costs = fqf_part_costs(ring, size, resources->private_bytes);
    double workers = resources->workforce.largest_domain;
    double fixed = 3 * poly_bytes(ring, size->degree) + 6 * poly_bytes(ring, costs.degree);
    if (fqf_berlekamp_is_used(options))
        fixed += fqf_berlekamp_bytes(ring, costs.degree);
    shares more = {0};
    if (plan->baby_steps)
        more = search_shares(&costs, options, resources, plan);
    bool composes =
        command != FQF_COMMAND_SQUAREFREE && (size->small_degree != 1 || ring->field.k > 1);
    double own = composes ? own_table_bytes(&costs, 3) : 0;
    double most_uses =
        command == FQF_COMMAND_IRREDUCIBLE || command == FQF_COMMAND_VERIFY ? 100 : 10;
    double most_own = composes ? own_table_bytes(&costs, most_uses) : 0;
    /* Roots need only squarings, and free the modulus before their GCD. */
    bool linear = size->small_degree == 1;
    double arithmetic = arithmetic_bytes(&costs) * (linear ? 0.7 : 1);
    /* The largest polynomials go to one worker at a time, or shrink as they are shared out. */
    double busy = plan->baby_steps ? workers : fmin(workers, 2);
    double largest = arithmetic + fmax(most_own, more.worker);
    double others = plan->baby_steps ? (busy - 1) * (arithmetic + more.worker) : 0;
    double used = (linear ? 0.7 : 1) * (fixed + arithmetic) + more.lead_expected +
                  fmax(own, more.worker) + others;
    /* A search for roots on another worker's heap cannot reuse what the coordinator has freed, and
     * its polynomials travel in messages. */
    double carried = linear && workers > 1 ? 12 * poly_bytes(ring, costs.degree) : 0;
    double ample = runtime_bytes(ample_process, options, resources);
    return (fqf_footprint){.expected = runtime_bytes(usual_process, options, resources) + used +
                                       carried + cached_bytes(size, used, workers),
                           .most = ample + fixed + more.lead_most + busy * largest,
                           .leeway = ample - bare_runtime_bytes(options, resources),
                           .lead = fixed + more.lead_most,
                           .worker = largest};
}
