/* The public calls give the same result in every floating-point state, and leave it as it was. */
#include "fqfactor.h"

#include <math.h>

#include "base/random.h"
#include "support/cmocka.h"
#include "support/floats.h"

typedef struct {
    uint64_t callers_state;
    int calls, calls_in_another_state;
} observer;

/* Leaves another state behind, as a careless callback might. */
static int observe(void *data)
{
    observer *self = data;
    self->calls_in_another_state += test_float_state() != self->callers_state;
    test_disturb_floats(self->calls++ % TEST_FLOAT_STATES);
    return 0;
}

static void observe_progress(void *data, const fqf_solver_progress *now)
{
    (void)now;
    observe(data);
}

static fqf_status factor_in_state(int way, nmod_poly_factor_t factors, const nmod_poly_t f,
                                  size_t memory)
{
    observer seen = {0};
    fqf_solver *solver = fqf_solver_create();
    fqf_solver_set_threads(solver, 1 + (unsigned)way % 2);
    fqf_solver_set_memory(solver, memory);
    fqf_solver_set_cancel(solver, observe, &seen);
    fqf_solver_set_progress(solver, observe_progress, &seen);
    test_disturb_floats(way);
    seen.callers_state = test_float_state();
    fqf_solver_set_time_limit(solver, NAN);
    const fqf_status status = fqf_nmod_poly_factor(factors, f, solver);
    const uint64_t after = test_float_state();
    (void)fesetenv(FE_DFL_ENV);
    assert_int_equal(after, seen.callers_state);
    assert_int_equal(seen.calls_in_another_state, 0);
    assert_true(seen.calls > 0 || status != FQF_OK);
    fqf_solver_destroy(solver);
    return status;
}

static void every_state_gives_the_same_factors(void **state)
{
    (void)state;
    const ulong p = (UWORD(1) << 60) - 93;
    const slong degree = 600;
    fqf_random random = fqf_random_seeded(1);
    nmod_poly_t f;
    nmod_poly_init(f, p);
    for (slong i = 0; i <= degree; i++)
        nmod_poly_set_coeff_ui(f, i, i == degree ? 1 : fqf_random_word(&random) % p);
    nmod_poly_factor_t expected, factors;
    nmod_poly_factor_init(expected);
    nmod_poly_factor_init(factors);
    assert_int_equal(fqf_nmod_poly_factor(expected, f, NULL), FQF_OK);
    for (int way = 0; way < TEST_FLOAT_STATES; way++) {
        assert_int_equal(factor_in_state(way, factors, f, 0), FQF_OK);
        assert_int_equal(factors->num, expected->num);
        for (slong i = 0; i < expected->num; i++)
            assert_true(nmod_poly_equal(factors->p + i, expected->p + i));
        assert_int_equal(factor_in_state(way, factors, f, 1000), FQF_NO_RESOURCE);
    }
    nmod_poly_factor_clear(expected);
    nmod_poly_factor_clear(factors);
    nmod_poly_clear(f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_state_gives_the_same_factors)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
