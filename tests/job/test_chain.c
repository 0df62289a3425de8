/* Shared compositions and chains of steps, on a cluster. The cuts and plans are made up, since the
 * planner keeps most of them for large inputs. */
#include "job/stages/distinct_degree/baby.h"
#include "job/workshop.h"

enum { STEPS = 24 };

typedef struct {
    fqf_stored results[8];
    slong count;
} collection;

static void collect(void *owner, fqf_stored stored)
{
    collection *self = owner;
    self->results[self->count++] = stored;
}

static void forget_all(workshop *shop, collection *collected)
{
    fqf_directory *directory = &shop->cluster.context.directory;
    fqf_directory_cancel(directory, collected);
    while (collected->count > 0)
        fqf_directory_forget(directory, collected->results + --collected->count);
}

/* Three runs are ordered at once: from the base, from the first run's result, and from another
 * source. An earlier table is dropped while it is being filled or used. */
static void check_cut(test_context *t, simulated_machine machine, slong degree)
{
    workshop shop;
    workshop_open(&shop, t, machine, workshop_modulus(t, degree));
    fqf_context *context = &shop.cluster.context;
    fqf_poly *polys = test_polys(t, 7); /* h, g, and the results */
    test_patterned(t, polys, degree + 3, TEST_RANDOM);
    test_sample_up_to(t, polys + 1, degree + 3);
    fqf_stored h = fqf_directory_store(&context->directory, polys);
    fqf_stored g = fqf_directory_store(&context->directory, polys + 1);
    collection dropped = {0}, kept = {0};
    fqf_matrix_order order = {.cut = workshop_cut(&shop, degree), .base = h.name};
    fqf_frobenius_matrix matrix = fqf_frobenius_matrix_order(context, shop.f, order);
    fqf_frobenius_matrix_run(&matrix, g.name, 3, (fqf_listener){&dropped, collect});
    cluster_run(&shop.cluster, test_between(t, 1, 20L * machine.ranks));
    fqf_frobenius_matrix_drop(&matrix);
    forget_all(&shop, &dropped);

    const fqf_listener listener = {&kept, collect};
    order.cut = workshop_cut(&shop, degree);
    matrix = fqf_frobenius_matrix_order(context, shop.f, order);
    const slong first = fqf_frobenius_matrix_run(&matrix, h.name, 2, listener);
    fqf_frobenius_matrix_run(&matrix, first, 2, listener);
    fqf_frobenius_matrix_run(&matrix, g.name, 1, listener);
    cluster_run(&shop.cluster, 0);
    for (slong i = 0; i < 2; i++)
        oracle_divrem(t, NULL, polys + i, polys + i, shop.f);
    for (slong i = 0; i < 5; i++)
        oracle_compose(t, polys + 2 + i, polys + (const slong[]){0, 2, 2, 4, 1}[i], polys, shop.f);
    test_check(t, kept.count == 5);
    for (slong i = 0; i < kept.count; i++)
        workshop_check_step(&shop, kept.results + i, polys + 2 + kept.results[i].name - first);
    fqf_frobenius_matrix_drop(&matrix);
    forget_all(&shop, &kept);
    fqf_directory_forget(&context->directory, &h);
    fqf_directory_forget(&context->directory, &g);
    workshop_close(&shop);
}

/* The matrix's columns end with the fingerprint's, so both its ends are put beside a slab's. */
static void any_cut_composes(test_context *t)
{
    for (slong round = 0; round < 4 + test_scaled(4); round++) {
        const slong edge = FQF_SLAB_UNIT * test_between(t, 1, 2 + test_affordable(t, 2));
        const slong extra = round % 2 ? fqf_extended_length(t->ring, edge) - edge : 0;
        const slong degree = round < 3 ? 1 + round * round : edge - extra + test_between(t, -1, 1);
        check_cut(t, simulation_machine(t), fqf_max(1, degree));
    }
}

static void any_pair_of_kernel_sets_composes(test_context *t)
{
    for (int i = 0; fqf_kernels_available(i); i++) {
        simulated_machine machine = simulation_roomy(4);
        machine.domains = 2;
        machine.other_kernels = fqf_kernels_available(i);
        check_cut(t, machine, test_between(t, 130, 200));
    }
}

static void on_each_kernel_set(void **state)
{
    test_run_fields(test_back_ends(), *(const test_body *)*state);
}

typedef struct {
    workshop shop;
    fqf_chain chain;
    fqf_baby_maker maker;
    fqf_poly *multiple;    /* of the workshop's modulus */
    const fqf_poly *steps; /* modulo that multiple, by FLINT */
} chain_test;

static void advanced(void *owner)
{
    chain_test *self = owner;
    if (self->chain.known > STEPS)
        return;
    if (self->maker.steps)
        fqf_baby_continue(&self->maker, STEPS);
    else
        fqf_chain_want(&self->chain, STEPS);
}

static void put_step(chain_test *self, slong index)
{
    if (!fqf_chain_has(&self->chain, index))
        fqf_chain_put(&self->chain, index,
                      fqf_directory_store(&self->chain.context->directory, self->steps + index));
}

static void open_chain(chain_test *self, test_context *t)
{
    const fqf_poly *f = workshop_modulus(t, test_between(t, 65, 70 + test_affordable(t, 150)));
    *self = (chain_test){.multiple = workshop_modulus(t, 5)};
    fqf_poly_mul(t->ring, self->multiple, self->multiple, f);
    self->steps = workshop_steps(t, self->multiple, STEPS + 1);
    workshop_open(&self->shop, t, simulation_machine(t), f);
    fqf_chain_init(&self->chain, &self->shop.cluster.context, 1, advanced, self);
    put_step(self, 1);
}

static void close_chain(chain_test *self)
{
    cluster_run(&self->shop.cluster, 0);
    test_check(self->shop.cluster.t, self->chain.known > STEPS);
    for (slong i = 1; i <= STEPS; i++)
        workshop_check_step(&self->shop, self->chain.steps + i, self->steps + i);
    fqf_chain_clear(&self->chain);
    workshop_close(&self->shop);
}

static fqf_step_plan composing(chain_test *self, const fqf_poly *modulus)
{
    return (fqf_step_plan){.cut = workshop_cut(&self->shop, fqf_poly_degree(modulus)), .run = 1};
}

static void start_chain(chain_test *self, const fqf_poly *modulus)
{
    const fqf_step_plan plan = composing(self, modulus);
    fqf_chain_start(&self->chain, modulus, &plan, 1);
    advanced(self);
}

/* Some later steps are there from the start, and the modulus shrinks while steps are under way. */
static void compositions_make_the_steps(test_context *t)
{
    for (slong round = test_scaled(2); round > 0; round--) {
        chain_test self;
        open_chain(&self, t);
        for (slong i = 0; i < 5; i++)
            put_step(&self, test_between(t, 6, STEPS));
        start_chain(&self, self.multiple);
        cluster_run(&self.shop.cluster, test_between(t, 1, 100));
        start_chain(&self, self.shop.f);
        close_chain(&self);
        test_check(t, self.shop.counts.tasks[FQF_TASK_MATRIX] > 0);
    }
}

/* Where p is too small for relations, the first plan powers and the second takes m = 1. */
static void relations_make_the_steps(test_context *t)
{
    for (int round = 0; round < 2; round++) {
        chain_test self;
        open_chain(&self, t);
        const slong rows = fqf_ceil_div(fqf_bivariate_length(fqf_poly_degree(self.shop.f), 3), 4);
        const fqf_step_plan plan = {.else_powering = round == 0,
                                    .cut = fqf_uncut((fqf_composition_shape){rows, 4, 3, 2}),
                                    .run = 1};
        fqf_chain_start(&self.chain, self.shop.f, &plan, 1);
        advanced(&self);
        close_chain(&self);
        const bool powered = round == 0 && fmpz_cmp_ui(t->ring->field.p, 7) <= 0;
        test_check(t, (self.shop.counts.tasks[FQF_TASK_MATRIX] == 0) == powered);
    }
}

static void start_segments(chain_test *self, slong segment)
{
    fqf_baby_plan plan = {.steps = STEPS,
                          .segment = segment,
                          .head = composing(self, self->multiple),
                          .starts = composing(self, self->multiple)};
    plan.head.powering = test_between(self->shop.cluster.t, 0, 1);
    fqf_baby_start(&self->maker, &self->chain, self->multiple, &plan);
    advanced(self);
}

/* As after a checkpoint, the second plan finds the steps of the first scattered about. */
static void segments_make_the_steps(test_context *t)
{
    for (slong round = test_scaled(2); round > 0; round--) {
        chain_test self;
        open_chain(&self, t);
        start_segments(&self, 6);
        cluster_run(&self.shop.cluster, test_between(t, 1, 120));
        start_segments(&self, test_between(t, 2, 5));
        close_chain(&self);
        test_check(t, self.shop.counts.tasks[FQF_TASK_STEP] > 0);
    }
}

/* Over GF(3), powering is far quicker than composing. */
static void check_planned_segments(test_context *t)
{
    fqf_costs costs = fqf_costs_for(t->ring, 200000, false, 1L << 30);
    const fqf_resources resources = {{16, 1, 16, 1, 16}, .table_bytes = 1L << 32};
    fqf_step_planner planner;
    fqf_step_planner_init(&planner, &costs, &resources);
    fqf_baby_plan plan = fqf_plan_baby(&planner, 1000, 1010);
    fqf_step_planner_clear(&planner);
    test_check(t, plan.segment > 1 && plan.steps % plan.segment == 0 && plan.steps <= 1010);
    test_check(t, plan.starts.cut.owners > 1 && plan.starts.bytes <= resources.table_bytes);
}

static void the_planner_uses_segments_and_shared_compositions(void **state)
{
    (void)state;
    test_run_once((test_field){"3", 1, TEST_SPARSE}, check_planned_segments, NULL);
}

static fqf_step_plan planned_steps(test_context *t, slong degree, bool sparse, slong steps,
                                   int nodes)
{
    const fqf_costs costs = fqf_costs_for(t->ring, degree, sparse, 1L << 30);
    const fqf_resources resources = {{nodes, nodes, 1, nodes, 1}, .table_bytes = 1L << 32};
    fqf_step_planner planner;
    fqf_step_planner_init(&planner, &costs, &resources);
    const fqf_step_plan plan = fqf_plan_steps(&planner, steps, 1, 0, 1L << 31);
    fqf_step_planner_clear(&planner);
    return plan;
}

static void check_planned_relations(test_context *t)
{
    const fqf_step_plan plan = planned_steps(t, 100000, false, 400, 1);
    const fqf_composition_shape shape = plan.cut.shape;
    test_check(t, shape.x_degree > 0 && plan.else_powering && plan.bytes <= 1L << 31);
    test_check(t, shape.rows * shape.blocks >= fqf_bivariate_length(100000, shape.x_degree + 1));
    test_check(t, fqf_composition_bytes(t->ring, 100000, shape) <= plan.bytes);
    test_check(t, planned_steps(t, 100000, false, 3, 1).cut.shape.x_degree == 0);
    test_check(t, planned_steps(t, 100000, true, 400, 1).cut.shape.x_degree == 0);
    test_check(t, planned_steps(t, 100000, false, 400, 16).cut.shape.x_degree == 0);
    test_check(t, planned_steps(t, 2000, false, 40, 1).cut.shape.x_degree == 0);
}

static void the_planner_uses_relations_only_where_they_win(void **state)
{
    (void)state;
    test_run_once((test_field){"2^60-93", 1, TEST_SPARSE}, check_planned_relations, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_BODY(any_cut_composes, test_once_a_back_end),
        TEST_BODY(any_pair_of_kernel_sets_composes, on_each_kernel_set),
        TEST_BODY(compositions_make_the_steps, test_once_a_back_end),
        TEST_BODY(relations_make_the_steps, test_once_a_back_end),
        cmocka_unit_test(the_planner_uses_relations_only_where_they_win),
        TEST_BODY(segments_make_the_steps, test_once_a_back_end),
        cmocka_unit_test(the_planner_uses_segments_and_shared_compositions)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
