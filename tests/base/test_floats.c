/* Guards and helper threads compute in the default floating-point state, whatever the caller's. */
#include "base/heap.h"
#include "support/cmocka.h"
#include "support/floats.h"

typedef struct {
    fqf_heap *heap;
    size_t bytes;     /* to allocate under the guard */
    uint64_t seen[2]; /* the state of each thread */
} probe;

static uint64_t default_state(void)
{
    (void)fesetenv(FE_DFL_ENV);
    return test_float_state();
}

static fqf_status look_and_allocate(void *argument)
{
    probe *self = argument;
    self->seen[0] = test_float_state();
    fqf_free(self->heap, fqf_alloc(self->heap, self->bytes, 1));
    return FQF_OK;
}

static void check_guard(size_t bytes, fqf_status expected)
{
    for (int way = 0; way < TEST_FLOAT_STATES; way++) {
        probe self = {.heap = fqf_heap_create(), .bytes = bytes};
        fqf_heap_set_limit(self.heap, 1 << 20);
        fqf_error error;
        test_disturb_floats(way);
        const uint64_t before = test_float_state();
        const fqf_status status = fqf_guard(self.heap, look_and_allocate, &self, &error);
        const uint64_t after = test_float_state();
        assert_int_equal(self.seen[0], default_state());
        assert_int_equal(after, before);
        assert_int_equal(status, expected);
        fqf_heap_destroy(self.heap);
    }
}

static void a_guard_sets_and_restores_the_state(void **state)
{
    (void)state;
    check_guard(100, FQF_OK);
}

static void so_does_one_that_unwinds(void **state)
{
    (void)state;
    check_guard(3000001, FQF_NO_RESOURCE);
}

static void look(void *argument, fqf_thread thread)
{
    ((probe *)argument)->seen[thread.index] = test_float_state();
}

static void a_helper_does_not_inherit_the_state(void **state)
{
    (void)state;
    for (int way = 0; way < TEST_FLOAT_STATES; way++) {
        probe self = {.heap = fqf_heap_create()};
        test_disturb_floats(way);
        fqf_parallel(fqf_heap_team(self.heap), 2, look, &self);
        assert_int_equal(self.seen[1], default_state());
        fqf_heap_destroy(self.heap);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_guard_sets_and_restores_the_state),
                                       cmocka_unit_test(so_does_one_that_unwinds),
                                       cmocka_unit_test(a_helper_does_not_inherit_the_state)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
