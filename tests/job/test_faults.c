/* Jobs with faults in their kernels, parcels and checkpoints end rightly, or with a failed check.
 */
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "job/simulation.h"
#include "support/faults.h"

typedef struct {
    const fqf_poly *f;
    fqf_job_options options;
    fqf_job_result expected; /* for `verify`, the claim */
    fqf_status verdict;
} known_job;

typedef struct {
    const known_job *job;
    const char *checkpoint;
    slong parcel; /* on a simulated cluster: as the simulation's flipped_parcel */
    fqf_status status;
    fqf_error error;
    slong failed_checks, parcels;
} outcome;

static void check_result(test_context *t, const known_job *job, fqf_status status,
                         const fqf_job_result *result)
{
    const fqf_job_options *options = &job->options;
    if (status != FQF_CHECK_FAILED &&
        (status != job->verdict || (options->command != FQF_COMMAND_VERIFY &&
                                    !simulation_results_agree(t, result, &job->expected))))
        fail_msg("%s: command %d, max_degree %ld, ddf %d, edf %d, berlekamp %d: wrong, status %d",
                 t->label, options->command, options->max_degree, options->ddf, options->edf,
                 options->berlekamp, status);
}

static fqf_job_result empty_or_claim(test_context *t, const known_job *job)
{
    fqf_job_result result = {0};
    if (job->options.command == FQF_COMMAND_VERIFY)
        simulation_copy_claim(t, &result, &job->expected);
    return result;
}

static void run_alone(test_context *t)
{
    outcome *self = (outcome *)t->argument;
    fqf_job_options options = self->job->options;
    fqf_job_result result = empty_or_claim(t, self->job);
    options.threads = 1;
    options.checkpoint = self->checkpoint;
    options.checkpoint_every = self->checkpoint ? 1e-3 : 0;
    self->status = fqf_job_run(t->ring, self->job->f, &options, NULL, &result, &self->error);
    self->failed_checks = result.stats.failed_checks;
    check_result(t, self->job, self->status, &result);
}

static void run_simulated(test_context *t)
{
    outcome *self = (outcome *)t->argument;
    simulation run = {simulation_roomy((int)test_between(t, 2, 4)), self->job->options,
                      .flipped_parcel = self->parcel, .failed_checks = WORD_MAX};
    run.machine.first_worker = (int)test_between(t, 0, 1);
    fqf_job_result result = empty_or_claim(t, self->job);
    self->status = simulation_run(t, &run, self->job->f, &result);
    self->parcels = run.parcels;
    check_result(t, self->job, self->status, &result);
}

static int remove_file(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    return remove(path);
}

/* Returns whether the job stopped. */
static bool check_lasting_fault(test_context *t, const known_job *job, slong first)
{
    char folder[] = "faults-XXXXXX", host[128] = "";
    test_check(t, mkdtemp(folder) && gethostname(host, sizeof host - 1) == 0);
    outcome faulty = {job, .checkpoint = folder}, healthy = faulty;
    test_check(t, test_run_apart(t, test_faulty_kernels(t, first, WORD_MAX), run_alone, &faulty) ==
                      FQF_OK);
    test_check(t, test_run_apart(t, t->ring->kernels, run_alone, &healthy) == FQF_OK);
    test_check(t, nftw(folder, remove_file, 4, FTW_DEPTH | FTW_PHYS) == 0);
    test_check(t, faulty.status != FQF_CHECK_FAILED || strstr(faulty.error.message, host));
    if (healthy.status != job->verdict)
        fail_msg("%s: command %d, %ld failed checks after resuming: %s", t->label,
                 job->options.command, healthy.failed_checks, healthy.error.message);
    return faulty.status == FQF_CHECK_FAILED;
}

typedef struct {
    slong redone, stopped, parcels_noticed;
} tally;

/* Fault i of `count` falls in that part of the run, so that every stage gets some. */
static slong moment(test_context *t, slong total, slong i, slong count)
{
    return test_between(t, total * i / count, total * (i + 1) / count);
}

static void check_faults(test_context *t, const known_job *job, tally *counts)
{
    const slong count = test_scaled(4);
    outcome self = {.job = job};
    test_check(t, test_run_apart(t, test_faulty_kernels(t, 0, 0), run_alone, &self) == FQF_OK);
    test_check(t, self.status == job->verdict && self.failed_checks == 0);
    const slong calls = test_faulty_calls();
    for (slong i = 0; i < count; i++) {
        const fqf_kernels *kernels = test_faulty_kernels(t, moment(t, calls, i, count), 1);
        test_check(t, test_run_apart(t, kernels, run_alone, &self) == FQF_OK);
        test_check(t, self.status == job->verdict);
        counts->redone += self.failed_checks > 0;
    }
    for (slong i = 0; i < count / 4; i++)
        counts->stopped += check_lasting_fault(t, job, test_between(t, 0, calls));
    test_check(t, test_run_apart(t, t->ring->kernels, run_simulated, &self) == FQF_OK);
    test_check(t, self.status == job->verdict);
    const slong parcels = self.parcels;
    for (slong i = 0; i < count; i++) {
        self.parcel = 1 + moment(t, parcels, i, count);
        test_check(t, test_run_apart(t, t->ring->kernels, run_simulated, &self) == FQF_OK);
        counts->parcels_noticed += self.status == FQF_CHECK_FAILED;
    }
}

static void check_job(test_context *t, const fqf_poly *f, fqf_job_options options, tally *counts)
{
    known_job job = {f, options, test_job(t, f, options), FQF_OK};
    check_faults(t, &job, counts);
    fqf_job_result_clear(t->ring, &job.expected);
}

static void check_claims(test_context *t, const fqf_poly *f, const fqf_poly *reducible,
                         tally *counts)
{
    known_job job = {
        f, {.command = FQF_COMMAND_VERIFY}, test_job(t, f, (fqf_job_options){0}), FQF_OK};
    check_faults(t, &job, counts);
    fqf_factors_clear(t->ring, &job.expected.factors);
    fqf_factors_add(t->ring, &job.expected.factors, reducible, fqf_poly_degree(reducible), 1);
    fqf_poly_set_monomial(t->ring, &job.expected.unit, 0);
    job.f = reducible;
    job.verdict = FQF_WRONG_RESULT;
    check_faults(t, &job, counts);
    fqf_job_result_clear(t->ring, &job.expected);
}

/* Long enough for transforms, with roots, a square, and factors that share a degree. */
static fqf_poly *varied_input(test_context *t)
{
    fqf_poly *f = test_polys(t, 1);
    test_monic(t, f, t->ring->bit_packed ? 500 : 50 + test_affordable(t, 100), TEST_RANDOM);
    simulation_multiply(t, f, 1, 12, 1);
    simulation_multiply(t, f, 3, 1, 2);
    simulation_multiply(t, f, 14, 3, 1);
    return f;
}

static void no_fault_gives_a_wrong_result(test_context *t)
{
    static const fqf_job_options jobs[] = {
        {.command = FQF_COMMAND_FACTOR},
        {.command = FQF_COMMAND_DEGREES},
        {.command = FQF_COMMAND_SQUAREFREE},
        {.command = FQF_COMMAND_ROOTS},
        {.max_degree = 3},
        {.max_degree = 20},
        {.ddf = FQF_DDF_POWER, .edf = FQF_EDF_SHOUP, .max_degree = 14},
        {.ddf = FQF_DDF_MATRIX, .edf = FQF_EDF_KERNEL},
        {.berlekamp = true}};
    const fqf_job_options irreducible = {.command = FQF_COMMAND_IRREDUCIBLE};
    const fqf_poly *f = varied_input(t);
    tally counts = {0};
    /* A much shortened run takes a third of the jobs in each field. */
    const slong stride = test_scaled(4) > 1 ? 1 : 3;
    for (slong i = (slong)fmpz_fdiv_ui(t->ring->order, (ulong)stride); i < (slong)TEST_COUNT(jobs);
         i += stride)
        check_job(t, f, jobs[i], &counts);
    fqf_poly *g = test_polys(t, 1);
    for (slong factors = 1; factors <= 2; factors++) {
        test_equal_degrees(t, g, (t->ring->bit_packed ? 240 : 48) / factors, factors);
        check_job(t, g, irreducible, &counts);
    }
    check_claims(t, f, g, &counts);
    test_check(t, counts.redone > 0 && counts.parcels_noticed > 0);
    test_check(t, counts.stopped > 0 || test_scaled(4) < 4);
}

/* Each returns false if the records lack what it spoils. */
typedef bool spoiler(test_context *t, fqf_records *records);

static bool spoil_any(test_context *t, fqf_records *records, fqf_record_type type)
{
    const fqf_record *record = fqf_records_next(records, type, NULL);
    if (!record || record->poly_count == 0)
        return false;
    fqf_poly *step = record->polys + test_between(t, 0, record->poly_count - 1);
    test_add_term(t, step, 1, test_between(t, 0, fqf_max(0, step->length - 1)));
    return true;
}

static bool spoil_power(test_context *t, fqf_records *records)
{
    return spoil_any(t, records, FQF_RECORD_POWER);
}

static bool spoil_baby_step(test_context *t, fqf_records *records)
{
    return spoil_any(t, records, FQF_RECORD_BABY_STEPS);
}

static bool spoil_giant_step(test_context *t, fqf_records *records)
{
    return spoil_any(t, records, FQF_RECORD_GIANT_STEPS);
}

static void drop_records(fqf_records *records, fqf_record_type type)
{
    for (fqf_record *record = NULL; (record = fqf_records_next(records, type, record));)
        record->type = FQF_RECORD_END_OF_OPTIONAL;
}

static bool skip_ranges(test_context *t, fqf_records *records)
{
    (void)t;
    fqf_record *search = fqf_records_next(records, FQF_RECORD_SEARCH, NULL);
    if (!search)
        return false;
    search->numbers[0] = (fqf_records_next(records, FQF_RECORD_BABY_STEPS, NULL)->poly_count + 1) *
                         fqf_records_next(records, FQF_RECORD_GIANT_STEPS, NULL)->poly_count;
    drop_records(records, FQF_RECORD_RANGE);
    return true;
}

static bool join_factors(test_context *t, fqf_records *records)
{
    fqf_record *first = fqf_records_next(records, FQF_RECORD_FACTOR, NULL), *second = first;
    while (second && (second == first || second->numbers[1] != first->numbers[1]))
        second = fqf_records_next(records, FQF_RECORD_FACTOR, second);
    if (!second)
        return false;
    fqf_poly_mul(t->ring, first->polys, first->polys, second->polys);
    first->numbers[0] += second->numbers[0];
    second->type = FQF_RECORD_END_OF_OPTIONAL;
    return true;
}

/* Returns how many pieces were factored afresh, or -1 if nothing was spoilt. */
static slong check_spoilt(test_context *t, const known_job *job, spoiler *spoil, bool certified)
{
    simulation run = {simulation_roomy((int)test_between(t, 1, 3)),
                      .results_left = test_between(t, 1, 40), .failed_checks = WORD_MAX};
    fqf_job_result result = {0};
    slong afresh = -1;
    simulation_run(t, &run, job->f, &result);
    fqf_job_result_clear(t->ring, &result);
    if (!certified)
        drop_records(&run.records, FQF_RECORD_CERTIFIED);
    if (spoil(t, &run.records)) {
        if (simulation_run(t, &run, job->f, &result) != FQF_OK)
            fail_msg("%s: %s", t->label, run.error.message);
        check_result(t, job, FQF_OK, &result);
        afresh = result.stats.failed_checks;
    }
    fqf_records_clear(t->ring, &run.records);
    fqf_job_result_clear(t->ring, &result);
    return afresh;
}

/* Returns how many runs factored something afresh. A wrong step need not matter to any factor. */
static slong check_spoiler(test_context *t, const fqf_poly *f, spoiler *spoil, bool certified)
{
    known_job job = {f, .expected = test_job(t, f, (fqf_job_options){0})};
    slong spoilt = 0, afresh = 0;
    for (slong tries = 0; tries < 300 && spoilt < 3 + test_scaled(5); tries++) {
        const slong count = check_spoilt(t, &job, spoil, certified);
        spoilt += count >= 0;
        afresh += count > 0;
    }
    test_check(t, spoilt > 0);
    fqf_job_result_clear(t->ring, &job.expected);
    return afresh;
}

/* A checkpoint that is marked as certified vouches for its steps. If one is wrong all the same, it
 * can hide factors of one degree both from their range and from the certificate of their product.
 * So those come only with the checkpoints that lack the mark, as the first release's do. */
static void check_wrong_checkpoints(test_context *t)
{
    static spoiler *const of_steps[] = {spoil_power, spoil_baby_step, spoil_giant_step};
    fqf_poly *distinct = test_polys(t, 2), *equal = distinct + 1;
    fqf_poly_set_monomial(t->ring, distinct, 0);
    for (slong degree = 2; degree < 50; degree += 1 + degree / 2)
        simulation_multiply(t, distinct, degree, 1, 1);
    fqf_poly_set(t->ring, equal, distinct);
    simulation_multiply(t, equal, 9, 2, 1);
    simulation_multiply(t, equal, 14, 3, 1);
    slong afresh = 0;
    for (size_t i = 0; i < TEST_COUNT(of_steps); i++) {
        afresh += check_spoiler(t, distinct, of_steps[i], true);
        afresh += check_spoiler(t, equal, of_steps[i], false);
    }
    afresh += check_spoiler(t, equal, skip_ranges, true);
    test_check(t, afresh > 0 && check_spoiler(t, equal, join_factors, false) > 0);
}

static void wrong_checkpoints_give_the_right_result(void **state)
{
    (void)state;
    test_run_once((test_field){"2", 1, TEST_SPARSE}, check_wrong_checkpoints, NULL);
    test_run_once((test_field){"65537", 1, TEST_SPARSE}, check_wrong_checkpoints, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_BODY(no_fault_gives_a_wrong_result, test_once_a_back_end),
        cmocka_unit_test(wrong_checkpoints_give_the_right_result)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
