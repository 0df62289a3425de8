/* What every rank has: a worker, and the wire that parcels come and go by. */
#ifndef FQF_JOB_RANKS_RANK_H
#define FQF_JOB_RANKS_RANK_H

#include "job/ranks/wire.h"
#include "job/tasks/worker.h"

/* It must not move. */
typedef struct {
    fqf_wire wire; /* its transport is NULL in one process */
    fqf_layout layout;
    fqf_post post;
    fqf_worker worker;
    fqf_parcels inbox; /* what is not for the worker: the coordinator's, or the order to stop */
    bool received;     /* anything, in this turn of its loop */
} fqf_rank;

/* The wire and the layout are set. It fills in the setup's post, bodies and transport. */
void fqf_rank_start(fqf_rank *rank, fqf_heap *heap, const fqf_field *field,
                    const fqf_kernels *kernels, fqf_worker_setup setup);
/* Passes all that has come to the worker, or to the inbox. Returns whether anything had. */
bool fqf_rank_receive(fqf_rank *rank);
/* Works and waits until the worker's `attend` ends that. */
void fqf_rank_run(fqf_rank *rank);

/* Puts this rank and its host before the cause of a failure. */
void fqf_rank_name_host(int rank, int ranks, fqf_error *error);

#endif
