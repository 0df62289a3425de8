/* The records of the distinct-degree stage. Its steps are with the workers, and pass through the
 * coordinator a few at a time. */
#include "job/stages/distinct_degree/records.h"

enum { STEPS_AT_ONCE = 4 };

static void save_steps(fqf_context *context, fqf_record_writer *writer, fqf_record_type type,
                       const slong *index, const fqf_stored *steps, slong count)
{
    fqf_poly batch[STEPS_AT_ONCE] = {{0}};
    fqf_record_begin(writer, type, index, index != NULL, count);
    for (slong first = 0; writer->file && first < count; first += STEPS_AT_ONCE) {
        const slong size = fqf_min(STEPS_AT_ONCE, count - first);
        fqf_directory_fetch(&context->directory, batch, steps + first, size);
        for (slong i = 0; i < size; i++) {
            fqf_record_write_poly(writer, batch + i);
            batch[i].checksum = (fqf_checksum){0};
            fqf_poly_clear(context->ring, batch + i);
        }
    }
    fqf_record_end(writer);
}

static void save_range(fqf_record_writer *writer, fqf_record_type type, fqf_degree_range degrees,
                       const fqf_poly *poly)
{
    fqf_record_write(writer, type, (const slong[]){degrees.low, degrees.high}, 2, poly, 1);
}

void fqf_distinct_save(const fqf_distinct *stage, fqf_record_writer *writer)
{
    fqf_context *context = stage->context;
    const fqf_chain *baby = &stage->baby, *giant = &stage->giant;
    const slong baby_steps = giant->context ? stage->baby_count : baby->known;
    save_steps(context, writer, FQF_RECORD_BABY_STEPS, NULL, baby->steps + 1, baby_steps - 1);
    if (!giant->context) {
        for (slong i = baby_steps; i < baby->count; i++)
            if (fqf_chain_has(baby, i))
                save_steps(context, writer, FQF_RECORD_LATER_BABY_STEP, &i, baby->steps + i, 1);
        return;
    }
    save_steps(context, writer, FQF_RECORD_GIANT_STEPS, NULL, giant->steps + 1, giant->known - 1);
    const slong numbers[] = {stage->searched, stage->bound, stage->reducible_degree};
    fqf_record_write(writer, FQF_RECORD_SEARCH, numbers, 3, &stage->cofactor, 1);
    for (const fqf_open_range *range = stage->ranges.first;
         range && range->degrees.high / stage->baby_count < giant->known; range = range->next)
        save_range(writer, FQF_RECORD_RANGE, range->degrees, &range->split);
    for (const fqf_unsorted *item = stage->sorting.first; item; item = item->next)
        save_range(writer, FQF_RECORD_UNSORTED, item->degrees, &item->product);
}

static void restore_step(fqf_chain *chain, slong index, fqf_records *records, fqf_record *record,
                         slong place)
{
    fqf_context *context = chain->context;
    context->stats->checkpoints.resumed_steps++;
    if (fqf_chain_has(chain, index))
        return;
    fqf_poly step = {0};
    fqf_record_load(context->ring, records, record, place, &step);
    fqf_chain_put(chain, index, fqf_directory_store(&context->directory, &step));
    fqf_poly_clear(context->ring, &step);
}

static void restore_steps(fqf_chain *chain, fqf_records *records, fqf_record *record)
{
    for (slong i = 0; i < record->poly_count; i++)
        restore_step(chain, i + 1, records, record, i);
}

static bool restore_later_steps(fqf_distinct *stage, fqf_records *records)
{
    for (fqf_record *step = NULL;
         (step = fqf_records_next(records, FQF_RECORD_LATER_BABY_STEP, step));) {
        if (!fqf_is_between(step->numbers[0], 2, stage->bound))
            return false;
        restore_step(&stage->baby, step->numbers[0], records, step, 0);
    }
    return true;
}

static fqf_degree_range degrees_of(const fqf_record *range)
{
    return (fqf_degree_range){range->numbers[0], range->numbers[1]};
}

/* Open ranges are whole giant steps, and follow on from the degrees searched. */
static bool restore_ranges(fqf_distinct *stage, fqf_records *records)
{
    const slong l = stage->baby_count;
    const slong reach = (stage->giant.known - 1) * l;
    slong done = stage->searched;
    if (!fqf_is_between(done, 0, reach) || done % l)
        return false;
    for (fqf_record *range = NULL; (range = fqf_records_next(records, FQF_RECORD_RANGE, range));) {
        const fqf_degree_range degrees = degrees_of(range);
        bool known = range->polys->length > 0;
        if (degrees.low != done + 1 || !fqf_is_between(degrees.high, done + 1, done ? reach : l) ||
            degrees.high % l || (known && stage->ranges.count == 0))
            return false;
        fqf_poly_swap(&fqf_ranges_open(&stage->ranges, degrees)->split, range->polys);
        done = degrees.high;
    }
    for (fqf_record *range = NULL;
         (range = fqf_records_next(records, FQF_RECORD_UNSORTED, range));) {
        const fqf_degree_range degrees = degrees_of(range);
        if (!fqf_is_between(degrees.low, 1, degrees.high) || degrees.high > stage->searched ||
            !fqf_record_is_monic(stage->context->ring, range->polys))
            return false;
        fqf_sorting_add(&stage->sorting, range->polys, degrees);
    }
    return true;
}

bool fqf_distinct_restore(fqf_distinct *stage, fqf_records *records)
{
    fqf_ring *ring = stage->context->ring;
    fqf_record *baby = fqf_records_next(records, FQF_RECORD_BABY_STEPS, NULL);
    fqf_record *giant = fqf_records_next(records, FQF_RECORD_GIANT_STEPS, NULL);
    fqf_record *search = fqf_records_next(records, FQF_RECORD_SEARCH, NULL);
    if (baby)
        restore_steps(&stage->baby, records, baby);
    if (!baby || !giant || !search)
        return !giant && !search && restore_later_steps(stage, records);
    fqf_distinct_set_baby_count(stage, baby->poly_count + 1);
    restore_steps(&stage->giant, records, giant);
    stage->compared = stage->giant.known - 1;
    if (!fqf_is_between(search->numbers[1], 1, stage->bound) ||
        search->polys->length > stage->cofactor.length ||
        (search->polys->length > 1 && !fqf_record_is_monic(ring, search->polys)))
        return false;
    fqf_poly_swap(&stage->cofactor, search->polys);
    if (stage->cofactor.length == 0)
        fqf_poly_set_monomial(ring, &stage->cofactor, 0);
    stage->searched = search->numbers[0];
    stage->bound = search->numbers[1];
    stage->tested_degree = stage->reducible_degree = search->numbers[2];
    return restore_ranges(stage, records);
}
