/* The tasks of the distinct-degree stage that read steps. */
#include "job/stages/distinct_degree/ranges.h"

#include "factor/frobenius.h"
#include "job/tasks/worker.h"

typedef struct {
    fqf_evaluation_shape shape;
    slong part;
} interval_arguments;

typedef struct {
    fqf_degree_range range;
    slong baby_count; /* 0 in a closing task */
    fqf_evaluation_shape shape;
    bool remakes; /* the baby steps, from x^q */
} range_arguments;

fqf_open_range *fqf_range_list_push(const fqf_ring *ring, fqf_range_list *list,
                                    fqf_degree_range degrees)
{
    list->items = fqf_grow(ring->heap, list->items, (size_t)list->count + 1, sizeof *list->items);
    list->items[list->count] = (fqf_open_range){.degrees = degrees};
    return list->items + list->count++;
}

void fqf_range_list_remove(const fqf_ring *ring, fqf_range_list *list, slong index)
{
    fqf_poly_clear(ring, &list->items[index].split);
    fqf_bundle_clear(ring, &list->items[index].products);
    for (list->count--; index < list->count; index++)
        list->items[index] = list->items[index + 1];
}

void fqf_range_list_clear(const fqf_ring *ring, fqf_range_list *list)
{
    while (list->count > 0)
        fqf_range_list_remove(ring, list, list->count - 1);
    fqf_free(ring->heap, list->items);
    list->items = NULL;
}

slong fqf_range_list_find(const fqf_range_list *list, const fqf_task *task)
{
    range_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    slong index = 0;
    while (list->items[index].degrees.high < arguments.range.low)
        index++;
    return index;
}

fqf_task fqf_interval_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_steps *steps,
                           fqf_evaluation_shape shape, slong part)
{
    interval_arguments arguments = {shape, part};
    fqf_task task = fqf_task_of(FQF_TASK_INTERVAL, &arguments, sizeof arguments);
    fqf_bundle_lend(ring, &task.input, modulus, 0);
    for (slong i = 0; i < fqf_evaluation_part_size(shape, part); i++)
        fqf_bundle_lend(ring, &task.input, steps->baby + part * shape.part_roots + i, 0);
    return task;
}

void fqf_run_interval(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    (void)output;
    interval_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    fqf_evaluation table = {fqf_worker_modulus(worker, task, 1), arguments.shape,
                            fqf_worker_table(worker, task)};
    fqf_evaluation_fill(&table, arguments.part, task->input.polys + 1);
}

/* Appends the range's giant steps, and then those baby steps that the task needs. */
static void add_steps(fqf_ring *ring, fqf_task *task, const fqf_steps *steps,
                      const range_arguments *arguments)
{
    slong l = steps->baby_count;
    for (slong j = fqf_ceil_div(arguments->range.low, l);
         j <= fqf_ceil_div(arguments->range.high, l); j++)
        fqf_bundle_lend(ring, &task->input, steps->giant + j, 0);
    slong carried = arguments->shape.roots ? 0 : arguments->remakes ? 2 : l;
    for (slong i = 0; i < carried; i++)
        fqf_bundle_lend(ring, &task->input, steps->baby + i, 0);
}

/* The steps that add_steps appended from `giant` on. */
static fqf_steps steps_at(const fqf_poly *giant, const range_arguments *arguments)
{
    slong l = arguments->baby_count;
    slong first = fqf_ceil_div(arguments->range.low, l);
    return (fqf_steps){giant + fqf_ceil_div(arguments->range.high, l) - first + 1, l, giant, first};
}

fqf_task fqf_range_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_poly *cofactor,
                        const fqf_steps *steps, fqf_evaluation_shape shape, fqf_degree_range range)
{
    range_arguments arguments = {range, steps->baby_count, shape, false};
    fqf_task task = fqf_task_of(FQF_TASK_RANGE, &arguments, sizeof arguments);
    fqf_bundle_lend(ring, &task.input, modulus, 0);
    fqf_bundle_add(ring, &task.input, cofactor ? cofactor : &(fqf_poly){0}, 0);
    add_steps(ring, &task, steps, &arguments);
    return task;
}

fqf_task fqf_closing_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_poly *cofactor,
                          fqf_open_range *range)
{
    range_arguments arguments = {.range = range->degrees};
    fqf_task task = fqf_task_of(FQF_TASK_RANGE, &arguments, sizeof arguments);
    fqf_bundle_add(ring, &task.input, modulus, 0);
    fqf_bundle_add(ring, &task.input, cofactor, 0);
    for (slong i = 0; i < range->products.count; i++)
        fqf_bundle_take(ring, &task.input, range->products.polys + i, 0);
    fqf_bundle_clear(ring, &range->products);
    return task;
}

static void multiply_intervals(fqf_worker *worker, const fqf_task *task, fqf_poly *product,
                               const range_arguments *arguments)
{
    fqf_steps steps = steps_at(task->input.polys + 2, arguments);
    if (!arguments->shape.roots) {
        fqf_interval_multiply(&worker->modulus, product, &steps, arguments->range.low,
                              arguments->range.high);
        return;
    }
    fqf_evaluation table = {&worker->modulus, arguments->shape, fqf_worker_table(worker, task)};
    for (const fqf_poly *step = steps.giant; step < steps.baby && !worker->ring->interrupted;
         step++)
        fqf_evaluation_multiply(&table, product, step);
}

/* Input: the modulus; the cofactor, or zero; and steps, or in a closing task products. */
void fqf_run_range(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    fqf_ring *ring = worker->ring;
    range_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const fqf_modulus *modulus = fqf_worker_modulus(worker, task, 2);
    const fqf_poly *cofactor = task->input.polys + 1;
    fqf_poly *product = fqf_bundle_push(ring, output, arguments.range.low);
    fqf_poly_set_monomial(ring, product, 0);
    if (arguments.baby_count)
        multiply_intervals(worker, task, product, &arguments);
    for (slong i = 2; !arguments.baby_count && i < task->input.count; i++)
        fqf_mod_mul(modulus, product, product, task->input.polys + i);
    if (cofactor->length > 0 && !ring->interrupted)
        fqf_poly_gcd(ring, product, cofactor, product);
}

/* Modulo a small g, making the baby steps again is quicker than copying and reducing them. */
fqf_task fqf_refine_task(const fqf_costs *costs, const fqf_poly *g, const fqf_steps *steps,
                         fqf_degree_range range, int workers)
{
    fqf_ring *ring = costs->ring;
    slong l = steps->baby_count;
    fqf_costs small = fqf_costs_for(ring, fqf_poly_degree(g), false, costs->table_bytes);
    /* Copying holds up rank 0, and through it every worker. */
    double carrying = (double)l * costs->mul * (0.2 + 0.2 * (workers - 1));
    range_arguments arguments = {range, l,
                                 .remakes = l > 2 && fqf_stepper_cost(&small, l) < carrying};
    fqf_task task = fqf_task_of(FQF_TASK_REFINE, &arguments, sizeof arguments);
    fqf_bundle_add(ring, &task.input, g, 0);
    add_steps(ring, &task, steps, &arguments);
    return task;
}

/* The input ends with x and x^q, which become the whole of the baby steps modulo g. */
static void remake_baby_steps(fqf_worker *worker, fqf_bundle *input, slong count)
{
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, worker->ring, input->polys);
    fqf_costs costs = fqf_costs_of(&modulus, worker->private_bytes);
    fqf_poly *frobenius = input->polys + input->count - 1;
    fqf_mod_reduce(&modulus, frobenius, frobenius);
    fqf_stepper stepper = fqf_stepper_create(&modulus, &costs, frobenius, count);
    for (slong i = 2; i < count && !worker->ring->interrupted; i++) {
        fqf_poly *step = fqf_bundle_push(worker->ring, input, 0);
        fqf_poly_set(worker->ring, step, step - 1);
        fqf_stepper_advance(&stepper, step);
    }
    fqf_stepper_destroy(&stepper);
    fqf_modulus_clear(&modulus);
}

void fqf_run_refine(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    range_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    if (arguments.remakes)
        remake_baby_steps(worker, &task->input, arguments.baby_count);
    fqf_steps steps = steps_at(task->input.polys + 1, &arguments);
    fqf_factor_list pieces = {0};
    fqf_split_by_degree(worker->ring, &pieces, task->input.polys, &steps, arguments.range.low,
                        arguments.range.high);
    for (slong i = 0; i < pieces.count; i++)
        fqf_bundle_take(worker->ring, output, &pieces.entries[i].poly, pieces.entries[i].degree);
    fqf_factors_clear(worker->ring, &pieces);
}
