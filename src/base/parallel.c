/* A team of threads. Calls come microseconds apart, so a helper waits for the next one awake for a
 * while, and each has a cache line of its own for its orders. */
#include "base/parallel.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/floats.h"

enum {
    CACHE_LINES = 128, /* a pair, as they are fetched together */
    STACK_BYTES = 1 << 20,
    SPINS = 1000, /* some tens of microseconds; after that a thread gives way to any other */
    YIELDS = 1000 /* and after these a helper sleeps */
};

typedef struct helper {
    _Alignas(CACHE_LINES) atomic_uint ordered;
    atomic_bool asleep;
    void (*body)(void *argument, fqf_thread thread); /* NULL: end */
    void *argument;
    fqf_thread thread;
    _Alignas(CACHE_LINES) atomic_uint done;
    _Alignas(CACHE_LINES) struct helper *next;
    pthread_t id;
    pthread_mutex_t lock;
    pthread_cond_t woken;
} helper;

struct fqf_team {
    _Alignas(CACHE_LINES) atomic_uint arrivals; /* at barriers, since the call began */
    _Alignas(CACHE_LINES) helper *first;
    int helpers;
    const cpu_set_t *cores;
};

static void pause_once(int tries)
{
    if (tries >= SPINS)
        sched_yield();
#ifdef __x86_64__
    else
        __builtin_ia32_pause();
#endif
}

static void await_count(atomic_uint *counter, unsigned count)
{
    for (int tries = 0; (int)(atomic_load_explicit(counter, memory_order_acquire) - count) < 0;
         tries += tries < SPINS)
        pause_once(tries);
}

static void await_order(helper *self, unsigned last)
{
    for (int tries = 0; self->ordered == last && tries < SPINS + YIELDS; tries++)
        pause_once(tries);
    if (self->ordered != last)
        return;
    pthread_mutex_lock(&self->lock);
    self->asleep = true;
    while (self->ordered == last)
        pthread_cond_wait(&self->woken, &self->lock);
    self->asleep = false;
    pthread_mutex_unlock(&self->lock);
}

static void *help(void *argument)
{
    helper *self = argument;
    (void)fqf_floats_reset(); /* a thread inherits the state of the one that starts it */
    for (unsigned count = 0;;) {
        await_order(self, count++);
        if (!self->body)
            return NULL;
        self->body(self->argument, self->thread);
        atomic_store_explicit(&self->done, count, memory_order_release);
    }
}

static void order(helper *one, void (*body)(void *argument, fqf_thread thread), void *argument,
                  fqf_thread thread)
{
    one->body = body;
    one->argument = argument;
    one->thread = thread;
    one->ordered++;
    if (one->asleep) {
        pthread_mutex_lock(&one->lock);
        pthread_cond_signal(&one->woken);
        pthread_mutex_unlock(&one->lock);
    }
}

static void free_helper(helper *one)
{
    pthread_mutex_destroy(&one->lock);
    pthread_cond_destroy(&one->woken);
    free(one);
}

/* Signals are left to the caller's threads. */
static bool start_thread(helper *one, const cpu_set_t *cores)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    (void)pthread_attr_setstacksize(&attributes, STACK_BYTES);
    if (cores)
        (void)pthread_attr_setaffinity_np(&attributes, sizeof *cores, cores);
    bool started = pthread_create(&one->id, &attributes, help, one) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

static bool add_helper(fqf_team *team)
{
    helper *one = aligned_alloc(CACHE_LINES, sizeof *one);
    if (!one)
        return false;
    *one = (helper){.body = NULL};
    pthread_mutex_init(&one->lock, NULL);
    pthread_cond_init(&one->woken, NULL);
    if (!start_thread(one, team->cores)) {
        free_helper(one);
        return false;
    }
    helper **end = &team->first;
    while (*end)
        end = &(*end)->next;
    *end = one;
    team->helpers++;
    return true;
}

fqf_team *fqf_team_create(void)
{
    fqf_team *team = aligned_alloc(CACHE_LINES, sizeof *team);
    if (team)
        *team = (fqf_team){.first = NULL};
    return team;
}

void fqf_team_destroy(fqf_team *team)
{
    while (team && team->first) {
        helper *one = team->first;
        team->first = one->next;
        order(one, NULL, NULL, (fqf_thread){0});
        pthread_join(one->id, NULL);
        free_helper(one);
    }
    free(team);
}

void fqf_team_place(fqf_team *team, const cpu_set_t *cores)
{
    if (cores == team->cores)
        return;
    team->cores = cores;
    cpu_set_t own;
    if (!cores && sched_getaffinity(0, sizeof own, &own) != 0)
        return;
    for (helper *one = team->first; one; one = one->next)
        (void)pthread_setaffinity_np(one->id, sizeof own, cores ? cores : &own);
}

void fqf_parallel(fqf_team *team, int threads, void (*body)(void *argument, fqf_thread thread),
                  void *argument)
{
    while (team->helpers + 1 < threads && add_helper(team))
        continue;
    int count = (int)fqf_min(threads, team->helpers + 1);
    if (count > 1)
        atomic_store_explicit(&team->arrivals, 0, memory_order_relaxed);
    helper *one = team->first;
    for (int i = 1; i < count; i++, one = one->next)
        order(one, body, argument, (fqf_thread){i, count, team});
    body(argument, (fqf_thread){0, count, team});
    one = team->first;
    for (int i = 1; i < count; i++, one = one->next)
        await_count(&one->done, one->ordered);
}

void fqf_thread_barrier(fqf_thread thread)
{
    if (thread.count == 1)
        return;
    unsigned count = (unsigned)thread.count;
    unsigned before = atomic_fetch_add(&thread.team->arrivals, 1);
    await_count(&thread.team->arrivals, before - before % count + count);
}
