/* A worker's part in shared compositions, through tables that are cut across the workers.
 *
 * To fill a table, each owner makes some rows and sends the others their columns. To compose, each
 * owner takes all blocks of g through its slab, and sends each joiner the images of that one's
 * blocks. The joiners make a term of g(h) each, add the terms up by columns, and send their columns
 * to all owners, who then have the next g. A stage begins when its inputs have come, and never
 * waits. */
#ifndef FQF_JOB_TASKS_COMPOSER_H
#define FQF_JOB_TASKS_COMPOSER_H

#include "job/tasks/message.h"

/* Set the first two members, and leave the others zero. */
typedef struct {
    fqf_ring *ring; /* its own, as it works within the polls of a task's ring */
    const fqf_post *post;

    struct fqf_table_part *parts; /* the newest first */
    struct fqf_table_part *working;
    slong last_matrix;
    fqf_parcels mail;
    bool has_news; /* since it last found nothing to do */
} fqf_composer;

/* What a stage belonged to, FQF_TASK_MATRIX or FQF_TASK_STEP, and whether it completed that. */
typedef struct {
    fqf_task_kind kind;
    bool completes;
} fqf_composer_work;

/* Takes any parcel that names a matrix. It never computes, and may be called from a poll. */
void fqf_composer_accept(fqf_composer *composer, fqf_parcel *parcel);
/* Does one stage. False if none is ready. */
bool fqf_composer_work_once(fqf_composer *composer, fqf_composer_work *work);
/* Whether it is amid a composition that many owners share. Each of its stages waits for the slowest
 * of them, so a task's product in a gap would hold all the others up. */
bool fqf_composer_keeps_worker(const fqf_composer *composer);
/* Whether the stage under way is no longer needed. */
bool fqf_composer_is_cancelled(const fqf_composer *composer);
void fqf_composer_clear(fqf_composer *composer);

#endif
