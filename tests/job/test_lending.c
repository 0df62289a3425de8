/* The accounts of lent cores. */
#include "job/tasks/lending.h"
#include "support/once.h"

enum { RANKS = 7 };

static void ignore(void *owner, const fqf_task *task, fqf_bundle *output)
{
    (void)owner, (void)task, (void)output;
}

static void note_shares(void *context, int rank, int shares)
{
    ((int *)context)[rank] = shares;
}

static slong hand_out(fqf_scheduler *scheduler, fqf_lending *lending, int rank, fqf_task_kind kind,
                      int *shares)
{
    fqf_task task = fqf_task_of(kind, NULL, 0);
    fqf_submit(scheduler, &task,
               (fqf_submission){.owner = shares, .finished = ignore, .priority = 1});
    assert_true(fqf_scheduler_next(scheduler, rank, &task));
    shares[rank] = fqf_lending_begin(lending, rank);
    fqf_lending_review(lending, note_shares, shares);
    return task.header.id;
}

/* Rank 0 only coordinates, so the first node has four shares, and the second two. */
static void check_accounts(test_context *t)
{
    const fqf_layout layout = {RANKS, (const int[]){0, 0, 0, 0, 0, 5, 5}, 1};
    fqf_scheduler *scheduler = fqf_scheduler_create(t->ring, &layout);
    fqf_lending lending;
    fqf_lending_init(&lending, t->ring->heap, scheduler, &layout, 0);
    int shares[RANKS] = {0};
    hand_out(scheduler, &lending, 1, FQF_TASK_FROBENIUS, shares);
    hand_out(scheduler, &lending, 6, FQF_TASK_TRIAL, shares);
    assert_memory_equal(shares, ((const int[]){0, 4, 0, 0, 0, 0, 2}), sizeof shares);
    slong second = hand_out(scheduler, &lending, 2, FQF_TASK_TRIAL, shares);
    assert_memory_equal(shares, ((const int[]){0, 2, 2, 0, 0, 0, 2}), sizeof shares);
    hand_out(scheduler, &lending, 3, FQF_TASK_RANGE, shares);
    assert_memory_equal(shares, ((const int[]){0, 1, 1, 1, 0, 0, 2}), sizeof shares);
    fqf_scheduler_finish(scheduler, &(fqf_task){.header = {.id = second}}, &(fqf_bundle){0});
    fqf_lending_review(&lending, note_shares, shares);
    test_check(t, shares[1] == 2 && shares[3] == 2);
    lending.suspended = true;
    hand_out(scheduler, &lending, 5, FQF_TASK_RANGE, shares);
    test_check(t, shares[1] == 1 && shares[3] == 1 && shares[5] == 1 && shares[6] == 1);
    fqf_lending_clear(&lending, t->ring->heap);
    fqf_scheduler_destroy(scheduler);
}

static void tasks_divide_the_idle_cores_of_their_node(void **state)
{
    (void)state;
    test_run_once((test_field){"3", 1, TEST_SPARSE}, check_accounts, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(tasks_divide_the_idle_cores_of_their_node)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
