/* The ways in which many workers share what one would do alone: ranges by steps and by portions of
 * the interval polynomial, and the tables of tests and trials. */
#include "job/stages/distinct_degree/certificate.h"
#include "job/stages/distinct_degree/ranges.h"
#include "job/workshop.h"

enum { PLENTY = 1 << 28 };

/* Over this field, (x + c)^d - 3 is irreducible for d a power of 2. */
static const test_field fermat_field = {"65537", 1, TEST_SPARSE};

static fqf_poly *shifted_binomial_of(test_context *t, slong degree, slong constant)
{
    fqf_poly *g = test_polys(t, 1);
    test_monic(t, g, 1, TEST_RANDOM);
    fqf_poly_pow(t->ring, g, g, (ulong)degree);
    test_add_term(t, g, -constant, 0);
    return g;
}

static fqf_poly *shifted_binomial(test_context *t, slong degree)
{
    return shifted_binomial_of(t, degree, 3);
}

enum { BABY = 7, GIANT = 3 };

/* A workshop whose workers store the steps modulo its f. */
typedef struct {
    workshop shop;
    fqf_stored baby[BABY], giant[GIANT + 1];
    fqf_ranges ranges;
    int answer;
} search;

static fqf_stored_steps steps_of(const void *owner)
{
    const search *self = owner;
    return (fqf_stored_steps){self->baby, BABY, self->giant, GIANT};
}

static void open_search(search *self, test_context *t, simulated_machine machine, const fqf_poly *f,
                        const fqf_poly *steps)
{
    *self = (search){.answer = -1};
    workshop_open(&self->shop, t, machine, f);
    fqf_directory *directory = &self->shop.cluster.context.directory;
    for (slong i = 0; i < BABY; i++)
        self->baby[i] = fqf_directory_store(directory, steps + i);
    for (slong j = 1; j <= GIANT; j++)
        self->giant[j] = fqf_directory_store(directory, steps + j * BABY);
}

static void close_search(search *self)
{
    fqf_directory *directory = &self->shop.cluster.context.directory;
    for (slong i = 0; i < BABY; i++)
        fqf_directory_forget(directory, self->baby + i);
    for (slong j = 1; j <= GIANT; j++)
        fqf_directory_forget(directory, self->giant + j);
    workshop_close(&self->shop);
}

static void hand_out(void *owner)
{
    fqf_ranges_hand_out(&((search *)owner)->ranges, (slong)BABY * GIANT);
}

static void use_portions(search *self, slong portions)
{
    test_context *t = self->shop.cluster.t;
    fqf_interval_plan plan = {.portions = portions, .shape.roots = fqf_ceil_div(BABY, portions)};
    plan.copies =
        test_between(t, 1, self->shop.cluster.context.resources.workforce.domains / portions);
    plan.shape.part_roots = test_between(t, 1, plan.shape.roots);
    plan.shape.powers = test_between(t, 1, plan.shape.part_roots);
    plan.bytes = fqf_evaluation_bytes(t->ring, fqf_poly_degree(self->shop.f), plan.shape);
    fqf_ranges_drop_tables(&self->ranges);
    fqf_ranges_use_tables(&self->ranges, &plan);
    hand_out(self);
}

/* f has one factor in each of two ranges, and none below. The tables may change while in use. */
static void check_portions(test_context *t, simulated_machine machine, const fqf_poly *f,
                           const fqf_poly *steps, const fqf_poly *factors)
{
    search self;
    open_search(&self, t, machine, f, steps);
    const fqf_workforce *workforce = &self.shop.cluster.context.resources.workforce;
    fqf_poly *polys = test_polys(t, 3); /* the cofactor, a split and its rest */
    fqf_poly_set(t->ring, polys, f);
    self.ranges =
        (fqf_ranges){&self.shop.cluster.context, f, polys, steps_of, hand_out, .owner = &self};
    fqf_ranges_open(&self.ranges, (fqf_degree_range){1, BABY});
    fqf_ranges_open(&self.ranges, (fqf_degree_range){BABY + 1, (slong)BABY * GIANT});
    const bool changes = test_between(t, 0, 1);
    if (changes) {
        use_portions(&self, test_between(t, 1, workforce->domains));
        cluster_run(&self.shop.cluster, test_between(t, 1, 12));
    }
    const slong portions = test_between(t, 0, 1) ? workforce->domains : 1;
    use_portions(&self, portions);
    for (slong i = 0; i < 2; i++) {
        fqf_degree_range degrees;
        fqf_bundle pieces = {0};
        cluster_run(&self.shop.cluster, 0);
        /* The second result has the first factor too, and goes back to a worker. */
        if (i == 1) {
            test_check(t, !fqf_ranges_take_result(&self.ranges, &degrees, &pieces, polys + 2));
            cluster_run(&self.shop.cluster, 0);
        }
        test_check(t, fqf_ranges_take_result(&self.ranges, &degrees, &pieces, polys + 2));
        test_check(t, pieces.count == 1);
        test_check_equal(t, pieces.polys, factors + i);
        fqf_bundle_clear(t->ring, &pieces);
        oracle_divrem(t, polys, NULL, polys, factors + i);
        test_check_equal(t, polys + 2, polys);
    }
    fqf_ranges_clear(&self.ranges);
    close_search(&self);
    test_check(t, self.shop.counts.tasks[FQF_TASK_INTERVAL] >= portions);
}

static void any_kernel_sets_share_the_interval_polynomial(test_context *t)
{
    fqf_poly *factors = test_polys(t, 4);
    for (slong i = 0; i < 3; i++)
        test_irreducible(t, factors + i, (const slong[]){6, 19, 41}[i]);
    fqf_poly_product(t->ring, factors + 3, factors, 3);
    const fqf_poly *steps = workshop_steps(t, factors + 3, BABY * GIANT + 1);
    for (int i = 0; fqf_kernels_available(i); i++) {
        simulated_machine machine = simulation_roomy((int)test_between(t, 4, 7));
        machine.domains = (int)test_between(t, 2, 3);
        machine.first_worker = (int)test_between(t, 0, 1);
        machine.other_kernels = fqf_kernels_available(i);
        check_portions(t, machine, factors + 3, steps, factors);
    }
}

/* The degrees lie in the second and the third giant step. */
static void a_range_tells_its_giant_steps_apart(test_context *t)
{
    fqf_poly *factors = test_polys(t, 5);
    for (slong i = 0; i < 3; i++)
        test_irreducible(t, factors + i, (const slong[]){9, 19, 23}[i]);
    fqf_poly *f = factors + 3, *rest = factors + 4;
    fqf_poly_product(t->ring, f, factors, 3);
    search self;
    simulated_machine machine = simulation_roomy(5);
    machine.domains = 2;
    open_search(&self, t, machine, f, workshop_steps(t, f, BABY * GIANT + 1));
    self.ranges =
        (fqf_ranges){&self.shop.cluster.context, f, f, steps_of, hand_out, .owner = &self};
    fqf_ranges_open(&self.ranges, (fqf_degree_range){BABY + 1, (slong)BABY * GIANT});
    use_portions(&self, 2);
    cluster_run(&self.shop.cluster, 0);
    fqf_degree_range degrees;
    fqf_bundle pieces = {0};
    test_check(t, fqf_ranges_take_result(&self.ranges, &degrees, &pieces, rest));
    test_check(t, pieces.count == 2);
    for (slong i = 0; i < 3; i++)
        test_check_equal(t, i < 2 ? pieces.polys + i : rest, factors + i);
    fqf_bundle_clear(t->ring, &pieces);
    fqf_ranges_clear(&self.ranges);
    close_search(&self);
}

/* Rank 0 sizes the windows for all. */
static void slots_have_one_size(test_context *t)
{
    for (int i = 0; fqf_kernels_available(i); i++) {
        fqf_ring *other = fqf_ring_create(t->ring->heap, &t->ring->field, fqf_kernels_available(i));
        for (slong degree = 1; degree < 3000000; degree += 1 + degree / 9) {
            const size_t bytes = fqf_slot_bytes(t->ring, degree);
            test_check(t, fqf_slot_bytes(other, degree) == bytes);
            test_check(t, fqf_modulus_shape(other, degree).bytes < bytes);
        }
        fqf_ring_destroy(other);
    }
}

/* It stops several times, and each checkpoint goes on with the sets of the domains changed round.
 */
static void any_kernel_sets_share_a_checkpoint(test_context *t)
{
    const fqf_poly *f = workshop_modulus(t, 40 + test_affordable(t, 60));
    const fqf_factor_list expected = oracle_factor(t, f);
    simulation run = {simulation_roomy(3), .options = {.checkpoint_every = 1e-9}};
    run.machine.domains = 2;
    for (int i = 0; fqf_kernels_available(i); i++) {
        fqf_job_result result = {0};
        run.machine.other_kernels = fqf_kernels_available(i);
        run.results_left = 4;
        simulation_run(t, &run, f, &result);
        fqf_job_result_clear(t->ring, &result);
    }
    run.results_left = 0;
    simulation_check(t, &run, f, &expected);
}

static void on_each_kernel_set(void **state)
{
    test_run_fields(test_back_ends(), *(const test_body *)*state);
}

static void note_answer(void *owner, fqf_certificate *certificate, bool passed,
                        fqf_splitting_aids *aids)
{
    (void)certificate, (void)aids;
    ((search *)owner)->answer = passed;
}

/* The steps are modulo a multiple of g. A first test is stopped on its way. */
static bool certificate_passes(test_context *t, const fqf_poly *g, slong degree)
{
    fqf_poly *f = shifted_binomial(t, 8);
    fqf_poly_mul(t->ring, f, f, g);
    search self;
    open_search(&self, t, simulation_machine(t), f, workshop_steps(t, f, BABY * GIANT + 1));
    fqf_certificate test = {&self.shop.cluster.context, note_answer, .owner = &self};
    for (int run = 0; run < 2; run++) {
        self.answer = -1;
        fqf_certificate_start(
            &test, &(fqf_certificate_request){g, degree, steps_of(&self), .priority = 1});
        cluster_run(&self.shop.cluster, run ? 0 : test_between(t, 1, 20));
        fqf_certificate_stop(&test);
    }
    close_search(&self);
    test_check(t, self.answer >= 0);
    return self.answer;
}

static void check_certificate(test_context *t)
{
    fqf_poly *g = test_polys(t, 1);
    test_check(t, certificate_passes(t, shifted_binomial(t, 128), 128));
    test_irreducible(t, g, 90);
    test_check(t, certificate_passes(t, g, 90));
    /* The first fails the first check. The others divide x^(q^m) - x, as an irreducible would. */
    static const slong degrees[][2] = {{64, 32}, {64, 64}};
    for (size_t i = 0; i < TEST_COUNT(degrees); i++) {
        fqf_poly_mul(t->ring, g, shifted_binomial(t, degrees[i][0]),
                     shifted_binomial(t, degrees[i][1]));
        test_check(t, !certificate_passes(t, g, fqf_poly_degree(g)));
        test_check(t, certificate_passes(t, g, 64) == (i == 1));
    }
    fqf_poly_mul(t->ring, g, g, shifted_binomial(t, 128));
    test_check(t, !certificate_passes(t, g, 256) && !certificate_passes(t, g, 128));
}

static void the_certificate_passes_only_irreducibles(void **state)
{
    (void)state;
    test_run_once(fermat_field, check_certificate, NULL);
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
    fqf_resources resources = {.workforce = {7, 1, 7, 1, 7},
                               .table_bytes = PLENTY,
                               .window_bytes = PLENTY,
                               .private_bytes = PLENTY};
    fqf_distinct_plan plan = fqf_plan_distinct(&costs, &resources, &run.options);
    test_check(t, plan.giant.interval.portions > 0);
    simulation_check(t, &run, f, &expected);
    test_check(t, run.counts.shared_matrices > 0 && run.counts.stages_in_tasks > 0);
}

static void seven_workers_share_compositions_and_ranges(void **state)
{
    (void)state;
    test_run_once(fermat_field, check_seven_workers, NULL);
}

static void check_many_workers(test_context *t)
{
    static const slong degrees[] = {2, 8, 8, 128, 512, 1024};
    fqf_poly *f = test_polys(t, 1);
    fqf_factor_list expected = product_of_degrees(t, f, degrees, TEST_COUNT(degrees));
    fqf_costs costs = fqf_costs_for(t->ring, 1000000, false, PLENTY);
    const fqf_resources resources = {{255, 16, 16, 16, 16},
                                     .table_bytes = 64L * PLENTY,
                                     .window_bytes = 16L * PLENTY,
                                     .private_bytes = PLENTY};
    /* No task could hold all these baby steps, and no window their whole interval polynomial. */
    test_check(
        t,
        fqf_plan_giant(&costs, &resources, &(fqf_job_options){0}, 500, 600).interval.portions > 1);
    simulation run = {.machine = {255, 16, PLENTY, PLENTY, .first_worker = 1}};
    simulation_check(t, &run, f, &expected);
}

static void far_more_workers_than_tasks(void **state)
{
    (void)state;
    test_run_once(fermat_field, check_many_workers, NULL);
}

static void check_granted_tasks(test_context *t)
{
    fqf_poly *f = test_polys(t, 1);
    fqf_factor_list factors = product_of_degrees(t, f, (const slong[]){2, 4096, 4096, 8192}, 4);
    fqf_poly_mul(t->ring, f, &factors.entries[1].poly, &factors.entries[2].poly);
    simulation run = {.machine = simulation_roomy((int)test_between(t, 2, 6)),
                      .options = {.command = FQF_COMMAND_IRREDUCIBLE}};
    run.machine.domains = 2;
    for (int irreducible = 0; irreducible < 2; irreducible++) {
        fqf_job_result result = {0};
        const fqf_poly *tested = irreducible ? &factors.entries[3].poly : f;
        test_check(t, simulation_run(t, &run, tested, &result) == FQF_OK);
        test_check(t, result.irreducible == irreducible);
        fqf_job_result_clear(t->ring, &result);
    }
    test_check(t, run.counts.ordered[FQF_TASK_RABIN][false] > 0);

    run.counts = (simulation_counts){0};
    run.options.command = FQF_COMMAND_VERIFY;
    for (int right = 0; right < 2; right++) {
        fqf_job_result claim = {0};
        fqf_poly_set_monomial(t->ring, &claim.unit, 0);
        for (slong i = 1; i <= 2 * right; i++)
            fqf_factors_add(t->ring, &claim.factors, &factors.entries[i].poly, 0, 1);
        if (!right)
            fqf_factors_add(t->ring, &claim.factors, f, 0, 1);
        test_check(t, simulation_run(t, &run, f, &claim) == (right ? FQF_OK : FQF_WRONG_RESULT));
        fqf_job_result_clear(t->ring, &claim);
    }
    test_check(t, run.counts.ordered[FQF_TASK_RABIN][false] > 0);
}

static void rabins_test_cuts_its_tables_across_the_workers(void **state)
{
    (void)state;
    test_run_once(fermat_field, check_granted_tasks, NULL);
}

/* Over this field, (x + c)^d - 2 is irreducible for d a power of 2. Powers are dear in it. */
static const test_field dear_field = {"2^255-19", 1, TEST_SPARSE};

/* The period lies beyond the baby steps, so the search still has its tables when it ends. */
static void check_shared_trial(test_context *t)
{
    enum { FACTORS = 24, DEGREE = 128 };
    fqf_factor_list expected = {test_bytes(t, FACTORS * sizeof *expected.entries), 0};
    fqf_poly *f = test_polys(t, 1);
    for (slong i = 0; i < FACTORS; i++)
        oracle_add_factor(t, &expected, shifted_binomial_of(t, DEGREE, 2), 1);
    fqf_factors_expand(t->ring, f, &expected);
    simulation run = {.machine = simulation_roomy(5)};
    simulation_check(t, &run, f, &expected);
    test_check(t, run.counts.ordered[FQF_TASK_TRIAL][true] > 0);
    test_check(t, __builtin_popcount((unsigned)run.counts.ranks[FQF_TASK_TRIAL]) > 1);
}

static void a_trial_projects_on_all_workers_and_hands_its_halves_on(void **state)
{
    (void)state;
    test_run_once(dear_field, check_shared_trial, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_BODY(any_kernel_sets_share_the_interval_polynomial, on_each_kernel_set),
        TEST_BODY(any_kernel_sets_share_a_checkpoint, on_each_kernel_set),
        TEST_BODY(a_range_tells_its_giant_steps_apart, test_once_a_back_end),
        TEST_ONCE_A_FIELD(slots_have_one_size),
        cmocka_unit_test(the_certificate_passes_only_irreducibles),
        cmocka_unit_test(seven_workers_share_compositions_and_ranges),
        cmocka_unit_test(rabins_test_cuts_its_tables_across_the_workers),
        cmocka_unit_test(a_trial_projects_on_all_workers_and_hands_its_halves_on),
        cmocka_unit_test(far_more_workers_than_tasks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
