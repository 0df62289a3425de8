/* The ways in which many workers share what one would do alone: the scheduler's hints, the rounds
 * that seed the lanes, ranges by steps, and the cofactor's test. */
#include "factor/frobenius.h"
#include "job/plan/planner.h"
#include "job/simulation.h"
#include "job/stages/distinct_degree/cofactor.h"
#include "job/tasks/worker.h"
#include "ring/power.h"

enum { PLENTY = 1 << 28 };

/* Over this field, (x + c)^d - 3 is irreducible for d a power of 2. */
static const test_field fermat_field = {"65537", 1, TEST_SPARSE};

static fqf_poly *shifted_binomial(test_context *t, slong degree)
{
    fqf_poly *g = test_polys(t, 1);
    test_monic(t, g, 1, TEST_RANDOM);
    fqf_poly_pow(t->ring, g, g, (ulong)degree);
    test_add_term(t, g, -3, 0);
    return g;
}

static fqf_task numbered_slice(void *owner, slong slice, slong slices)
{
    (void)owner;
    return fqf_task_of(FQF_TASK_MATRIX, (const slong[]){slice, slices}, 2 * sizeof(slong));
}

static void ignore(void *owner, const fqf_task *task, fqf_bundle *output)
{
    (void)owner, (void)task, (void)output;
}

static void check_hints(test_context *t)
{
    const fqf_layout layout = {5, (const int[]){0, 0, 0, 3, 3}, 1};
    fqf_scheduler *scheduler = fqf_scheduler_create(t->ring, &layout);
    fqf_table *table =
        fqf_table_create(scheduler, (fqf_table_request){0, 640, 10, NULL, numbered_slice});
    fqf_table_hint(table, (fqf_table_hints){.divisible = true, .hold = 4});
    fqf_task step = fqf_task_of(FQF_TASK_STEP, NULL, 0);
    fqf_task range = fqf_task_of(FQF_TASK_RANGE, NULL, 0);
    fqf_submit(scheduler, &step, (fqf_submission){NULL, ignore, 4, table});
    fqf_submit(scheduler, &range, (fqf_submission){NULL, ignore, 3, NULL});

    /* Two slices for the first domain's two workers. One reader needs no second copy. */
    fqf_task fills[2];
    for (int i = 0; i < 2; i++) {
        test_check(t, fqf_scheduler_next(scheduler, i + 1, fills + i));
        test_check(t, fills[i].header.arguments[0] == i && fills[i].header.arguments[1] == 2);
    }
    test_check(t, !fqf_scheduler_next(scheduler, 3, &range));
    for (int i = 0; i < 2; i++)
        fqf_scheduler_finish(scheduler, fills[i].header.id, &(fqf_bundle){0});
    test_check(t, !fqf_scheduler_next(scheduler, 3, &range));
    test_check(t, fqf_scheduler_next(scheduler, 1, &step) && step.header.kind == FQF_TASK_STEP);
    test_check(t, !fqf_scheduler_next(scheduler, 2, &range));
    fqf_scheduler_finish(scheduler, step.header.id, &(fqf_bundle){0});
    test_check(t, fqf_scheduler_next(scheduler, 3, &range) && range.header.kind == FQF_TASK_RANGE);
    fqf_scheduler_destroy(scheduler);
}

static void a_held_table_keeps_other_work_waiting(void **state)
{
    (void)state;
    test_run_once(fermat_field, check_hints, NULL);
}

static void note_answer(void *owner, bool irreducible)
{
    *(int *)owner = irreducible;
}

/* `count` steps, `unit` powers of q apart. */
static fqf_poly *steps_modulo(test_context *t, const fqf_poly *f, slong count, slong unit)
{
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, f);
    fqf_poly *steps = test_polys(t, count);
    fqf_mod_x(&modulus, steps);
    for (slong i = 1; i < count; i++)
        fqf_mod_pow_characteristic(&modulus, steps + i, steps + i - 1, unit);
    fqf_modulus_clear(&modulus);
    return steps;
}

/* The steps are modulo a multiple of g, and the table has too few joins for one group. */
static bool shared_test_passes(test_context *t, const fqf_poly *g)
{
    enum { BABY = 5, LAST = 3, PIECES = 4 };
    fqf_poly *f = shifted_binomial(t, 8);
    fqf_poly_mul(t->ring, f, f, g);
    fqf_stride_plan plan = {.shape = {12, 3, 0}, .lanes = 1, .pieces = PIECES, .run = 1};
    plan.bytes = fqf_composition_bytes(t->ring, fqf_poly_degree(g), plan.shape);
    fqf_steps steps = {steps_modulo(t, f, BABY, 1), BABY, steps_modulo(t, f, LAST + 1, BABY), 0};
    fqf_context context = {t->ring,
                           fqf_scheduler_create(t->ring, &(fqf_layout){1, (const int[]){0}, 0}),
                           .stats = &(fqf_job_stats){0}};
    fqf_worker worker;
    fqf_worker_init(&worker, t->ring->heap, &t->ring->field, t->ring->kernels,
                    test_bytes(t, 64 + plan.bytes), PLENTY);
    int answer = -1;
    fqf_cofactor_test test = {&context, note_answer, .owner = &answer};
    fqf_cofactor_test_start(&test,
                            &(fqf_cofactor_request){g, steps, LAST, (slong)BABY * LAST, &plan, 64});
    for (fqf_task task; fqf_scheduler_next(context.scheduler, 0, &task);) {
        fqf_bundle output = {0};
        fqf_bundle_own(t->ring, &task.input);
        fqf_worker_run(&worker, &task, &output);
        fqf_bundle_clear(t->ring, &task.input);
        fqf_scheduler_finish(context.scheduler, task.header.id, &output);
        fqf_bundle_clear(t->ring, &output);
    }
    test_check(t, answer >= 0 && worker.stats.tasks[FQF_TASK_STEP] > PIECES);
    fqf_cofactor_test_stop(&test);
    fqf_worker_clear(&worker);
    fqf_scheduler_destroy(context.scheduler);
    return answer;
}

static void check_shared_test(test_context *t)
{
    fqf_poly *g = test_polys(t, 1);
    test_check(t, shared_test_passes(t, shifted_binomial(t, 128)));
    test_irreducible(t, g, 90);
    test_check(t, shared_test_passes(t, g));
    /* The first fails the first check. The others divide x^(q^m) - x, as an irreducible would. */
    static const slong degrees[][2] = {{64, 32}, {64, 64}};
    for (size_t i = 0; i < TEST_COUNT(degrees); i++) {
        fqf_poly_mul(t->ring, g, shifted_binomial(t, degrees[i][0]),
                     shifted_binomial(t, degrees[i][1]));
        test_check(t, !shared_test_passes(t, g));
    }
    fqf_poly_mul(t->ring, g, g, shifted_binomial(t, 128));
    test_check(t, !shared_test_passes(t, g));
}

static void the_shared_test_passes_only_irreducibles(void **state)
{
    (void)state;
    test_run_once(fermat_field, check_shared_test, NULL);
}

/* Makes f a product of irreducibles of those rising degrees, and returns them. */
static fqf_factor_list product_of_degrees(test_context *t, fqf_poly *f, const slong *degrees,
                                          size_t count)
{
    fqf_factor_list factors = {test_bytes(t, count * sizeof *factors.entries), 0};
    for (size_t i = 0; i < count; i++)
        oracle_add_factor(t, &factors, shifted_binomial(t, degrees[i]), 1);
    fqf_factors_expand(t->ring, f, &factors);
    return factors;
}

/* The planner shares ranges out only where a step takes milliseconds, so this input is large. Its
 * equal degrees need refinements, of a small product and of a large one. */
static void check_seven_workers(test_context *t)
{
    static const slong degrees[] = {2, 4, 4, 16, 256, 256, 512, 1024, 8192};
    fqf_poly *f = test_polys(t, 1);
    fqf_factor_list expected = product_of_degrees(t, f, degrees, TEST_COUNT(degrees));
    simulation run = {.machine = simulation_roomy(7)};
    fqf_costs costs = fqf_costs_for(t->ring, fqf_poly_degree(f), false, PLENTY);
    fqf_resources resources = {
        .workforce = {7, 1, 7, 1, 7}, .table_bytes = PLENTY, .private_bytes = PLENTY};
    fqf_distinct_plan plan = fqf_plan_distinct(&costs, &resources, &run.options);
    test_check(t, plan.giant.range_by_steps && plan.giant.range_steps > 1);
    simulation_check(t, &run, f, &expected);
}

static void seven_workers_share_lanes_and_ranges(void **state)
{
    (void)state;
    test_run_once(fermat_field, check_seven_workers, NULL);
}

static void check_many_workers(test_context *t)
{
    static const slong degrees[] = {2, 8, 8, 128, 512, 1024};
    fqf_poly *f = test_polys(t, 1);
    fqf_factor_list expected = product_of_degrees(t, f, degrees, TEST_COUNT(degrees));
    fqf_costs costs = fqf_costs_for(t->ring, 50000, false, PLENTY);
    const fqf_resources resources = {{255, 16, 16, 16, 15}, 8L * PLENTY, .private_bytes = PLENTY};
    /* With more workers than ranges, each range would else carry every baby step from rank 0. */
    test_check(t,
               fqf_plan_giant(&costs, &resources, &(fqf_job_options){0}, 112, 60).interval.roots);
    simulation run = {.machine = {255, 16, PLENTY, PLENTY}};
    simulation_check(t, &run, f, &expected);
}

static void far_more_workers_than_tasks(void **state)
{
    (void)state;
    test_run_once(fermat_field, check_many_workers, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_held_table_keeps_other_work_waiting),
                                       cmocka_unit_test(the_shared_test_passes_only_irreducibles),
                                       cmocka_unit_test(seven_workers_share_lanes_and_ranges),
                                       cmocka_unit_test(far_more_workers_than_tasks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
