/* The tasks of the distinct-degree stage that read steps. */
#include "job/ranges.h"

#include "factor/rabin.h"
#include "job/worker.h"

typedef struct {
    fqf_evaluation_shape shape;
    slong part;
} interval_arguments;

typedef struct {
    fqf_degree_range range;
    slong baby_count;
    fqf_evaluation_shape shape;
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
    while (list->items[index].degrees.low != arguments.range.low)
        index++;
    return index;
}

fqf_task fqf_interval_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_steps *steps,
                           fqf_evaluation_shape shape, slong part)
{
    interval_arguments arguments = {shape, part};
    fqf_task task = fqf_task_of(FQF_TASK_INTERVAL, &arguments, sizeof arguments);
    fqf_bundle_add(ring, &task.input, modulus, 0);
    for (slong i = 0; i < fqf_evaluation_part_size(shape, part); i++)
        fqf_bundle_add(ring, &task.input, steps->baby + part * shape.part_roots + i, 0);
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

/* Appends the range's giant steps, and then the baby steps unless a table stands for them. */
static void add_steps(fqf_ring *ring, fqf_task *task, const fqf_steps *steps,
                      const range_arguments *arguments)
{
    slong l = steps->baby_count;
    for (slong j = fqf_ceil_div(arguments->range.low, l);
         j <= fqf_ceil_div(arguments->range.high, l); j++)
        fqf_bundle_add(ring, &task->input, steps->giant + j, 0);
    for (slong i = 0; i < l && !arguments->shape.roots; i++)
        fqf_bundle_add(ring, &task->input, steps->baby + i, 0);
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
    range_arguments arguments = {range, steps->baby_count, shape};
    fqf_task task = fqf_task_of(FQF_TASK_RANGE, &arguments, sizeof arguments);
    fqf_bundle_add(ring, &task.input, modulus, 0);
    fqf_bundle_add(ring, &task.input, cofactor, 0);
    add_steps(ring, &task, steps, &arguments);
    return task;
}

void fqf_run_range(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    fqf_ring *ring = worker->ring;
    range_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const fqf_modulus *modulus = fqf_worker_modulus(worker, task, 2);
    fqf_steps steps = steps_at(task->input.polys + 2, &arguments);
    fqf_poly *product = fqf_bundle_push(ring, output, arguments.range.low);
    fqf_poly_set_monomial(ring, product, 0);
    if (arguments.shape.roots) {
        fqf_evaluation table = {modulus, arguments.shape, fqf_worker_table(worker, task)};
        for (const fqf_poly *step = steps.giant; step < steps.baby && !ring->interrupted; step++)
            fqf_evaluation_multiply(&table, product, step);
    } else {
        fqf_interval_multiply(modulus, product, &steps, arguments.range.low, arguments.range.high);
    }
    if (!ring->interrupted)
        fqf_poly_gcd(ring, product, task->input.polys + 1, product);
}

fqf_task fqf_refine_task(fqf_ring *ring, const fqf_poly *g, const fqf_steps *steps,
                         fqf_degree_range range)
{
    range_arguments arguments = {range, steps->baby_count, {0}};
    fqf_task task = fqf_task_of(FQF_TASK_REFINE, &arguments, sizeof arguments);
    fqf_bundle_add(ring, &task.input, g, 0);
    add_steps(ring, &task, steps, &arguments);
    return task;
}

void fqf_run_refine(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    range_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    fqf_steps steps = steps_at(task->input.polys + 1, &arguments);
    fqf_factor_list pieces = {0};
    fqf_split_by_degree(worker->ring, &pieces, task->input.polys, &steps, arguments.range.low,
                        arguments.range.high);
    for (slong i = 0; i < pieces.count; i++)
        fqf_bundle_take(worker->ring, output, &pieces.entries[i].poly, pieces.entries[i].degree);
    fqf_factors_clear(worker->ring, &pieces);
}

/* An exponent e is l j - i, and giant step j is one in hand, advanced some times by the last.
 * Input: g; the last step, tagged with its stride; the starts, tagged with the times; the h_i. */
fqf_task fqf_cofactor_task(fqf_ring *ring, const fqf_poly *g, const fqf_steps *steps, slong last,
                           slong searched)
{
    slong l = steps->baby_count;
    slong exponents[FQF_RABIN_MOST_CHECKS];
    slong count = fqf_rabin_exponents(exponents, fqf_poly_degree(g), searched);
    fqf_task task = fqf_task_of(FQF_TASK_COFACTOR, NULL, 0);
    fqf_bundle_add(ring, &task.input, g, 0);
    fqf_bundle_add(ring, &task.input, steps->giant + last, l * last);
    for (slong i = 0; i < count; i++) {
        slong j = fqf_ceil_div(exponents[i], l);
        fqf_bundle_add(ring, &task.input, steps->giant + (j - 1) % last + 1, (j - 1) / last);
    }
    for (slong i = 0; i < count; i++)
        fqf_bundle_add(ring, &task.input,
                       steps->baby + fqf_round_up(exponents[i], l) - exponents[i], 0);
    return task;
}

void fqf_run_cofactor(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    const fqf_modulus *modulus = fqf_worker_modulus(worker, task, 1);
    fqf_costs costs = fqf_costs_of(modulus, worker->private_bytes);
    fqf_bundle *input = &task->input;
    slong count = input->count / 2 - 1;
    fqf_rabin_checks checks = {input->polys + 2, input->polys + 2 + count,
                               input->tags + 2,  count,
                               input->polys + 1, input->tags[1]};
    if (fqf_rabin_passes(modulus, &costs, &checks))
        fqf_bundle_push(worker->ring, output, 0);
}
