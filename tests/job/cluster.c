/* A cluster in one process. */
#include "job/cluster.h"

#include <math.h>
#include <string.h>

#include "job/bodies.h"
#include "job/tasks/worker.h"

/* Of workers that run within the polls of others. */
enum { MOST_NESTED = 3 };

typedef struct {
    struct simulated_rank *rank;
    bool (*poll)(void *context); /* the worker's own */
    bool active;
} poller;

typedef struct simulated_rank {
    cluster *cluster;
    fqf_post post;
    fqf_worker worker;
    poller pollers[2];    /* the task's, and the composer's */
    fqf_parcels incoming; /* still in the network */
    bool active;          /* it is on the stack */
    uint64_t trial;       /* the hash of the piece that its task is to split, or 0 */
} simulated_rank;

typedef struct cluster_state {
    simulated_rank *ranks;
    fqf_parcels inbox, echoes; /* the coordinator's, and results that will come again */
    fqf_lending lending;
    slong in_flight, newest_result, range_modulus;
    int slow, nested;
    bool stopped;
} cluster_state;

static bool one_in(const cluster *self, slong count)
{
    return test_between(self->t, 1, count) == 1;
}

static bool is_over(const cluster *self)
{
    return self->state->stopped || fqf_coordinator_is_done(self->coordinator);
}

static void count_task(cluster *self, int to, const fqf_parcel *parcel)
{
    cluster_state *state = self->state;
    simulation_counts *counts = self->counts;
    const fqf_task_header *task = &parcel->message.task;
    const fqf_bundle *input = &parcel->polys;
    if (task->kind == FQF_TASK_TRIAL) {
        uint64_t trial = fqf_poly_hash(self->t->ring, input->polys);
        for (int other = 0; other < self->machine.ranks; other++)
            counts->spare_trials += state->ranks[other].trial == trial;
        state->ranks[to].trial = trial;
    } else if (task->kind == FQF_TASK_RANGE) {
        counts->smaller_moduli += input->polys->length < state->range_modulus;
        state->range_modulus = input->polys->length;
    } else if (task->kind == FQF_TASK_COFACTOR &&
               task->arguments[0] == fqf_poly_degree(input->polys)) {
        counts->largest_tested = fqf_max(counts->largest_tested, task->arguments[0]);
    }
    for (slong i = task->kind == FQF_TASK_MULTIPLICITIES; i < input->count; i++)
        counts->largest_input = fqf_max(counts->largest_input, input->polys[i].length);
}

static void count_parcel(simulated_rank *from, int to, const fqf_parcel *parcel)
{
    simulation_counts *counts = from->cluster->counts;
    const fqf_message *message = &parcel->message;
    if (message->type == FQF_MESSAGE_TASK)
        count_task(from->cluster, to, parcel);
    if (message->type == FQF_MESSAGE_RESULT)
        from->trial = 0;
    counts->cancelled += message->type == FQF_MESSAGE_CANCEL;
    counts->interrupted +=
        message->type == FQF_MESSAGE_CANCEL && from->cluster->state->ranks[to].pollers[0].active;
    counts->stages_in_tasks += message->type == FQF_MESSAGE_EXCHANGE && from->pollers[0].active;
    counts->shared_matrices += message->type == FQF_MESSAGE_MATRIX && message->order.cut.owners > 1;
    if (message->type == FQF_MESSAGE_MATRIX && !message->order.base)
        counts->ordered[from->worker.task.header.kind][message->order.cut.projects]++;
}

static void deliver(cluster *self, int to, fqf_parcel *parcel)
{
    if (fqf_is_for_coordinator(&parcel->message))
        fqf_parcels_add(self->t->ring, &self->state->inbox, parcel);
    else
        fqf_worker_accept(&self->state->ranks[to].worker, parcel);
}

/* As on a real rank, what it sends to itself arrives at once. */
static void send_parcel(void *context, int to, fqf_parcel *parcel)
{
    simulated_rank *from = context;
    cluster *self = from->cluster;
    parcel->from = from->post.rank;
    count_parcel(from, to, parcel);
    if (to == parcel->from) {
        deliver(self, to, parcel);
        return;
    }
    fqf_parcels *incoming = &self->state->ranks[to].incoming;
    fqf_parcels_add(self->t->ring, incoming, parcel);
    self->state->in_flight++;
    if (self->in_transit)
        self->in_transit(self->owner, incoming->last);
}

/* The oldest parcel of a random sender to that rank. */
static bool receive_one(cluster *self, int to)
{
    fqf_parcels *incoming = &self->state->ranks[to].incoming;
    fqf_parcel *chosen = incoming->first;
    if (!chosen)
        return false;
    while (chosen->next && !one_in(self, 4))
        chosen = chosen->next;
    fqf_parcel *oldest = incoming->first;
    while (oldest->from != chosen->from)
        oldest = oldest->next;
    fqf_parcel parcel;
    fqf_parcels_take(self->t->ring, incoming, oldest, &parcel);
    self->state->in_flight--;
    deliver(self, to, &parcel);
    return true;
}

static void repeat_results(cluster *self, const fqf_parcel *result)
{
    cluster_state *state = self->state;
    fqf_ring *ring = self->t->ring;
    fqf_parcel echo = {.message = result->message};
    self->counts->overtaken += result->message.task.id < state->newest_result;
    state->newest_result = fqf_max(state->newest_result, result->message.task.id);
    if (!state->echoes.first) {
        for (slong i = 0; i < result->polys.count; i++)
            fqf_bundle_lend(ring, &echo.polys, result->polys.polys + i);
        fqf_parcels_add(ring, &state->echoes, &echo);
    } else if (one_in(self, 4)) {
        fqf_parcels_take(ring, &state->echoes, state->echoes.first, &echo);
        fqf_dispatch_accept(&self->context, &echo);
        fqf_parcel_clear(ring, &echo);
        self->counts->repeated++;
    }
}

static bool coordinate(cluster *self)
{
    cluster_state *state = self->state;
    const bool any = state->inbox.first != NULL;
    while (state->inbox.first && !is_over(self)) {
        fqf_parcel parcel;
        fqf_parcels_take(self->t->ring, &state->inbox, state->inbox.first, &parcel);
        if (parcel.message.type == FQF_MESSAGE_RESULT)
            repeat_results(self, &parcel);
        const bool changed = fqf_dispatch_accept(&self->context, &parcel);
        fqf_parcel_clear(self->t->ring, &parcel);
        state->stopped = self->after_event && self->after_event(self->owner, changed);
        if (!state->inbox.first && !state->stopped)
            fqf_dispatch_tasks(&self->context, self->coordinator, &state->lending);
    }
    return any;
}

static bool is_any_composer_active(const cluster *self)
{
    for (int i = 0; i < self->machine.ranks; i++)
        if (self->state->ranks[i].worker.composer.working)
            return true;
    return false;
}

/* A task that waits for a shared table needs every composer, also those of the workers below it on
 * the stack. So those compose, as they would in their tasks' polls, and no such task starts within
 * a composer's stage. */
static bool work(cluster *self, int index)
{
    simulated_rank *rank = self->state->ranks + index;
    fqf_worker *worker = &rank->worker;
    if (worker->composer.working || is_over(self))
        return false;
    const bool waits = worker->task.header.grant.bytes > 0;
    if (rank->active || self->state->nested >= MOST_NESTED ||
        (waits && is_any_composer_active(self)))
        return !is_any_composer_active(self) && fqf_worker_compose(worker);
    rank->active = true;
    self->state->nested++;
    const bool worked = fqf_worker_work(worker);
    self->state->nested--;
    rank->active = false;
    return worked;
}

/* One rank is slow, so that what it sends is very late. */
static bool take_turn(cluster *self)
{
    const int index = (int)test_between(self->t, 0, self->machine.ranks - 1);
    bool any = false;
    if (index == self->state->slow && !one_in(self, 8))
        return false;
    while (!one_in(self, 4) && receive_one(self, index))
        any = true;
    any |= index == 0 && coordinate(self);
    return (one_in(self, 2) && work(self, index)) || any;
}

static bool attend(void *context)
{
    const simulated_rank *rank = context;
    cluster *self = rank->cluster;
    while (!one_in(self, 3) && receive_one(self, rank->post.rank))
        continue;
    for (slong turns = test_between(self->t, 0, 3); turns > 0; turns--)
        take_turn(self);
    return is_over(self);
}

/* A worker goes by the clock in attending, so the clock is set for it. */
static bool poll_at_random(void *context)
{
    poller *self = context;
    fqf_worker *worker = &self->rank->worker;
    worker->last_poll = one_in(self->rank->cluster, 3) ? -INFINITY : INFINITY;
    self->active = true;
    const bool interrupts = self->poll(worker);
    self->active = false;
    return interrupts;
}

static bool sweep(cluster *self)
{
    bool any = false;
    for (int index = 0; index < self->machine.ranks; index++) {
        any |= receive_one(self, index);
        any |= index == 0 && coordinate(self);
        any |= work(self, index);
    }
    return any;
}

void cluster_run(cluster *self, slong turns)
{
    fqf_dispatch_tasks(&self->context, self->coordinator, &self->state->lending);
    for (slong wasted = 0; !is_over(self);) {
        wasted = take_turn(self) ? 0 : wasted + 1;
        if (wasted == 0 && --turns == 0)
            return;
        if (wasted > 8L * self->machine.ranks && !sweep(self) && self->state->in_flight == 0 &&
            !self->state->inbox.first)
            return;
    }
}

static void await_fetched(void *context, fqf_parcel *parcel)
{
    cluster *self = context;
    fqf_parcels *inbox = &self->state->inbox;
    for (;;) {
        for (fqf_parcel *held = inbox->first; held; held = held->next) {
            if (held->message.type == FQF_MESSAGE_FETCHED) {
                fqf_parcels_take(self->t->ring, inbox, held, parcel);
                return;
            }
        }
        test_check(self->t, self->state->in_flight > 0);
        receive_one(self, (int)test_between(self->t, 0, self->machine.ranks - 1));
    }
}

static void flush(void *context)
{
    (void)context;
}

void cluster_lay_out(cluster *self, fqf_job_result *result)
{
    const simulated_machine *machine = &self->machine;
    int *domain_of = fqf_alloc(self->t->ring->heap, (size_t)machine->ranks, sizeof *domain_of);
    for (int i = 0; i < machine->ranks; i++)
        domain_of[i] = i % machine->domains;
    self->layout = (fqf_layout){machine->ranks, domain_of, machine->first_worker};
    self->context.ring = self->t->ring;
    self->context.stats = &result->stats;
    self->context.resources = (fqf_resources){.workforce = fqf_workforce_of(&self->layout),
                                              .table_bytes = machine->table_bytes,
                                              .window_bytes = machine->table_bytes / 3 * 2,
                                              .test_bytes = machine->table_bytes / 6,
                                              .private_bytes = machine->private_bytes};
}

static void start_rank(cluster *self, int index)
{
    fqf_ring *ring = self->t->ring;
    simulated_rank *rank = self->state->ranks + index;
    const int domain = self->layout.domain_of[index];
    const size_t bytes = self->context.resources.window_bytes;
    const fqf_kernels *other = domain % 2 ? self->machine.other_kernels : NULL;
    rank->cluster = self;
    rank->post = (fqf_post){index, &self->layout, send_parcel, rank};
    fqf_worker_init(
        &rank->worker, ring->heap, &ring->field, other ? other : ring->kernels,
        (fqf_worker_setup){.post = &rank->post,
                           .body = fqf_run_task,
                           .attend = attend,
                           .context = rank,
                           .window = domain == index
                                         ? memset(fqf_alloc(ring->heap, bytes, 1), 0x5a, bytes)
                                         : self->state->ranks[domain].worker.setup.window,
                           .window_bytes = bytes,
                           .private_bytes = self->machine.private_bytes,
                           .threads = 1});
    fqf_ring *rings[] = {rank->worker.ring, rank->worker.composer.ring};
    for (int i = 0; i < 2; i++) {
        rank->pollers[i] = (poller){.rank = rank, .poll = rings[i]->poll};
        rings[i]->poll = poll_at_random;
        rings[i]->poll_context = rank->pollers + i;
    }
}

void cluster_start(cluster *self, const fqf_poly *f, fqf_job_result *result)
{
    fqf_ring *ring = self->t->ring;
    const int ranks = self->machine.ranks;
    cluster_state *state = self->state = fqf_alloc_zero(ring->heap, 1, sizeof *state);
    state->ranks = fqf_alloc_zero(ring->heap, (size_t)ranks, sizeof *state->ranks);
    state->slow = (int)test_between(self->t, 0, ranks);
    for (int i = 0; i < ranks; i++)
        start_rank(self, i);
    self->context.directory = (fqf_directory){.ring = ring,
                                              .post = &state->ranks->post,
                                              .await = await_fetched,
                                              .flush = flush,
                                              .context = self};
    self->context.scheduler = fqf_scheduler_create(ring, &self->layout);
    self->coordinator = fqf_coordinator_create(&self->context, f, result);
}

slong cluster_holdings(const cluster *self)
{
    slong count = 0;
    for (int i = 0; i < self->machine.ranks; i++) {
        const fqf_worker *worker = &self->state->ranks[i].worker;
        count += worker->storage.count + (worker->composer.parts != NULL) +
                 (worker->composer.mail.first != NULL);
    }
    return count;
}

void cluster_abandon(cluster *self)
{
    for (int i = 0; self->state && i < self->machine.ranks; i++)
        fqf_worker_destroy_rings(&self->state->ranks[i].worker);
}

void cluster_clear(cluster *self)
{
    fqf_ring *ring = self->t->ring;
    cluster_state *state = self->state;
    fqf_coordinator_destroy(self->coordinator);
    fqf_scheduler_destroy(self->context.scheduler);
    test_check(self->t, self->context.matrices == 0 && !self->context.directory.expected);
    for (int i = 0; i < self->machine.ranks; i++) {
        fqf_worker *worker = &state->ranks[i].worker;
        for (int kind = 0; kind < FQF_TASK_KINDS; kind++) {
            self->counts->tasks[kind] += worker->stats.tasks[kind];
            self->counts->ranks[kind] |= (worker->stats.tasks[kind] > 0) << i % 31;
        }
        test_check(self->t, i >= self->machine.first_worker || worker->timeline.count == 0);
        fqf_parcels_clear(ring, &state->ranks[i].incoming);
        fqf_worker_clear(worker);
        fqf_free(ring->heap, worker->timeline.spans);
        if (self->layout.domain_of[i] == i)
            fqf_free(ring->heap, worker->setup.window);
    }
    cluster_abandon(self);
    fqf_parcels_clear(ring, &state->inbox);
    fqf_parcels_clear(ring, &state->echoes);
    fqf_free(ring->heap, state->ranks);
    fqf_free(ring->heap, state);
    self->state = NULL;
    fqf_free(ring->heap, (void *)self->layout.domain_of);
}
