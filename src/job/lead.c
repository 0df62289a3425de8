/* The life of rank 0: it runs the coordinator, and works too. While it works, the ring's polls let
 * it serve the other ranks. A run in one process is the same with no other ranks. */
#include "base/clock.h"
#include "job/budget.h"
#include "job/coordinator.h"
#include "job/machine.h"
#include "job/progress.h"
#include "job/wire.h"
#include "job/worker.h"

/* With more ranks than this, answering them at once is worth more than rank 0's own work. */
enum { MOST_RANKS_WITH_WORKING_LEAD = 24 };

typedef struct {
    const fqf_poly *f;
    fqf_job_result *result;
    fqf_error *error;
    fqf_wire wire; /* its transport is NULL in one process */
    fqf_layout layout;
    bool started; /* the other ranks have the job */
    void *own_tables;
    fqf_context context;
    fqf_coordinator *coordinator;
    fqf_worker worker;
    fqf_progress_meter meter;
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
    if (is_running(self))
        fqf_scheduler_finish(self->context.scheduler, id, output);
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

static void instruct_others(leader *self)
{
    for (int rank = 1; rank < self->layout.ranks && is_running(self); rank++) {
        fqf_message message = {FQF_MESSAGE_CANCEL, .task = {0}};
        fqf_task task;
        message.task.id = fqf_scheduler_take_cancelled(self->context.scheduler, rank);
        if (message.task.id) {
            fqf_wire_send(&self->wire, rank, &message);
        } else if (fqf_coordinator_next(self->coordinator, rank, &task)) {
            message = (fqf_message){FQF_MESSAGE_TASK, .task = task.header};
            fqf_wire_send_bundle(&self->wire, rank, &message, self->context.ring, &task.input);
            fqf_bundle_clear(self->context.ring, &task.input);
        }
    }
}

/* Returns whether any message came. */
static bool attend(leader *self)
{
    const fqf_job_options *options = self->context.options;
    bool any = collect_results(self);
    if (any)
        instruct_others(self);
    fqf_progress_tick(&self->meter);
    if (self->status == FQF_OK && options->cancelled && options->cancelled(options->context))
        self->status = fqf_fail(self->error, FQF_STOPPED, "stopped on request");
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
        bool works =
            self->layout.first_worker == 0 && fqf_coordinator_next(self->coordinator, 0, &task);
        if (works) {
            fqf_bundle output = {0};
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

/* Starts the other ranks, and gets the memory for tables. */
static fqf_status share_tables(leader *self, fqf_shared_memory *memory)
{
    fqf_context *context = &self->context;
    const fqf_transport *transport = self->wire.transport;
    fqf_resources *resources = &context->resources;
    *resources = fqf_budget(context->ring, self->f, context->options, &self->layout);
    fqf_setup setup = {.private_bytes = resources->private_bytes,
                       .threads = context->options->threads};
    fqf_status status =
        fqf_coordinator_tables(context->ring, self->f, context->options, resources,
                               &setup.wanted_bytes, &setup.least_bytes, self->error);
    if (status != FQF_OK)
        return status;
    *memory = (fqf_shared_memory){.bytes = setup.wanted_bytes, .domain_of = alone};
    if (transport) {
        fqf_wire_send_start(&self->wire, setup, context->ring);
        transport->flush(transport->context);
        transport->share(transport->context, setup.wanted_bytes, setup.least_bytes, memory);
        self->started = true;
    }
    if (memory->notice[0] && context->options->notice)
        context->options->notice(context->options->context, memory->notice);
    /* Private copies on one node must share its budget. */
    self->layout.domain_of = memory->domain_of;
    fqf_workforce force = fqf_workforce_of(&self->layout);
    size_t copies =
        force.domains > resources->force.domains ? (size_t)resources->force.largest_domain : 1;
    size_t share = resources->table_bytes / copies;
    resources->table_bytes = memory->bytes < share ? memory->bytes : share;
    if (resources->table_bytes < setup.least_bytes)
        resources->table_bytes = setup.least_bytes;
    resources->force = force;
    return FQF_OK;
}

static fqf_status lead(void *argument)
{
    leader *self = argument;
    fqf_context *context = &self->context;
    fqf_ring *ring = context->ring;
    fqf_job_stats *stats = context->stats;
    *stats = (fqf_job_stats){.rank_count = self->layout.ranks};
    stats->ranks = fqf_alloc_zero(ring->heap, (size_t)stats->rank_count, sizeof *stats->ranks);
    fqf_shared_memory memory;
    fqf_status status = share_tables(self, &memory);
    if (status != FQF_OK)
        return status;
    if (!memory.base && self->layout.first_worker == 0)
        memory.base = self->own_tables = fqf_alloc(ring->heap, memory.bytes, 1);
    fqf_worker_init(&self->worker, ring->heap, &ring->field, ring->kernels, memory.base,
                    context->resources.private_bytes);
    self->worker.shared_bytes = self->own_tables ? 0 : memory.bytes;
    self->worker.ring->threads = self->worker.stats.threads = ring->threads;
    self->worker.ring->poll = poll_others;
    self->worker.ring->poll_context = self;
    context->scheduler = fqf_scheduler_create(ring, &self->layout);
    self->coordinator = fqf_coordinator_start(context, self->f, self->result);
    note_progress(self);
    run_tasks(self);
    fqf_scheduler_table_use(context->scheduler, &stats->table_bytes, &stats->table_copies);
    if (self->status == FQF_OK)
        self->status = fqf_coordinator_conclude(self->coordinator, self->error);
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
    leader self = {.f = f,
                   .result = result,
                   .error = error,
                   .layout = {1, alone, 0},
                   .context = {.ring = ring, .options = options, .stats = &result->stats},
                   .meter = fqf_progress_meter_of(options, &result->stats)};
    if (transport && transport->ranks > 1) {
        self.wire.transport = transport;
        self.layout = (fqf_layout){transport->ranks, transport->node_of,
                                   transport->ranks > MOST_RANKS_WITH_WORKING_LEAD};
    }
    int threads_before = ring->threads;
    ring->threads = options->threads ? options->threads
                    : transport      ? transport->cores
                                     : fqf_machine_cores();
    fqf_status status = fqf_guard(ring->heap, lead, &self, error);
    ring->threads = threads_before;
    fqf_worker_clear(&self.worker);
    fqf_free(ring->heap, self.own_tables);
    if (self.started)
        part_from_others(&self, status);
    else
        fqf_job_dismiss(transport, status);
    close_stats(&self);
    return status;
}
