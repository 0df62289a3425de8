/* The queue of tasks, the running ones, and the state of the tables in the windows. */
#include "job/tasks/scheduler.h"

#include <assert.h>

typedef struct {
    slong issued, done;
} fill_state;

struct fqf_table {
    fqf_table *older;
    fqf_table_request request;
    fill_state *domains; /* by the domain's lowest rank */
    slong running;       /* tasks at workers that read or fill it, cancelled ones included */
    int copies;
    bool released;
};

typedef struct {
    fqf_task task;
    fqf_submission submission;
} waiting_task;

typedef struct {
    slong id; /* 0: the rank is idle */
    fqf_submission submission;
    bool fills, has_grant, cancelled, told;
} running_task;

struct fqf_scheduler {
    fqf_ring *ring;
    fqf_layout layout;
    waiting_task *waiting; /* by rising priority; of equals, the oldest last */
    slong waiting_count;
    running_task *running; /* by rank */
    int *domain_index;     /* by a domain's lowest rank: how many with workers come before it */
    int domains;
    int *owned;        /* by rank: the tables to which it is dedicated */
    int free_workers;  /* with none */
    fqf_table *tables; /* the newest first */
    slong last_id;
    int table_copies;
};

fqf_scheduler *fqf_scheduler_create(fqf_ring *ring, const fqf_layout *layout)
{
    const size_t ranks = (size_t)layout->ranks;
    fqf_scheduler *scheduler = fqf_alloc(ring->heap, 1, sizeof *scheduler);
    *scheduler = (fqf_scheduler){.ring = ring,
                                 .layout = *layout,
                                 .running = fqf_alloc_zero(ring->heap, ranks, sizeof(running_task)),
                                 .domain_index = fqf_alloc(ring->heap, ranks, sizeof(int)),
                                 .owned = fqf_alloc_zero(ring->heap, ranks, sizeof(int)),
                                 .free_workers = layout->ranks - layout->first_worker};
    for (int rank = 0; rank < layout->ranks; rank++)
        scheduler->domain_index[rank] = -1;
    for (int rank = layout->first_worker; rank < layout->ranks; rank++)
        if (scheduler->domain_index[layout->domain_of[rank]] < 0)
            scheduler->domain_index[layout->domain_of[rank]] = scheduler->domains++;
    return scheduler;
}

/* Forgets the released tables that no worker is in, or all tables. */
static void sweep_tables(fqf_scheduler *scheduler, bool all)
{
    for (fqf_table **link = &scheduler->tables; *link;) {
        fqf_table *table = *link;
        if (all || (table->released && table->running == 0)) {
            *link = table->older;
            fqf_free(scheduler->ring->heap, table->domains);
            fqf_free(scheduler->ring->heap, table);
        } else {
            link = &table->older;
        }
    }
}

void fqf_scheduler_destroy(fqf_scheduler *scheduler)
{
    if (!scheduler)
        return;
    fqf_heap *heap = scheduler->ring->heap;
    for (slong i = 0; i < scheduler->waiting_count; i++)
        fqf_task_clear(scheduler->ring, &scheduler->waiting[i].task);
    sweep_tables(scheduler, true);
    fqf_free(heap, scheduler->waiting);
    fqf_free(heap, scheduler->running);
    fqf_free(heap, scheduler->domain_index);
    fqf_free(heap, scheduler->owned);
    fqf_free(heap, scheduler);
}

void fqf_submit(fqf_scheduler *scheduler, fqf_task *task, fqf_submission submission)
{
    assert(submission.owner && !(submission.table && submission.table->released));
    for (slong i = 0; i < task->input.count; i++)
        fqf_poly_set_checksum(scheduler->ring, task->input.polys + i);
    waiting_task *queue = fqf_grow(scheduler->ring->heap, scheduler->waiting,
                                   (size_t)scheduler->waiting_count + 1, sizeof *queue);
    scheduler->waiting = queue;
    slong at = scheduler->waiting_count++;
    for (; at > 0 && queue[at - 1].submission.priority >= submission.priority; at--)
        queue[at] = queue[at - 1];
    queue[at] = (waiting_task){*task, submission};
    *task = (fqf_task){.header = task->header};
}

static bool belongs(const fqf_submission *submission, const void *owner, const fqf_table *table)
{
    return table ? submission->table == table : submission->owner == owner;
}

static void cancel(fqf_scheduler *scheduler, const void *owner, const fqf_table *table)
{
    slong kept = 0;
    for (slong i = 0; i < scheduler->waiting_count; i++) {
        waiting_task *entry = scheduler->waiting + i;
        if (!belongs(&entry->submission, owner, table)) {
            scheduler->waiting[kept++] = *entry;
            continue;
        }
        fqf_task_clear(scheduler->ring, &entry->task);
    }
    scheduler->waiting_count = kept;
    for (int rank = 0; rank < scheduler->layout.ranks; rank++) {
        running_task *entry = scheduler->running + rank;
        if (entry->id && belongs(&entry->submission, owner, table))
            entry->cancelled = true;
    }
}

void fqf_cancel(fqf_scheduler *scheduler, const void *owner)
{
    cancel(scheduler, owner, NULL);
}

fqf_table *fqf_table_create(fqf_scheduler *scheduler, fqf_table_request request)
{
    fqf_heap *heap = scheduler->ring->heap;
    assert(request.portion < request.portions && request.copies > 0 &&
           request.spared + request.portions <= scheduler->domains);
    fqf_table *table = fqf_alloc(heap, 1, sizeof *table);
    *table = (fqf_table){
        .older = scheduler->tables,
        .request = request,
        .domains = fqf_alloc_zero(heap, (size_t)scheduler->layout.ranks, sizeof(fill_state))};
    scheduler->tables = table;
    return table;
}

void fqf_table_release(fqf_scheduler *scheduler, fqf_table *table)
{
    assert(!table->released);
    cancel(scheduler, NULL, table);
    table->released = true;
    sweep_tables(scheduler, false);
}

void fqf_scheduler_count_owner(fqf_scheduler *scheduler, int rank, int change)
{
    scheduler->free_workers -= scheduler->owned[rank] == 0;
    scheduler->owned[rank] += change;
    scheduler->free_workers += scheduler->owned[rank] == 0;
    assert(scheduler->owned[rank] >= 0);
}

bool fqf_scheduler_is_owner(const fqf_scheduler *scheduler, int rank)
{
    return scheduler->owned[rank] > 0;
}

/* Whether a cancelled task in that domain may still be in a table that is gone. */
static bool is_window_in_use(const fqf_scheduler *scheduler, int domain)
{
    for (int rank = 0; rank < scheduler->layout.ranks; rank++) {
        const fqf_table *table = scheduler->running[rank].submission.table;
        if (table && table->released && scheduler->layout.domain_of[rank] == domain)
            return true;
    }
    return false;
}

static void start(fqf_scheduler *scheduler, int rank, fqf_task *task, fqf_submission submission,
                  bool fills)
{
    task->header.id = ++scheduler->last_id;
    if (submission.table)
        submission.table->running++;
    scheduler->running[rank] = (running_task){.id = task->header.id,
                                              .submission = submission,
                                              .fills = fills,
                                              .has_grant = task->header.grant.bytes > 0};
}

static void start_fill(fqf_scheduler *scheduler, int rank, fqf_task *task, fqf_table *table)
{
    const fqf_table_request *request = &table->request;
    fill_state *state = table->domains + scheduler->layout.domain_of[rank];
    if (state->issued == 0 && ++table->copies > scheduler->table_copies)
        scheduler->table_copies = table->copies;
    *task = request->fill(request->owner, request->portion, state->issued++);
    start(scheduler, rank, task, (fqf_submission){.table = table}, true);
}

static bool has_free_worker(const fqf_scheduler *scheduler, int domain)
{
    for (int rank = scheduler->layout.first_worker; rank < scheduler->layout.ranks; rank++)
        if (scheduler->layout.domain_of[rank] == domain && !scheduler->owned[rank])
            return true;
    return false;
}

static bool holds(const fqf_scheduler *scheduler, int domain, const fqf_table_request *request)
{
    const slong index = scheduler->domain_index[domain] - request->spared;
    return index >= 0 && index % request->portions == request->portion &&
           index / request->portions < request->copies;
}

static bool is_grant_in_use(const fqf_scheduler *scheduler)
{
    for (int rank = 0; rank < scheduler->layout.ranks; rank++)
        if (scheduler->running[rank].has_grant)
            return true;
    return false;
}

static bool is_kept_for_gcds(const fqf_scheduler *scheduler, int rank)
{
    const fqf_layout *layout = &scheduler->layout;
    const slong kept = fqf_gcd_workers(layout->ranks - layout->first_worker);
    return rank - layout->first_worker < kept && scheduler->free_workers > kept;
}

bool fqf_scheduler_next(fqf_scheduler *scheduler, int rank, fqf_task *task)
{
    if (rank < scheduler->layout.first_worker || fqf_scheduler_is_busy(scheduler, rank))
        return false;
    const int domain = scheduler->layout.domain_of[rank];
    const bool owns = fqf_scheduler_is_owner(scheduler, rank);
    const bool leaves_any = owns && scheduler->free_workers > 0;
    const bool leaves_tables = owns && has_free_worker(scheduler, domain);
    for (slong i = scheduler->waiting_count - 1; i >= 0 && !leaves_tables; i--) {
        fqf_submission submission = scheduler->waiting[i].submission;
        fqf_table *table = submission.table;
        if ((table ? !holds(scheduler, domain, &table->request) : leaves_any) ||
            (submission.for_evaluators && is_kept_for_gcds(scheduler, rank)) ||
            (scheduler->waiting[i].task.header.grant.bytes > 0 && is_grant_in_use(scheduler)))
            continue;
        if (!table || table->domains[domain].done == table->request.slices) {
            *task = scheduler->waiting[i].task;
            for (scheduler->waiting_count--; i < scheduler->waiting_count; i++)
                scheduler->waiting[i] = scheduler->waiting[i + 1];
            start(scheduler, rank, task, submission, false);
            return true;
        }
        if (table->domains[domain].issued < table->request.slices &&
            !is_window_in_use(scheduler, domain)) {
            start_fill(scheduler, rank, task, table);
            return true;
        }
    }
    return false;
}

void fqf_scheduler_finish(fqf_scheduler *scheduler, const fqf_task *ended, fqf_bundle *output)
{
    const slong id = ended->header.id;
    int rank = 0;
    while (rank < scheduler->layout.ranks && scheduler->running[rank].id != id)
        rank++;
    if (id == 0 || rank == scheduler->layout.ranks)
        return;
    running_task entry = scheduler->running[rank];
    scheduler->running[rank] = (running_task){0};
    fqf_table *table = entry.submission.table;
    if (table) {
        assert(table->running > 0 && (entry.cancelled || !table->released));
        table->running--;
        table->domains[scheduler->layout.domain_of[rank]].done += entry.fills;
        sweep_tables(scheduler, false);
    }
    if (!entry.cancelled && entry.submission.finished)
        entry.submission.finished(entry.submission.owner, ended, output);
}

slong fqf_scheduler_take_cancelled(fqf_scheduler *scheduler, int rank)
{
    running_task *entry = scheduler->running + rank;
    if (!entry->cancelled || entry->told)
        return 0;
    entry->told = true;
    return entry->id;
}

bool fqf_scheduler_is_busy(const fqf_scheduler *scheduler, int rank)
{
    return scheduler->running[rank].id != 0;
}

slong fqf_scheduler_waiting(const fqf_scheduler *scheduler)
{
    return scheduler->waiting_count;
}

int fqf_scheduler_table_copies(const fqf_scheduler *scheduler)
{
    return scheduler->table_copies;
}
