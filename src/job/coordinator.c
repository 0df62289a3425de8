/* The coordinator: it splits off the unit, and runs the stages of factoring or of a test of
 * irreducibility, as the command asks. */
#include "job/coordinator.h"

#include "job/factoring_records.h"
#include "job/result.h"
#include "ring/checked.h"

struct fqf_coordinator {
    fqf_context *context;
    const fqf_poly *input;
    fqf_job_result *result;
    fqf_poly monic;                    /* a view of the input, if that is monic */
    fqf_irreducibility irreducibility; /* for `irreducible` and `verify` */
    fqf_factoring factoring;           /* started for the other commands */
};

static bool decides_irreducibility(const fqf_coordinator *coordinator)
{
    const fqf_command command = coordinator->context->options->command;
    return command == FQF_COMMAND_VERIFY || command == FQF_COMMAND_IRREDUCIBLE;
}

fqf_coordinator *fqf_coordinator_create(fqf_context *context, const fqf_poly *f,
                                        fqf_job_result *result)
{
    fqf_ring *ring = context->ring;
    fqf_coordinator *coordinator = fqf_alloc(ring->heap, 1, sizeof *coordinator);
    *coordinator = (fqf_coordinator){.context = context, .input = f, .result = result};
    fqf_poly split[2] = {{0}}; /* the monic form and the unit */
    fqf_poly_slice(ring, split + 1, f, fqf_poly_degree(f), 1);
    if (fqf_element_is_one(ring, split[1].words))
        split[0] = fqf_poly_borrowed(f);
    else
        fqf_poly_make_monic(ring, split, f);
    fqf_confirm_split(ring, f, split, 2, 1);
    coordinator->monic = split[0];
    if (context->options->command != FQF_COMMAND_VERIFY)
        fqf_poly_swap(&result->unit, split + 1);
    fqf_poly_clear(ring, split + 1);
    fqf_factoring_init(&coordinator->factoring, context, &coordinator->monic, result);
    return coordinator;
}

bool fqf_coordinator_start(fqf_coordinator *coordinator, fqf_records *records)
{
    fqf_context *context = coordinator->context;
    fqf_factoring *factoring = &coordinator->factoring;
    factoring->certified = fqf_records_are_certified(records, context->options);
    if (decides_irreducibility(coordinator))
        return fqf_irreducibility_start(&coordinator->irreducibility, context, coordinator->input,
                                        &coordinator->monic, coordinator->result, records);
    return fqf_factoring_restore(factoring, records) && fqf_factoring_start(factoring, records);
}

void fqf_coordinator_save(const fqf_coordinator *coordinator, fqf_record_writer *writer)
{
    fqf_factoring_save(&coordinator->factoring, writer);
    if (coordinator->irreducibility.context)
        fqf_irreducibility_save(&coordinator->irreducibility, writer);
}

void fqf_coordinator_destroy(fqf_coordinator *coordinator)
{
    if (!coordinator)
        return;
    fqf_ring *ring = coordinator->context->ring;
    fqf_irreducibility_clear(&coordinator->irreducibility);
    fqf_factoring_clear(&coordinator->factoring);
    fqf_poly_clear(ring, &coordinator->monic);
    fqf_free(ring->heap, coordinator);
}

bool fqf_coordinator_next(fqf_coordinator *coordinator, int rank, fqf_task *task)
{
    fqf_scheduler *scheduler = coordinator->context->scheduler;
    if (fqf_coordinator_is_done(coordinator) || fqf_scheduler_is_busy(scheduler, rank))
        return false;
    if (fqf_scheduler_waiting(scheduler) == 0 && coordinator->factoring.parts.count == 0 &&
        !coordinator->context->resources.frugal)
        fqf_equal_degree_spare_trial(&coordinator->factoring.equal_degree);
    return fqf_scheduler_next(scheduler, rank, task);
}

bool fqf_coordinator_is_done(const fqf_coordinator *coordinator)
{
    return coordinator->irreducibility.done || coordinator->factoring.done;
}

void fqf_coordinator_progress(const fqf_coordinator *coordinator, fqf_job_progress *progress)
{
    if (coordinator->irreducibility.context)
        fqf_irreducibility_progress(&coordinator->irreducibility, progress);
    else
        fqf_factoring_progress(&coordinator->factoring, progress);
}

fqf_status fqf_coordinator_conclude(fqf_coordinator *coordinator, fqf_error *error)
{
    fqf_context *context = coordinator->context;
    if (decides_irreducibility(coordinator))
        return fqf_irreducibility_conclude(&coordinator->irreducibility, error);
    return fqf_result_conclude(
        context->ring, coordinator->result, context->options, &coordinator->monic,
        coordinator->factoring.small_degree ? NULL : &coordinator->factoring.beyond, error);
}
