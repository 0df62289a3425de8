/* The queue of tasks, the running ones, and the state of the shared tables. */
#include "job/tasks/scheduler.h"

#include <math.h>

#include "base/clock.h"
#include "job/tasks/timeline.h"

typedef struct {
    slong slices; /* 0 until the domain begins its copy */
    slong issued, done;
} fill_state;

struct fqf_table {
    fqf_table *older;
    fqf_table_request request;
    fqf_table_hints hints;
    fill_state *domains; /* by the domain's lowest rank */
    slong running;       /* tasks at workers that read or fill it, cancelled ones included */
    slong waiting;       /* tasks in the queue that read it */
    int copies;
    int served; /* the workers in the domains of those copies */
    bool released;
};

typedef struct {
    fqf_task task;
    fqf_submission submission;
} waiting_task;

typedef struct {
    fqf_task_header header; /* id 0: the rank is idle */
    fqf_submission submission;
    bool fills, cancelled, told;
} running_task;

struct fqf_scheduler {
    fqf_ring *ring;
    fqf_layout layout;
    waiting_task *waiting; /* by rising priority; of equals, the oldest last */
    slong waiting_count;
    running_task *running; /* by rank */
    int *crew_of;          /* by rank; 0 outside the crews */
    fqf_table *tables;     /* the newest first */
    slong last_id;
    uint64_t table_bytes;
    int table_copies;
    fqf_timeline timeline;
};

static int workers_in(const fqf_layout *layout, int domain)
{
    int workers = 0;
    for (int rank = layout->first_worker; rank < layout->ranks; rank++)
        workers += layout->domain_of[rank] == domain;
    return workers;
}

static bool is_crew(const fqf_layout *layout, int leader, int largest_domain)
{
    return layout->domain_of[leader] == leader &&
           4 * workers_in(layout, leader) >= 3 * largest_domain;
}

fqf_workforce fqf_workforce_of(const fqf_layout *layout)
{
    fqf_workforce workforce = {.workers = layout->ranks - layout->first_worker};
    for (int leader = 0; leader < layout->ranks; leader++) {
        int size = layout->domain_of[leader] == leader ? workers_in(layout, leader) : 0;
        workforce.domains += size > 0;
        workforce.largest_domain =
            size > workforce.largest_domain ? size : workforce.largest_domain;
    }
    workforce.crew_size = workforce.largest_domain;
    for (int leader = 0; leader < layout->ranks; leader++) {
        if (is_crew(layout, leader, workforce.largest_domain)) {
            workforce.crews++;
            workforce.crew_size = (int)fqf_min(workforce.crew_size, workers_in(layout, leader));
        }
    }
    return workforce;
}

fqf_scheduler *fqf_scheduler_create(fqf_ring *ring, const fqf_layout *layout)
{
    fqf_scheduler *scheduler = fqf_alloc_zero(ring->heap, 1, sizeof *scheduler);
    scheduler->ring = ring;
    scheduler->layout = *layout;
    scheduler->running = fqf_alloc_zero(ring->heap, (size_t)layout->ranks, sizeof(running_task));
    int *crew_of = scheduler->crew_of = fqf_alloc(ring->heap, (size_t)layout->ranks, sizeof(int));
    int largest_domain = fqf_workforce_of(layout).largest_domain;
    for (int rank = 0, crews = 0; rank < layout->ranks; rank++)
        crew_of[rank] = layout->domain_of[rank] < rank          ? crew_of[layout->domain_of[rank]]
                        : is_crew(layout, rank, largest_domain) ? ++crews
                                                                : 0;
    fqf_timeline_init(&scheduler->timeline, ring->heap, layout->ranks);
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
        fqf_bundle_clear(scheduler->ring, &scheduler->waiting[i].task.input);
    sweep_tables(scheduler, true);
    fqf_timeline_clear(&scheduler->timeline);
    fqf_free(heap, scheduler->waiting);
    fqf_free(heap, scheduler->running);
    fqf_free(heap, scheduler->crew_of);
    fqf_free(heap, scheduler);
}

void fqf_submit(fqf_scheduler *scheduler, fqf_task *task, fqf_submission submission)
{
    waiting_task *queue = fqf_grow(scheduler->ring->heap, scheduler->waiting,
                                   (size_t)scheduler->waiting_count + 1, sizeof *queue);
    scheduler->waiting = queue;
    slong at = scheduler->waiting_count++;
    for (; at > 0 && queue[at - 1].submission.priority >= submission.priority; at--)
        queue[at] = queue[at - 1];
    queue[at] = (waiting_task){*task, submission};
    task->input = (fqf_bundle){0};
    if (submission.table)
        submission.table->waiting++;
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
        fqf_bundle_clear(scheduler->ring, &entry->task.input);
        if (entry->submission.table)
            entry->submission.table->waiting--;
    }
    scheduler->waiting_count = kept;
    for (int rank = 0; rank < scheduler->layout.ranks; rank++) {
        running_task *entry = scheduler->running + rank;
        if (entry->header.id && belongs(&entry->submission, owner, table))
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
    fqf_table *table = fqf_alloc(heap, 1, sizeof *table);
    *table = (fqf_table){
        .older = scheduler->tables,
        .request = request,
        .domains = fqf_alloc_zero(heap, (size_t)scheduler->layout.ranks, sizeof(fill_state))};
    scheduler->tables = table;
    return table;
}

void fqf_table_hint(fqf_table *table, fqf_table_hints hints)
{
    table->hints = hints;
}

void fqf_table_release(fqf_scheduler *scheduler, fqf_table **table)
{
    if (!*table)
        return;
    cancel(scheduler, NULL, *table);
    (*table)->released = true;
    *table = NULL;
    sweep_tables(scheduler, false);
}

static bool is_blocked(const fqf_table *table)
{
    const fqf_table_request *own = &table->request;
    for (const fqf_table *other = table->older; other; other = other->older)
        if (other->request.offset < own->offset + own->bytes &&
            own->offset < other->request.offset + other->request.bytes)
            return true;
    return false;
}

static void start(fqf_scheduler *scheduler, int rank, fqf_task *task, fqf_submission submission,
                  bool fills)
{
    task->header.id = ++scheduler->last_id;
    if (submission.table) {
        task->header.table_offset = submission.table->request.offset;
        submission.table->running++;
    }
    scheduler->running[rank] = (running_task){task->header, submission, fills, false, false};
    fqf_timeline_begin(&scheduler->timeline, rank, (int)fqf_task_counted_as(task->header.kind),
                       fqf_clock());
}

/* A slice for a worker that is away on a task of its own would be left to another, as its second.
 * So a few such are done without. */
static int fillers_in(const fqf_scheduler *scheduler, int domain, int workers)
{
    int away = 0;
    for (int rank = 0; rank < scheduler->layout.ranks; rank++) {
        const running_task *entry = scheduler->running + rank;
        away += scheduler->layout.domain_of[rank] == domain && entry->header.id &&
                !entry->cancelled && !entry->submission.table;
    }
    return 4 * away <= workers ? workers - away : workers;
}

static void begin_copy(fqf_scheduler *scheduler, fqf_table *table, int domain)
{
    const fqf_table_request *request = &table->request;
    int workers = workers_in(&scheduler->layout, domain);
    table->domains[domain].slices =
        table->hints.divisible ? fqf_min(request->slices, fillers_in(scheduler, domain, workers))
                               : request->slices;
    table->served += workers;
    if (++table->copies > scheduler->table_copies)
        scheduler->table_copies = table->copies;
    if (request->offset + request->bytes > scheduler->table_bytes)
        scheduler->table_bytes = request->offset + request->bytes;
}

static void start_fill(fqf_scheduler *scheduler, int rank, fqf_task *task, fqf_table *table)
{
    const fqf_table_request *request = &table->request;
    fill_state *state = table->domains + scheduler->layout.domain_of[rank];
    if (state->slices == 0)
        begin_copy(scheduler, table, scheduler->layout.domain_of[rank]);
    *task = request->fill(request->owner, state->issued, state->slices);
    task->header.claim_bytes = request->bytes / (size_t)state->slices;
    task->header.claim_offset =
        request->offset + task->header.claim_bytes * (size_t)state->issued++;
    start(scheduler, rank, task, (fqf_submission){.table = table}, true);
}

/* A table needs no more copies than its tasks can keep busy. Unless it holds other work back, half
 * of their workers may be at that. */
static bool wants_fill(const fqf_table *table, const fill_state *state, const fqf_task *reader)
{
    if (state->slices > 0)
        return state->issued < state->slices;
    slong demand = table->waiting * (table->hints.hold == 0 ? 2 : 1);
    return !is_blocked(table) && (reader->crew || demand > table->served);
}

/* A hold begins with the table's first copy, after which its own tasks are never blocked. So it
 * cannot stop all work. */
static double least_priority(const fqf_scheduler *scheduler)
{
    double least = -INFINITY;
    for (const fqf_table *table = scheduler->tables; table; table = table->older)
        if (table->hints.hold != 0 && table->copies > 0 && table->running + table->waiting > 0 &&
            !table->released)
            least = fmax(least, table->hints.hold);
    return least;
}

bool fqf_scheduler_next(fqf_scheduler *scheduler, int rank, fqf_task *task)
{
    if (rank < scheduler->layout.first_worker || fqf_scheduler_is_busy(scheduler, rank))
        return false;
    double least = least_priority(scheduler);
    for (slong i = scheduler->waiting_count - 1;
         i >= 0 && scheduler->waiting[i].submission.priority >= least; i--) {
        const fqf_task *candidate = &scheduler->waiting[i].task;
        if (candidate->crew && candidate->crew != scheduler->crew_of[rank])
            continue;
        fqf_submission submission = scheduler->waiting[i].submission;
        fqf_table *table = submission.table;
        const fill_state *state = table ? table->domains + scheduler->layout.domain_of[rank] : NULL;
        if (!table || (state->slices > 0 && state->done == state->slices)) {
            *task = *candidate;
            for (scheduler->waiting_count--; i < scheduler->waiting_count; i++)
                scheduler->waiting[i] = scheduler->waiting[i + 1];
            if (table)
                table->waiting--;
            start(scheduler, rank, task, submission, false);
            return true;
        }
        if (wants_fill(table, state, candidate)) {
            start_fill(scheduler, rank, task, table);
            return true;
        }
    }
    return false;
}

void fqf_scheduler_finish(fqf_scheduler *scheduler, slong id, fqf_bundle *output)
{
    int rank = 0;
    while (rank < scheduler->layout.ranks && scheduler->running[rank].header.id != id)
        rank++;
    if (id == 0 || rank == scheduler->layout.ranks)
        return;
    running_task entry = scheduler->running[rank];
    scheduler->running[rank] = (running_task){0};
    fqf_timeline_end(&scheduler->timeline, rank, entry.cancelled, fqf_clock());
    fqf_table *table = entry.submission.table;
    if (table) {
        table->running--;
        table->domains[scheduler->layout.domain_of[rank]].done += entry.fills;
        sweep_tables(scheduler, false);
    }
    if (!entry.cancelled && !entry.fills) {
        const fqf_task task = {.header = entry.header};
        entry.submission.finished(entry.submission.owner, &task, output);
    }
}

slong fqf_scheduler_take_cancelled(fqf_scheduler *scheduler, int rank)
{
    running_task *entry = scheduler->running + rank;
    if (!entry->cancelled || entry->told)
        return 0;
    entry->told = true;
    return entry->header.id;
}

bool fqf_scheduler_is_busy(const fqf_scheduler *scheduler, int rank)
{
    return scheduler->running[rank].header.id != 0;
}

slong fqf_scheduler_waiting(const fqf_scheduler *scheduler)
{
    return scheduler->waiting_count;
}

void fqf_scheduler_table_use(const fqf_scheduler *scheduler, uint64_t *bytes, int *copies)
{
    *bytes = scheduler->table_bytes;
    *copies = scheduler->table_copies;
}

void fqf_scheduler_timeline(const fqf_scheduler *scheduler, double origin, fqf_job_stats *stats)
{
    fqf_timeline_export(&scheduler->timeline, origin, fqf_clock(), stats);
}
