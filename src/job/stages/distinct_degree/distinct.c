/* The distinct-degree stage: baby steps, then giant steps and ranges of degrees side by side.
 *
 * Ranges finish in any order and are merged in the order of their degrees, since a range also
 * catches the divisors of its degrees. The search ends when the cofactor is too small to have two
 * factors, or passes a test of irreducibility. */
#include "job/stages/distinct_degree/distinct.h"

#include <math.h>

#include "job/stages/distinct_degree/strategy.h"

/* The stage's own address owns its ranges. These own its refinements and the ranges' closing tasks,
 * which need no table and are cancelled apart. */
static void *closings_of(fqf_distinct *stage)
{
    return &stage->open;
}

static void *refinements_of(fqf_distinct *stage)
{
    return &stage->unsorted;
}

static fqf_distinct *stage_at(void *member, size_t offset)
{
    return (fqf_distinct *)(void *)((char *)member - offset);
}

static void report(fqf_distinct *stage, fqf_poly *product, slong degree)
{
    slong limit = stage->context->options->max_degree;
    stage->sink.found(stage->sink.owner, product, limit && degree > limit ? 0 : degree);
}

static void cancel_ranges(fqf_distinct *stage)
{
    fqf_cancel(stage->context->scheduler, stage);
    fqf_table_release(stage->context->scheduler, &stage->interval);
}

/* The steps stay, as a checkpoint needs them for the unsorted ranges. */
static void stop_search(fqf_distinct *stage)
{
    cancel_ranges(stage);
    fqf_cancel(stage->context->scheduler, closings_of(stage));
    fqf_range_list_clear(stage->context->ring, &stage->open);
    fqf_cofactor_test_stop(&stage->test);
    if (stage->giant.context)
        fqf_chain_stop(&stage->giant);
    stage->searching = false;
}

/* The last call that any event makes, as the sink may clear the stage. */
static void finish_if_idle(fqf_distinct *stage)
{
    if (!stage->searching && stage->unsorted.count == 0)
        stage->sink.finished(stage->sink.owner);
}

static void end_search(fqf_distinct *stage, bool irreducible)
{
    stop_search(stage);
    slong degree = fqf_poly_degree(&stage->cofactor);
    if (degree > 0)
        report(stage, &stage->cofactor, irreducible ? degree : 0);
    finish_if_idle(stage);
}

static void refinement_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    fqf_distinct *stage = stage_at(owner, offsetof(fqf_distinct, unsorted));
    for (slong i = 0; i < output->count; i++)
        report(stage, output->polys + i, output->tags[i]);
    fqf_range_list_remove(stage->context->ring, &stage->unsorted,
                          fqf_range_list_find(&stage->unsorted, task));
    finish_if_idle(stage);
}

static void submit_refinement(fqf_distinct *stage, const fqf_open_range *range)
{
    fqf_steps steps = fqf_distinct_steps(stage);
    fqf_costs costs =
        fqf_distinct_costs(stage, stage->modulus.length ? &stage->modulus : &range->split);
    fqf_task task = fqf_refine_task(&costs, &range->split, &steps, range->degrees,
                                    stage->context->resources.workforce.workers);
    fqf_submit(
        stage->context->scheduler, &task,
        (fqf_submission){refinements_of(stage), refinement_finished, FQF_PRIORITY_PIECE + 1, NULL});
}

static void merge_range(fqf_distinct *stage, fqf_open_range *range)
{
    fqf_ring *ring = stage->context->ring;
    fqf_poly *split = &range->split;
    if (split->length > 1 && range->cofactor_degree != fqf_poly_degree(&stage->cofactor))
        fqf_poly_gcd(ring, split, &stage->cofactor, split);
    stage->searched = range->degrees.high;
    if (split->length == 1)
        return;
    fqf_poly_divrem(ring, &stage->cofactor, NULL, &stage->cofactor, split);
    fqf_cofactor_test_stop(&stage->test);
    if (fqf_poly_degree(split) < 2 * range->degrees.low) {
        report(stage, split, fqf_poly_degree(split));
        return;
    }
    fqf_degree_range degrees = {range->degrees.low, fqf_min(range->degrees.high, stage->bound)};
    fqf_open_range *unsorted = fqf_range_list_push(ring, &stage->unsorted, degrees);
    fqf_poly_swap(&unsorted->split, split);
    submit_refinement(stage, unsorted);
}

static fqf_task interval_task(void *owner, slong slice, slong slices)
{
    (void)slices;
    const fqf_distinct *stage = owner;
    fqf_steps steps = fqf_distinct_steps(stage);
    return fqf_interval_task(stage->context->ring, &stage->modulus, &steps, stage->plan.interval,
                             slice);
}

static void range_finished(void *owner, const fqf_task *task, fqf_bundle *output);

static slong step_count(const fqf_distinct *stage, const fqf_open_range *range)
{
    return (range->degrees.high - range->degrees.low + 1) / stage->baby_count;
}

static void closing_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    range_finished(stage_at(owner, offsetof(fqf_distinct, open)), task, output);
}

static void product_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    fqf_distinct *stage = owner;
    fqf_ring *ring = stage->context->ring;
    fqf_open_range *range = stage->open.items + fqf_range_list_find(&stage->open, task);
    fqf_bundle_take(ring, &range->products, output->polys, output->tags[0]);
    if (range->products.count < step_count(stage, range))
        return;
    range->cofactor_degree = fqf_poly_degree(&stage->cofactor);
    fqf_task closing = fqf_closing_task(ring, &stage->modulus, &stage->cofactor, range);
    fqf_submit(stage->context->scheduler, &closing,
               (fqf_submission){closings_of(stage), closing_finished, FQF_PRIORITY_URGENT, NULL});
    range->closing = true;
}

static bool has_product(const fqf_open_range *range, slong low)
{
    slong i = 0;
    while (i < range->products.count && range->products.tags[i] != low)
        i++;
    return i < range->products.count;
}

/* The first range may end the search, so it goes without the table, unless many workers can build
 * that sooner than rank 0 can send all the baby steps to one of them. */
static void submit_range(fqf_distinct *stage, fqf_open_range *range)
{
    fqf_context *context = stage->context;
    bool first = range->degrees.low == 1 &&
                 (context->resources.workforce.workers <= 4 || stage->bound <= stage->baby_count);
    range->cofactor_degree = fqf_poly_degree(&stage->cofactor);
    fqf_steps steps = fqf_distinct_steps(stage);
    fqf_evaluation_shape shape = first ? (fqf_evaluation_shape){0} : stage->plan.interval;
    double earliness = 0.5 * (double)stage->baby_count / (double)range->degrees.high;
    fqf_submission submission = {stage, range_finished, FQF_PRIORITY_RANGE + earliness,
                                 first ? NULL : stage->interval};
    if (range->products.count == 0 &&
        (!stage->plan.range_by_steps || step_count(stage, range) == 1)) {
        fqf_task task = fqf_range_task(context->ring, &stage->modulus, &stage->cofactor, &steps,
                                       shape, range->degrees);
        fqf_submit(context->scheduler, &task, submission);
        return;
    }
    submission.finished = product_finished;
    for (slong low = range->degrees.low; low <= range->degrees.high; low += stage->baby_count) {
        if (has_product(range, low))
            continue;
        fqf_task task = fqf_range_task(context->ring, &stage->modulus, NULL, &steps, shape,
                                       (fqf_degree_range){low, low + stage->baby_count - 1});
        fqf_submit(context->scheduler, &task, submission);
    }
}

/* Moves to the least modulus. The steps in hand stay valid, and tasks reduce them. Open ranges
 * keep the products that they have. */
static void start_tables(fqf_distinct *stage, const fqf_costs *costs, const fqf_giant_plan *plan)
{
    fqf_context *context = stage->context;
    cancel_ranges(stage);
    fqf_poly_set(context->ring, &stage->modulus, fqf_distinct_least_modulus(stage));
    stage->costs = *costs;
    stage->plan = *plan;
    fqf_chain_start(&stage->giant, &stage->modulus, costs, &plan->chain, plan->matrix_bytes);
    if (plan->interval.roots)
        stage->interval = fqf_table_create(
            context->scheduler,
            (fqf_table_request){plan->matrix_bytes, plan->interval_bytes,
                                fqf_evaluation_parts(plan->interval), stage, interval_task});
    for (slong i = 0; i < stage->open.count; i++)
        if (stage->open.items[i].split.length == 0 && !stage->open.items[i].closing)
            submit_range(stage, stage->open.items + i);
}

/* Starts the giant steps, or moves them to the cofactor if that pays for new tables. */
static void plan_tables(fqf_distinct *stage, bool first)
{
    if (stage->context->whole_matrix && !first)
        return;
    fqf_costs costs = fqf_distinct_costs(stage, fqf_distinct_least_modulus(stage));
    fqf_giant_plan plan;
    if (fqf_distinct_should_move(stage, &costs, &plan) || first)
        start_tables(stage, &costs, &plan);
}

static void test_finished(void *owner, bool irreducible)
{
    fqf_distinct *stage = owner;
    if (irreducible)
        end_search(stage, true);
    else
        stage->reducible_degree = stage->tested_degree;
}

static void test_if_due(fqf_distinct *stage)
{
    fqf_cofactor_request request;
    fqf_stride_plan shared;
    if (!fqf_distinct_should_test(stage, &request, &shared))
        return;
    stage->tested_degree = fqf_poly_degree(&stage->cofactor);
    fqf_cofactor_test_stop(&stage->test);
    stage->test = (fqf_cofactor_test){stage->context, test_finished, .owner = stage};
    fqf_cofactor_test_start(&stage->test, &request);
}

static void hand_out_ranges(fqf_distinct *stage)
{
    fqf_context *context = stage->context;
    slong l = stage->baby_count;
    slong last_step = fqf_ceil_div(fqf_distinct_last_degree(stage), l);
    fqf_range_list *open = &stage->open;
    slong done = (open->count ? open->items[open->count - 1].degrees.high : stage->searched) / l;
    /* One worker alternates between steps and ranges. Several keep a range each under way. */
    while (done < last_step) {
        slong end = done ? fqf_min(last_step, done + stage->plan.range_steps) : 1;
        if (end >= stage->giant.known) {
            if (open->count <= context->resources.workforce.workers)
                fqf_chain_want(&stage->giant,
                               fqf_min(last_step, end + stage->plan.chain.stride.lanes - 1));
            return;
        }
        fqf_degree_range degrees = {done * l + 1, end * l};
        submit_range(stage, fqf_range_list_push(context->ring, open, degrees));
        done = end;
    }
}

/* Only the cofactor's test reads old giant steps, and the classical methods make a great many. */
static void forget_steps(fqf_distinct *stage)
{
    slong needed = stage->unsorted.count ? stage->unsorted.items->degrees.low : stage->searched;
    while (stage->context->options->ddf != FQF_DDF_BSGS &&
           stage->forgotten + 1 < needed / stage->baby_count)
        fqf_poly_clear(stage->context->ring, stage->giant.steps.polys + ++stage->forgotten);
}

static void range_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    fqf_distinct *stage = owner;
    fqf_range_list *open = &stage->open;
    fqf_poly_swap(&open->items[fqf_range_list_find(open, task)].split, output->polys);
    slong before = stage->cofactor.length;
    while (open->count > 0 && open->items->split.length > 0) {
        merge_range(stage, open->items);
        fqf_range_list_remove(stage->context->ring, open, 0);
    }
    forget_steps(stage);
    if (stage->searched >= fqf_distinct_last_degree(stage)) {
        end_search(stage, stage->searched >= fqf_poly_degree(&stage->cofactor) / 2);
        return;
    }
    if (stage->cofactor.length < before)
        plan_tables(stage, false);
    test_if_due(stage);
    hand_out_ranges(stage);
}

/* No degree lies between half the bound and the bound, so a refinement needs no more ranges. */
static void refine_the_rest(fqf_distinct *stage)
{
    fqf_ring *ring = stage->context->ring;
    fqf_degree_range degrees = {stage->searched + 1, stage->bound};
    fqf_open_range *unsorted = fqf_range_list_push(ring, &stage->unsorted, degrees);
    fqf_poly_swap(&unsorted->split, &stage->cofactor);
    fqf_poly_set_monomial(ring, &stage->cofactor, 0);
    stage->searched = fqf_round_up(stage->bound, stage->baby_count);
    submit_refinement(stage, unsorted);
    stop_search(stage);
}

/* If two steps agree, every degree divides their distance, and the search can end there. */
static void giant_advanced(void *owner)
{
    fqf_distinct *stage = owner;
    slong l = stage->baby_count;
    slong before = stage->bound;
    while (stage->compared + 1 < stage->giant.known) {
        const fqf_poly *step = stage->giant.steps.polys + ++stage->compared;
        for (slong i = 0; i < l; i++)
            if (fqf_poly_equal(stage->context->ring, step, stage->baby.steps.polys + i))
                stage->bound = fqf_min(stage->bound, l * stage->compared - i);
    }
    if (stage->bound < before && stage->bound / 2 <= stage->searched + l)
        refine_the_rest(stage);
    else
        hand_out_ranges(stage);
}

void fqf_distinct_set_baby_count(fqf_distinct *stage, slong count)
{
    fqf_context *context = stage->context;
    stage->baby_count = count;
    fqf_baby_stop(&stage->maker);
    context->stats->baby_steps = fqf_max(context->stats->baby_steps, count);
    fqf_chain_init(&stage->giant, context, count, giant_advanced, stage);
}

static void baby_advanced(void *owner)
{
    fqf_distinct *stage = owner;
    fqf_context *context = stage->context;
    const fqf_poly *steps = stage->baby.steps.polys;
    for (slong i = 1; i < fqf_min(stage->baby.known, stage->baby_count); i++)
        if (fqf_poly_equal(context->ring, steps + i, steps))
            stage->baby_count = i;
    if (stage->baby.known <= stage->baby_count) {
        fqf_baby_continue(&stage->maker);
        return;
    }
    fqf_distinct_set_baby_count(stage, stage->baby_count);
    fqf_chain_put(&stage->giant, 1, steps + stage->baby_count);
    plan_tables(stage, true);
    giant_advanced(stage);
}

void fqf_distinct_init(fqf_distinct *stage, fqf_context *context, const fqf_poly *f,
                       const fqf_poly *frobenius, fqf_distinct_sink sink)
{
    *stage = (fqf_distinct){context, sink, .bound = fqf_poly_degree(f), .forgotten = 1,
                            .searching = true};
    fqf_poly_set(context->ring, &stage->cofactor, f);
    fqf_chain_init(&stage->baby, context, 1, baby_advanced, stage);
    fqf_chain_put(&stage->baby, 1, frobenius);
}

/* A checkpoint from other ranks may hold more baby steps than this plan wants. */
static void run_baby_steps(fqf_distinct *stage)
{
    fqf_context *context = stage->context;
    fqf_poly_set(context->ring, &stage->modulus, &stage->cofactor);
    stage->costs = fqf_distinct_costs(stage, &stage->modulus);
    fqf_distinct_plan plan =
        fqf_plan_distinct(&stage->costs, &context->resources, context->options);
    stage->baby_count = plan.baby.steps = fqf_max(plan.baby.steps, stage->baby.steps.count - 1);
    fqf_baby_start(&stage->maker, &stage->baby, &stage->modulus, &stage->costs, &plan.baby);
    baby_advanced(stage);
}

void fqf_distinct_run(fqf_distinct *stage)
{
    for (slong i = 0; i < stage->unsorted.count; i++)
        submit_refinement(stage, stage->unsorted.items + i);
    if (!stage->giant.context) {
        run_baby_steps(stage);
    } else if (stage->searched >= fqf_distinct_last_degree(stage)) {
        end_search(stage, stage->searched >= fqf_poly_degree(&stage->cofactor) / 2);
    } else {
        plan_tables(stage, true);
        test_if_due(stage);
        hand_out_ranges(stage);
    }
}

void fqf_distinct_start(fqf_distinct *stage, fqf_context *context, const fqf_poly *f,
                        const fqf_poly *frobenius, fqf_distinct_sink sink)
{
    fqf_distinct_init(stage, context, f, frobenius, sink);
    fqf_distinct_run(stage);
}

void fqf_distinct_clear(fqf_distinct *stage)
{
    if (!stage->context)
        return;
    fqf_ring *ring = stage->context->ring;
    stop_search(stage);
    fqf_cancel(stage->context->scheduler, refinements_of(stage));
    fqf_poly_clear(ring, &stage->cofactor);
    fqf_poly_clear(ring, &stage->modulus);
    fqf_range_list_clear(ring, &stage->unsorted);
    fqf_baby_stop(&stage->maker);
    fqf_chain_clear(&stage->baby);
    fqf_chain_clear(&stage->giant);
    *stage = (fqf_distinct){0};
}

void fqf_distinct_progress(const fqf_distinct *stage, fqf_job_progress *progress)
{
    if (stage->searching && !stage->giant.context) {
        progress->phase = FQF_PHASE_BABY_STEPS;
        progress->fraction = (double)stage->baby.known / (double)(stage->baby_count + 1);
        return;
    }
    double steps = stage->searching ? (double)(stage->giant.known - 1) : 0;
    double reached = ((double)stage->searched + steps * (double)stage->baby_count) / 2;
    progress->phase = FQF_PHASE_DISTINCT_DEGREES;
    progress->fraction =
        stage->searching ? fmin(1, reached / (double)fqf_distinct_last_degree(stage)) : 1;
}
