/* Resuming from every state: jobs that are stopped after every few results, and go on with other
 * workers, must end as an undisturbed one does. */
#include "job/simulation.h"

typedef struct {
    slong stops;
    slong seen[FQF_RECORD_END_OF_OPTIONAL];
    slong finished_ranges; /* that were saved before they could be merged */
} coverage;

static void count_records(coverage *covered, const fqf_records *records)
{
    covered->stops++;
    for (slong i = 0; i < records->count; i++) {
        const fqf_record *record = records->items + i;
        covered->seen[record->type]++;
        covered->finished_ranges += record->type == FQF_RECORD_RANGE && record->polys->length > 0;
    }
}

/* About that degree for a small field, and less where x^q is dear. */
static slong degree_near(const test_context *t, slong degree)
{
    return 12 + test_affordable(t, degree) * 16 / (16 + (slong)fmpz_bits(t->ring->order) / 4);
}

/* The elimination of the kernel methods is not saved, so their runs must be let grow longer. */
static fqf_status run_in_stretches(test_context *t, const fqf_poly *f, fqf_job_options options,
                                   const fqf_job_result *claim, fqf_job_result *result)
{
    simulation run = {.options = options};
    run.options.checkpoint_every = 1e-9; /* makes the tasks as short as they can be */
    for (slong stops = 0;; stops++) {
        run.machine = simulation_roomy((int)test_between(t, 1, 6));
        run.machine.domains = (int)test_between(t, 1, fqf_min(2, run.machine.ranks));
        run.results_left = test_between(t, 1, 3 + stops * stops / 200);
        run.options.seed = fqf_random_word(&t->random);
        if (claim)
            simulation_copy_claim(t, result, claim);
        fqf_status status = simulation_run(t, &run, f, result);
        if (status != FQF_STOPPED)
            return status;
        fqf_job_result_clear(t->ring, result);
        count_records((coverage *)t->argument, &run.records);
    }
}

static void check_resumed(test_context *t, const fqf_poly *f, fqf_job_options options)
{
    fqf_job_result expected = test_job(t, f, options);
    fqf_job_result result = {0};
    if (run_in_stretches(t, f, options, NULL, &result) != FQF_OK)
        fail_msg("%s: command %d, max_degree %ld, ddf %d, edf %d", t->label, options.command,
                 options.max_degree, options.ddf, options.edf);
    test_check(t, options.one_root ? result.factors.count == expected.factors.count
                                   : simulation_results_agree(t, &result, &expected));
    fqf_job_result_clear(t->ring, &result);
    fqf_job_result_clear(t->ring, &expected);
}

static void factoring_commands(test_context *t)
{
    static const fqf_job_options jobs[] = {{.command = FQF_COMMAND_FACTOR},
                                           {.command = FQF_COMMAND_DEGREES},
                                           {.command = FQF_COMMAND_SQUAREFREE},
                                           {.command = FQF_COMMAND_ROOTS},
                                           {.command = FQF_COMMAND_ROOTS, .one_root = true},
                                           {.max_degree = 3},
                                           {.max_degree = 12},
                                           {.ddf = FQF_DDF_POWER, .edf = FQF_EDF_SHOUP},
                                           {.ddf = FQF_DDF_MATRIX, .edf = FQF_EDF_KERNEL},
                                           {.edf = FQF_EDF_CZ},
                                           {.berlekamp = true}};
    for (size_t i = 0; i < TEST_COUNT(jobs); i++)
        check_resumed(t, simulation_mixture(t, degree_near(t, 80)), jobs[i]);
}

/* Long enough for giant steps, ranges that overtake each other, and the cofactor's test. */
static void long_searches(test_context *t)
{
    fqf_poly *f = test_polys(t, 1);
    for (slong round = test_scaled(2); round > 0; round--) {
        test_monic(t, f, 2 * degree_near(t, 200), TEST_RANDOM);
        check_resumed(t, f, (fqf_job_options){0});
    }
}

static void check_verdict(test_context *t, const fqf_poly *f, fqf_job_result *claim,
                          slong max_degree, fqf_status verdict)
{
    fqf_job_result result = {0};
    fqf_job_options options = {.command = FQF_COMMAND_VERIFY, .max_degree = max_degree};
    test_check(t, run_in_stretches(t, f, options, claim, &result) == verdict);
    fqf_job_result_clear(t->ring, &result);
    fqf_job_result_clear(t->ring, claim);
}

static void proofs(test_context *t)
{
    const fqf_job_options irreducible = {.command = FQF_COMMAND_IRREDUCIBLE};
    slong degree = 6 + 6 * test_affordable(t, 6);
    fqf_poly *f = test_polys(t, 2);
    test_irreducible(t, f, degree);
    check_resumed(t, f, irreducible);
    test_irreducible(t, f + 1, degree);
    fqf_poly_mul(t->ring, f, f, f + 1);
    check_resumed(t, f, irreducible);

    fqf_job_result claim = {0};
    fqf_poly_set_monomial(t->ring, &claim.unit, 0);
    fqf_factors_add(t->ring, &claim.factors, f, 2 * degree, 1);
    check_verdict(t, f, &claim, 0, FQF_WRONG_RESULT);
    simulation_multiply(t, f, 11, 2, 1);
    claim = test_job(t, f, (fqf_job_options){0});
    check_verdict(t, f, &claim, 0, FQF_OK);
    claim = test_job(t, f, (fqf_job_options){.max_degree = degree - 1});
    check_verdict(t, f, &claim, degree - 1, FQF_OK);
}

static void every_kind_of_state_resumes(void **state)
{
    (void)state;
    coverage covered = {0};
    const test_field *fields = test_back_ends().fields;
    for (size_t i = 0; i < test_back_ends().count; i++) {
        test_run_once(fields[i], factoring_commands, &covered);
        test_run_once(fields[i], long_searches, &covered);
        test_run_once(fields[i], proofs, &covered);
    }
    for (int type = FQF_RECORD_POWER; type < FQF_RECORD_TYPES; type++)
        if (covered.seen[type] == 0)
            fail_msg("none of %ld checkpoints had a record of type %d", covered.stops, type);
    assert_true(covered.finished_ranges > 0);
}

/* Every run adds exactly one result, so the job could not end if a saved one were made again. */
static void check_single_steps(test_context *t)
{
    fqf_poly *f = test_polys(t, 1);
    test_monic(t, f, 400, TEST_RANDOM);
    simulation run = {simulation_roomy(1), .options = {.checkpoint_every = 1e-9}};
    fqf_job_result result = {0};
    test_check(t, simulation_run(t, &run, f, &result) == FQF_OK);
    simulation_counts whole = run.counts;
    run.counts = (simulation_counts){0};
    fqf_status status = FQF_STOPPED;
    for (slong runs = 0; status == FQF_STOPPED && runs < 1000; runs++) {
        fqf_job_result_clear(t->ring, &result);
        run.results_left = 1;
        status = simulation_run(t, &run, f, &result);
    }
    fqf_job_result_clear(t->ring, &result);
    test_check(t, status == FQF_OK);
    test_check(t, run.counts.tasks[FQF_TASK_SQUAREFREE] == 1);
    test_check(t, whole.tasks[FQF_TASK_FROBENIUS] > 1);
    test_check(t, run.counts.tasks[FQF_TASK_FROBENIUS] == whole.tasks[FQF_TASK_FROBENIUS]);
}

static void saved_work_is_not_repeated(void **state)
{
    (void)state;
    test_run_once((test_field){"2^60-93", 1, TEST_SPARSE}, check_single_steps, NULL);
}

/* Moves the last baby step to a record of its own, and drops the two before it. */
static void leave_gap(test_context *t, fqf_records *records)
{
    fqf_heap *heap = t->ring->heap;
    records->items = fqf_grow(heap, records->items, (size_t)records->count + 1, sizeof(fqf_record));
    fqf_record *steps = fqf_records_next(records, FQF_RECORD_BABY_STEPS, NULL);
    fqf_record *later = records->items + records->count++;
    *later = (fqf_record){FQF_RECORD_LATER_BABY_STEP,
                          fqf_alloc(heap, 1, sizeof(slong)),
                          1,
                          fqf_polys_alloc(t->ring, 1),
                          1,
                          NULL};
    later->numbers[0] = steps->poly_count;
    fqf_poly_swap(later->polys, steps->polys + steps->poly_count - 1);
    for (int i = 0; i < 3; i++)
        fqf_poly_clear(t->ring, steps->polys + --steps->poly_count);
}

static void run_one_event(test_context *t, simulation *run, const fqf_poly *f)
{
    fqf_job_result result = {0};
    run->results_left = 1;
    test_check(t, simulation_run(t, run, f, &result) == FQF_STOPPED);
    fqf_job_result_clear(t->ring, &result);
}

/* Only on a far longer input do workers make baby steps out of order, so the gap is made here. */
static void check_later_steps(test_context *t)
{
    fqf_poly *f = test_polys(t, 1);
    test_monic(t, f, 800, TEST_RANDOM);
    fqf_job_result expected = test_job(t, f, (fqf_job_options){0});
    simulation run = {.machine = simulation_roomy(1)};
    for (const fqf_record *steps = NULL; !steps || steps->poly_count < 5;) {
        run_one_event(t, &run, f);
        steps = fqf_records_next(&run.records, FQF_RECORD_BABY_STEPS, NULL);
    }
    leave_gap(t, &run.records);
    run_one_event(t, &run, f);
    test_check(t, fqf_records_next(&run.records, FQF_RECORD_LATER_BABY_STEP, NULL));
    run.results_left = 0;
    run.machine = simulation_roomy(3);
    simulation_check(t, &run, f, &expected.factors);
    fqf_job_result_clear(t->ring, &expected);
}

static void baby_steps_out_of_order_resume(void **state)
{
    (void)state;
    test_run_once((test_field){"2^60-93", 1, TEST_SPARSE}, check_later_steps, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_kind_of_state_resumes),
                                       cmocka_unit_test(baby_steps_out_of_order_resume),
                                       cmocka_unit_test(saved_work_is_not_repeated)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
