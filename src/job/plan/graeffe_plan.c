/* A step of order r makes the scan r times shorter. The plan tries every number of steps of order 2
 * with the first few odd primes of p - 1, and for each of those the shapes of a sweep. */
#include "job/plan/graeffe_plan.h"

#include <math.h>

#include "factor/graeffe/steps.h"
#include "job/plan/constants.h"
#include "job/plan/stage_choice.h"
#include "job/plan/stage_times.h"
#include "job/plan/step_plan.h"
#include "ring/modulus.h"

/* A longer step spreads its first and last transforms over more. */
enum { SHORT_EVEN_STEP = 16 };

/* Derived: no plan takes less, so a quicker search is not worth the planning. */
static const double least_time = 2e5;

static double poly_bytes(slong degree)
{
    return (double)(degree + 1) * sizeof(fqf_word);
}

static int workers_of(const fqf_resources *resources)
{
    return resources ? resources->workforce.workers : 1;
}

/* Of that many polynomials, between rank 0 and another. */
static double sending_time(slong degree, double polys, const fqf_resources *resources)
{
    if (!resources || resources->workforce.workers == 1)
        return 0;
    const double link = fqf_link_gbps(resources);
    return fqf_task_latency +
           polys * poly_bytes(degree) *
               (fqf_fresh_copy_per_byte + (resources->workforce.nodes > 1 ? 8 / link : 0));
}

/* Rank 0 sends the pair to one worker after another, for each round of tasks. */
fqf_scan_plan fqf_plan_scan(const fqf_ring *ring, fqf_sweep_shape shape, slong blocks,
                            const fqf_resources *resources)
{
    const slong most = fqf_min(blocks, resources && resources->scanners ? resources->scanners
                                                                        : workers_of(resources));
    const double sending = sending_time(shape.degree, shape.order > 1 ? 2 : 1, resources);
    const double start = fqf_sweep_cost(ring, shape, 0);
    fqf_scan_plan best = {.workers = 1, .time = blocks > 0 ? INFINITY : 0};
    for (slong tried = 1; tried < 2 * most; tried *= 2) {
        const slong workers = fqf_min(tried, most), share = fqf_ceil_div(blocks, workers);
        const double work = fqf_sweep_cost(ring, shape, share) - start;
        const double rounds =
            ceil(fmin(work / fqf_usual_task_length, (double)share / FQF_LEAST_SCAN_BLOCKS));
        const double time = work + rounds * (start + (double)workers * sending);
        if (time < best.time)
            best = (fqf_scan_plan){.workers = (int)workers, .time = time};
    }
    return best;
}

/* The least odd prime of n that can be the order of a step, or 0. */
static slong least_odd_step(ulong n)
{
    for (slong r = 3; r <= FQF_LARGEST_ODD_STEP; r += 2)
        if (n % (ulong)r == 0)
            return r;
    return 0;
}

slong fqf_next_graeffe_step(const fqf_ring *ring, fqf_sweep_shape shape, slong order,
                            double task_length)
{
    const slong left = shape.order / order;
    if (left % 2)
        return least_odd_step((ulong)left);
    const slong step = fqf_min(left & -left, FQF_LARGEST_EVEN_STEP);
    return fqf_graeffe_step_cost(ring, shape.degree, step) > task_length
               ? fqf_min(step, SHORT_EVEN_STEP)
               : step;
}

typedef struct {
    const fqf_ring *ring;
    const fqf_resources *resources;
    slong degree, size;
    fqf_graeffe_plan best;
} search;

static double step_time(const search *self, slong step)
{
    return fqf_graeffe_step_cost(self->ring, self->degree, step) +
           sending_time(self->degree, 4, self->resources);
}

static void try_sweeps(search *self, slong order, ulong subgroup, double steps)
{
    const slong coset = (slong)FLINT_MIN(subgroup & -subgroup, (ulong)self->size);
    const slong sizes[] = {coset, coset / 2, self->size, 2 * self->size};
    for (int i = 0; i < 4 && steps < self->best.steps + self->best.scan; i++) {
        const fqf_sweep_shape shape = {
            .degree = self->degree, .order = order, .size = sizes[i], .chirps = i >= 2};
        if (!fqf_sweep_is_possible(self->ring, shape))
            continue;
        const double scan =
            fqf_plan_scan(self->ring, shape, fqf_sweep_blocks(self->ring, shape), self->resources)
                .time;
        if (steps + scan < self->best.steps + self->best.scan)
            self->best = (fqf_graeffe_plan){.shape = shape, .steps = steps, .scan = scan};
    }
}

/* The subgroup keeps twice the transforms' size. Most of the roots then stay apart even if there
 * are as many as the degree, and no check point is a root of unity of a step's transforms. */
fqf_graeffe_plan fqf_plan_graeffe(const fqf_ring *ring, slong degree, slong order,
                                  const fqf_resources *resources)
{
    search self = {.ring = ring,
                   .resources = resources,
                   .degree = degree,
                   .size = fqf_direct_size_for(degree),
                   .best = {.scan = INFINITY}};
    const slong largest = fqf_direct_largest_size(ring);
    if (largest == 0)
        return self.best;
    const ulong units = fmpz_get_ui(ring->field.p) - 1, least = 2 * (ulong)self.size;
    double odd_steps =
        order ? 0 : fqf_graeffe_start_cost(ring, degree) + sending_time(degree, 3, resources);
    order = fqf_max(1, order);
    ulong subgroup = units / (ulong)order;
    try_sweeps(&self, order, subgroup, 0);
    for (slong odd = 1; odd && subgroup / (ulong)odd >= least && 2 * self.size <= largest;
         odd = least_odd_step(subgroup)) {
        subgroup /= (ulong)odd;
        odd_steps += odd > 1 ? step_time(&self, odd) : 0;
        double whole_steps = odd_steps;
        slong even = 1;
        for (ulong rest = subgroup; rest >= least; rest /= 2, even *= 2) {
            if (even > FQF_LARGEST_EVEN_STEP) {
                whole_steps += step_time(&self, FQF_LARGEST_EVEN_STEP);
                even /= FQF_LARGEST_EVEN_STEP;
            }
            try_sweeps(&self, (slong)(units / rest), rest,
                       whole_steps + (even > 1 ? step_time(&self, even) : 0));
            if (rest % 2)
                break;
        }
    }
    return self.best;
}

double fqf_powering_roots_time(fqf_ring *ring, slong degree, bool sparse)
{
    const fqf_costs costs = fqf_costs_for(ring, degree, sparse, 0);
    return fqf_job_overhead * (fqf_frobenius_power_time(&costs, -1) + costs.gcd);
}

/* A method that the options name for splitting is kept. */
bool fqf_graeffe_is_chosen(fqf_ring *ring, const fqf_poly *f, const fqf_job_options *options)
{
    const slong degree = fqf_poly_degree(f);
    if (degree < 2 || fqf_direct_largest_size(ring) == 0 || options->edf != FQF_EDF_AUTO ||
        options->berlekamp || fqf_small_factor_degree(ring, f, options, NULL) != 1)
        return false;
    const double powering =
        fqf_powering_roots_time(ring, degree, f->words && fqf_modulus_is_sparse(ring, f));
    if (powering < least_time)
        return false;
    const fqf_graeffe_plan plan = fqf_plan_graeffe(ring, degree, 0, NULL);
    return plan.steps + plan.scan < powering;
}

/* A step has the pair and four vectors, and at its end two of those and its results. On another
 * rank the pair is also in messages, and in their copies. */
fqf_graeffe_memory fqf_graeffe_memory_of(const fqf_ring *ring, slong degree,
                                         const fqf_resources *resources)
{
    const fqf_graeffe_plan plan = fqf_plan_graeffe(ring, degree, 0, resources);
    if (isinf(plan.scan))
        return (fqf_graeffe_memory){0};
    const double poly = poly_bytes(degree), sweep = (double)fqf_sweep_bytes(ring, plan.shape);
    const double vectors = 4 * (double)fqf_direct_size_for(degree) *
                           (double)fqf_direct_kernels_of(ring)->residue_bytes;
    const bool steps = plan.shape.order > 1;
    const double sent = (steps ? 2 : 1) * poly;
    return (fqf_graeffe_memory){
        .alone = (steps ? 2 * poly + fmax(vectors, vectors / 2 + 2 * poly) : sweep) +
                 (workers_of(resources) > 1 ? 5 * sent : 0),
        .further = 2 * sent + sweep};
}
