/* Telling a range's factors apart by degree, and certifying the products. */
#include "job/stages/distinct_degree/sorting.h"

#include "factor/frobenius.h"
#include "factor/intervals.h"
#include "job/tasks/worker.h"
#include "ring/checked.h"

/* The input: g, the giant steps of the range, and then the baby steps of its first degrees, or x^q
 * if they are to be made again. */
typedef struct {
    fqf_degree_range range;
    bool partial; /* g has factors beyond the range too */
    slong baby_count;
    bool remakes;
} refine_arguments;

static void remake_baby_steps(fqf_worker *worker, fqf_poly *baby, slong count, const fqf_poly *g,
                              const fqf_poly *frobenius)
{
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, worker->ring, g);
    fqf_costs costs = fqf_costs_of(&modulus, worker->setup.private_bytes);
    fqf_mod_x(&modulus, baby);
    fqf_mod_reduce(&modulus, baby + 1, frobenius);
    fqf_stepper stepper = fqf_stepper_create(&modulus, &costs, baby + 1, count);
    for (slong i = 2; i < count && !worker->ring->interrupted; i++) {
        fqf_poly_set(worker->ring, baby + i, baby + i - 1);
        fqf_stepper_advance(&stepper, baby + i, 1);
    }
    fqf_stepper_destroy(&stepper);
    fqf_modulus_clear(&modulus);
}

/* Output: the product for each degree, and any factors beyond the range with the degree 0.
 * The certificates check all that this does. */
void fqf_run_refine(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    fqf_ring *ring = worker->ring;
    refine_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const fqf_degree_range range = arguments.range;
    const slong l = arguments.baby_count;
    const fqf_poly *g = task->input.polys;
    fqf_poly *baby = fqf_polys_alloc(ring, l);
    const fqf_steps steps = {
        .baby = baby, .baby_count = l, .giant = g + 1, .first_giant = fqf_ceil_div(range.low, l)};
    fqf_poly *given = task->input.polys + 2 + fqf_ceil_div(range.high, l) - steps.first_giant;
    ring->checks = false;
    if (arguments.remakes)
        remake_baby_steps(worker, baby, l, g, given);
    for (slong d = range.low; d <= range.high && d < range.low + l && !arguments.remakes; d++)
        fqf_poly_swap(baby + fqf_round_up(d, l) - d, given++);
    fqf_factor_list pieces = {0};
    if (arguments.partial)
        fqf_split_off_degrees(ring, &pieces, g, &steps, range.low, range.high);
    else
        fqf_split_by_degree(ring, &pieces, g, &steps, range.low, range.high);
    fqf_task_give_factors(ring, task, output, &pieces);
    fqf_polys_free(ring, baby, l);
    fqf_confirm_split(ring, g, output->polys, output->count, 1);
}

/* Gives its product. */
static fqf_poly remove_item(fqf_unsorted *item)
{
    fqf_sorting *sorting = item->sorting;
    fqf_poly product = item->product;
    fqf_unsorted **link = &sorting->first;
    while (*link != item)
        link = &(*link)->next;
    *link = item->next;
    fqf_cancel(sorting->context->scheduler, item);
    fqf_certificate_stop(&item->certificate);
    fqf_free(sorting->context->ring->heap, item);
    return product;
}

static void refinement_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    fqf_unsorted *item = owner;
    fqf_sorting *sorting = item->sorting;
    refine_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const fqf_degree_range beyond = {arguments.range.high + 1, item->degrees.high};
    fqf_poly whole = remove_item(item);
    fqf_poly_clear(sorting->context->ring, &whole);
    fqf_factor_list pieces = fqf_task_take_factors(sorting->context->ring, task, output);
    for (slong i = 0; i < pieces.count; i++) {
        const slong degree = pieces.entries[i].degree;
        if (degree > arguments.range.high)
            sorting->sink->failed(sorting->sink->owner, &pieces.entries[i].poly);
        else
            fqf_sorting_add(sorting, &pieces.entries[i].poly,
                            degree ? (fqf_degree_range){degree, degree} : beyond);
    }
    fqf_factors_clear(sorting->context->ring, &pieces);
    sorting->advanced(sorting->owner);
}

/* Modulo a small g, making the baby steps again is quicker than fetching and reducing them. If they
 * are more than a task may hold, it takes only the first degrees of the range. */
static void submit_refinement(fqf_unsorted *item)
{
    fqf_context *context = item->sorting->context;
    fqf_ring *ring = context->ring;
    const fqf_resources *resources = &context->resources;
    const fqf_stored_steps steps = item->sorting->steps(item->sorting->owner);
    const slong l = steps.baby_count, degree = fqf_poly_degree(&item->product);
    const slong step_degree = fqf_max(degree, steps.giant[1].length);
    const fqf_costs small = fqf_costs_for(ring, degree, false, resources->private_bytes);
    const fqf_costs large = fqf_costs_for(ring, step_degree, false, 0);
    double fetching = 0.3 * (double)l * large.mul + fqf_link_time(&large, resources, (double)l);
    refine_arguments arguments = {.range = item->degrees,
                                  .baby_count = l,
                                  .remakes = l > 2 && fqf_stepper_cost(&small, l) < fetching &&
                                             l <= fqf_steps_a_task(ring, resources, degree)};
    fqf_degree_range *range = &arguments.range;
    const slong most = fqf_steps_a_task(ring, resources, step_degree);
    arguments.partial = !arguments.remakes && l > most && range->high - range->low >= most;
    if (arguments.partial)
        range->high = range->low + most - 1;
    fqf_task task = fqf_task_of(FQF_TASK_REFINE, &arguments, sizeof arguments);
    fqf_bundle_add(ring, &task.input, &item->product);
    for (slong j = fqf_ceil_div(range->low, l); j <= fqf_ceil_div(range->high, l); j++)
        fqf_task_add_stored(ring, &task, steps.giant[j].name);
    if (arguments.remakes)
        fqf_task_add_stored(ring, &task, steps.baby[1].name);
    for (slong d = range->low; d <= range->high && d < range->low + l && !arguments.remakes; d++)
        fqf_task_add_stored(ring, &task, fqf_baby_name(&steps, d));
    fqf_submit(context->scheduler, &task,
               (fqf_submission){.owner = item,
                                .finished = refinement_finished,
                                .priority = FQF_PRIORITY_PIECE + 1});
}

static void certificate_finished(void *owner, fqf_certificate *certificate, bool passed,
                                 fqf_splitting_aids *aids)
{
    (void)certificate;
    fqf_unsorted *item = owner;
    fqf_sorting *sorting = item->sorting;
    const fqf_distinct_sink *sink = sorting->sink;
    const slong degree = item->degrees.low;
    fqf_poly product = remove_item(item);
    if (passed)
        sink->found(sink->owner, &product, degree, aids);
    else
        sink->failed(sink->owner, &product);
    fqf_poly_clear(sorting->context->ring, &product);
    sorting->advanced(sorting->owner);
}

void fqf_sorting_add(fqf_sorting *sorting, fqf_poly *product, fqf_degree_range degrees)
{
    fqf_context *context = sorting->context;
    const fqf_distinct_sink *sink = sorting->sink;
    const slong degree = fqf_poly_degree(product), limit = context->options->max_degree;
    if (degree < 2 * degrees.low && degree >= degrees.low && degree <= degrees.high)
        degrees.low = degrees.high = degree;
    if (degrees.low > degrees.high || degree < degrees.low ||
        (degree < 2 * degrees.low && degree > degrees.high) ||
        (degrees.low == degrees.high && degree % degrees.low)) {
        sink->failed(sink->owner, product);
        return;
    }
    if (degree == 1 || (limit && degrees.low > limit)) {
        sink->found(sink->owner, product, degree == 1, NULL);
        return;
    }
    fqf_unsorted *item = fqf_alloc(context->ring->heap, 1, sizeof *item);
    *item = (fqf_unsorted){
        .next = sorting->first,
        .sorting = sorting,
        .degrees = degrees,
        .certificate = {.context = context, .finished = certificate_finished, .owner = item}};
    sorting->first = item;
    fqf_poly_swap(&item->product, product);
    if (degrees.low < degrees.high)
        submit_refinement(item);
    else
        fqf_certificate_start(&item->certificate,
                              &(fqf_certificate_request){.g = &item->product,
                                                         .degree = degrees.low,
                                                         .steps = sorting->steps(sorting->owner),
                                                         .priority = FQF_PRIORITY_PIECE + 1});
}

slong fqf_sorting_lowest(const fqf_sorting *sorting, slong otherwise)
{
    for (const fqf_unsorted *item = sorting->first; item; item = item->next)
        otherwise = fqf_min(otherwise, item->degrees.low);
    return otherwise;
}

void fqf_sorting_clear(fqf_sorting *sorting)
{
    while (sorting->first) {
        fqf_poly product = remove_item(sorting->first);
        fqf_poly_clear(sorting->context->ring, &product);
    }
}
