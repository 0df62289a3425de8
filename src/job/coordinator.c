/* The order of the stages. The square-free parts come from a decomposition of f, or from a search
 * for small factors if only those are wanted. They go through the distinct-degree stage and
 * Berlekamp's one at a time, while trials split what has been found. Factors that no certificate
 * covers are tested from scratch at the end. Whatever fails a test becomes a part again. */
#include "job/coordinator.h"

#include "factor/squarefree.h"
#include "job/checkpoint/search.h"
#include "job/progress.h"
#include "job/result.h"
#include "job/stages/berlekamp.h"
#include "job/stages/equal_degree.h"
#include "job/stages/irreducibility.h"
#include "job/tasks/worker.h"
#include "ring/checked.h"

struct fqf_coordinator {
    fqf_context *context;
    const fqf_poly *input;
    fqf_job_result *result;
    fqf_poly monic;
    /* For `irreducible` and `verify`, in place of all that follows. Else the test at the end. */
    fqf_irreducibility irreducibility;
    slong small_degree; /* 0: the parts come from a decomposition */
    fqf_small_factors small_factors;
    bool decomposed;
    fqf_factor_list parts; /* still to be factored; the last is in hand */
    fqf_frobenius_power power_stage;
    fqf_distinct distinct;
    fqf_berlekamp berlekamp;
    fqf_equal_degree equal_degree;
    fqf_factor_list beyond; /* what max_degree leaves unfactored */
    fqf_factor_list failed; /* to be parts again, once there are no others */
    bool certified;         /* the factors that are finished, and will be, have passed a test */
    fqf_records *records, no_records; /* those to resume from, while it starts; then the second */
    bool contradicted;                /* by them */
    bool done;
};

enum { MOST_FAILED_CERTIFICATES = 20 };

/* Input: f. Output: its square-free parts. */
void fqf_run_squarefree(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    fqf_factor_list parts = {0};
    fqf_squarefree(worker->ring, &parts, task->input.polys);
    fqf_task_give_factors(worker->ring, task, output, &parts);
}

static fqf_command command_of(const fqf_coordinator *coordinator)
{
    return coordinator->context->options->command;
}

static bool decides_irreducibility(const fqf_coordinator *coordinator)
{
    return command_of(coordinator) == FQF_COMMAND_VERIFY ||
           command_of(coordinator) == FQF_COMMAND_IRREDUCIBLE;
}

static void factor_afresh(fqf_coordinator *coordinator, fqf_poly *product, slong multiplicity)
{
    fqf_context *context = coordinator->context;
    if (++context->stats->failed_checks > MOST_FAILED_CERTIFICATES)
        fqf_check_failed(context->ring->heap, "factors keep failing Rabin's test");
    fqf_notify(context->options,
               "a divisor of degree %ld failed Rabin's test, and is factored afresh. That points "
               "to a fault of memory, or in the checkpoint",
               fqf_poly_degree(product));
    fqf_factors_take(context->ring, &coordinator->failed, product, 0, multiplicity);
}

static void next_part(fqf_coordinator *coordinator);

static void factors_tested(void *owner)
{
    fqf_coordinator *coordinator = owner;
    fqf_factor_list *factors = &coordinator->result->factors;
    const slong index = fqf_irreducibility_failed_entry(&coordinator->irreducibility);
    fqf_irreducibility_clear(&coordinator->irreducibility);
    coordinator->records = &coordinator->no_records;
    coordinator->certified = index < 0;
    if (index >= 0) {
        fqf_factor_entry *entry = factors->entries + index;
        factor_afresh(coordinator, &entry->poly, entry->multiplicity);
        *entry = factors->entries[--factors->count];
    }
    next_part(coordinator);
}

static void check_done(void *owner)
{
    fqf_coordinator *coordinator = owner;
    if (fqf_wants_one_root(coordinator->context->options) && coordinator->result->factors.count > 0)
        fqf_equal_degree_clear(&coordinator->equal_degree);
    if (!coordinator->decomposed || coordinator->parts.count > 0 ||
        coordinator->equal_degree.degree_left > 0)
        return;
    coordinator->done = coordinator->certified || command_of(coordinator) == FQF_COMMAND_SQUAREFREE;
    if (coordinator->done)
        return;
    coordinator->contradicted |= !fqf_irreducibility_start_on_factors(
        &coordinator->irreducibility, coordinator->context, coordinator->result,
        coordinator->records, factors_tested, coordinator);
    if (coordinator->irreducibility.done)
        factors_tested(coordinator);
}

static fqf_factor_entry *part_in_hand(const fqf_coordinator *coordinator)
{
    return coordinator->parts.entries + coordinator->parts.count - 1;
}

static fqf_factor_entry entry_of(const fqf_coordinator *coordinator, fqf_poly *product,
                                 slong degree)
{
    fqf_factor_entry entry = {.poly = *product,
                              .degree = degree,
                              .multiplicity = part_in_hand(coordinator)->multiplicity};
    *product = (fqf_poly){0};
    return entry;
}

/* Keeps a product that is to be split no further. */
static void keep(fqf_coordinator *coordinator, fqf_poly *product, slong degree, slong multiplicity)
{
    slong limit = coordinator->context->options->max_degree;
    bool beyond = command_of(coordinator) != FQF_COMMAND_SQUAREFREE &&
                  (degree == 0 || (limit && degree > limit));
    fqf_factors_take(coordinator->context->ring,
                     beyond ? &coordinator->beyond : &coordinator->result->factors, product, degree,
                     multiplicity);
}

static void record(void *owner, fqf_poly *product, slong degree, fqf_splitting_aids *aids)
{
    (void)aids;
    fqf_factor_entry entry = entry_of(owner, product, degree);
    keep(owner, &entry.poly, degree, entry.multiplicity);
}

static void piece_failed(void *owner, fqf_poly *product)
{
    fqf_factor_entry entry = entry_of(owner, product, 0);
    factor_afresh(owner, &entry.poly, entry.multiplicity);
}

static void piece_found(void *owner, fqf_poly *product, slong degree, fqf_splitting_aids *aids)
{
    fqf_coordinator *coordinator = owner;
    if (degree == 0 || degree == fqf_poly_degree(product) ||
        command_of(coordinator) == FQF_COMMAND_DEGREES) {
        record(coordinator, product, degree, NULL);
    } else if (coordinator->berlekamp.context && degree > 1) {
        fqf_berlekamp_add(&coordinator->berlekamp, product, degree);
    } else {
        fqf_factor_entry entry = entry_of(coordinator, product, degree);
        fqf_equal_degree_add(&coordinator->equal_degree, &entry,
                             aids ? &aids->frobenius : &(fqf_poly){0}, aids ? &aids->sums : NULL);
    }
}

static void drop_part(fqf_coordinator *coordinator)
{
    fqf_berlekamp_clear(&coordinator->berlekamp);
    fqf_frobenius_power_clear(&coordinator->power_stage);
    fqf_poly_clear(coordinator->context->ring, &part_in_hand(coordinator)->poly);
    coordinator->parts.count--;
}

static void part_finished(void *owner)
{
    drop_part(owner);
    next_part(owner);
}

static void distinct_finished(void *owner)
{
    fqf_coordinator *coordinator = owner;
    fqf_distinct_clear(&coordinator->distinct);
    if (coordinator->berlekamp.context)
        fqf_berlekamp_run(&coordinator->berlekamp);
    else
        part_finished(coordinator);
}

/* Once x^q is known. Pieces for Berlekamp's stage without baby steps mean that the search is over.
 */
static bool begin_part(fqf_coordinator *coordinator, const fqf_poly *part, fqf_records *records)
{
    fqf_context *context = coordinator->context;
    const fqf_poly *frobenius = &coordinator->power_stage.value;
    if (fqf_berlekamp_is_used(context->options)) {
        fqf_berlekamp_init(&coordinator->berlekamp, context, part, frobenius,
                           (fqf_distinct_sink){.found = record,
                                               .failed = piece_failed,
                                               .finished = part_finished,
                                               .owner = coordinator});
        if (!fqf_berlekamp_resume(&coordinator->berlekamp, records))
            return false;
        bool has_pieces = fqf_records_next(records, FQF_RECORD_KERNEL, NULL) != NULL;
        if (context->options->berlekamp && !has_pieces)
            fqf_berlekamp_add(&coordinator->berlekamp, part, 0);
        if (context->options->berlekamp ||
            (has_pieces && !fqf_records_next(records, FQF_RECORD_BABY_STEPS, NULL))) {
            fqf_berlekamp_run(&coordinator->berlekamp);
            return true;
        }
    }
    fqf_distinct_init(&coordinator->distinct, context, part, frobenius,
                      (fqf_distinct_sink){.found = piece_found,
                                          .failed = piece_failed,
                                          .finished = distinct_finished,
                                          .owner = coordinator});
    if (!fqf_distinct_restore(&coordinator->distinct, records))
        return false;
    fqf_distinct_run(&coordinator->distinct);
    return true;
}

static void frobenius_power_finished(void *owner)
{
    fqf_coordinator *coordinator = owner;
    if (coordinator->decomposed)
        next_part(coordinator);
}

/* There are none. It leaves the list empty. */
static void take_parts(fqf_coordinator *coordinator, fqf_factor_list *parts)
{
    fqf_factors_clear(coordinator->context->ring, &coordinator->parts);
    coordinator->parts = *parts;
    *parts = (fqf_factor_list){0};
}

static void next_part(fqf_coordinator *coordinator)
{
    fqf_frobenius_power *power_stage = &coordinator->power_stage;
    while (coordinator->parts.count + coordinator->failed.count > 0) {
        if (coordinator->parts.count == 0)
            take_parts(coordinator, &coordinator->failed);
        fqf_poly *part = &part_in_hand(coordinator)->poly;
        if (command_of(coordinator) == FQF_COMMAND_SQUAREFREE) {
            record(coordinator, part, 0, NULL);
        } else if (coordinator->small_degree == 1 || part->length == 2) {
            piece_found(coordinator, part, 1, NULL);
        } else {
            if (!power_stage->context)
                fqf_frobenius_power_start(power_stage, coordinator->context, part,
                                          frobenius_power_finished, coordinator);
            else if (power_stage->done)
                begin_part(coordinator, part, &(fqf_records){0});
            return;
        }
        drop_part(coordinator);
    }
    check_done(coordinator);
}

static void parts_found(void *owner, fqf_factor_list *parts)
{
    fqf_coordinator *coordinator = owner;
    take_parts(coordinator, parts);
    coordinator->decomposed = true;
    fqf_small_factors_clear(&coordinator->small_factors);
    if (coordinator->parts.count != 1 || part_in_hand(coordinator)->multiplicity != 1)
        fqf_frobenius_power_clear(&coordinator->power_stage);
    next_part(coordinator);
}

static void decomposition_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    const fqf_coordinator *coordinator = owner;
    fqf_factor_list parts = fqf_task_take_factors(coordinator->context->ring, task, output);
    parts_found(owner, &parts);
}

static bool decompose(fqf_coordinator *coordinator, fqf_record *power)
{
    fqf_context *context = coordinator->context;
    fqf_task task = fqf_task_of(FQF_TASK_SQUAREFREE, NULL, 0);
    fqf_bundle_add(context->ring, &task.input, &coordinator->monic);
    fqf_submit(context->scheduler, &task,
               (fqf_submission){.owner = coordinator,
                                .finished = decomposition_finished,
                                .priority = FQF_PRIORITY_URGENT});
    if (power && !context->known_reducible)
        return fqf_frobenius_power_resume(&coordinator->power_stage, context, &coordinator->monic,
                                          frobenius_power_finished, coordinator, power);
    /* Most inputs are square-free, so a second worker can start on x^q at once. */
    if (command_of(coordinator) != FQF_COMMAND_SQUAREFREE && !context->known_reducible &&
        context->resources.workforce.workers > 1)
        fqf_frobenius_power_start(&coordinator->power_stage, context, &coordinator->monic,
                                  frobenius_power_finished, coordinator);
    return true;
}

static void save_factors(fqf_record_writer *writer, const fqf_factor_list *list)
{
    for (slong i = 0; i < list->count; i++) {
        const fqf_factor_entry *entry = list->entries + i;
        fqf_record_write(writer, FQF_RECORD_FACTOR,
                         (const slong[]){entry->degree, entry->multiplicity}, 2, &entry->poly, 1);
    }
}

static void save_parts(fqf_record_writer *writer, const fqf_factor_list *list)
{
    for (slong i = 0; i < list->count; i++) {
        const fqf_factor_entry *entry = list->entries + i;
        fqf_record_write(writer, FQF_RECORD_PART, &entry->multiplicity, 1, &entry->poly, 1);
    }
}

void fqf_coordinator_save(const fqf_coordinator *coordinator, fqf_record_writer *writer)
{
    if (coordinator->certified)
        fqf_record_write(writer, FQF_RECORD_CERTIFIED, NULL, 0, NULL, 0);
    if (coordinator->irreducibility.context)
        fqf_irreducibility_save(&coordinator->irreducibility, writer);
    fqf_small_factors_save(&coordinator->small_factors, writer);
    fqf_frobenius_power_save(&coordinator->power_stage, writer);
    if (!coordinator->decomposed)
        return;
    fqf_record_write(writer, FQF_RECORD_DECOMPOSED, &coordinator->small_degree, 1, NULL, 0);
    save_parts(writer, &coordinator->failed);
    save_parts(writer, &coordinator->parts);
    save_factors(writer, &coordinator->result->factors);
    save_factors(writer, &coordinator->beyond);
    fqf_equal_degree_save(&coordinator->equal_degree, writer);
    if (coordinator->distinct.context)
        fqf_distinct_save(&coordinator->distinct, writer);
    fqf_berlekamp_save(&coordinator->berlekamp, writer);
}

/* Whether each part, factor and piece, to its multiplicity, could divide the input. */
static bool are_divisors(const fqf_coordinator *coordinator, const fqf_records *records)
{
    bool sound = true;
    for (slong i = 0; i < records->count && sound; i++) {
        const fqf_record *item = records->items + i;
        bool part = item->type == FQF_RECORD_PART;
        if (part || item->type == FQF_RECORD_FACTOR || item->type == FQF_RECORD_PIECE) {
            slong degree = fqf_poly_degree(item->polys);
            sound = fqf_record_is_monic(coordinator->context->ring, item->polys) &&
                    (part || fqf_is_between(item->numbers[0], 0, degree)) &&
                    fqf_is_between(item->numbers[part ? 0 : 1], 1,
                                   fqf_poly_degree(coordinator->input) / degree);
        }
    }
    return sound;
}

static bool resume_parts(fqf_coordinator *coordinator, fqf_records *records, fqf_record *power)
{
    fqf_factor_list *parts = &coordinator->parts;
    coordinator->decomposed = true;
    if (!are_divisors(coordinator, records) ||
        !fqf_equal_degree_resume(&coordinator->equal_degree, records))
        return false;
    for (fqf_record *item = NULL; (item = fqf_records_next(records, FQF_RECORD_FACTOR, item));) {
        keep(coordinator, item->polys, item->numbers[0], item->numbers[1]);
    }
    for (fqf_record *item = NULL; (item = fqf_records_next(records, FQF_RECORD_PART, item));) {
        fqf_factors_take(coordinator->context->ring, parts, item->polys, 0, item->numbers[0]);
    }
    if (!power || parts->count == 0 || part_in_hand(coordinator)->poly.length == 2) {
        next_part(coordinator);
        return true;
    }
    const fqf_poly *part = &part_in_hand(coordinator)->poly;
    return fqf_frobenius_power_resume(&coordinator->power_stage, coordinator->context, part,
                                      frobenius_power_finished, coordinator, power) &&
           (!coordinator->power_stage.done || begin_part(coordinator, part, records));
}

fqf_coordinator *fqf_coordinator_create(fqf_context *context, const fqf_poly *f,
                                        fqf_job_result *result)
{
    fqf_ring *ring = context->ring;
    fqf_coordinator *coordinator = fqf_alloc(ring->heap, 1, sizeof *coordinator);
    *coordinator =
        (fqf_coordinator){context, f, result,
                          .small_degree = fqf_small_factor_degree(ring, f, context->options, NULL)};
    fqf_poly split[2] = {{0}}; /* the monic form and the unit */
    fqf_poly_make_monic(ring, split, f);
    fqf_poly_slice(ring, split + 1, f, fqf_poly_degree(f), 1);
    fqf_confirm_split(ring, f, split, 2, 1);
    coordinator->monic = split[0];
    if (command_of(coordinator) != FQF_COMMAND_VERIFY)
        fqf_poly_swap(&result->unit, split + 1);
    fqf_poly_clear(ring, split + 1);
    fqf_equal_degree_init(&coordinator->equal_degree, context, &result->factors, check_done,
                          coordinator);
    return coordinator;
}

/* A checkpoint that does not say so may come from a version without certificates. */
static bool is_certified(const fqf_job_options *options, const fqf_records *records)
{
    if (fqf_records_next(records, FQF_RECORD_CERTIFIED, NULL))
        return true;
    return fqf_steps_certify(options) && !fqf_berlekamp_is_used(options) &&
           !fqf_records_next(records, FQF_RECORD_DECOMPOSED, NULL) &&
           !fqf_records_next(records, FQF_RECORD_POWER, NULL);
}

static bool start(fqf_coordinator *coordinator, fqf_records *records)
{
    fqf_context *context = coordinator->context;
    if (decides_irreducibility(coordinator))
        return fqf_irreducibility_start(&coordinator->irreducibility, context, coordinator->input,
                                        &coordinator->monic, coordinator->result, records);
    coordinator->done = coordinator->input->length == 1;
    if (coordinator->done)
        return true;
    fqf_record *power = fqf_records_next(records, FQF_RECORD_POWER, NULL);
    const fqf_record *decomposed = fqf_records_next(records, FQF_RECORD_DECOMPOSED, NULL);
    if (decomposed) {
        coordinator->small_degree = decomposed->numbers[0];
        return resume_parts(coordinator, records, power);
    }
    if (!coordinator->small_degree)
        return decompose(coordinator, power);
    return fqf_small_factors_start(
        &coordinator->small_factors, context, &coordinator->monic,
        (fqf_small_factors_request){
            .max_degree = coordinator->small_degree, .finished = parts_found, .owner = coordinator},
        records);
}

bool fqf_coordinator_start(fqf_coordinator *coordinator, fqf_records *records)
{
    coordinator->certified = is_certified(coordinator->context->options, records);
    coordinator->records = records;
    bool sound = start(coordinator, records);
    coordinator->records = &coordinator->no_records;
    return sound && !coordinator->contradicted;
}

void fqf_coordinator_destroy(fqf_coordinator *coordinator)
{
    if (!coordinator)
        return;
    fqf_ring *ring = coordinator->context->ring;
    fqf_irreducibility_clear(&coordinator->irreducibility);
    fqf_small_factors_clear(&coordinator->small_factors);
    fqf_distinct_clear(&coordinator->distinct);
    fqf_berlekamp_clear(&coordinator->berlekamp);
    fqf_frobenius_power_clear(&coordinator->power_stage);
    fqf_equal_degree_clear(&coordinator->equal_degree);
    fqf_factors_clear(ring, &coordinator->parts);
    fqf_factors_clear(ring, &coordinator->beyond);
    fqf_factors_clear(ring, &coordinator->failed);
    fqf_poly_clear(ring, &coordinator->monic);
    fqf_free(ring->heap, coordinator);
}

bool fqf_coordinator_next(fqf_coordinator *coordinator, int rank, fqf_task *task)
{
    fqf_scheduler *scheduler = coordinator->context->scheduler;
    if (fqf_coordinator_is_done(coordinator) || fqf_scheduler_is_busy(scheduler, rank))
        return false;
    if (fqf_scheduler_waiting(scheduler) == 0 && coordinator->parts.count == 0 &&
        !coordinator->context->resources.frugal)
        fqf_equal_degree_spare_trial(&coordinator->equal_degree);
    return fqf_scheduler_next(scheduler, rank, task);
}

bool fqf_coordinator_is_done(const fqf_coordinator *coordinator)
{
    return coordinator->done ||
           (decides_irreducibility(coordinator) && coordinator->irreducibility.done);
}

void fqf_coordinator_progress(const fqf_coordinator *coordinator, fqf_job_progress *progress)
{
    if (coordinator->irreducibility.context) {
        fqf_irreducibility_progress(&coordinator->irreducibility, progress);
        return;
    }
    const fqf_equal_degree *equal = &coordinator->equal_degree;
    progress->degree_left = coordinator->decomposed ? 0 : fqf_poly_degree(coordinator->input);
    for (slong i = 0; i < coordinator->parts.count; i++) {
        slong left = fqf_poly_degree(&coordinator->parts.entries[i].poly);
        if (i + 1 == coordinator->parts.count &&
            (coordinator->distinct.context || coordinator->berlekamp.context))
            left = fqf_max(0, fqf_poly_degree(&coordinator->distinct.cofactor)) +
                   coordinator->berlekamp.degree_left;
        progress->degree_left += fqf_max(0, left) * coordinator->parts.entries[i].multiplicity;
    }
    progress->degree_left += equal->degree_left;
    progress->fraction = 0;
    if (coordinator->done) {
        progress->phase = FQF_PHASE_CHECK;
    } else if (coordinator->distinct.context) {
        fqf_distinct_progress(&coordinator->distinct, progress);
    } else if (coordinator->berlekamp.context) {
        fqf_berlekamp_progress(&coordinator->berlekamp, progress);
    } else if (coordinator->small_factors.context) {
        fqf_small_factors_progress(&coordinator->small_factors, progress);
    } else if (coordinator->power_stage.context) {
        progress->phase = FQF_PHASE_FROBENIUS;
        progress->fraction = fqf_frobenius_power_fraction(&coordinator->power_stage);
    } else if (!coordinator->decomposed) {
        progress->phase = FQF_PHASE_SQUAREFREE;
    } else {
        progress->phase = FQF_PHASE_EQUAL_DEGREES;
        progress->fraction = 1 - (double)equal->degree_left / (double)equal->degree_given;
    }
}

fqf_status fqf_coordinator_conclude(fqf_coordinator *coordinator, fqf_error *error)
{
    fqf_context *context = coordinator->context;
    if (decides_irreducibility(coordinator))
        return fqf_irreducibility_conclude(&coordinator->irreducibility, error);
    return fqf_result_conclude(context->ring, coordinator->result, context->options,
                               &coordinator->monic,
                               coordinator->small_degree ? NULL : &coordinator->beyond, error);
}
