/* A job on several workers and domains in one process. */
#include "job/simulation.h"

#include <stdlib.h>
#include <string.h>

#include "job/coordinator.h"
#include "job/plan/footprint.h"
#include "job/tasks/worker.h"

enum { USUAL_RANKS = 7, MOST_RANKS = 255, PLENTY = 1 << 28 };

typedef struct {
    enum { IDLE, ASSIGNED, FINISHED } state;
    fqf_worker worker;
    fqf_task task;
    fqf_bundle output;
    slong polls_left; /* before it hears that its task is cancelled; negative: never */
} simulated_rank;

typedef struct {
    test_context *t;
    simulation *run;
    const fqf_poly *f;
    fqf_context context;
    fqf_coordinator *coordinator;
    simulated_rank ranks[MOST_RANKS];
    slong old_id, newest_reported;
    fqf_bundle old_output;
    bool stopped;
    slong range_modulus; /* its length in the last range */
} cluster;

simulated_machine simulation_machine(test_context *t)
{
    simulated_machine machine = simulation_roomy((int)test_between(t, 1, USUAL_RANKS));
    machine.domains = (int)test_between(t, 1, fqf_min(3, machine.ranks));
    if (test_between(t, 0, 2) == 0) {
        machine.table_bytes = (size_t)1 << test_between(t, 8, 20);
        machine.private_bytes = (size_t)1 << test_between(t, 8, 20);
    }
    return machine;
}

simulated_machine simulation_roomy(int ranks)
{
    return (simulated_machine){ranks, 1, PLENTY, PLENTY};
}

static bool hears_of_cancelling(void *context)
{
    simulated_rank *rank = context;
    return rank->polls_left-- == 0;
}

static void take_task(cluster *self, int index)
{
    simulated_rank *rank = self->ranks + index;
    simulation_counts *counts = &self->run->counts;
    if (!fqf_coordinator_next(self->coordinator, index, &rank->task))
        return;
    fqf_bundle_own(self->t->ring, &rank->task.input);
    const fqf_bundle *input = &rank->task.input;
    slong kind = rank->task.header.kind;
    for (int other = 0; other < self->run->machine.ranks; other++) {
        const simulated_rank *peer = self->ranks + other;
        counts->spare_trials += kind == FQF_TASK_TRIAL && peer->state == ASSIGNED &&
                                peer->task.header.kind == kind &&
                                fqf_poly_equal(self->t->ring, peer->task.input.polys, input->polys);
    }
    if (kind == FQF_TASK_RANGE) {
        counts->smaller_moduli += input->polys->length < self->range_modulus;
        self->range_modulus = input->polys->length;
    }
    for (slong i = kind == FQF_TASK_MULTIPLICITIES; i < input->count; i++)
        counts->largest_input = fqf_max(counts->largest_input, input->polys[i].length);
    rank->state = ASSIGNED;
}

static void run_task(cluster *self, int index)
{
    simulated_rank *rank = self->ranks + index;
    simulation_counts *counts = &self->run->counts;
    slong kind = rank->task.header.kind;
    bool cancelled = fqf_scheduler_take_cancelled(self->context.scheduler, index) != 0;
    rank->polls_left = cancelled ? test_between(self->t, -1, 12) : -1;
    counts->cancelled += cancelled;
    if (fqf_worker_run(&rank->worker, &rank->task, &rank->output)) {
        counts->tasks[kind]++;
        counts->ranks[kind] |= 1 << index % 31;
        counts->cofactors_passed += kind == FQF_TASK_COFACTOR && rank->output.count > 0;
        counts->cofactors_failed += kind == FQF_TASK_COFACTOR && rank->output.count == 0;
    }
    fqf_bundle_clear(self->t->ring, &rank->task.input);
    rank->state = FINISHED;
}

static void report_task(cluster *self, simulated_rank *rank)
{
    fqf_ring *ring = self->t->ring;
    slong id = rank->task.header.id;
    if (self->old_id && test_between(self->t, 0, 3) == 0) {
        fqf_scheduler_finish(self->context.scheduler, self->old_id, &self->old_output);
        fqf_bundle_clear(ring, &self->old_output);
        self->old_id = 0;
        self->run->counts.repeated++;
    } else if (!self->old_id) {
        self->old_id = id;
        for (slong i = 0; i < rank->output.count; i++)
            fqf_bundle_add(ring, &self->old_output, rank->output.polys + i, rank->output.tags[i]);
    }
    self->run->counts.overtaken += id < self->newest_reported;
    self->newest_reported = fqf_max(self->newest_reported, id);
    self->stopped = rank->output.count > 0 && --self->run->results_left == 0;
    fqf_scheduler_finish(self->context.scheduler, id, &rank->output);
    fqf_bundle_clear(ring, &rank->output);
    rank->state = IDLE;
    fqf_job_progress progress = {0};
    fqf_coordinator_progress(self->coordinator, &progress);
    test_check(self->t, progress.fraction >= 0 && progress.fraction <= 1);
    test_check(self->t, progress.degree_left >= 0 && progress.degree_left < self->f->length);
}

/* One rank is slow, so that its results are very late. */
static void take_turns(cluster *self)
{
    test_context *t = self->t;
    int ranks = self->run->machine.ranks;
    slong slow = test_between(t, 0, ranks);
    for (slong wasted = 0; !self->stopped && !fqf_coordinator_is_done(self->coordinator);) {
        int index = (int)test_between(t, 0, ranks - 1);
        simulated_rank *rank = self->ranks + index;
        wasted = rank->state == IDLE ? wasted + 1 : 0;
        if (wasted > 1000)
            fail_msg("%s: the job is stuck", t->label);
        if (rank->state == IDLE)
            take_task(self, index);
        else if (index == slow && test_between(t, 0, 7) > 0)
            continue;
        else if (rank->state == ASSIGNED)
            run_task(self, index);
        else
            report_task(self, rank);
    }
}

static void start_workers(cluster *self, const int *domain_of)
{
    fqf_ring *ring = self->t->ring;
    const fqf_resources *resources = &self->context.resources;
    for (int i = 0; i < self->run->machine.ranks; i++) {
        void *tables = self->ranks[domain_of[i]].worker.tables;
        if (domain_of[i] == i)
            tables = memset(fqf_alloc(ring->heap, resources->table_bytes, 1), 0x5a,
                            resources->table_bytes);
        fqf_worker *worker = &self->ranks[i].worker;
        fqf_worker_init(worker, ring->heap, &ring->field, ring->kernels, tables,
                        resources->private_bytes);
        worker->ring->poll = hears_of_cancelling;
        worker->ring->poll_context = self->ranks + i;
    }
}

static void stop_workers(cluster *self, const int *domain_of)
{
    fqf_ring *ring = self->t->ring;
    for (int i = 0; i < self->run->machine.ranks; i++) {
        simulated_rank *rank = self->ranks + i;
        if (domain_of[i] == i)
            fqf_free(ring->heap, rank->worker.tables);
        fqf_worker_clear(&rank->worker);
        fqf_bundle_clear(ring, &rank->task.input);
        fqf_bundle_clear(ring, &rank->output);
    }
    fqf_bundle_clear(ring, &self->old_output);
}

/* Through the bytes of a checkpoint. */
static fqf_status save(cluster *self)
{
    char *bytes = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&bytes, &size);
    fqf_record_writer writer = fqf_record_writer_start(self->t->ring, file);
    fqf_coordinator_save(self->coordinator, &writer);
    fqf_record_write(&writer, FQF_RECORD_END, NULL, 0, NULL, 0);
    fclose(file);
    file = fmemopen(bytes, size, "rb");
    fqf_record_reader reader = fqf_record_reader_start(self->t->ring, file, size);
    while (fqf_record_read(&reader, &self->run->records))
        continue;
    fclose(file);
    free(bytes);
    test_check(self->t, reader.state == FQF_RECORDS_GOOD);
    return FQF_STOPPED;
}

fqf_status simulation_run(test_context *t, simulation *run, const fqf_poly *f,
                          fqf_job_result *result)
{
    int domain_of[MOST_RANKS] = {0};
    for (int i = 0; i < run->machine.ranks; i++)
        domain_of[i] = i % run->machine.domains;
    const fqf_layout layout = {.ranks = run->machine.ranks, .domain_of = domain_of};
    cluster self = {
        t, run, f, .context = {.ring = t->ring, .options = &run->options, .stats = &result->stats}};
    fqf_resources *resources = &self.context.resources;
    *resources = (fqf_resources){.workforce = fqf_workforce_of(&layout),
                                 .table_bytes = run->machine.table_bytes,
                                 .private_bytes = run->machine.private_bytes};
    fqf_job_size size = fqf_job_size_of(t->ring, f, &run->options);
    fqf_distinct_plan plan = fqf_job_plan(t->ring, &size, &run->options, resources);
    resources->table_bytes =
        test_between(t, 0, 3) ? fqf_plan_bytes(&plan) : fqf_least_table_bytes(&plan, &run->options);
    start_workers(&self, domain_of);
    self.context.scheduler = fqf_scheduler_create(t->ring, &layout);
    self.coordinator = fqf_coordinator_create(&self.context, f, result);
    test_check(t, fqf_coordinator_start(self.coordinator, &run->records));
    fqf_records_clear(t->ring, &run->records);
    take_turns(&self);
    uint64_t used = 0;
    fqf_scheduler_table_use(self.context.scheduler, &used, &result->stats.table_copies);
    test_check(t, used <= resources->table_bytes);
    result->stats.table_bytes = used;
    fqf_status status =
        self.stopped ? save(&self) : fqf_coordinator_conclude(self.coordinator, &run->error);
    fqf_coordinator_destroy(self.coordinator);
    fqf_scheduler_destroy(self.context.scheduler);
    stop_workers(&self, domain_of);
    return status;
}

void simulation_check(test_context *t, simulation *run, const fqf_poly *f,
                      const fqf_factor_list *expected)
{
    fqf_job_result result = {0};
    if (simulation_run(t, run, f, &result) != FQF_OK)
        fail_msg("%s, degree %ld: %s", t->label, fqf_poly_degree(f), run->error.message);
    test_check(t, result.factors.count == expected->count);
    slong left = fqf_poly_degree(f);
    for (const fqf_factor_entry *ours = result.factors.entries, *theirs = expected->entries;
         theirs < expected->entries + expected->count; ours++, theirs++) {
        test_check_equal(t, &ours->poly, &theirs->poly);
        test_check(t, ours->degree == theirs->degree && ours->multiplicity == theirs->multiplicity);
        left -= fqf_poly_degree(&ours->poly) * ours->multiplicity;
    }
    test_check(t, result.cofactor_degree == left);
    fqf_job_result_clear(t->ring, &result);
}

void simulation_multiply(test_context *t, fqf_poly *f, slong degree, slong count,
                         slong multiplicity)
{
    fqf_poly *product = test_polys(t, 1);
    test_equal_degrees(t, product, degree, count);
    fqf_poly_pow(t->ring, product, product, (ulong)multiplicity);
    fqf_poly_mul(t->ring, f, f, product);
}

fqf_poly *simulation_mixture(test_context *t, slong degree)
{
    fqf_poly *f = test_polys(t, 1);
    test_patterned(t, f, 1 + degree / 2, TEST_RANDOM);
    while (f->length < degree)
        simulation_multiply(t, f, test_between(t, 1, 2 + degree / 24), test_between(t, 1, 5),
                            test_between(t, 0, 2) ? 1 : test_between(t, 2, 3));
    return f;
}
