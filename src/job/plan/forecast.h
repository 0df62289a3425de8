/* Predicting a job's time and memory without running it. */
#ifndef FQF_JOB_PLAN_FORECAST_H
#define FQF_JOB_PLAN_FORECAST_H

#include "job/options.h"
#include "ring/poly.h"

typedef struct {
    slong degree;
    bool sparse;          /* as fqf_modulus_is_sparse tells */
    int ranks, nodes;     /* 0: one node, and one rank a node */
    slong factor_degree;  /* of all factors, if that is known; else 0 */
    const fqf_poly *poly; /* the input, whose roots are counted if that is quick; or NULL */
} fqf_forecast_request;

/* For an input whose factors are like those of a random one, unless their degree is given. */
typedef struct {
    int ranks, nodes, threads; /* what it was made for, with the defaults filled in */
    double seconds;
    size_t memory;       /* the peak of a node, in bytes */
    size_t least_memory; /* the smallest budget that the job accepts */
    int useful_ranks;    /* the most, on such nodes, that are at least half used */
    /* For finding roots that have not been counted, should they all lie in the field; else 0. */
    double split_seconds;
    size_t split_memory;
} fqf_forecast;

/* The options give the command, the methods, the threads and the budget. FQF_BAD_INPUT if there are
 * more nodes than ranks, and FQF_NO_RESOURCE if the job would be refused. Needs a guard. */
FQF_MUST_USE fqf_status fqf_forecast_job(fqf_ring *ring, fqf_forecast_request request,
                                         const fqf_job_options *options, fqf_forecast *forecast,
                                         fqf_error *error);

#endif
