/* The record of which worker had which kind of task when. Its size is bounded: a worker's full
 * record is thinned by joining short neighbours, under the kind of the longer one. */
#ifndef FQF_JOB_TASKS_TIMELINE_H
#define FQF_JOB_TASKS_TIMELINE_H

#include "base/heap.h"
#include "job/stats.h"

enum { FQF_TIMELINE_SPANS_A_WORKER = 2048 };

typedef struct {
    fqf_heap *heap;
    int workers;
    struct fqf_lane *lanes;
} fqf_timeline;

void fqf_timeline_init(fqf_timeline *timeline, fqf_heap *heap, int workers);
void fqf_timeline_clear(fqf_timeline *timeline);

/* The two alternate for each worker. */
void fqf_timeline_begin(fqf_timeline *timeline, int worker, int kind, double now);
void fqf_timeline_end(fqf_timeline *timeline, int worker, bool cancelled, double now);

/* Copies the spans to stats, with times from `origin`. Unfinished tasks count as cancelled now. */
void fqf_timeline_export(const fqf_timeline *timeline, double origin, double now,
                         fqf_job_stats *stats);

#endif
