/* The threads of one process as the ranks of a job. Whole tasks side by side use cores far better
 * than threads inside a product do, so those are kept for a task that has the job to itself. */
#ifndef FQF_JOB_RANKS_THREAD_TRANSPORT_H
#define FQF_JOB_RANKS_THREAD_TRANSPORT_H

#include "job/stats.h"
#include "job/transport.h"

/* Starts threads - 1 threads in fqf_job_serve, and gives the transport of rank 0, which must run
 * one job on it or dismiss them. NULL if the system has no room for them. */
const fqf_transport *fqf_thread_transport_start(int threads);

/* Waits for the threads, and adds their statistics up as those of one rank. stats may be NULL. */
void fqf_thread_transport_finish(const fqf_transport *transport, fqf_job_stats *stats);

#endif
