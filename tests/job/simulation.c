/* Whole jobs on a cluster in one process. */
#include "job/simulation.h"

#include <stdlib.h>

#include "job/plan/footprint.h"
#include "support/faults.h"

enum { USUAL_RANKS = 7, PLENTY = 1 << 28 };

typedef struct {
    cluster cluster;
    simulation *run;
    const fqf_poly *f;
    fqf_job_result *result;
    bool stopped;
} job;

simulated_machine simulation_machine(test_context *t)
{
    simulated_machine machine = simulation_roomy((int)test_between(t, 1, USUAL_RANKS));
    machine.domains = (int)test_between(t, 1, fqf_min(3, machine.ranks));
    machine.first_worker = machine.ranks > 1 && test_between(t, 0, 3) == 0;
    if (test_between(t, 0, 2) == 0) {
        machine.table_bytes = (size_t)1 << test_between(t, 8, 20);
        machine.private_bytes = (size_t)1 << test_between(t, 8, 20);
    }
    return machine;
}

simulated_machine simulation_roomy(int ranks)
{
    return (simulated_machine){ranks, 1, .table_bytes = PLENTY, .private_bytes = PLENTY};
}

/* Through the bytes of a checkpoint. */
static void save(job *self, fqf_records *records)
{
    test_context *t = self->cluster.t;
    char *bytes = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&bytes, &size);
    fqf_record_writer writer = fqf_record_writer_start(t->ring, file);
    fqf_coordinator_save(self->cluster.coordinator, &writer);
    fqf_record_write(&writer, FQF_RECORD_END, NULL, 0, NULL, 0);
    fclose(file);
    file = fmemopen(bytes, size, "rb");
    fqf_record_reader reader = fqf_record_reader_start(t->ring, file, size);
    while (fqf_record_read(&reader, records))
        continue;
    fclose(file);
    free(bytes);
    test_check(t, reader.state == FQF_RECORDS_GOOD);
}

/* Now and then it saves, and goes on. */
static bool after_event(void *owner, bool changed)
{
    job *self = owner;
    test_context *t = self->cluster.t;
    fqf_job_progress progress = {0};
    fqf_coordinator_progress(self->cluster.coordinator, &progress);
    test_check(t, progress.fraction >= 0 && progress.fraction <= 1);
    test_check(t, progress.degree_left >= 0 && progress.degree_left < self->f->length);
    if (self->f->length < 1000 && !self->run->flipped_parcel && test_between(t, 0, 99) == 0) {
        fqf_records records = {0};
        save(self, &records);
        fqf_records_clear(t->ring, &records);
    }
    return self->stopped = changed && --self->run->results_left == 0;
}

static void in_transit(void *owner, fqf_parcel *parcel)
{
    job *self = owner;
    test_context *t = self->cluster.t;
    if (parcel->polys.count == 0)
        return;
    fqf_poly *poly = parcel->polys.polys + test_between(t, 0, parcel->polys.count - 1);
    if (poly->length > 0 && ++self->run->parcels == self->run->flipped_parcel)
        test_flip_poly(t, poly);
}

/* As the budget does; and now and then the window is the least that a job takes. */
static void fit_resources(job *self)
{
    test_context *t = self->cluster.t;
    fqf_resources *resources = &self->cluster.context.resources;
    const fqf_job_size size = fqf_job_size_of(t->ring, self->f, &self->run->options);
    const fqf_distinct_plan plan = fqf_job_plan(t->ring, &size, &self->run->options, resources);
    resources->table_bytes = fqf_plan_bytes(&plan);
    resources->test_bytes = plan.test_bytes;
    resources->window_bytes = plan.giant.interval.bytes / (test_between(t, 0, 3) ? 1 : 4);
}

static fqf_status run_job(void *argument)
{
    job *self = argument;
    test_context *t = self->cluster.t;
    simulation *run = self->run;
    cluster_lay_out(&self->cluster, self->result);
    fit_resources(self);
    cluster_start(&self->cluster, self->f, self->result);
    fqf_coordinator *coordinator = self->cluster.coordinator;
    test_check(t, fqf_coordinator_start(coordinator, &run->records));
    fqf_records_clear(t->ring, &run->records);
    cluster_run(&self->cluster, 0);
    if (!self->stopped && !fqf_coordinator_is_done(coordinator))
        fail_msg("%s: the job is stuck", t->label);
    test_check(t, self->result->stats.failed_checks <= run->failed_checks);
    if (self->stopped)
        save(self, &run->records);
    fqf_status status =
        self->stopped ? FQF_STOPPED : fqf_coordinator_conclude(coordinator, &run->error);
    cluster_clear(&self->cluster);
    return status;
}

fqf_status simulation_run(test_context *t, simulation *run, const fqf_poly *f,
                          fqf_job_result *result)
{
    job self = {.cluster = {t, run->machine, &run->counts, .context = {.options = &run->options},
                            .after_event = after_event, .in_transit = in_transit, .owner = &self},
                .run = run,
                .f = f,
                .result = result};
    fqf_status status = fqf_guard(t->ring->heap, run_job, &self, &run->error);
    cluster_abandon(&self.cluster);
    return status;
}

bool simulation_results_agree(test_context *t, const fqf_job_result *a, const fqf_job_result *b)
{
    bool agree = a->factors.count == b->factors.count && a->cofactor_degree == b->cofactor_degree &&
                 a->irreducible == b->irreducible && fqf_poly_equal(t->ring, &a->unit, &b->unit);
    for (slong i = 0; agree && i < a->factors.count; i++) {
        const fqf_factor_entry *ours = a->factors.entries + i, *theirs = b->factors.entries + i;
        agree = fqf_poly_equal(t->ring, &ours->poly, &theirs->poly) &&
                ours->degree == theirs->degree && ours->multiplicity == theirs->multiplicity;
    }
    return agree;
}

void simulation_copy_claim(test_context *t, fqf_job_result *copy, const fqf_job_result *claim)
{
    fqf_poly_set(t->ring, &copy->unit, &claim->unit);
    copy->cofactor_degree = claim->cofactor_degree;
    for (slong i = 0; i < claim->factors.count; i++) {
        const fqf_factor_entry *entry = claim->factors.entries + i;
        fqf_factors_add(t->ring, &copy->factors, &entry->poly, entry->degree, entry->multiplicity);
    }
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
