/* Recording the spans of tasks, and thinning them. */
#include "job/tasks/timeline.h"

typedef struct fqf_lane {
    fqf_task_span *spans;
    slong count;
    bool open; /* the last span has no end yet */
} lane;

void fqf_timeline_init(fqf_timeline *timeline, fqf_heap *heap, int workers)
{
    *timeline = (fqf_timeline){heap, workers, fqf_alloc_zero(heap, (size_t)workers, sizeof(lane))};
}

void fqf_timeline_clear(fqf_timeline *timeline)
{
    for (int worker = 0; worker < timeline->workers; worker++)
        fqf_free(timeline->heap, timeline->lanes[worker].spans);
    fqf_free(timeline->heap, timeline->lanes);
}

/* Joins neighbours that together last at most 4 / count of the whole. Any two neighbours that are
 * left last longer, and such pairs do not overlap, so at most count / 2 + 1 spans remain. */
static void thin(lane *own)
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

void fqf_timeline_begin(fqf_timeline *timeline, int worker, int kind, double now)
{
    lane *own = timeline->lanes + worker;
    if (own->count == FQF_TIMELINE_SPANS_A_WORKER)
        thin(own);
    own->spans = fqf_grow(timeline->heap, own->spans, (size_t)own->count + 1, sizeof *own->spans);
    own->spans[own->count++] = (fqf_task_span){worker, kind, true, now, now};
    own->open = true;
}

void fqf_timeline_end(fqf_timeline *timeline, int worker, bool cancelled, double now)
{
    lane *own = timeline->lanes + worker;
    own->spans[own->count - 1].cancelled = cancelled;
    own->spans[own->count - 1].end = now;
    own->open = false;
}

void fqf_timeline_export(const fqf_timeline *timeline, double origin, double now,
                         fqf_job_stats *stats)
{
    const lane *end = timeline->lanes + timeline->workers;
    slong count = 0;
    for (const lane *own = timeline->lanes; own < end; own++)
        count += own->count;
    stats->timeline = fqf_alloc(timeline->heap, (size_t)count, sizeof *stats->timeline);
    stats->span_count = 0;
    for (const lane *own = timeline->lanes; own < end; own++) {
        for (slong i = 0; i < own->count; i++) {
            fqf_task_span span = own->spans[i];
            span.start -= origin;
            span.end = (own->open && i + 1 == own->count ? now : span.end) - origin;
            stats->timeline[stats->span_count++] = span;
        }
    }
}
