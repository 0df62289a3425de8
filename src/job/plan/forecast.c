/* The forecast: the planner's time for the distinct-degree stage, and the cost model's for the
 * rest. */
#include "job/plan/forecast.h"

#include <math.h>

#include "factor/frobenius.h"
#include "factor/separate.h"
#include "job/machine.h"
#include "job/plan/budget.h"
#include "job/plan/cheap_steps.h"
#include "job/plan/constants.h"

static const double useful_efficiency = 0.5;
static const double longest_probe = 1e9; /* nanoseconds */
enum { MOST_RANKS = 4096 };

typedef struct {
    fqf_ring *ring;
    const fqf_job_options *options;
    fqf_job_size size;
    int threads, node_ranks;
    slong roots; /* how many are known to need splitting, if the factors have no one degree */
} subject;

static double threads_gain(int threads)
{
    return 1 / (1 - fqf_threaded_share + fqf_threaded_share / threads);
}

/* x^p by squarings, and then x^q by about log k compositions. */
static double frobenius_power_time(const fqf_costs *costs)
{
    double k = (double)costs->ring->field.k;
    double power = (double)fmpz_bits(costs->ring->field.p) * costs->square;
    return power + fmin((k - 1) * costs->power_p, 1.3 * log2(k) * fqf_compositions_cost(costs, 1));
}

/* Nanoseconds of work that one task at a time does, and on the clock of work that is shared. */
typedef struct {
    double serial, shared;
} work;

/* Level by level, each piece is split several ways by one power. Other factors take a trace first,
 * and are then split through its values. */
static double splitting_time(const subject *job, const fqf_costs *whole, double workers)
{
    slong d = job->size.factor_degree;
    slong factors = d ? whole->degree / d : job->roots;
    double time = 0;
    if (d > 1 && factors > 1)
        time = log2((double)d) * fqf_compositions_cost(whole, 2.5) +
               2.4 * (double)factors * whole->prepared;
    /* The last few factors of a piece need no transforms, and cost little. */
    for (slong size = factors; size > 8;) {
        fqf_costs costs = fqf_costs_for(job->ring, size, false, 0);
        slong ways = (slong)fqf_best_ways(&costs, size);
        double pieces = (double)factors / (double)size;
        double each = frobenius_power_time(&costs) + log2((double)ways) * costs.gcd;
        time += fqf_trial_overhead * each * fmax(1, pieces / workers);
        size = fqf_ceil_div(size, ways);
    }
    return time;
}

static work work_of(const subject *job, const fqf_budget *budget)
{
    const fqf_job_options *options = job->options;
    fqf_costs costs = fqf_part_costs(job->ring, &job->size, budget->resources.private_bytes);
    double workers = budget->resources.workforce.workers;
    double n = (double)costs.degree;
    double first = frobenius_power_time(&costs) + costs.gcd;
    double test = fqf_frobenius_advance_cost(&costs, costs.degree, 1);
    switch (options->command) {
    case FQF_COMMAND_SQUAREFREE:
        return (work){costs.gcd, 0};
    case FQF_COMMAND_IRREDUCIBLE:
        return (work){first + test, 0};
    case FQF_COMMAND_VERIFY: /* the largest factor has degree 0.62 n on average */
        return (work){0.5 * (first + test), 0.2 * (first + test) / workers};
    default:
        break;
    }
    double elimination =
        options->berlekamp ? n * (costs.prepared + n / 2 * costs.unit.matrix_row) : 0;
    /* The test of the cofactor starts from a giant step, and the refinements are about as dear. */
    double ending = budget->plan.baby_steps && !budget->plan.ending && options->ddf == FQF_DDF_BSGS
                        ? 0.2 * test
                        : 0;
    double search = budget->plan.time;
    if (job->size.factor_degree) {
        double share =
            (double)job->size.factor_degree / (double)fqf_expected_search(costs.degree, options);
        search *= fmin(1, 0.3 + share); /* the baby steps are made in any case */
        ending = 0;
    }
    double splitting =
        options->command == FQF_COMMAND_DEGREES ? 0 : splitting_time(job, &costs, workers);
    return (work){first + ending / fmin(workers, 8), search + elimination / workers + splitting};
}

static fqf_workforce workforce_for(const subject *job, int ranks)
{
    int workers = ranks - fqf_first_worker(ranks);
    int domains = (int)fqf_ceil_div(ranks, job->node_ranks);
    int largest = (int)fqf_min(workers, job->node_ranks);
    return (fqf_workforce){.workers = workers,
                           .domains = domains,
                           .largest_domain = largest,
                           .nodes = domains,
                           .largest_node = largest};
}

static fqf_status predict(const subject *job, int ranks, fqf_forecast *forecast, fqf_error *error)
{
    int pool = ranks == 1 ? fqf_budget_pool(job->ring, &job->size, job->options, job->threads) : 1;
    fqf_workforce workforce = pool > 1 ? fqf_pool_workforce(pool) : workforce_for(job, ranks);
    fqf_budget budget;
    fqf_status status =
        fqf_budget_for(job->ring, &job->size, job->options, workforce, pool > 1, &budget, error);
    if (status != FQF_OK)
        return status;
    work time = work_of(job, &budget);
    forecast->memory = budget.expected;
    if (job->size.factor_degree && job->size.factor_degree <= 2 * budget.plan.baby_steps)
        forecast->memory -= fqf_plan_bytes(&budget.plan) - fqf_baby_plan_bytes(&budget.plan.baby);
    forecast->seconds = (ranks > 1 ? fqf_ranks_start_seconds : fqf_process_start_seconds) +
                        1e-9 * (time.serial / threads_gain(job->threads) +
                                time.shared / threads_gain(job->threads / pool));
    return FQF_OK;
}

static bool is_useful(const subject *job, int ranks, double seconds_alone)
{
    fqf_forecast many = {0};
    return predict(job, ranks, &many, NULL) == FQF_OK &&
           seconds_alone >= useful_efficiency * ranks * many.seconds;
}

/* Fewer nodes than those asked for may be short of memory, so the search starts from these. */
static int useful_ranks(const subject *job, int asked)
{
    fqf_forecast one = {0};
    if (predict(job, 1, &one, NULL) != FQF_OK) {
        fqf_job_options unlimited = *job->options;
        subject alone = *job;
        unlimited.memory = SIZE_MAX / 1024;
        alone.options = &unlimited;
        if (predict(&alone, 1, &one, NULL) != FQF_OK)
            return 1;
    }
    int ranks = 1 << (FLINT_BIT_COUNT((ulong)fqf_min(asked, MOST_RANKS)) - 1);
    if (ranks > 1 && !is_useful(job, ranks, one.seconds)) {
        do
            ranks /= 2;
        while (ranks > 1 && !is_useful(job, ranks, one.seconds));
        return ranks;
    }
    while (ranks < MOST_RANKS && is_useful(job, 2 * ranks, one.seconds))
        ranks *= 2;
    return ranks;
}

/* The number of f's distinct roots, or -1 if x^q mod f would take long. Nothing quicker tells a
 * polynomial that splits from a random one. */
static slong count_roots(const subject *job, const fqf_poly *f)
{
    fqf_ring *ring = job->ring;
    fqf_costs costs = fqf_part_costs(ring, &job->size, 0);
    if (!f || f->length < 2 || frobenius_power_time(&costs) + costs.gcd > longest_probe)
        return -1;
    fqf_poly x = {0};
    fqf_poly common = {0};
    fqf_modulus modulus;
    fqf_poly_make_monic(ring, &common, f);
    fqf_modulus_init(&modulus, ring, &common);
    fqf_frobenius(&modulus, &costs, &common);
    fqf_modulus_clear(&modulus);
    fqf_poly_set_monomial(ring, &x, 1);
    fqf_poly_sub(ring, &common, &common, &x);
    fqf_poly_gcd(ring, &common, f, &common);
    slong roots = fqf_poly_degree(&common);
    fqf_poly_clear(ring, &x);
    fqf_poly_clear(ring, &common);
    return roots;
}

/* Finding roots is the one job that a common kind of input makes many times longer. */
static void allow_for_roots(subject *job, const fqf_poly *f, fqf_forecast *forecast)
{
    slong roots = count_roots(job, f);
    subject split = *job;
    split.size.factor_degree = 1;
    fqf_forecast worst = {0};
    if (roots == job->size.degree) {
        *job = split;
    } else if (roots >= 0) {
        job->roots = roots;
    } else if (job->size.degree > 1 && fmpz_cmp_si(job->ring->order, job->size.degree) >= 0 &&
               predict(&split, forecast->ranks, &worst, NULL) == FQF_OK) {
        forecast->split_seconds = worst.seconds;
        forecast->split_memory = worst.memory;
    }
}

fqf_status fqf_forecast_job(fqf_ring *ring, fqf_forecast_request request,
                            const fqf_job_options *options, fqf_forecast *forecast,
                            fqf_error *error)
{
    int nodes = request.nodes ? request.nodes : 1;
    int ranks = request.ranks ? request.ranks : nodes;
    if (nodes > ranks)
        return fqf_fail(error, FQF_BAD_INPUT, "%d ranks cannot fill %d nodes", ranks, nodes);
    int node_ranks = (int)fqf_ceil_div(ranks, nodes);
    int threads =
        options->threads ? options->threads : (int)fqf_max(1, fqf_machine_cores() / node_ranks);
    bool linear = options->command == FQF_COMMAND_ROOTS || options->max_degree == 1;
    fqf_job_size size = {.degree = request.degree,
                         .sparse = request.sparse,
                         .small_degree = linear,
                         .part_degree = request.degree,
                         .factor_degree = request.factor_degree};
    subject job = {ring, options, size, threads, node_ranks, .roots = 0};
    *forecast = (fqf_forecast){.ranks = ranks, .nodes = nodes, .threads = threads};
    if (linear && !request.factor_degree && !options->one_root &&
        options->command != FQF_COMMAND_DEGREES)
        allow_for_roots(&job, request.poly, forecast);
    fqf_status status = predict(&job, ranks, forecast, error);
    if (status == FQF_NO_RESOURCE && request.poly &&
        fqf_take_cheap_steps(ring, request.poly, options, fqf_budget_memory(options), &job.size))
        status = predict(&job, ranks, forecast, error);
    if (status != FQF_OK)
        return status;
    forecast->least_memory =
        fqf_budget_least(ring, &job.size, options, workforce_for(&job, ranks), false);
    forecast->useful_ranks = useful_ranks(&job, ranks);
    return FQF_OK;
}
