/* The record of what one worker did when. Its size is bounded: a full record is thinned by joining
 * short neighbours, under the kind of the longer one. */
#ifndef FQF_JOB_TASKS_TIMELINE_H
#define FQF_JOB_TASKS_TIMELINE_H

#include "base/heap.h"
#include "job/stats.h"

enum { FQF_TIMELINE_SPANS_A_WORKER = 2048 };

/* {0} is empty. The spans are in the heap. */
typedef struct {
    fqf_task_span *spans;
    slong count;
} fqf_timeline;

/* The span begins no earlier than the last one ended. If it continues that one, they are joined. */
void fqf_timeline_add(fqf_timeline *timeline, fqf_heap *heap, fqf_task_span span, bool continues);

#endif
