/* The public solver: refusals, callbacks, options, and several threads at once. */
#include "fqfactor.h"

#include <ftw.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <flint/fmpz.h>
#include <flint/fmpz_mod.h>
#include <flint/fq_nmod.h>

#include "base/random.h"
#include "support/cmocka.h"

#define PRIME ((UWORD(1) << 60) - 93)

typedef struct {
    fqf_solver *solver;
    nmod_poly_t f;
    nmod_poly_factor_t factors;
    fqf_status status;
} call;

static void call_init(call *c, ulong p, slong degree)
{
    fqf_random random = fqf_random_seeded((uint64_t)degree);
    c->solver = fqf_solver_create();
    assert_non_null(c->solver);
    nmod_poly_factor_init(c->factors);
    nmod_poly_init(c->f, p);
    for (slong i = 0; i <= degree; i++)
        nmod_poly_set_coeff_ui(c->f, i, i == degree ? 1 : fqf_random_word(&random) % p);
}

static void call_clear(call *c)
{
    fqf_solver_destroy(c->solver);
    nmod_poly_factor_clear(c->factors);
    nmod_poly_clear(c->f);
}

static void call_run(call *c)
{
    c->status = fqf_nmod_poly_factor(c->factors, c->f, c->solver);
}

static void *call_in_thread(void *argument)
{
    call_run(argument);
    flint_cleanup();
    return NULL;
}

static void check_factors(const call *c)
{
    assert_int_equal(c->status, FQF_OK);
    assert_string_equal(fqf_solver_message(c->solver), "");
    nmod_poly_factor_t expected;
    nmod_poly_factor_init(expected);
    nmod_poly_factor(expected, c->f);
    assert_int_equal(c->factors->num, expected->num);
    for (slong i = 0; i < expected->num; i++) {
        int matches = 0;
        for (slong j = 0; j < expected->num; j++)
            matches += nmod_poly_equal(c->factors->p + j, expected->p + i) &&
                       c->factors->exp[j] == expected->exp[i];
        assert_int_equal(matches, 1);
    }
    nmod_poly_factor_clear(expected);
}

static void check_failure(const call *c, fqf_status status, const char *words)
{
    assert_int_equal(c->status, status);
    if (!strstr(fqf_solver_message(c->solver), words))
        fail_msg("'%s' lacks '%s'", fqf_solver_message(c->solver), words);
}

static void bad_input_is_named_and_spares_the_result(void **state)
{
    (void)state;
    const struct {
        ulong p;
        slong degree;
        const char *words;
    } cases[] = {{7, -1, "zero"}, {15, 4, "prime"}, {49, 4, "prime"}, {1, 4, "prime"}};
    call good;
    call_init(&good, 7, 30);
    call_run(&good);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        call bad;
        call_init(&bad, cases[i].p, cases[i].degree);
        bad.status = fqf_nmod_poly_factor(good.factors, bad.f, bad.solver);
        check_failure(&bad, FQF_BAD_INPUT, cases[i].words);
        check_factors(&good);
        call_clear(&bad);
    }
    good.status = fqf_nmod_poly_factor(good.factors, NULL, good.solver);
    check_failure(&good, FQF_BAD_INPUT, "NULL");
    call_run(&good);
    check_factors(&good);
    call_clear(&good);
}

/* Counts the roots of x^2 + 1 over F_7[a] / (m0 + m1 a + m2 a^2). */
static slong roots_of_minus_one(call *c, ulong m0, ulong m1, ulong m2)
{
    nmod_poly_zero(c->f);
    nmod_poly_set_coeff_ui(c->f, 0, m0);
    nmod_poly_set_coeff_ui(c->f, 1, m1);
    nmod_poly_set_coeff_ui(c->f, 2, m2);
    fq_nmod_ctx_t field;
    fq_nmod_ctx_init_modulus(field, c->f, "a");
    fq_nmod_t one;
    fq_nmod_init(one, field);
    fq_nmod_one(one, field);
    fq_nmod_poly_t f;
    fq_nmod_poly_init(f, field);
    fq_nmod_poly_set_coeff(f, 0, one, field);
    fq_nmod_poly_set_coeff(f, 2, one, field);
    fq_nmod_poly_factor_t roots;
    fq_nmod_poly_factor_init(roots, field);

    c->status = fqf_fq_nmod_poly_roots(roots, f, 1, field, c->solver);
    slong count = roots->num;
    for (slong i = 0; i < count; i++) {
        fq_nmod_t value;
        fq_nmod_init(value, field);
        fq_nmod_poly_evaluate_fq_nmod(value, f, roots->poly[i].coeffs, field);
        assert_true(fq_nmod_is_zero(value, field));
        fq_nmod_clear(value, field);
    }
    fq_nmod_poly_factor_clear(roots, field);
    fq_nmod_poly_clear(f, field);
    fq_nmod_clear(one, field);
    fq_nmod_ctx_clear(field);
    return count;
}

static void any_irreducible_modulus_serves_and_no_other(void **state)
{
    (void)state;
    call c;
    call_init(&c, 7, 0);
    assert_int_equal(roots_of_minus_one(&c, 2, 3, 3), 2); /* 3 (a^2 + a + 3) */
    assert_int_equal(roots_of_minus_one(&c, 2, 1, 0), 0); /* F_7 itself */
    assert_int_equal(c.status, FQF_OK);
    assert_int_equal(roots_of_minus_one(&c, 6, 0, 1), 0); /* (a - 1) (a + 1) */
    check_failure(&c, FQF_BAD_INPUT, "reducible");
    call_clear(&c);
}

static void the_input_may_be_one_of_the_old_factors(void **state)
{
    (void)state;
    call c;
    call_init(&c, PRIME, 40);
    call_run(&c);
    nmod_poly_set(c.factors->p, c.f);
    c.status = fqf_nmod_poly_factor(c.factors, c.factors->p, c.solver);
    check_factors(&c);
    call_clear(&c);
}

static int count_down(void *left)
{
    return --*(int *)left < 0;
}

static void a_cancelled_call_leaves_the_solver_usable(void **state)
{
    (void)state;
    call c;
    call_init(&c, PRIME, 300);
    for (int patience = 0; patience < 3; patience++) {
        int left = patience;
        fqf_solver_set_cancel(c.solver, count_down, &left);
        call_run(&c);
        check_failure(&c, FQF_STOPPED, "stopped");
        assert_int_equal(c.factors->num, 0);
    }
    fqf_solver_set_cancel(c.solver, NULL, NULL);
    call_run(&c);
    check_factors(&c);
    call_clear(&c);
}

/* Each of these fields would take many seconds to check. */
static void the_checks_of_a_field_can_be_stopped(void **state)
{
    (void)state;
    fmpz_t p;
    fmpz_init_set_ui(p, 1);
    fmpz_mul_2exp(p, p, 65521);
    fmpz_sub_ui(p, p, 1);
    fmpz_mod_ctx_t prime_field;
    fmpz_mod_ctx_init(prime_field, p);
    fmpz_mod_poly_t f;
    fmpz_mod_poly_init(f, prime_field);
    fmpz_mod_poly_set_coeff_ui(f, 1, 1, prime_field);

    nmod_poly_t modulus;
    nmod_poly_init(modulus, (UWORD(1) << 61) - 1);
    nmod_poly_set_coeff_ui(modulus, 13122, 1);
    nmod_poly_set_coeff_ui(modulus, 0, modulus->mod.n - 37);
    fq_nmod_ctx_t extension;
    fq_nmod_ctx_init_modulus(extension, modulus, "a");
    fq_nmod_poly_t g;
    fq_nmod_poly_init(g, extension);
    fq_nmod_poly_gen(g, extension);

    for (int by_time = 0; by_time < 2; by_time++) {
        fqf_solver *solver = fqf_solver_create();
        const char *reason = by_time ? "time limit while checking" : "request while checking";
        int answer = -1;
        int left = 10;
        fqf_solver_set_time_limit(solver, by_time ? 0.001 : 0);
        fqf_solver_set_cancel(solver, by_time ? NULL : count_down, &left);
        assert_int_equal(fqf_fmpz_mod_poly_is_irreducible(&answer, f, prime_field, solver),
                         FQF_STOPPED);
        assert_non_null(strstr(fqf_solver_message(solver), reason));
        left = 10;
        assert_int_equal(fqf_fq_nmod_poly_is_irreducible(&answer, g, extension, solver),
                         FQF_STOPPED);
        assert_non_null(strstr(fqf_solver_message(solver), reason));
        assert_int_equal(answer, -1);
        fqf_solver_destroy(solver);
    }
    fq_nmod_poly_clear(g, extension);
    fq_nmod_ctx_clear(extension);
    nmod_poly_clear(modulus);
    fmpz_mod_poly_clear(f, prime_field);
    fmpz_mod_ctx_clear(prime_field);
    fmpz_clear(p);
}

static void note_progress(void *reports, const fqf_solver_progress *now)
{
    assert_true(now->phase[0] && now->fraction >= 0 && now->fraction <= 1 && now->seconds >= 0);
    ++*(int *)reports;
}

static int has_reported(void *reports)
{
    return *(int *)reports;
}

/* The job would take minutes, and ends at its first report. */
static void progress_is_reported(void **state)
{
    (void)state;
    call c;
    int reports = 0;
    call_init(&c, PRIME, 50000);
    fqf_solver_set_progress(c.solver, note_progress, &reports);
    fqf_solver_set_cancel(c.solver, has_reported, &reports);
    call_run(&c);
    assert_int_equal(c.status, FQF_STOPPED);
    assert_true(reports > 0);
    call_clear(&c);
}

static void a_budget_that_is_too_small_is_refused(void **state)
{
    (void)state;
    call c;
    call_init(&c, PRIME, 20000);
    fqf_solver_set_memory(c.solver, 100000);
    fqf_solver_set_time_limit(c.solver, 5);
    call_run(&c);
    check_failure(&c, FQF_NO_RESOURCE, "memory");
    call_clear(&c);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static void a_stopped_call_resumes_from_its_checkpoint(void **state)
{
    (void)state;
    char folder[] = "checkpoint-XXXXXX";
    assert_non_null(mkdtemp(folder));
    call c;
    call_init(&c, PRIME, 600);
    assert_int_equal(fqf_solver_set_checkpoint(c.solver, "", 0), FQF_BAD_INPUT);
    assert_int_equal(fqf_solver_set_checkpoint(c.solver, folder, 0), FQF_OK);
    int left = 5;
    fqf_solver_set_cancel(c.solver, count_down, &left);
    call_run(&c);
    assert_int_equal(c.status, FQF_STOPPED);
    assert_int_not_equal(rmdir(folder), 0); /* it is no longer empty */

    fqf_solver_set_cancel(c.solver, NULL, NULL);
    call_run(&c);
    check_factors(&c);
    call_clear(&c);
    assert_int_equal(nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
}

static void threads_factor_at_once(void **state)
{
    (void)state;
    enum { THREADS = 4 };
    const ulong primes[THREADS] = {PRIME, PRIME, 65537, 2};
    call calls[THREADS];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        call_init(&calls[i], primes[i], 500 + i);
        fqf_solver_set_threads(calls[i].solver, 1 + i % 2);
        fqf_solver_set_seed(calls[i].solver, i);
    }
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, call_in_thread, &calls[i]), 0);
    for (int i = 0; i < THREADS; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        check_factors(&calls[i]);
        call_clear(&calls[i]);
    }
}

/* What fqf_solver_create gives when memory has run out. */
static void a_null_solver_takes_no_options(void **state)
{
    (void)state;
    fqf_solver_set_threads(NULL, 1);
    fqf_solver_set_memory(NULL, 1);
    fqf_solver_set_seed(NULL, 1);
    fqf_solver_set_time_limit(NULL, 1);
    fqf_solver_set_progress(NULL, NULL, NULL);
    fqf_solver_set_notice(NULL, NULL, NULL);
    fqf_solver_set_cancel(NULL, NULL, NULL);
    assert_int_equal(fqf_solver_set_checkpoint(NULL, "folder", 0), FQF_BAD_INPUT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_input_is_named_and_spares_the_result),
        cmocka_unit_test(any_irreducible_modulus_serves_and_no_other),
        cmocka_unit_test(the_input_may_be_one_of_the_old_factors),
        cmocka_unit_test(a_cancelled_call_leaves_the_solver_usable),
        cmocka_unit_test(the_checks_of_a_field_can_be_stopped),
        cmocka_unit_test(progress_is_reported),
        cmocka_unit_test(a_budget_that_is_too_small_is_refused),
        cmocka_unit_test(a_stopped_call_resumes_from_its_checkpoint),
        cmocka_unit_test(a_null_solver_takes_no_options),
        cmocka_unit_test(threads_factor_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
