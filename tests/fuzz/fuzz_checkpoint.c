/* The checkpoint reader, and resuming from what it accepts. Each input is tried as it is, and with
 * its checksums mended, so that changes reach the code behind them. */
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "job/checkpoint/identity.h"
#include "job/checkpoint/summary.h"
#include "job/checkpoint/totals.h"
#include "job/coordinator.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The jobs of the seeds: x^degree + linear x^power + constant over GF(p). */
typedef struct {
    ulong p;
    slong degree, power;
    ulong linear, constant;
    fqf_job_options options;
} known_job;

static const known_job jobs[] = {
    {(UWORD(1) << 61) - 1, 45, 1, 1, 1, {0}},
    {65537, 96, 1, 0, 65536, {0}},
    {2, 450, 1, 1, 1, {0}},
    {2, 607, 105, 1, 1, {.command = FQF_COMMAND_IRREDUCIBLE}},
    {65537, 256, 1, 0, 65534, {.command = FQF_COMMAND_IRREDUCIBLE}},
    {65537, 30, 1, 0, 65536, {.berlekamp = true}},
    {65537, 80, 1, 1, 1, {.max_degree = 8}},
    {65537, 3008, 1, 0, 65536, {.command = FQF_COMMAND_ROOTS}},
};

typedef struct {
    const known_job *job;
    fqf_heap *heap;
    fqf_ring *ring;
    fqf_word *words;
    size_t bytes;
    size_t at; /* while mending: the next word */
    uint64_t checksum;
} attempt;

static bool hash_run(attempt *self, uint64_t count)
{
    if (count >= self->bytes / sizeof(fqf_word) - self->at)
        return false;
    if (count > 0)
        self->checksum = XXH64(self->words + self->at, count * sizeof(fqf_word), self->checksum);
    self->at += count;
    return true;
}

static void mend_checksums(attempt *self)
{
    bool whole = hash_run(self, 2);
    while (whole) {
        self->words[self->at++] = self->checksum;
        const fqf_word *head = self->words + self->at;
        whole = hash_run(self, 3) && hash_run(self, head[1]);
        for (uint64_t i = 0; whole && i < head[2]; i++)
            whole = hash_run(self, 1) &&
                    hash_run(self, fqf_ring_words(self->ring,
                                                  (slong)(self->words[self->at - 1] % 65536)));
    }
}

static void drop_parcel(void *context, int to, fqf_parcel *parcel)
{
    (void)to;
    fqf_parcel_clear(context, parcel);
}

static void flush(void *context)
{
    (void)context;
}

static void resume(fqf_ring *ring, const fqf_poly *f, const fqf_job_options *options,
                   fqf_records *records)
{
    const fqf_layout layout = {.ranks = 1, .domain_of = (const int[]){0}};
    const fqf_post post = {.layout = &layout, .send = drop_parcel, .context = ring};
    fqf_job_result result = {0};
    fqf_context context = {.ring = ring,
                           .scheduler = fqf_scheduler_create(ring, &layout),
                           .directory = {.ring = ring, .post = &post, .flush = flush},
                           .options = options,
                           .resources = {.workforce = fqf_workforce_of(&layout),
                                         .table_bytes = 1 << 20,
                                         .window_bytes = 1 << 19,
                                         .private_bytes = 1 << 20},
                           .stats = &result.stats};
    fqf_coordinator *coordinator = fqf_coordinator_create(&context, f, &result);
    if (fqf_coordinator_start(coordinator, records)) {
        fqf_task task;
        fqf_coordinator_progress(coordinator, &(fqf_job_progress){0});
        fqf_coordinator_next(coordinator, 0, &task);
    }
    fqf_coordinator_destroy(coordinator);
}

/* As `status` reads it. */
static void inspect(attempt *self)
{
    FILE *file = fmemopen(self->words, self->bytes, "rb");
    fqf_records records = {0};
    fqf_record_reader reader = fqf_record_reader_start(self->ring, file, self->bytes);
    fqf_ring *ring = NULL;
    fqf_identity_read_any(&ring, &reader, &records);
    fclose(file);
    if (reader.state == FQF_RECORDS_GOOD) {
        const fqf_identity identity = fqf_identity_in(&records);
        fqf_job_options options = {0};
        fqf_summary summary =
            fqf_summary_start(ring, &options, fqf_identity_job(&identity, &options));
        for (slong i = 0; i < records.count; i++)
            fqf_summary_add(&summary, records.items + i);
        fqf_summary_close(&summary);
        if (!fqf_is_between(fqf_summary_searched(&summary), 0, summary.degree) ||
            fqf_totals_in(&records, 0).totals.runs < 0)
            abort();
    }
    fqf_ring_destroy(ring);
}

static fqf_status try_job(void *argument)
{
    attempt *self = argument;
    const known_job *job = self->job;
    fqf_field field;
    fqf_field_init(&field, &(const fmpz){(slong)job->p}, 1, NULL);
    fqf_ring *ring = self->ring = fqf_ring_create(self->heap, &field, fqf_kernels_available(0));
    fqf_field_clear(&field);
    fqf_poly f = {0};
    fqf_poly_set_monomial(ring, &f, job->degree);
    fqf_poly_set_coefficient(ring, &f, job->power, &job->linear);
    fqf_poly_set_coefficient(ring, &f, 0, &job->constant);
    fqf_identity identity = fqf_identity_of(ring, &f, &job->options, NULL);
    for (int mended = 0; mended < 2; mended++) {
        if (mended)
            mend_checksums(self);
        FILE *file = fmemopen(self->words, self->bytes, "rb");
        fqf_records records = {0};
        fqf_record_reader reader = fqf_record_reader_start(ring, file, self->bytes);
        bool ours = !fqf_identity_read_all(&identity, &reader, &records);
        fclose(file);
        if (ours && reader.state == FQF_RECORDS_GOOD)
            resume(ring, &f, &job->options, &records);
    }
    if (job == jobs)
        inspect(self);
    return FQF_OK;
}

/* No input of this size may need much memory. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (size_t i = 0; size > 0 && i < sizeof jobs / sizeof *jobs; i++) {
        attempt self = {jobs + i, fqf_heap_create(), .words = malloc(size), .bytes = size};
        memcpy(self.words, data, size);
        fqf_heap_set_limit(self.heap, (64 << 20) + 64 * size);
        if (fqf_guard(self.heap, try_job, &self, NULL) != FQF_OK)
            abort();
        fqf_ring_destroy(self.ring);
        fqf_heap_destroy(self.heap);
        free(self.words);
    }
    return 0;
}
