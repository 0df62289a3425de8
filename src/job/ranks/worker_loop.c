/* The life of a rank other than 0: take a task, run it, report. */
#include "base/clock.h"
#include "job/job.h"
#include "job/machine.h"
#include "job/ranks/wire.h"
#include "job/tasks/worker.h"

typedef struct {
    fqf_wire wire;
    fqf_heap *heap;
    fqf_field field;
    fqf_setup setup;
    fqf_shared_memory memory;
    fqf_worker worker;
    slong running; /* the id of the task in hand */
    double last_poll;
    bool stopped;
    fqf_status status;
    fqf_error error;
} server;

static void note_stop(server *self, const fqf_message *message)
{
    if (message->type == FQF_MESSAGE_STOP) {
        self->stopped = true;
        self->status = message->status;
    }
}

/* Rank 0 sends a busy rank no task: only a change of shares, a cancelling or the end. */
static bool poll_messages(void *context)
{
    server *self = context;
    if (!fqf_poll_is_due(&self->last_poll))
        return false;
    int from = 0;
    for (const fqf_message *message = NULL; (message = fqf_wire_receive(&self->wire, &from));) {
        note_stop(self, message);
        if (message->type == FQF_MESSAGE_SHARES)
            fqf_worker_set_shares(&self->worker, self->wire.transport, message->shares);
        else if (self->stopped || message->task.id == self->running)
            return true;
    }
    return false;
}

static void run_task(server *self, const fqf_message *message)
{
    fqf_ring *ring = self->worker.ring;
    fqf_task task = {.header = message->task};
    fqf_bundle output = {0};
    fqf_worker_set_shares(&self->worker, self->wire.transport, message->shares);
    fqf_message_bundle(message, ring, &task.input);
    fqf_wire_release(&self->wire);
    self->running = task.header.id;
    fqf_worker_run(&self->worker, &task, &output);
    fqf_bundle_clear(ring, &task.input);
    if (!self->stopped)
        fqf_wire_send_bundle(
            &self->wire, 0, &(fqf_message){FQF_MESSAGE_RESULT, .task = task.header}, ring, &output);
    fqf_bundle_clear(ring, &output);
}

static fqf_status work(void *argument)
{
    server *self = argument;
    bool with_lead = self->memory.domain_of[self->wire.transport->rank] == 0;
    const fqf_kernels *kernels = with_lead ? fqf_kernels_available(self->setup.kernels) : NULL;
    fqf_status status = kernels ? FQF_OK : fqf_kernels_select(&kernels, &self->error);
    if (status != FQF_OK)
        return status;
    fqf_heap_set_target(self->heap,
                        self->setup.heap_bytes + (self->memory.base ? 0 : self->memory.bytes));
    void *tables =
        self->memory.base ? self->memory.base : fqf_alloc(self->heap, self->memory.bytes, 1);
    fqf_worker_init(&self->worker, self->heap, &self->field, kernels, tables,
                    self->setup.private_bytes);
    self->worker.shared_bytes = self->memory.base ? self->memory.bytes : 0;
    fqf_ring *ring = self->worker.ring;
    ring->poll = poll_messages;
    ring->poll_context = self;
    self->worker.stats.threads =
        self->setup.threads ? self->setup.threads : self->wire.transport->cores;
    while (!self->stopped) {
        int from = 0;
        const fqf_message *message = fqf_wire_wait(&self->wire, &from);
        note_stop(self, message);
        if (message->type == FQF_MESSAGE_TASK)
            run_task(self, message);
    }
    return FQF_OK;
}

/* A rank that fails tells rank 0, which then stops the job in the usual way. */
static void serve_job(server *self)
{
    const fqf_transport *transport = self->wire.transport;
    double start = fqf_clock();
    transport->share(transport->context, self->setup.wanted_bytes, self->setup.least_bytes,
                     &self->memory);
    self->heap = fqf_heap_create();
    fqf_status status = self->heap ? fqf_guard(self->heap, work, self, &self->error)
                                   : fqf_fail(&self->error, FQF_NO_RESOURCE, "not enough memory");
    fqf_worker_clear(&self->worker);
    if (status != FQF_OK) {
        fqf_heap_destroy(self->heap);
        self->heap = NULL;
        fqf_wire_send(&self->wire, 0,
                      &(fqf_message){FQF_MESSAGE_FAILURE, status, .error = self->error});
    }
    for (int from = 0; !self->stopped;)
        note_stop(self, fqf_wire_wait(&self->wire, &from));
    fqf_message goodbye = {FQF_MESSAGE_GOODBYE, .stats = self->worker.stats};
    goodbye.stats.idle_seconds = fqf_clock() - start - goodbye.stats.busy_seconds;
    goodbye.stats.bytes_sent = self->wire.bytes_sent;
    goodbye.stats.peak_bytes = fqf_machine_peak_bytes();
    fqf_wire_send(&self->wire, 0, &goodbye);
    transport->flush(transport->context);
    transport->unshare(transport->context);
    fqf_heap_destroy(self->heap); /* last, as the result need not wait for it */
}

fqf_status fqf_job_serve(const fqf_transport *transport)
{
    server self = {.wire = {.transport = transport}};
    int from = 0;
    const fqf_message *message = fqf_wire_wait(&self.wire, &from);
    note_stop(&self, message);
    if (!self.stopped) {
        self.setup = message->setup;
        fqf_message_field(message, &self.field);
        serve_job(&self);
        fqf_field_clear(&self.field);
    }
    fqf_wire_release(&self.wire);
    return self.status;
}
