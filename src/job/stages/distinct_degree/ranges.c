/* Handing out ranges, and collecting their products and results. */
#include "job/stages/distinct_degree/ranges.h"

#include <assert.h>

/* Up to this many workers, the first range goes without the table, as it may end the search. But
 * while one of several finds the giant steps' relations, the others have time to make it. */
enum { MOST_WORKERS_WITHOUT_TABLE = 4 };

static void reset(fqf_open_range *range)
{
    fqf_context *context = range->ranges->context;
    fqf_cancel(context->scheduler, range);
    fqf_directory_cancel(&context->directory, range);
    for (slong i = 0; i < range->product_count; i++)
        fqf_directory_forget(&context->directory, range->products + i);
    fqf_free(context->ring->heap, range->products);
    range->ranges->missing -= range->missing;
    range->products = NULL;
    range->product_count = range->missing = 0;
    range->handed_out = range->degrees.low - 1;
    range->closing = false;
}

static void remove_first(fqf_ranges *ranges)
{
    fqf_open_range *range = ranges->first;
    fqf_ring *ring = ranges->context->ring;
    reset(range);
    ranges->first = range->next;
    ranges->count--;
    fqf_poly_clear(ring, &range->split);
    fqf_poly_clear(ring, &range->rest);
    fqf_bundle_clear(ring, &range->pieces);
    fqf_free(ring->heap, range);
}

/* A closing task has a copy of the modulus, and goes on. */
void fqf_ranges_drop_tables(fqf_ranges *ranges)
{
    for (fqf_open_range *range = ranges->first; range; range = range->next)
        if (!range->closing && range->split.length == 0)
            reset(range);
    fqf_interval_tables_drop(&ranges->tables);
}

void fqf_ranges_use_tables(fqf_ranges *ranges, const fqf_interval_plan *plan)
{
    assert(!ranges->tables.context);
    if (plan->portions)
        fqf_interval_tables_init(&ranges->tables, ranges->context, ranges->modulus,
                                 ranges->steps(ranges->owner), plan);
}

void fqf_ranges_clear(fqf_ranges *ranges)
{
    while (ranges->first)
        remove_first(ranges);
    fqf_ranges_drop_tables(ranges);
}

fqf_open_range *fqf_ranges_last(const fqf_ranges *ranges)
{
    fqf_open_range *range = ranges->first;
    while (range && range->next)
        range = range->next;
    return range;
}

fqf_open_range *fqf_ranges_open(fqf_ranges *ranges, fqf_degree_range degrees)
{
    fqf_open_range *last = fqf_ranges_last(ranges);
    fqf_open_range *range = fqf_alloc(ranges->context->ring->heap, 1, sizeof *range);
    assert(!last || last->degrees.high + 1 == degrees.low);
    *range = (fqf_open_range){
        .ranges = ranges, .degrees = degrees, .handed_out = degrees.low - 1, .cofactor_degree = -1};
    *(last ? &last->next : &ranges->first) = range;
    ranges->count++;
    return range;
}

static void range_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    (void)task;
    fqf_open_range *range = owner;
    fqf_poly_swap(&range->split, output->polys);
    if (output->count > 1)
        fqf_poly_swap(&range->rest, output->polys + 1);
    for (slong i = 2; i < output->count; i++)
        fqf_bundle_take(range->ranges->context->ring, &range->pieces, output->polys + i);
    reset(range);
    range->ranges->advanced(range->ranges->owner);
}

static void submit_gcd(fqf_open_range *range, fqf_task *task, double priority, fqf_table *table)
{
    range->cofactor_degree = fqf_poly_degree(range->ranges->cofactor);
    fqf_submit(
        range->ranges->context->scheduler, task,
        (fqf_submission){
            .owner = range, .finished = range_finished, .priority = priority, .table = table});
}

/* From the products, or from an earlier split. */
static void submit_closing(fqf_open_range *range)
{
    const fqf_ranges *ranges = range->ranges;
    fqf_ring *ring = ranges->context->ring;
    fqf_task task = fqf_closing_task(ring, ranges->modulus, ranges->cofactor, range->degrees.low,
                                     range->product_count ? ranges->tables.plan.portions : 0);
    fqf_bundle_clear(ring, &range->pieces);
    for (slong i = 0; i < range->product_count; i++)
        fqf_task_add_stored(ring, &task, range->products[i].name);
    if (range->split.length > 0)
        fqf_bundle_take(ring, &task.input, &range->split);
    range->closing = true;
    submit_gcd(range, &task, FQF_PRIORITY_URGENT, NULL);
}

static void product_stored(void *owner, fqf_stored product)
{
    fqf_open_range *range = owner;
    range->products = fqf_grow(range->ranges->context->ring->heap, range->products,
                               (size_t)range->product_count + 1, sizeof product);
    /* The names rise with the giant steps. */
    slong at = range->product_count++;
    for (; at > 0 && range->products[at - 1].name > product.name; at--)
        range->products[at] = range->products[at - 1];
    range->products[at] = product;
    range->missing--;
    range->ranges->missing--;
    range->ranges->advanced(range->ranges->owner);
}

static double priority_of(slong high, const fqf_stored_steps *steps)
{
    return FQF_PRIORITY_RANGE + 0.5 * (double)steps->baby_count / (double)high;
}

static void submit_products(fqf_open_range *range, const fqf_stored_steps *steps)
{
    fqf_ranges *ranges = range->ranges;
    fqf_context *context = ranges->context;
    const slong portions = ranges->tables.plan.portions;
    const slong first = fqf_directory_names(&context->directory, portions);
    fqf_directory_expect(&context->directory, first, portions,
                         (fqf_listener){range, product_stored});
    range->handed_out += steps->baby_count;
    range->missing += portions;
    ranges->missing += portions;
    for (slong i = 0; i < portions; i++) {
        fqf_task task = fqf_product_task(
            context->ring, ranges->modulus, fqf_giant_name(steps, range->handed_out),
            fqf_portion_of(&ranges->tables.plan, steps->baby_count, i), first + i);
        fqf_submit(context->scheduler, &task,
                   (fqf_submission){.owner = range,
                                    .priority = priority_of(range->handed_out, steps),
                                    .table = fqf_interval_table(&ranges->tables, i)});
    }
}

static bool reads_table(const fqf_open_range *range, const fqf_stored_steps *steps)
{
    const fqf_ranges *ranges = range->ranges;
    const fqf_context *context = ranges->context;
    const int workers = context->resources.workforce.workers;
    return ranges->tables.plan.portions &&
           (range->degrees.low > 1 || workers > MOST_WORKERS_WITHOUT_TABLE ||
            ranges->has_spare_workers ||
            steps->baby_count / 2 > fqf_steps_a_task(context->ring, &context->resources,
                                                     fqf_poly_degree(ranges->modulus)));
}

static void hand_out(fqf_open_range *range, const fqf_stored_steps *steps)
{
    fqf_ranges *ranges = range->ranges;
    const slong reach = steps->last * steps->baby_count;
    const slong high = range->degrees.high;
    const bool table = reads_table(range, steps);
    if (table && ranges->context->resources.workforce.workers > 1) {
        while (range->handed_out < fqf_min(high, reach))
            submit_products(range, steps);
        if (range->handed_out == high && range->missing == 0)
            submit_closing(range);
    } else if (range->handed_out < high && high <= reach) {
        const fqf_portion portion =
            table ? fqf_portion_of(&ranges->tables.plan, steps->baby_count, 0) : (fqf_portion){0};
        fqf_task task = fqf_range_task(ranges->context->ring, ranges->modulus, ranges->cofactor,
                                       steps, portion, range->degrees);
        range->handed_out = high;
        submit_gcd(range, &task, priority_of(high, steps),
                   table ? fqf_interval_table(&ranges->tables, 0) : NULL);
    }
}

void fqf_ranges_hand_out(fqf_ranges *ranges, slong last_degree)
{
    const fqf_stored_steps steps = ranges->steps(ranges->owner);
    for (fqf_open_range *range = ranges->first; range; range = range->next) {
        if (range->closing || range->split.length > 0)
            continue;
        slong needed = fqf_max(fqf_max(last_degree, range->handed_out), range->degrees.low);
        if (!range->next)
            range->degrees.high =
                fqf_min(range->degrees.high, fqf_round_up(needed, steps.baby_count));
        hand_out(range, &steps);
    }
}

bool fqf_ranges_take_result(fqf_ranges *ranges, fqf_degree_range *degrees, fqf_bundle *pieces,
                            fqf_poly *rest)
{
    fqf_open_range *range = ranges->first;
    if (!range || range->split.length == 0)
        return false;
    if (range->split.length > 1 && range->cofactor_degree != fqf_poly_degree(ranges->cofactor)) {
        submit_closing(range);
        return false;
    }
    *degrees = range->degrees;
    *pieces = range->pieces;
    range->pieces = (fqf_bundle){0};
    if (pieces->count == 0 && range->split.length > 1)
        fqf_bundle_take(ranges->context->ring, pieces, &range->split);
    fqf_poly_swap(rest, &range->rest);
    remove_first(ranges);
    return true;
}
