/* The life of rank 0: it runs the coordinator, and works too. While it works, the ring's polls let
 * it serve the other ranks. A run in one process is the same with no other ranks. */
#include "base/clock.h"
#include "job/checkpoint/save_policy.h"
#include "job/machine.h"
#include "job/plan/budget.h"
#include "job/progress.h"
#include "job/ranks/thread_transport.h"
#include "job/ranks/wire.h"
#include "job/tasks/lending.h"
#include "job/tasks/worker.h"

typedef struct {
    const fqf_poly *f;
    fqf_job_result *result;
    fqf_error *error;
    fqf_wire wire; /* its transport is NULL in one process */
    fqf_layout layout;
    int cores;   /* this process's threads */
    bool pooled; /* they are the workers */
    fqf_lending lending;
    bool started; /* the other ranks have the job */
    void *own_tables;
    size_t own_table_bytes;
    fqf_context context;
    fqf_coordinator *coordinator;
    fqf_worker worker;
    fqf_progress_meter meter;
    fqf_save_policy policy;
    double last_poll;
    fqf_status status;
} leader;

static const int alone[1] = {0};

static bool is_running(const leader *self)
{
    return self->status == FQF_OK && !fqf_coordinator_is_done(self->coordinator);
}

static void note_progress(leader *self)
{
    fqf_job_progress progress = {0};
    fqf_coordinator_progress(self->coordinator, &progress);
    fqf_progress_note(&self->meter, &progress);
}

static void deliver(leader *self, slong id, fqf_bundle *output)
{
    if (is_running(self)) {
        self->policy.changed |= output->count > 0;
        fqf_scheduler_finish(self->context.scheduler, id, output);
    }
    fqf_bundle_clear(self->context.ring, output);
    note_progress(self);
}

static bool collect_results(leader *self)
{
    bool any = false;
    int from = 0;
    const fqf_message *message = NULL;
    while (self->wire.transport && (message = fqf_wire_receive(&self->wire, &from))) {
        fqf_bundle output = {0};
        any = true;
        if (message->type == FQF_MESSAGE_RESULT) {
            fqf_message_bundle(message, self->context.ring, &output);
            deliver(self, message->task.id, &output);
        } else if (self->status == FQF_OK) {
            self->status =
                fqf_fail(self->error, message->status, "rank %d: %s", from, message->error.message);
        }
    }
    return any;
}

static void tell_shares(void *context, int rank, int shares)
{
    leader *self = context;
    if (rank == 0)
        fqf_worker_set_shares(&self->worker, self->wire.transport, shares);
    else
        fqf_wire_send(&self->wire, rank, &(fqf_message){FQF_MESSAGE_SHARES, .shares = shares});
}

static void instruct_others(leader *self)
{
    for (int rank = 1; rank < self->layout.ranks && is_running(self); rank++) {
        fqf_message message = {FQF_MESSAGE_CANCEL, .task = {0}};
        fqf_task task;
        message.task.id = fqf_scheduler_take_cancelled(self->context.scheduler, rank);
        if (message.task.id) {
            fqf_wire_send(&self->wire, rank, &message);
        } else if (fqf_coordinator_next(self->coordinator, rank, &task)) {
            message =
                (fqf_message){FQF_MESSAGE_TASK, .task = task.header,
                              .shares = fqf_lending_begin(&self->lending, rank, &task.header)};
            fqf_wire_send_bundle(&self->wire, rank, &message, self->context.ring, &task.input);
            fqf_bundle_clear(self->context.ring, &task.input);
        }
    }
}

/* Returns whether any message came. */
static bool attend(leader *self)
{
    bool any = collect_results(self);
    if (any)
        instruct_others(self);
    if (any && fqf_scheduler_is_busy(self->context.scheduler, 0))
        fqf_lending_review(&self->lending, tell_shares, self);
    fqf_progress_tick(&self->meter);
    size_t held = fqf_heap_in_use(self->context.ring->heap) - self->own_table_bytes;
    if (is_running(self))
        self->status = fqf_save_policy_tick(&self->policy, held, self->error);
    return any;
}

static bool poll_others(void *context)
{
    leader *self = context;
    if (!fqf_poll_is_due(&self->last_poll))
        return false;
    attend(self);
    return !is_running(self) || fqf_scheduler_take_cancelled(self->context.scheduler, 0) != 0;
}

static void run_tasks(leader *self)
{
    const fqf_transport *transport = self->wire.transport;
    double last_event = fqf_clock();
    while (is_running(self)) {
        /* Rank 0 chooses last: work done elsewhere is never held up by coordinating. */
        instruct_others(self);
        fqf_task task;
        bool works = fqf_coordinator_next(self->coordinator, 0, &task);
        if (works)
            tell_shares(self, 0, fqf_lending_begin(&self->lending, 0, &task.header));
        fqf_lending_review(&self->lending, tell_shares, self);
        if (works) {
            fqf_bundle output = {0};
            fqf_bundle_own(self->context.ring, &task.input);
            fqf_worker_run(&self->worker, &task, &output);
            fqf_bundle_clear(self->context.ring, &task.input);
            deliver(self, task.header.id, &output);
        }
        if (attend(self) || works)
            last_event = fqf_clock();
        else if (transport)
            transport->pause(transport->context, fqf_clock() - last_event);
    }
}

static int index_of(const fqf_kernels *kernels)
{
    int index = 0;
    while (fqf_kernels_available(index) && fqf_kernels_available(index) != kernels)
        index++;
    return index;
}

/* Starts the other ranks, and gets the memory for tables. */
static void share_tables(leader *self, const fqf_budget *budget, fqf_shared_memory *memory)
{
    fqf_context *context = &self->context;
    const fqf_transport *transport = self->wire.transport;
    fqf_resources *resources = &context->resources;
    *resources = budget->resources;
    *memory = (fqf_shared_memory){.bytes = resources->table_bytes, .domain_of = alone};
    if (!transport)
        return;
    fqf_setup setup = {.wanted_bytes = resources->table_bytes,
                       .least_bytes = budget->least_table_bytes,
                       .private_bytes = resources->private_bytes,
                       .heap_bytes = budget->worker_heap,
                       .threads = transport->pooled ? 1 : context->options->threads,
                       .kernels = index_of(context->ring->kernels)};
    fqf_wire_send_start(&self->wire, setup, context->ring);
    transport->flush(transport->context);
    transport->share(transport->context, setup.wanted_bytes, setup.least_bytes, memory);
    self->started = true;
    if (memory->notice[0])
        fqf_notify(context->options, "%s", memory->notice);
    self->layout.domain_of = memory->domain_of;
    fqf_budget_settle(resources, budget, fqf_workforce_of(&self->layout), memory->bytes);
}

static void start_own_worker(leader *self, fqf_shared_memory *memory)
{
    fqf_ring *ring = self->context.ring;
    if (!memory->base && self->layout.first_worker == 0) {
        memory->base = self->own_tables = fqf_alloc(ring->heap, memory->bytes, 1);
        self->own_table_bytes = memory->bytes;
    }
    fqf_worker_init(&self->worker, ring->heap, &ring->field, ring->kernels, memory->base,
                    self->context.resources.private_bytes);
    self->worker.shared_bytes = self->own_tables ? 0 : memory->bytes;
    self->worker.stats.threads = self->pooled ? 1 : self->cores;
    self->worker.ring->poll = poll_others;
    self->worker.ring->poll_context = self;
}

static void use_transport(leader *self, const fqf_transport *transport)
{
    self->wire.transport = transport;
    self->layout =
        (fqf_layout){transport->ranks, transport->node_of, fqf_first_worker(transport->ranks)};
}

/* One process runs its threads as workers, if the job is long enough and there is room. */
static void start_pool(leader *self, const fqf_job_size *size)
{
    fqf_ring *ring = self->context.ring;
    int workers = fqf_budget_pool(ring, size, self->context.options, self->cores);
    const fqf_transport *pool = workers > 1 ? fqf_thread_transport_start(workers) : NULL;
    self->pooled = pool != NULL;
    if (pool)
        use_transport(self, pool);
}

static fqf_status prepare(leader *self)
{
    fqf_context *context = &self->context;
    fqf_ring *ring = context->ring;
    fqf_job_size size = fqf_job_size_of(ring, self->f, context->options);
    if (!self->wire.transport)
        start_pool(self, &size);
    fqf_job_stats *stats = context->stats;
    stats->rank_count = self->layout.ranks;
    stats->ranks = fqf_alloc_zero(ring->heap, (size_t)stats->rank_count, sizeof *stats->ranks);
    fqf_budget budget;
    fqf_status status =
        fqf_budget_for(ring, &size, context->options, fqf_workforce_of(&self->layout), self->pooled,
                       &budget, self->error);
    if (status == FQF_OK)
        status = fqf_save_policy_open(&self->policy, ring, self->f, self->result, self->error);
    if (status != FQF_OK)
        return status;
    fqf_shared_memory memory;
    share_tables(self, &budget, &memory);
    start_own_worker(self, &memory);
    fqf_heap_set_target(ring->heap, budget.lead_heap + self->own_table_bytes);
    return FQF_OK;
}

/* A number of threads that the caller chose for each rank is kept. */
static void start_lending(leader *self)
{
    const fqf_transport *transport = self->wire.transport;
    fqf_context *context = &self->context;
    context->resources.lending =
        transport &&
        (self->pooled || (!context->options->threads && transport->node_cores > self->cores));
    if (!context->resources.lending)
        return;
    fqf_layout nodes = {transport->ranks, transport->node_of, self->layout.first_worker};
    fqf_lending_init(&self->lending, context->ring->heap, context->scheduler, &nodes,
                     self->pooled ? self->cores : 0);
}

static fqf_status lead(void *argument)
{
    leader *self = argument;
    fqf_context *context = &self->context;
    fqf_job_stats *stats = context->stats;
    fqf_status status = prepare(self);
    if (status != FQF_OK)
        return status;
    context->ring->threads = self->pooled ? 1 : self->cores;
    context->scheduler = fqf_scheduler_create(context->ring, &self->layout);
    start_lending(self);
    self->coordinator = fqf_coordinator_create(context, self->f, self->result);
    self->status = fqf_save_policy_start(&self->policy, self->coordinator, self->error);
    if (self->status == FQF_OK)
        note_progress(self);
    run_tasks(self);
    fqf_scheduler_table_use(context->scheduler, &stats->table_bytes, &stats->table_copies);
    fqf_scheduler_timeline(context->scheduler, self->meter.job_start, stats);
    context->ring->threads = self->cores;
    if (self->status == FQF_OK) {
        /* The caller may yet fail to write the result. */
        self->policy.changed = true;
        fqf_save_policy_save(&self->policy);
        self->status = fqf_coordinator_conclude(self->coordinator, self->error);
    }
    fqf_coordinator_destroy(self->coordinator);
    fqf_scheduler_destroy(context->scheduler);
    return self->status;
}

static void stop_others(fqf_wire *wire, fqf_status status)
{
    for (int rank = 1; rank < wire->transport->ranks; rank++)
        fqf_wire_send(wire, rank, &(fqf_message){FQF_MESSAGE_STOP, status, .polys = 0});
}

void fqf_job_dismiss(const fqf_transport *transport, fqf_status status)
{
    if (!transport)
        return;
    fqf_wire wire = {.transport = transport};
    stop_others(&wire, status);
    transport->flush(transport->context);
}

/* Late results are dropped; each rank's goodbye is its last message. */
static void part_from_others(leader *self, fqf_status status)
{
    const fqf_transport *transport = self->wire.transport;
    stop_others(&self->wire, status);
    for (int left = transport->ranks - 1, from = 0; left > 0;) {
        const fqf_message *message = fqf_wire_wait(&self->wire, &from);
        if (message->type == FQF_MESSAGE_GOODBYE) {
            self->result->stats.ranks[from] = message->stats;
            self->result->stats.ranks[from].node = transport->node_of[from];
            left--;
        }
    }
    fqf_wire_release(&self->wire);
    transport->flush(transport->context);
    transport->unshare(transport->context);
}

static void close_stats(leader *self)
{
    fqf_job_stats *stats = &self->result->stats;
    fqf_progress_close(&self->meter);
    if (!stats->ranks)
        return;
    stats->ranks[0] = self->worker.stats;
    stats->ranks[0].idle_seconds = stats->seconds - self->worker.stats.busy_seconds;
    stats->ranks[0].bytes_sent = self->wire.bytes_sent;
    stats->ranks[0].peak_bytes = fqf_machine_peak_bytes();
}

fqf_status fqf_job_run(fqf_ring *ring, const fqf_poly *f, const fqf_job_options *options,
                       const fqf_transport *transport, fqf_job_result *result, fqf_error *error)
{
    if (f->length == 0) {
        fqf_job_dismiss(transport, FQF_BAD_INPUT);
        return fqf_fail(error, FQF_BAD_INPUT, "the polynomial is zero in this field");
    }
    result->stats = (fqf_job_stats){0};
    leader self = {.f = f,
                   .result = result,
                   .error = error,
                   .layout = {1, alone, 0},
                   .cores = options->threads ? options->threads
                            : transport      ? transport->cores
                                             : fqf_machine_cores(),
                   .context = {.ring = ring, .options = options, .stats = &result->stats},
                   .meter = fqf_progress_meter_of(options, &result->stats),
                   .policy = {options, &result->stats.checkpoints, .job_start = fqf_clock()}};
    if (transport && transport->ranks > 1)
        use_transport(&self, transport);
    int threads_before = ring->threads;
    fqf_status status = fqf_guard(ring->heap, lead, &self, error);
    ring->threads = threads_before;
    fqf_heap_set_target(ring->heap, 0);
    fqf_save_policy_close(&self.policy);
    fqf_worker_clear(&self.worker);
    fqf_team_place(fqf_heap_team(ring->heap), NULL);
    fqf_free(ring->heap, self.own_tables);
    if (self.started)
        part_from_others(&self, status);
    else
        fqf_job_dismiss(self.wire.transport, status);
    close_stats(&self);
    if (self.pooled)
        fqf_thread_transport_finish(self.wire.transport, &result->stats);
    fqf_lending_clear(&self.lending, ring->heap);
    return status;
}
