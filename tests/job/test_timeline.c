/* The timeline: exact while it has room, and bounded and in order when it has not. */
#include "job/tasks/timeline.h"
#include "support/cmocka.h"

static void records_each_task(void **state)
{
    (void)state;
    fqf_heap *heap = fqf_heap_create();
    fqf_timeline timeline = {0};
    fqf_timeline_add(&timeline, heap, (fqf_task_span){2, 5, false, 1, 2}, true);
    fqf_timeline_add(&timeline, heap, (fqf_task_span){2, 5, false, 2, 3}, true);
    fqf_timeline_add(&timeline, heap, (fqf_task_span){2, 6, false, 3, 4}, true);
    fqf_timeline_add(&timeline, heap, (fqf_task_span){2, 6, true, 5, 7}, false);
    const fqf_task_span expected[] = {{2, 5, false, 1, 3}, {2, 6, false, 3, 4}, {2, 6, true, 5, 7}};
    assert_int_equal(timeline.count, 3);
    for (int i = 0; i < 3; i++) {
        const fqf_task_span *span = timeline.spans + i;
        assert_int_equal(span->worker, expected[i].worker);
        assert_int_equal(span->kind, expected[i].kind);
        assert_int_equal(span->cancelled, expected[i].cancelled);
        assert_true(span->start == expected[i].start && span->end == expected[i].end);
    }
    fqf_free(heap, timeline.spans);
    assert_int_equal(fqf_heap_in_use(heap), 0);
    fqf_heap_destroy(heap);
}

static void thins_short_tasks_and_keeps_a_long_one(void **state)
{
    (void)state;
    enum { TASKS = 20 * FQF_TIMELINE_SPANS_A_WORKER, LONG_KIND = 7, LONG_SECONDS = 5000 };
    fqf_heap *heap = fqf_heap_create();
    fqf_timeline timeline = {0};
    double now = 0;
    for (int i = 0; i < TASKS; i++) {
        const fqf_task_span span = {.kind = i == 100 ? LONG_KIND : i % 2,
                                    .start = now,
                                    .end = now + (i == 100 ? LONG_SECONDS : 1)};
        fqf_timeline_add(&timeline, heap, span, false);
        now = span.end;
    }
    assert_in_range(timeline.count, FQF_TIMELINE_SPANS_A_WORKER / 8, FQF_TIMELINE_SPANS_A_WORKER);
    double reached = 0;
    double long_seconds = 0;
    for (const fqf_task_span *span = timeline.spans; span < timeline.spans + timeline.count;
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
