/* Running work on a thread that can be left behind. */
#include "cli/watch.h"

#include <pthread.h>
#include <time.h>

#include "base/flint.h"

/* The stack is that of a usual main thread, since the parser recurses. */
enum { STACK_BYTES = 8 << 20, PAUSE_NANOSECONDS = 10000000, SECOND = 1000000000 };

static void run_guarded(fqf_watched_work *work)
{
    work->status = fqf_guard(work->heap, work->body, work->argument, work->error);
}

static void *run_thread(void *work)
{
    run_guarded(work);
    flint_cleanup();
    return NULL;
}

static bool start_thread(pthread_t *thread, fqf_watched_work *work)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    bool started = pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0 &&
                   pthread_create(thread, &attributes, run_thread, work) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

static bool ends_soon(pthread_t thread)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += PAUSE_NANOSECONDS;
    until.tv_sec += until.tv_nsec / SECOND;
    until.tv_nsec %= SECOND;
    return pthread_timedjoin_np(thread, NULL, &until) == 0;
}

bool fqf_watch(fqf_watched_work *work, fqf_poll poll)
{
    pthread_t thread;
    if (!start_thread(&thread, work)) {
        run_guarded(work); /* a late stop is better than no job */
        return true;
    }
    while (!ends_soon(thread))
        if (fqf_poll_stops(poll))
            return false;
    return true;
}
