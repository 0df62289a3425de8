/* A transport between the threads of one process: a queue for each, and plain shared memory. */
#include "job/ranks/thread_transport.h"

#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>

#include "job/job.h"
#include "job/ranks/letters.h"

static const double spin_seconds = 3e-4; /* waking a sleeping thread takes a good part of this */
enum { SLEEP_NANOSECONDS = 20000000 };   /* rank 0 also watches the clock and its caller */

typedef struct {
    fqf_transport transport;
    struct pool *pool;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t arrival;
    fqf_letters letters;
    fqf_reserve reserve;
    atomic_bool has_mail;
} member;

typedef struct pool {
    member *members;
    int count;
    int *zeros, *identity; /* the domains with shared memory, and without */
    pthread_barrier_t barrier;
    void *memory;
    size_t bytes;
} pool;

static bool send_letter(void *context, int to, void *bytes, size_t size, const fqf_head *head)
{
    const member *self = context;
    member *receiver = self->pool->members + to;
    fqf_letter *whole = bytes ? malloc(sizeof *whole) : NULL;
    if (whole)
        *whole = (fqf_letter){.peer = self->transport.rank, .bytes = bytes, .size = size};
    else
        free(bytes);
    if (!whole && !head)
        return false;
    pthread_mutex_lock(&receiver->lock);
    fqf_letters_push(&receiver->letters,
                     whole ? whole
                           : fqf_reserve_take(&receiver->reserve, self->transport.rank, head));
    receiver->has_mail = true;
    pthread_cond_signal(&receiver->arrival);
    pthread_mutex_unlock(&receiver->lock);
    return whole != NULL;
}

static fqf_receipt receive_letter(void *context, fqf_arrival *arrival)
{
    member *self = context;
    if (!self->has_mail)
        return FQF_RECEIVED_NOTHING;
    pthread_mutex_lock(&self->lock);
    fqf_letter_open(fqf_letters_pop(&self->letters), &self->reserve, arrival);
    self->has_mail = self->letters.first != NULL;
    pthread_mutex_unlock(&self->lock);
    return FQF_RECEIVED_MESSAGE;
}

static void await_letter(void *context, double idle_seconds)
{
    member *self = context;
    if (idle_seconds < spin_seconds) {
        sched_yield();
        return;
    }
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += SLEEP_NANOSECONDS;
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_mutex_lock(&self->lock);
    while (!self->letters.first && pthread_cond_timedwait(&self->arrival, &self->lock, &until) == 0)
        continue;
    pthread_mutex_unlock(&self->lock);
}

static void flush_letters(void *context)
{
    (void)context;
}

static void share(void *context, size_t wanted, size_t least, fqf_shared_memory *memory)
{
    (void)least;
    const member *self = context;
    pool *all = self->pool;
    if (self->transport.rank == 0) {
        all->bytes = wanted + 1;
        void *mapped =
            mmap(NULL, all->bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        all->memory = mapped == MAP_FAILED ? NULL : mapped;
        if (all->memory)
            (void)madvise(all->memory, all->bytes, MADV_HUGEPAGE);
    }
    pthread_barrier_wait(&all->barrier);
    *memory = (fqf_shared_memory){.base = all->memory,
                                  .bytes = wanted,
                                  .domain_of = all->memory ? all->zeros : all->identity};
}

static void unshare_memory(void *context)
{
    const member *self = context;
    pool *all = self->pool;
    pthread_barrier_wait(&all->barrier);
    if (self->transport.rank == 0 && all->memory)
        (void)munmap(all->memory, all->bytes);
}

static void *serve(void *argument)
{
    member *self = argument;
    (void)fqf_job_serve(&self->transport, NULL);
    flint_cleanup();
    return NULL;
}

/* `running` threads, counting the caller's, have been started and have been told to stop. */
static void destroy(pool *all, int running)
{
    for (int i = 1; i < running; i++)
        pthread_join(all->members[i].thread, NULL);
    for (int i = 0; i < all->count; i++) {
        fqf_arrival arrival;
        while (receive_letter(all->members + i, &arrival) == FQF_RECEIVED_MESSAGE)
            free(arrival.bytes);
        fqf_reserve_clear(&all->members[i].reserve);
        pthread_mutex_destroy(&all->members[i].lock);
        pthread_cond_destroy(&all->members[i].arrival);
    }
    if (all->count > 0)
        pthread_barrier_destroy(&all->barrier);
    free(all->members);
    free(all->zeros);
    free(all);
}

static bool init_member(pool *all, int rank)
{
    member *self = all->members + rank;
    all->identity[rank] = rank;
    self->pool = all;
    self->transport = (fqf_transport){.rank = rank,
                                      .ranks = all->count,
                                      .node_of = all->zeros,
                                      .cores = 1,
                                      .node_cores = INT_MAX,
                                      .pooled = true,
                                      .context = self,
                                      .send = send_letter,
                                      .receive = receive_letter,
                                      .pause = await_letter,
                                      .flush = flush_letters,
                                      .share = share,
                                      .unshare = unshare_memory};
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->arrival, NULL);
    atomic_init(&self->has_mail, false);
    return fqf_reserve_init(&self->reserve, all->count);
}

const fqf_transport *fqf_thread_transport_start(int threads)
{
    pool *all = calloc(1, sizeof *all);
    if (!all)
        return NULL;
    all->members = calloc((size_t)threads, sizeof *all->members);
    all->zeros = calloc(2 * (size_t)threads, sizeof *all->zeros);
    if (!all->members || !all->zeros ||
        pthread_barrier_init(&all->barrier, NULL, (unsigned)threads) != 0) {
        destroy(all, 1);
        return NULL;
    }
    all->identity = all->zeros + threads;
    all->count = threads;
    bool allocated = true;
    for (int rank = 0; rank < threads; rank++)
        allocated &= init_member(all, rank);
    if (!allocated) {
        destroy(all, 1);
        return NULL;
    }
    for (int rank = 1; rank < threads; rank++) {
        if (pthread_create(&all->members[rank].thread, NULL, serve, all->members + rank) != 0) {
            fqf_job_dismiss(&all->members->transport, FQF_NO_RESOURCE);
            destroy(all, rank);
            return NULL;
        }
    }
    return &all->members->transport;
}

static void add_up(fqf_job_stats *stats)
{
    fqf_rank_stats *total = stats->ranks;
    for (const fqf_rank_stats *one = total + 1; one < total + stats->rank_count; one++) {
        for (int kind = 0; kind < FQF_MAX_TASK_KINDS; kind++) {
            total->tasks[kind] += one->tasks[kind];
            total->task_seconds[kind] += one->task_seconds[kind];
        }
        total->cancelled += one->cancelled;
        total->busy_seconds += one->busy_seconds;
        total->idle_seconds += one->idle_seconds;
        total->sending_seconds += one->sending_seconds;
        total->computing_seconds += one->computing_seconds;
        total->heap_peak_bytes += one->heap_peak_bytes;
    }
    total->bytes_sent = 0;
    total->threads = total->most_threads = stats->rank_count;
    stats->rank_count = 1;
}

void fqf_thread_transport_finish(const fqf_transport *transport, fqf_job_stats *stats)
{
    pool *all = ((const member *)transport->context)->pool;
    destroy(all, all->count);
    if (stats && stats->ranks)
        add_up(stats);
}
