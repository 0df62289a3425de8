/* The constants of the models of time and memory. Times are nanoseconds and sizes bytes, unless the
 * name says otherwise. A fitted one comes from runs on an AMD EPYC with the AVX-512 kernels; a
 * derived one follows from the reason beside it. The costs of arithmetic are the back ends' own. */
#ifndef FQF_JOB_PLAN_CONSTANTS_H
#define FQF_JOB_PLAN_CONSTANTS_H

/* Messages. */

static const double fqf_default_link_gbps = 100;
static const double fqf_task_latency = 1e5;  /* fitted: handing out a task and getting its result */
static const double fqf_stage_latency = 6e4; /* fitted: until a waiting rank notices a message */
static const double fqf_message_cost = 2e3;  /* fitted: at each end */
static const double fqf_copy_per_byte = 0.12;      /* fitted: packing, passing on or unpacking */
static const double fqf_fresh_copy_per_byte = 0.5; /* fitted: all three, into untouched pages */
static const double fqf_least_task = 2e6;          /* derived: 20 times a task's latency */

/* Shared compositions. */

/* Fitted: what waiting for the slowest owner adds to a stage, for each doubling of the owners. */
static const double fqf_straggling = 0.02;
/* Fitted: the part of the gaps between stages that tasks manage to use. */
static const double fqf_gap_use = 0.7;
/* Fitted: how much longer the cofactor's test takes while the search's tasks run beside it. */
static const double fqf_test_interference = 1.4;
/* Fitted: what an evaluation takes over its products, beside the work of other cores. */
static const double fqf_evaluation_overhead = 1.25;

/* The search. Fitted to random polynomials: with the cofactor's test it ends soon after the second
 * largest factor, whose degree is 0.21 n on average. */
static const double fqf_search_with_test = 0.27;
static const double fqf_search_without_test = 0.35;

/* Whole jobs, all fitted. */

static const double fqf_process_start_seconds = 0.01;
static const double fqf_ranks_start_seconds = 0.4;
static const double fqf_threaded_share = 0.6; /* of a product */
static const double fqf_graeffe_threaded_share = 0.9;
/* For a polynomial that splits: the sweeps that count multiplicities, and the way back from a zero.
 */
static const double fqf_split_sweeps = 4, fqf_root_cost = 1.5e3;
/* What a trial takes over its power and GCDs: remainders, and pieces of unequal sizes. */
static const double fqf_trial_overhead = 1.4;
/* What jobs take over the cost model, which leaves out the checks, copies and cold caches. */
static const double fqf_job_overhead = 1.2;
static const double fqf_pass_per_byte = 2;        /* a checked copy, sum or fold of a polynomial */
static const double fqf_factor_cost = 2e3;        /* keeping, sorting and checking one factor */
static const double fqf_least_threaded_job = 2e7; /* starting threads outweighs less */

/* Memory, all fitted. */

/* What a process holds before its job, alone or as an MPI rank: with Debian's libraries, and the
 * most with the common builds of FLINT and MPI. Only a process that holds more than that is
 * taken as measured, since a measure varies from run to run, and `plan` does not start MPI. */
typedef struct {
    double alone, rank;
} fqf_process_model;
static const fqf_process_model fqf_usual_process = {7.5e6, 17e6};
static const fqf_process_model fqf_ample_process = {11e6, 24e6};
/* A budget is accepted if it allows this much, most of a library's pages being shared by the ranks,
 * and also whatever a process holds beyond the second. Job scripts depend on neither rising. */
static const double fqf_bare_node = 9e6, fqf_bare_rank = 14e6;
static const fqf_process_model fqf_tolerated_process = {9e6, 20e6};
/* The code that a job goes on to touch, and the stack of a thread. */
static const double fqf_code_bytes = 2e6;
static const double fqf_thread_bytes = 1e6;
/* The least that a heap keeps of its freed blocks, and what it keeps where memory is plentiful. */
static const double fqf_least_cache = 4e6;
static const double fqf_cached_share = 0.15;
static const double fqf_cached_small_blocks = 4e6;
static const double fqf_cached_pieces = 45e6;
static const double fqf_factor_bytes = 700; /* the blocks of one short factor, and their copies */
static const double fqf_root_bytes = 600;   /* the same for a root that needs no splitting */
/* The model is of the worst input, so the smallest plan may pass a budget by this much. */
static const double fqf_budget_tolerance = 1.05;

#endif
