/* Reading a checkpoint that no job of this process resumes. */
#include "job/checkpoint/inspection.h"

static fqf_ring *binary_ring(fqf_heap *heap, const fqf_kernels *kernels)
{
    fqf_field field;
    fqf_field_init(&field, &(const fmpz){2}, 1, NULL);
    fqf_ring *ring = fqf_ring_create(heap, &field, kernels);
    fqf_field_clear(&field);
    return ring;
}

fqf_status fqf_inspect(fqf_inspection *inspection, fqf_heap *heap, const fqf_kernels *kernels,
                       const fqf_job_options *options, fqf_error *error)
{
    fqf_store *store = &inspection->store;
    fqf_records *records = &inspection->records;
    fqf_summary *summary = &inspection->summary;
    inspection->options = *options;
    inspection->first_ring = binary_ring(heap, kernels);
    fqf_status status =
        fqf_store_inspect(store, inspection->first_ring, &inspection->options, records, error);
    fqf_store_end_reading(store);
    if (status != FQF_OK || records->count == 0)
        return status;
    const fqf_identity identity = fqf_identity_in(records);
    inspection->ring = store->saved_ring;
    *summary = fqf_summary_start(inspection->ring, &inspection->options,
                                 fqf_identity_job(&identity, &inspection->options));
    for (slong i = 0; i < records->count; i++)
        fqf_summary_add(summary, records->items + i);
    fqf_summary_close(summary);
    inspection->saved = fqf_totals_in(records, store->modified);
    inspection->saved.done |= fqf_summary_is_done(summary);
    inspection->holder = fqf_lock_holder_of(store->folder);
    return summary->contradictory ? fqf_store_refuse_contradiction(options->checkpoint, error)
                                  : FQF_OK;
}

fqf_status fqf_inspection_match(const fqf_inspection *inspection, const fqf_ring *ring,
                                const fqf_poly *f, const fqf_job_options *options,
                                const fqf_job_result *claim, fqf_error *error)
{
    fqf_identity own = fqf_identity_of(ring, f, options, claim);
    const fqf_identity saved = fqf_identity_in(&inspection->records);
    const char *difference = fqf_identity_difference(&own, &saved);
    fqf_identity_clear(ring, &own);
    return difference ? fqf_store_refuse_other_job(options->checkpoint, difference, error) : FQF_OK;
}

void fqf_inspection_close(fqf_inspection *inspection)
{
    fqf_store_close(&inspection->store);
    fqf_ring_destroy(inspection->first_ring);
}
