/* The tasks that look for factors in a range of degrees. */
#include "job/stages/distinct_degree/range_tasks.h"

#include "factor/intervals.h"
#include "job/tasks/worker.h"
#include "ring/checked.h"

typedef struct {
    fqf_evaluation_shape shape;
    slong part;
    fqf_interval_work work;
    slong first_name; /* of the part's coefficients */
} interval_arguments;

/* The input: the modulus; the cofactor, unless the product is to be stored; giant steps; and then
 * without a table the baby steps from h_0 on. A closing task has products in place of steps. */
typedef struct {
    fqf_evaluation_shape shape;
    slong giant_count;
    fqf_degree_range range;
    slong baby_count;
    slong product_name;
    slong portions; /* of a closing task */
} range_arguments;

fqf_portion fqf_portion_of(const fqf_interval_plan *plan, slong baby_count, slong index)
{
    const fqf_range roots = fqf_share_of(baby_count, 1, index, plan->portions);
    fqf_portion portion = {.first = roots.first, .shape = plan->shape};
    portion.shape.roots = roots.end - roots.first;
    return portion;
}

fqf_task fqf_interval_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_stored_steps *steps,
                           fqf_portion portion, slong part, fqf_interval_work work,
                           slong first_name)
{
    const slong first = portion.first + part * portion.shape.part_roots;
    const interval_arguments arguments = {
        .shape = portion.shape, .part = part, .work = work, .first_name = first_name + first};
    fqf_task task = fqf_task_of(FQF_TASK_INTERVAL, &arguments, sizeof arguments);
    fqf_bundle_lend(ring, &task.input, modulus);
    for (slong i = first; i < first + fqf_evaluation_part_size(portion.shape, part); i++)
        fqf_task_add_stored(ring, &task,
                            work == FQF_INTERVAL_LOAD ? first_name + i : steps->baby[i].name);
    return task;
}

static fqf_evaluation table_of(fqf_worker *worker, fqf_evaluation_shape shape)
{
    size_t bytes = fqf_evaluation_bytes(worker->ring, worker->modulus.degree, shape);
    return (fqf_evaluation){&worker->modulus, shape, fqf_worker_window(worker, bytes)};
}

static void store_coefficients(fqf_worker *worker, const fqf_poly *roots, slong count,
                               slong first_name)
{
    fqf_poly *coefficients = fqf_polys_alloc(worker->ring, count);
    fqf_mod_from_roots(&worker->modulus, coefficients, roots, count);
    for (slong i = 0; i < count; i++) {
        fqf_worker_store(worker, first_name + i, coefficients + i);
        fqf_poly_clear(worker->ring, coefficients + i);
    }
    fqf_polys_free(worker->ring, coefficients, count);
}

void fqf_run_interval(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    (void)output;
    interval_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const slong degree = fqf_worker_modulus(worker, task, 1)->degree;
    fqf_poly *given = task->input.polys + 1;
    if (arguments.work == FQF_INTERVAL_STORE) {
        store_coefficients(worker, given, task->input.count - 1, arguments.first_name);
        return;
    }
    const fqf_evaluation table = table_of(worker, arguments.shape);
    size_t share = fqf_evaluation_bytes(worker->ring, degree, arguments.shape) /
                   (size_t)fqf_evaluation_parts(arguments.shape);
    fqf_worker_touch_window(worker, share * (size_t)arguments.part, share);
    if (arguments.work == FQF_INTERVAL_LOAD)
        fqf_evaluation_load(&table, arguments.part, given);
    else
        fqf_evaluation_fill(&table, arguments.part, given);
}

fqf_task fqf_product_task(fqf_ring *ring, const fqf_poly *modulus, slong giant_name,
                          fqf_portion portion, slong name)
{
    const range_arguments arguments = {
        .shape = portion.shape, .giant_count = 1, .product_name = name};
    fqf_task task = fqf_task_of(FQF_TASK_RANGE, &arguments, sizeof arguments);
    fqf_bundle_lend(ring, &task.input, modulus);
    fqf_task_add_stored(ring, &task, giant_name);
    return task;
}

fqf_task fqf_range_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_poly *cofactor,
                        const fqf_stored_steps *steps, fqf_portion portion, fqf_degree_range range)
{
    const slong l = steps->baby_count;
    const range_arguments arguments = {.shape = portion.shape,
                                       .giant_count = (range.high - range.low + 1) / l,
                                       .range = range,
                                       .baby_count = l};
    fqf_task task = fqf_task_of(FQF_TASK_RANGE, &arguments, sizeof arguments);
    fqf_bundle_lend(ring, &task.input, modulus);
    fqf_bundle_add(ring, &task.input, cofactor);
    for (slong d = range.low; d <= range.high; d += l)
        fqf_task_add_stored(ring, &task, fqf_giant_name(steps, d));
    slong needed = fqf_min(l, range.high + 1 - fqf_first_needed(range.low, range.high));
    for (slong i = 0; i < needed && !portion.shape.roots; i++)
        fqf_task_add_stored(ring, &task, steps->baby[i].name);
    return task;
}

fqf_task fqf_closing_task(fqf_ring *ring, const fqf_poly *modulus, const fqf_poly *cofactor,
                          slong low, slong portions)
{
    const range_arguments arguments = {.range = {.low = low}, .portions = portions};
    fqf_task task = fqf_task_of(FQF_TASK_RANGE, &arguments, sizeof arguments);
    fqf_bundle_add(ring, &task.input, modulus);
    fqf_bundle_add(ring, &task.input, cofactor);
    return task;
}

static void multiply_all(fqf_worker *worker, fqf_poly *product, const fqf_poly *inputs, slong count,
                         const range_arguments *arguments)
{
    fqf_ring *ring = worker->ring;
    const fqf_modulus *modulus = &worker->modulus;
    fqf_poly_set_monomial(ring, product, 0);
    if (arguments->giant_count == 0) {
        for (slong i = 0; i < count && !ring->interrupted; i++)
            fqf_checked_mul(modulus, product, product, inputs + i);
    } else if (arguments->shape.roots) {
        const fqf_evaluation table = table_of(worker, arguments->shape);
        for (slong i = 0; i < count && !ring->interrupted; i++)
            fqf_evaluation_multiply(&table, product, inputs + i);
    } else {
        const fqf_degree_range range = arguments->range;
        const fqf_steps steps = {.baby = inputs + arguments->giant_count,
                                 .baby_count = arguments->baby_count,
                                 .giant = inputs,
                                 .first_giant = fqf_ceil_div(range.low, arguments->baby_count)};
        fqf_interval_multiply(modulus, product, &steps, range.low, range.high);
    }
}

/* Appends the pieces of a split, until what is left of it has one factor or one giant step. That
 * spares most refinements their baby steps. */
static void split_by_giant_step(fqf_ring *ring, fqf_bundle *output, fqf_poly *split,
                                const fqf_poly *products, slong count,
                                const range_arguments *arguments)
{
    const slong portions = arguments->portions;
    fqf_poly common = {0};
    for (; count > portions && fqf_poly_degree(split) >= 2 * arguments->range.low;
         count -= portions) {
        fqf_poly *piece = fqf_bundle_push(ring, output);
        fqf_poly_set_monomial(ring, piece, 0);
        for (slong i = 0; i < portions && !ring->interrupted; i++) {
            fqf_poly_gcd(ring, &common, split, products++);
            fqf_poly_divrem(ring, split, NULL, split, &common);
            fqf_poly_mul(ring, piece, piece, &common);
        }
    }
    fqf_bundle_take(ring, output, split);
    fqf_poly_clear(ring, &common);
}

void fqf_run_range(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    fqf_ring *ring = worker->ring;
    range_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const slong first = arguments.product_name ? 1 : 2;
    const fqf_poly *cofactor = task->input.polys + 1;
    fqf_poly product = {0};
    fqf_worker_modulus(worker, task, first);
    multiply_all(worker, &product, task->input.polys + first, task->input.count - first,
                 &arguments);
    if (arguments.product_name) {
        fqf_worker_store(worker, arguments.product_name, &product);
    } else if (!ring->interrupted) {
        fqf_poly_gcd(ring, &product, cofactor, &product);
        fqf_bundle_add(ring, output, &product);
        if (product.length > 1)
            fqf_poly_divrem(ring, fqf_bundle_push(ring, output), NULL, cofactor, &product);
        if (product.length > 1 && arguments.portions)
            split_by_giant_step(ring, output, &product, task->input.polys + first,
                                task->input.count - first, &arguments);
    }
    fqf_poly_clear(ring, &product);
}
