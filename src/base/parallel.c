/* Threads, through OpenMP where the build has it. */
#include "base/parallel.h"

#ifdef _OPENMP
#include <omp.h>
#endif

void fqf_parallel(int threads, void (*body)(void *argument, fqf_thread thread), void *argument)
{
#ifdef _OPENMP
    if (threads > 1) {
#pragma omp parallel num_threads(threads)
        body(argument, (fqf_thread){omp_get_thread_num(), omp_get_num_threads()});
        return;
    }
#endif
    (void)threads;
    body(argument, (fqf_thread){0, 1});
}

void fqf_thread_barrier(fqf_thread thread)
{
    if (thread.count > 1) {
#ifdef _OPENMP
#pragma omp barrier
#endif
    }
}
