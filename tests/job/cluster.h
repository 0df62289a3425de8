/* A cluster in one process: real workers, and a network that keeps order only between each pair of
 * ranks. Parcels arrive, and the coordinator and other workers take turns, also within a worker's
 * polls. Some results come twice. All of that follows the test's seed, and no clock. */
#ifndef FQF_TESTS_JOB_CLUSTER_H
#define FQF_TESTS_JOB_CLUSTER_H

#include "job/ranks/dispatch.h"
#include "support/context.h"

typedef struct {
    int ranks, domains; /* rank i is in domain i mod domains */
    size_t table_bytes, private_bytes;
    int first_worker;
    const fqf_kernels *other_kernels; /* NULL, or the set of the odd domains */
} simulated_machine;

/* What happened, added up over any number of runs. */
typedef struct {
    slong tasks[FQF_TASK_KINDS]; /* run to the end */
    int ranks[FQF_TASK_KINDS];   /* a bit for each rank, modulo 31, that ran one */
    slong cancelled, interrupted, repeated, overtaken;
    slong stages_in_tasks;            /* parcels that a composer sent while its worker's task ran */
    slong shared_matrices;            /* parts of tables that have several owners */
    slong ordered[FQF_TASK_KINDS][2]; /* of those, by tasks: to compose, and to project */
    slong spare_trials, smaller_moduli;
    slong largest_tested; /* the highest degree of a cofactor given to Rabin's test */
    slong largest_input;  /* the most coefficients in a polynomial of a task, f itself aside */
} simulation_counts;

/* The caller sets the members up to `context.options`, and may set the hooks. It must not move. */
typedef struct {
    test_context *t;
    simulated_machine machine;
    simulation_counts *counts;
    fqf_context context;

    /* After each of the coordinator's events. True stops the cluster. */
    bool (*after_event)(void *owner, bool changed);
    /* Sees each parcel that goes from one rank to another, and may change it. */
    void (*in_transit)(void *owner, fqf_parcel *parcel);
    void *owner;

    fqf_coordinator *coordinator;
    fqf_layout layout;
    struct cluster_state *state;
} cluster;

/* Sets the layout, and the context's ring, statistics and resources. */
void cluster_lay_out(cluster *self, fqf_job_result *result);
/* Starts the workers, with windows of the size in the resources, and creates a coordinator for f.
 * A test of one stage leaves that unstarted, and submits work through the context. */
void cluster_start(cluster *self, const fqf_poly *f, fqf_job_result *result);
/* Until the job is done, is stopped or has nothing to do; or for that many turns, if positive. */
void cluster_run(cluster *self, slong turns);
/* The polynomials that the workers store, and the parts of tables that they hold. */
slong cluster_holdings(const cluster *self);
void cluster_clear(cluster *self);
/* After an unwinding, in place of cluster_clear; else it does nothing. The caller frees what is
 * left in the heap. */
void cluster_abandon(cluster *self);

#endif
