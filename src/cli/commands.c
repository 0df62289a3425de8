/* Carrying out a call, on rank 0: read, run, write. */
#include "cli/commands.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "cli/destination.h"
#include "cli/families.h"
#include "cli/monitor.h"
#include "cli/report.h"
#include "cli/signals.h"
#include "cli/watch.h"
#include "io/json.h"
#include "io/source.h"
#include "io/write.h"
#include "job/checkpoint/store.h"
#include "job/machine.h"
#include "job/stop.h"
#include "mpi/launch.h"
#include "ring/modulus.h"

/* Reading or writing that takes less than this is never cut short, except reading by a signal. */
static const double grace_seconds = 0.5;

typedef struct {
    const fqf_process *process;
    fqf_call call;
    fqf_heap *heap;
    const fqf_kernels *kernels;
    fqf_text stored_result;
    fqf_input input;
    fqf_job_result result;
    fqf_forecast forecast;
    fqf_status job_status;
    double watched_since; /* the start of the reading, or of the writing */
    bool made_folder, ranks_released;
    fqf_error error;
} execution;

static void print_input(FILE *file, const void *context)
{
    const execution *self = context;
    fqf_write_poly(file, self->call.format, &self->input);
}

static void print_result(FILE *file, const void *context)
{
    const execution *self = context;
    fqf_write_result(file, self->call.format, &self->input, &self->call.job, &self->result);
}

static void print_stats(FILE *file, const void *context)
{
    const execution *self = context;
    fqf_report_stats(file, &self->call, self->kernels, &self->input, &self->result.stats);
}

static void print_stats_without_job(FILE *file, const void *context)
{
    const execution *self = context;
    fqf_report_stats(file, &self->call, self->kernels, NULL, &(fqf_job_stats){0});
}

static void print_plan(FILE *file, const void *context)
{
    const execution *self = context;
    fqf_report_plan(file, &self->call, self->call.degree, &self->forecast);
}

static fqf_status write_output(execution *self, void (*print)(FILE *, const void *),
                               const void *context)
{
    return fqf_destination_write(self->call.output, self->heap, print, context, &self->error);
}

/* Refuses a job that would not fit even at its leanest. What a search for small factors needs
 * depends on more than the degree, and is left to the job. */
static fqf_status admit_job(void *context, fqf_ring *ring, slong degree)
{
    execution *self = context;
    fqf_job_options options = self->call.job;
    if (options.max_degree || options.command == FQF_COMMAND_ROOTS ||
        options.command == FQF_COMMAND_VERIFY)
        return FQF_OK;
    options.threads = 1;
    return fqf_forecast_job(ring, (fqf_forecast_request){.degree = degree, .sparse = true},
                            &options, &self->forecast, &self->error);
}

static void print_notice(void *context, const char *message)
{
    (void)context;
    fprintf(stderr, "fqfactor: %s\n", message);
}

static fqf_status read_input(execution *self)
{
    const fqf_call *call = &self->call;
    fqf_read_request request = call->read;
    request.result_text = self->stored_result.bytes;
    request.result_name = call->factors;
    request.text = call->expression;
    request.name = "-e";
    fqf_text text = {0};
    fqf_status status = FQF_OK;
    if (!call->expression && !call->degree) {
        bool piped = !call->file || strcmp(call->file, "-") == 0;
        if (piped && !call->quiet && isatty(STDIN_FILENO))
            fputs("fqfactor: type the polynomial, then Ctrl-D\n", stderr);
        status = fqf_text_load(self->heap, &text, piped ? "-" : call->file, &self->error);
        request.text = text.bytes;
        request.name = piped ? "standard input" : call->file;
    }
    if (status == FQF_OK)
        status = fqf_read(self->heap, self->kernels, &request, &self->input, &self->error);
    fqf_free(self->heap, text.bytes);
    if (status == FQF_OK && request.text && self->input.poly.length == 0)
        return fqf_fail(&self->error, FQF_BAD_INPUT, "the polynomial is zero in this field");
    return status;
}

static fqf_status read_claim(execution *self)
{
    fqf_status status =
        fqf_json_read_claim(self->input.ring, &self->result, self->stored_result.bytes,
                            fqf_poly_degree(&self->input.poly), self->call.factors, &self->error);
    fqf_free(self->heap, self->stored_result.bytes);
    self->stored_result = (fqf_text){0};
    return status;
}

static fqf_status read_job(void *argument)
{
    execution *self = argument;
    const char *factors = self->call.factors;
    fqf_status status =
        factors ? fqf_text_load(self->heap, &self->stored_result, factors, &self->error) : FQF_OK;
    if (status == FQF_OK)
        status = read_input(self);
    return status == FQF_OK && factors ? read_claim(self) : status;
}

static fqf_status write_job(void *argument)
{
    execution *self = argument;
    fqf_status status = self->job_status;
    if (status == FQF_OK)
        status = write_output(self, print_result, self);
    if (!self->call.stats)
        return status;
    fqf_status written = fqf_destination_write(self->call.stats, self->heap, print_stats, self,
                                               status == FQF_OK ? &self->error : NULL);
    return status == FQF_OK ? written : status;
}

/* Ends the process while another thread may still be reading or writing. */
static _Noreturn void abandon(const execution *self)
{
    const fqf_transport *transport = self->process->transport;
    if (!self->ranks_released)
        fqf_job_dismiss(transport, FQF_STOPPED);
    fqf_remove_temporary_file();
    if (transport)
        fqf_mpi_finish(transport);
    fqf_remove_temporary_file();
    _exit(FQF_STOPPED);
}

static bool must_stop_reading(void *context)
{
    const execution *self = context;
    double limit = self->call.job.time_limit;
    double now = fqf_clock();
    return fqf_stop_asked() || (limit > 0 && now - self->watched_since >= grace_seconds &&
                                now - self->process->start >= fqf_working_seconds(limit, 0));
}

static _Noreturn void stop_reading(const execution *self)
{
    fprintf(stderr,
            "fqfactor: stopped %s while reading the input and setting up its field, so nothing was "
            "added to %s: run the same command%s to go on\n",
            fqf_stop_asked() ? "on request" : "before the time limit", self->call.job.checkpoint,
            fqf_stop_asked() ? "" : " with more time");
    fqf_heap *heap = self->call.stats ? fqf_heap_create() : NULL;
    fqf_error error;
    if (heap && fqf_destination_write(self->call.stats, heap, print_stats_without_job, self,
                                      &error) != FQF_OK)
        print_notice(NULL, error.message);
    abandon(self);
}

/* Nothing before the job is saved, so all of it can be dropped at any point. The signal may also
 * have ended the program that wrote the input, and what was read must then not claim the folder. */
static fqf_status read_until_stopped(execution *self)
{
    fqf_watched_work work = {self->heap, read_job, self, .error = &self->error};
    self->watched_since = fqf_clock();
    if (!fqf_watch(&work, (fqf_poll){must_stop_reading, self}) || fqf_stop_asked())
        stop_reading(self);
    return work.status;
}

/* The time limit and SIGUSR1 come ahead of the end, and leave a finished result to be written. */
static bool must_stop_writing(void *context)
{
    const execution *self = context;
    return fqf_termination_asked() && fqf_clock() - self->watched_since >= grace_seconds;
}

static fqf_status write_until_stopped(execution *self)
{
    fqf_watched_work work = {self->heap, write_job, self, .error = &self->error};
    self->watched_since = fqf_clock();
    if (fqf_watch(&work, (fqf_poll){must_stop_writing, self}))
        return work.status;
    fprintf(stderr,
            "fqfactor: stopped on request while writing, with a checkpoint in %s: run the same "
            "command to go on\n",
            self->call.job.checkpoint);
    abandon(self);
}

static bool is_stop_asked(void *context)
{
    (void)context;
    return fqf_stop_asked();
}

static fqf_status run_job(execution *self)
{
    const fqf_process *process = self->process;
    fqf_job_options options = self->call.job;
    fqf_monitor monitor;
    fqf_monitor_attach(&monitor, &options, &self->call, process->transport);
    char partial[PATH_MAX + sizeof FQF_STORE_PARTIAL];
    if (options.checkpoint) {
        options.cancelled = is_stop_asked;
        snprintf(partial, sizeof partial, "%s/%s", options.checkpoint, FQF_STORE_PARTIAL);
        fqf_set_temporary_file(partial);
    }
    options.time_limit = fqf_time_left(options.time_limit, process->start);
    fqf_heap_set_limit(self->heap, 0); /* the job keeps its own budget */
    self->ranks_released = true;
    fqf_status status = fqf_job_run(self->input.ring, &self->input.poly, &options,
                                    process->transport, &self->result, &self->error);
    fqf_set_temporary_file(NULL);
    fqf_monitor_clear(&monitor);
    if (status == FQF_BAD_INPUT || status == FQF_NO_RESOURCE)
        return status;
    self->job_status = status;
    return options.checkpoint && status == FQF_OK ? write_until_stopped(self) : write_job(self);
}

static fqf_status run(execution *self)
{
    self->call.read.admit = admit_job;
    self->call.read.context = self;
    fqf_heap_set_limit(self->heap, self->call.read.memory);
    fqf_status status = self->call.job.checkpoint ? read_until_stopped(self) : read_job(self);
    return status == FQF_OK ? run_job(self) : status;
}

/* The checkpoints' folder comes first, as the other files may be meant to lie in it. */
static fqf_status probe_files(execution *self)
{
    const fqf_call *call = &self->call;
    bool runs = call->action == FQF_ACTION_RUN;
    fqf_status status = FQF_OK;
    if (runs && call->job.checkpoint) {
        self->made_folder = access(call->job.checkpoint, F_OK) != 0;
        status = fqf_store_make_folder(call->job.checkpoint, &self->error);
    }
    if (status == FQF_OK && (runs || call->output))
        status = fqf_destination_probe(call->output, &self->error);
    if (status == FQF_OK && runs && call->stats)
        status = fqf_destination_probe(call->stats, &self->error);
    return status;
}

static fqf_status plan(execution *self)
{
    fqf_call *call = &self->call;
    fqf_status status = read_input(self);
    if (status != FQF_OK)
        return status;
    fqf_forecast_request request = {call->degree,        false,       call->ranks, call->nodes,
                                    call->factor_degree, .poly = NULL};
    if (!call->degree) {
        request.poly = &self->input.poly;
        request.degree = call->degree = fqf_poly_degree(&self->input.poly);
        request.sparse =
            request.degree > 0 && fqf_modulus_is_sparse(self->input.ring, &self->input.poly);
    }
    status = fqf_forecast_job(self->input.ring, request, &call->job, &self->forecast, &self->error);
    return status == FQF_OK ? write_output(self, print_plan, self) : status;
}

static fqf_status act(void *argument)
{
    execution *self = argument;
    fqf_call *call = &self->call;
    fqf_status status =
        fqf_call_parse(call, self->process->argc, self->process->argv, &self->error);
    if (status == FQF_OK && call->action == FQF_ACTION_HELP)
        return write_output(self, fqf_print_help, NULL);
    if (status == FQF_OK)
        status = fqf_kernels_select(&self->kernels, &self->error);
    if (status == FQF_OK)
        status = probe_files(self);
    if (status != FQF_OK)
        return status;
    if (call->action == FQF_ACTION_VERSION)
        return write_output(self, fqf_print_version, self->kernels);
    if (!call->quiet)
        call->read.listener.take = print_notice;
    call->job.process_bytes = fqf_machine_resident_bytes();
    /* A budget too small for the job is left to the job, which knows the size that it needs. */
    call->read.memory = fqf_machine_memory() / 10 * 9;
    fqf_heap_set_limit(self->heap, call->read.memory);
    if (call->action == FQF_ACTION_PLAN)
        return plan(self);
    if (call->job.memory > (64 << 20) && call->job.memory < call->read.memory)
        call->read.memory = call->job.memory;
    if (call->action == FQF_ACTION_RUN)
        return run(self);
    status = fqf_generate(self->heap, self->kernels, call, &self->input, &self->error);
    return status == FQF_OK ? write_output(self, print_input, self) : status;
}

int fqf_execute(const fqf_process *process)
{
    execution self = {.process = process, .heap = fqf_heap_create()};
    fqf_status status = self.heap ? fqf_guard(self.heap, act, &self, &self.error)
                                  : fqf_fail(&self.error, FQF_NO_RESOURCE, "not enough memory");
    if (status != FQF_OK)
        fprintf(stderr, "fqfactor: %s%s\n",
                status == FQF_WRONG_RESULT ? "the result is wrong: " : "", self.error.message);
    if (self.made_folder && status != FQF_OK)
        (void)rmdir(self.call.job.checkpoint); /* only if it is still empty */
    if (!self.ranks_released)
        fqf_job_dismiss(process->transport, status);
    fqf_ring_destroy(self.input.ring);
    fqf_heap_destroy(self.heap);
    return (int)status;
}
