/* Recording the spans of work, and thinning them. */
#include "job/tasks/timeline.h"

/* Joins neighbours that together last at most 4 / count of the whole. Any two neighbours that are
 * left last longer, and such pairs do not overlap, so at most count / 2 + 1 spans remain. */
static void thin(fqf_timeline *own)
{
    fqf_task_span *spans = own->spans;
    double longest = 4 * (spans[own->count - 1].end - spans[0].start) / (double)own->count;
    fqf_task_span *kept = spans;
    for (const fqf_task_span *next = spans + 1; next < spans + own->count; next++) {
        if (next->end - kept->start > longest) {
            *++kept = *next;
            continue;
        }
        double start = kept->start;
        if (next->end - next->start > kept->end - start)
            *kept = *next;
        kept->start = start;
        kept->end = next->end;
    }
    own->count = kept - spans + 1;
}

void fqf_timeline_add(fqf_timeline *timeline, fqf_heap *heap, fqf_task_span span, bool continues)
{
    if (continues && timeline->count > 0 &&
        timeline->spans[timeline->count - 1].kind == span.kind) {
        timeline->spans[timeline->count - 1].end = span.end;
        return;
    }
    if (timeline->count == FQF_TIMELINE_SPANS_A_WORKER)
        thin(timeline);
    timeline->spans = fqf_grow(heap, timeline->spans, (size_t)timeline->count + 1, sizeof span);
    timeline->spans[timeline->count++] = span;
}
