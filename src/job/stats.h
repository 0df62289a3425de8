/* Where a job's time and memory went. */
#ifndef FQF_JOB_STATS_H
#define FQF_JOB_STATS_H

#include "job/options.h"

enum { FQF_MAX_TASK_KINDS = 32 };

typedef struct {
    int node;                        /* the lowest rank on its node */
    int threads, most_threads;       /* its own, and with those lent to it */
    slong tasks[FQF_MAX_TASK_KINDS]; /* finished, by kind */
    double task_seconds[FQF_MAX_TASK_KINDS];
    slong cancelled;
    double busy_seconds, idle_seconds;
    double sending_seconds;   /* packing, sending and unpacking messages, whether busy or idle */
    double computing_seconds; /* busy, but not with those */
    uint64_t bytes_sent;
    uint64_t peak_bytes;      /* resident, with the shared pages that it touched */
    uint64_t heap_peak_bytes; /* the most that it had allocated at once */
    uint64_t window_bytes;    /* of the memory that it shares with its node, beside that */
    char kernels[16];
} fqf_rank_stats;

/* A stretch of one kind of work, in seconds since the job began. In a job of very many, short ones
 * that follow each other on a worker share an entry. */
typedef struct {
    int worker; /* a rank, or a thread where one process runs its threads as workers */
    int kind;
    bool cancelled;
    double start, end;
} fqf_task_span;

typedef struct {
    slong saved;
    double seconds;
    uint64_t bytes;    /* of the largest */
    int64_t last_save; /* seconds since 1970, perhaps of an earlier run's; 0 if there is none */
    bool resumed;
    slong resumed_steps; /* baby and giant steps that the checkpoint held */
} fqf_checkpoint_stats;

/* What adds up over the runs of a job. A run that was killed counts up to its last save. */
typedef struct {
    slong runs;
    bool incomplete; /* there were runs before those, by a version that kept no totals */
    double seconds, phase_seconds[FQF_PHASES];
    double core_seconds; /* each run's seconds, times its cores */
    slong saves;
    double save_seconds;
    slong failed_checks;
} fqf_job_totals;

/* Of one run, except for `earlier`. */
typedef struct {
    int cores;              /* the threads of all its ranks */
    fqf_job_totals earlier; /* from the checkpoint */
    double seconds;
    double phase_seconds[FQF_PHASES];
    slong baby_steps, matrix_rows; /* the largest used */
    uint64_t table_bytes;          /* of the largest matrix, over all its owners */
    int table_copies;    /* the most of an interval polynomial, or 1 if there was only a matrix */
    slong failed_checks; /* after each of which work was done again */
    fqf_checkpoint_stats checkpoints;
    int rank_count;
    fqf_rank_stats *ranks;
    slong span_count;
    fqf_task_span *timeline; /* in order for each worker */
} fqf_job_stats;

/* A name such as "range" or "trial"; NULL past the last kind. */
const char *fqf_task_kind_name(int kind);

#endif
