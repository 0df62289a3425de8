/* A worker's parts of the tables for composition that the coordinator, or any worker's task, has
 * ordered. It does their stages one at a time, as their inputs come. */
#ifndef FQF_JOB_TASKS_COMPOSER_H
#define FQF_JOB_TASKS_COMPOSER_H

#include "job/tasks/message.h"

/* Set the first two members, and leave the others zero. */
typedef struct {
    fqf_ring *ring; /* its own, as it works within the polls of a task's ring */
    const fqf_post *post;

    struct fqf_table_part *parts; /* the newest first */
    struct fqf_table_part *working;
    slong *last_matrix;  /* NULL, or the id of the last order of the coordinator and of each rank */
    fqf_modulus modulus; /* of the last shared table, for the next */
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
/* Prepares the modulus that it keeps for the next table. */
const fqf_modulus *fqf_composer_modulus(fqf_composer *composer, const fqf_poly *f);
/* Does one stage. False if none is ready. */
bool fqf_composer_work_once(fqf_composer *composer, fqf_composer_work *work);
/* Whether the stage under way is no longer needed. */
bool fqf_composer_is_cancelled(const fqf_composer *composer);
void fqf_composer_clear(fqf_composer *composer);

#endif
