/* The life of a rank other than 0: it works until rank 0 says to stop. */
#include "base/clock.h"
#include "job/job.h"
#include "job/machine.h"
#include "job/ranks/rank.h"
#include "ring/field_words.h"

/* One attempt at a job. */
typedef struct {
    fqf_rank rank;
    fqf_heap *heap;
    fqf_field field;
    bool has_field;
    fqf_setup setup;
    fqf_shared_memory memory;
    const fqf_kernels *kernels;
    double start;
    bool stopped;
    fqf_message stop;
} attempt;

static void note_stop(attempt *self, const fqf_message *message)
{
    if (message->type == FQF_MESSAGE_STOP) {
        self->stopped = true;
        self->stop = *message;
    }
}

static bool attend(void *context)
{
    attempt *self = context;
    fqf_rank_receive(&self->rank);
    if (self->rank.inbox.first)
        note_stop(self, &self->rank.inbox.first->message);
    return self->stopped;
}

/* The ranks of a domain read each other's spectra, so they take the set of its lowest rank. Nothing
 * else is sent until all ranks are ready. */
static fqf_status choose_kernels(attempt *self, fqf_error *error)
{
    fqf_wire *wire = &self->rank.wire;
    const fqf_layout *layout = &self->rank.layout;
    const int rank = wire->transport->rank, lowest = layout->domain_of[rank];
    fqf_message message = {.type = FQF_MESSAGE_KERNELS, .setup = self->setup};
    fqf_status status = lowest == rank ? fqf_kernels_select(&self->kernels, error) : FQF_OK;
    if (lowest == rank) {
        message.setup.kernels = status == FQF_OK ? fqf_kernels_index(self->kernels) : 0;
        for (int other = rank + 1; other < layout->ranks; other++)
            if (layout->domain_of[other] == rank)
                fqf_wire_send(wire, other, &message, NULL, 0);
        return status;
    }
    int from = 0;
    if (lowest > 0)
        message = fqf_wire_wait(wire, &from)->message;
    note_stop(self, &message);
    self->kernels = fqf_kernels_available(self->stopped ? 0 : message.setup.kernels);
    return self->kernels
               ? FQF_OK
               : fqf_fail(error, FQF_NO_RESOURCE, "its CPU lacks the kernels of its node");
}

static fqf_status work(void *argument)
{
    attempt *self = argument;
    const fqf_setup *setup = &self->setup;
    const fqf_transport *transport = self->rank.wire.transport;
    fqf_wire_check(&self->rank.wire, self->heap);
    if (!self->has_field) /* rank 0 had no memory to send it, and is about to stop the job */
        return FQF_OK;
    fqf_heap_set_target(self->heap,
                        setup->heap_bytes + (self->memory.base ? 0 : self->memory.bytes));
    fqf_rank_start(&self->rank, self->heap, &self->field, self->kernels,
                   (fqf_worker_setup){.attend = attend,
                                      .context = self,
                                      .window = self->memory.base,
                                      .window_bytes = self->memory.bytes,
                                      .private_bytes = setup->private_bytes,
                                      .threads = setup->threads ? setup->threads : transport->cores,
                                      .origin = self->start - setup->seconds});
    fqf_wire_send(&self->rank.wire, 0, &(fqf_message){.type = FQF_MESSAGE_READY}, NULL, 0);
    fqf_rank_run(&self->rank);
    return FQF_OK;
}

static void say_goodbye(attempt *self)
{
    fqf_wire *wire = &self->rank.wire;
    const fqf_worker *worker = &self->rank.worker;
    fqf_message goodbye = {.type = FQF_MESSAGE_GOODBYE, .stats = worker->stats};
    goodbye.stats.idle_seconds = fqf_clock() - self->start - goodbye.stats.busy_seconds;
    goodbye.stats.bytes_sent = wire->bytes_sent;
    goodbye.stats.heap_peak_bytes = self->heap ? fqf_heap_peak(self->heap) : 0;
    goodbye.stats.peak_bytes = fqf_machine_peak_bytes();
    fqf_wire_send(wire, 0, &goodbye, worker->timeline.spans,
                  self->heap ? (size_t)worker->timeline.count * sizeof(fqf_task_span) : 0);
}

/* A rank that fails tells rank 0, which then stops the attempt in the usual way. */
static void serve_attempt(attempt *self)
{
    fqf_wire *wire = &self->rank.wire;
    const fqf_transport *transport = wire->transport;
    fqf_message failure = {.type = FQF_MESSAGE_FAILURE};
    fqf_error *error = &failure.failure.error;
    transport->share(transport->context, self->setup.wanted_bytes, self->setup.least_bytes,
                     &self->memory);
    self->rank.layout = (fqf_layout){.ranks = transport->ranks,
                                     .domain_of = self->memory.domain_of,
                                     .first_worker = self->setup.first_worker};
    fqf_status status = choose_kernels(self, error);
    if (status == FQF_OK)
        status = (self->heap = fqf_heap_create())
                     ? fqf_guard(self->heap, work, self, error)
                     : fqf_fail(error, FQF_NO_RESOURCE, "not enough memory");
    fqf_worker_destroy_rings(&self->rank.worker);
    if (status != FQF_OK) {
        /* The order to stop may have come during the work that failed. */
        if (self->rank.inbox.first)
            note_stop(self, &self->rank.inbox.first->message);
        if (wire->held)
            note_stop(self, &wire->held->message);
        fqf_heap_destroy(self->heap);
        self->heap = NULL;
        failure.failure.status = status;
        fqf_rank_name_host(transport->rank, transport->pooled ? 1 : transport->ranks, error);
        fqf_wire_send(wire, 0, &failure, NULL, 0);
    }
    for (int from = 0; !self->stopped;)
        note_stop(self, &fqf_wire_wait(wire, &from)->message);
    say_goodbye(self);
    transport->flush(transport->context);
    transport->unshare(transport->context);
    fqf_heap_destroy(self->heap); /* last, as the result need not wait for it */
}

fqf_status fqf_job_serve(const fqf_transport *transport, fqf_error *error)
{
    for (slong number = 0;; number++) {
        attempt self = {.rank = {.wire = {.transport = transport, .attempt = number}}};
        int from = 0;
        const fqf_envelope *first = fqf_wire_wait(&self.rank.wire, &from);
        note_stop(&self, &first->message);
        if (!self.stopped) {
            self.start = fqf_clock();
            self.setup = first->message.setup;
            self.has_field = first->attached_bytes > 0;
            if (self.has_field)
                fqf_field_unpack(&self.field, fqf_envelope_attached(first), self.setup.k,
                                 self.setup.limbs);
            serve_attempt(&self);
            if (self.has_field)
                fqf_field_clear(&self.field);
        }
        fqf_wire_release(&self.rank.wire);
        if (!self.stop.ending.again)
            return fqf_fail(error, self.stop.ending.status, "%s", self.stop.ending.error.message);
    }
}
