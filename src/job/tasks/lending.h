/* Lending cores: the tasks that run on a node divide the cores of its idle workers among them, and
 * use those for threads inside their products. A share is one worker's cores. */
#ifndef FQF_JOB_TASKS_LENDING_H
#define FQF_JOB_TASKS_LENDING_H

#include "job/tasks/scheduler.h"

/* {0} lends nothing: each task has one share. */
typedef struct {
    const fqf_scheduler *scheduler;
    int ranks;
    const int *node_of;
    int *shares;       /* by rank: of its latest task */
    int *total, *busy; /* by node: its shares, and its tasks when last counted */
    bool suspended;    /* while shared compositions keep all workers busy; the owner sets it */
} fqf_lending;

/* The layout's domains are nodes. If `total` is 0, a node has one share for each worker. */
void fqf_lending_init(fqf_lending *lending, fqf_heap *heap, const fqf_scheduler *scheduler,
                      const fqf_layout *layout, int total);
void fqf_lending_clear(fqf_lending *lending, fqf_heap *heap);

/* The shares of a task that the rank has just been given. */
int fqf_lending_begin(fqf_lending *lending, int rank);
/* Once the idle workers have had their choice, calls `tell` for each task whose shares change. */
void fqf_lending_review(fqf_lending *lending, void (*tell)(void *context, int rank, int shares),
                        void *context);

#endif
