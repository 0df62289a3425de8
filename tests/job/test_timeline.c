/* The timeline: exact while it has room, and bounded and in order when it has not. */
#include "job/tasks/timeline.h"
#include "support/cmocka.h"

static void records_each_task(void **state)
{
    (void)state;
    fqf_heap *heap = fqf_heap_create();
    fqf_timeline timeline;
    fqf_job_stats stats = {0};
    fqf_timeline_init(&timeline, heap, 3);
    fqf_timeline_begin(&timeline, 2, 5, 101);
    fqf_timeline_begin(&timeline, 0, 1, 102);
    fqf_timeline_end(&timeline, 2, false, 103);
    fqf_timeline_begin(&timeline, 2, 6, 104);
    fqf_timeline_end(&timeline, 0, true, 105);
    fqf_timeline_export(&timeline, 100, 107, &stats);
    const fqf_task_span expected[] = {{0, 1, true, 2, 5}, {2, 5, false, 1, 3}, {2, 6, true, 4, 7}};
    assert_int_equal(stats.span_count, 3);
    for (int i = 0; i < 3; i++) {
        const fqf_task_span *span = stats.timeline + i;
        assert_int_equal(span->worker, expected[i].worker);
        assert_int_equal(span->kind, expected[i].kind);
        assert_int_equal(span->cancelled, expected[i].cancelled);
        assert_true(span->start == expected[i].start && span->end == expected[i].end);
    }
    fqf_free(heap, stats.timeline);
    fqf_timeline_clear(&timeline);
    assert_int_equal(fqf_heap_in_use(heap), 0);
    fqf_heap_destroy(heap);
}

static void thins_short_tasks_and_keeps_a_long_one(void **state)
{
    (void)state;
    enum { TASKS = 20 * FQF_TIMELINE_SPANS_A_WORKER, LONG_KIND = 7, LONG_SECONDS = 5000 };
    fqf_heap *heap = fqf_heap_create();
    fqf_timeline timeline;
    fqf_job_stats stats = {0};
    fqf_timeline_init(&timeline, heap, 1);
    double now = 0;
    for (int i = 0; i < TASKS; i++) {
        fqf_timeline_begin(&timeline, 0, i == 100 ? LONG_KIND : i % 2, now);
        now += i == 100 ? LONG_SECONDS : 1;
        fqf_timeline_end(&timeline, 0, false, now);
    }
    fqf_timeline_export(&timeline, 0, now, &stats);
    assert_in_range(stats.span_count, FQF_TIMELINE_SPANS_A_WORKER / 8, FQF_TIMELINE_SPANS_A_WORKER);
    double reached = 0;
    double long_seconds = 0;
    for (const fqf_task_span *span = stats.timeline; span < stats.timeline + stats.span_count;
         span++) {
        assert_true(span->start == reached);
        reached = span->end;
        long_seconds += span->kind == LONG_KIND ? span->end - span->start : 0;
    }
    assert_true(reached == now && long_seconds == LONG_SECONDS);
    fqf_heap_destroy(heap);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(records_each_task),
                                       cmocka_unit_test(thins_short_tasks_and_keeps_a_long_one)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
