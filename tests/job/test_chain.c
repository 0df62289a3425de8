/* Chains of steps on workers that take their turns at random: crews, lanes with gaps, and the baby
 * steps' segments. The plans are made up, since the planner keeps these for large inputs. */
#include <string.h>

#include "job/stages/distinct_degree/baby.h"
#include "job/tasks/worker.h"
#include "support/once.h"
#include "support/oracle.h"
#include "support/samples.h"

enum { RANKS = 7, TABLE_BYTES = 1 << 24, STEPS = 24, MOST_TASKS = 5000 };

/* Two crews of three, and a worker that is in neither. */
static const int domain_of[RANKS] = {0, 1, 0, 1, 4, 0, 1};
static const fqf_layout layout = {RANKS, domain_of, 0};

typedef struct {
    test_context *t;
    fqf_job_options options;
    fqf_job_stats stats;
    fqf_context context;
    fqf_worker workers[RANKS];
    fqf_task tasks[RANKS];
    slong counts[FQF_TASK_KINDS];
    fqf_chain chain;
    fqf_baby_maker maker;
    fqf_poly *f;           /* a multiple of the modulus, and the modulus */
    const fqf_poly *steps; /* modulo that multiple, by FLINT */
} workshop;

static void advanced(void *owner)
{
    workshop *self = owner;
    if (self->chain.known > STEPS)
        return;
    if (self->maker.steps)
        fqf_baby_continue(&self->maker);
    else
        fqf_chain_want(&self->chain, STEPS);
}

static void open_workshop(workshop *self, test_context *t)
{
    fqf_ring *ring = t->ring;
    *self = (workshop){t, .f = test_polys(t, 2)};
    test_monic(t, self->f + 1, test_between(t, 65, 70 + test_affordable(t, 150)), TEST_RANDOM);
    test_monic(t, self->f, 5, TEST_RANDOM);
    fqf_poly_mul(ring, self->f, self->f, self->f + 1);
    fqf_poly *steps = test_polys(t, STEPS + 1);
    fqf_poly_set_monomial(ring, steps, 1);
    oracle_mod_pow(t, steps + 1, steps, ring->order, self->f);
    for (slong i = 2; i <= STEPS; i++)
        oracle_compose(t, steps + i, steps + i - 1, steps + 1, self->f);
    self->steps = steps;
    self->context = (fqf_context){ring,
                                  fqf_scheduler_create(ring, &layout),
                                  &self->options,
                                  {fqf_workforce_of(&layout), .table_bytes = TABLE_BYTES},
                                  .stats = &self->stats};
    for (int i = 0; i < RANKS; i++) {
        void *tables = domain_of[i] == i ? memset(test_bytes(t, TABLE_BYTES), 0x5a, TABLE_BYTES)
                                         : self->workers[domain_of[i]].tables;
        fqf_worker_init(self->workers + i, ring->heap, &ring->field, ring->kernels, tables, 0);
    }
    fqf_chain_init(&self->chain, &self->context, 1, advanced, self);
    fqf_chain_put(&self->chain, 1, steps + 1);
}

/* Until nothing is left to do, or that many tasks have run. */
static void take_turns(workshop *self, slong tasks)
{
    fqf_scheduler *scheduler = self->context.scheduler;
    for (slong wasted = 0; tasks > 0 && wasted < 30L * RANKS; wasted++) {
        int rank = (int)test_between(self->t, 0, RANKS - 1);
        fqf_task *task = self->tasks + rank;
        if (fqf_scheduler_is_busy(scheduler, rank)) {
            fqf_bundle output = {0};
            self->counts[task->header.kind]++;
            test_check(self->t, rank != 4 || task->header.kind != FQF_TASK_CREW);
            fqf_worker_run(self->workers + rank, task, &output);
            fqf_bundle_clear(self->t->ring, &task->input);
            fqf_scheduler_finish(scheduler, task->header.id, &output);
            fqf_bundle_clear(self->t->ring, &output);
            tasks--;
            wasted = 0;
        } else if (fqf_scheduler_next(scheduler, rank, task)) {
            fqf_bundle_own(self->t->ring, &task->input);
        }
    }
}

/* Checks all steps, and returns the number of tasks of that kind. */
static slong close_workshop(workshop *self, fqf_task_kind kind)
{
    test_context *t = self->t;
    fqf_poly *reduced = test_polys(t, 2);
    test_check(t, self->chain.known > STEPS);
    for (slong i = 0; i <= STEPS; i++) {
        oracle_divrem(t, NULL, reduced, self->chain.steps.polys + i, self->f + 1);
        oracle_divrem(t, NULL, reduced + 1, self->steps + i, self->f + 1);
        test_check_equal(t, reduced, reduced + 1);
    }
    for (int i = 0; i < RANKS; i++)
        fqf_worker_clear(self->workers + i);
    fqf_baby_stop(&self->maker);
    fqf_chain_clear(&self->chain);
    fqf_scheduler_destroy(self->context.scheduler);
    return self->counts[kind];
}

static fqf_chain_plan crew_plan(test_context *t, slong degree)
{
    fqf_stride_plan plan = {.shape = {test_between(t, 4, degree), 0, FQF_SLAB_UNIT},
                            .lanes = test_between(t, 1, 4),
                            .pieces = test_between(t, 1, 3),
                            .hands = test_between(t, 1, 4),
                            .run = 1};
    slong blocks = fqf_ceil_div(degree, plan.shape.rows);
    plan.shape.joins = test_between(t, 1, blocks);
    plan.bench_bytes = fqf_crew_bench_bytes(t->ring, degree, plan.shape.rows,
                                            fqf_ceil_div(blocks, plan.pieces), plan.hands);
    plan.bytes = fqf_composition_bytes(t->ring, degree, plan.shape) +
                 (size_t)fqf_ceil_div(plan.lanes * plan.pieces, 2) * plan.bench_bytes;
    test_check(t, plan.bytes <= TABLE_BYTES);
    return (fqf_chain_plan){.radix = 2, .stride = plan};
}

static void start_crews(workshop *self, const fqf_poly *modulus)
{
    slong degree = fqf_poly_degree(modulus);
    fqf_costs costs = fqf_costs_for(self->t->ring, degree, false, 0);
    fqf_chain_plan plan = crew_plan(self->t, degree);
    fqf_chain_start(&self->chain, modulus, &costs, &plan, TABLE_BYTES);
    advanced(self);
}

/* Some later steps are there from the start, and the modulus shrinks while crews are at work. */
static void crews_make_the_steps(test_context *t)
{
    workshop self;
    open_workshop(&self, t);
    for (slong i = 0; i < 5; i++) {
        slong index = test_between(t, 6, STEPS);
        fqf_chain_put(&self.chain, index, self.steps + index);
    }
    start_crews(&self, self.f);
    take_turns(&self, test_between(t, 1, 40));
    start_crews(&self, self.f + 1);
    take_turns(&self, MOST_TASKS);
    test_check(t, close_workshop(&self, FQF_TASK_CREW) > STEPS);
}

static void start_segments(workshop *self, slong segment)
{
    fqf_costs costs = fqf_costs_for(self->t->ring, fqf_poly_degree(self->f), false, 0);
    fqf_baby_plan plan = {STEPS, segment, crew_plan(self->t, costs.degree),
                          crew_plan(self->t, costs.degree), 0};
    fqf_baby_stop(&self->maker);
    fqf_baby_start(&self->maker, &self->chain, self->f, &costs, &plan);
    advanced(self);
}

/* As after a checkpoint, the second plan finds the steps of the first scattered about. */
static void segments_make_the_steps(test_context *t)
{
    workshop self;
    open_workshop(&self, t);
    start_segments(&self, 6);
    take_turns(&self, test_between(t, 1, 120));
    start_segments(&self, test_between(t, 2, 5));
    take_turns(&self, MOST_TASKS);
    test_check(t, close_workshop(&self, FQF_TASK_STEP) > 0);
}

static void on_each_back_end(void **state)
{
    static const test_field fields[] = {{"2", 1, TEST_SPARSE},       {"3", 1, TEST_SPARSE},
                                        {"2^60-93", 1, TEST_SPARSE}, {"2^89-1", 1, TEST_SPARSE},
                                        {"2", 9, TEST_SPARSE},       {"7", 2, TEST_DENSE}};
    test_run_fields(TEST_FIELDS(fields), *(const test_body *)*state);
}

/* Over GF(3), powering is far quicker than composing. */
static void check_planned_segments(test_context *t)
{
    fqf_costs costs = fqf_costs_for(t->ring, 200000, false, 1L << 30);
    const fqf_resources resources = {{16, 1, 16, 1, 16}, .table_bytes = 1L << 32};
    fqf_chain_planner planner;
    fqf_chain_planner_init(&planner, &costs, &resources);
    fqf_baby_plan plan = fqf_plan_baby(&planner, 1000, 1010);
    test_check(t, plan.segment > 1 && plan.steps % plan.segment == 0 && plan.steps <= 1010);
    test_check(t, plan.seeds.stride.hands > 1 && plan.seeds.stride.bytes <= resources.table_bytes);
}

static void the_planner_uses_segments_and_crews(void **state)
{
    (void)state;
    test_run_once((test_field){"3", 1, TEST_SPARSE}, check_planned_segments, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_BODY(crews_make_the_steps, on_each_back_end),
                                       TEST_BODY(segments_make_the_steps, on_each_back_end),
                                       cmocka_unit_test(the_planner_uses_segments_and_crews)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
