/* Saving and restoring a round of Graeffe's method. Its records are optional ones: a version that
 * lacks them sees a job that has not begun. */
#include "job/stages/graeffe_records.h"

enum { FOUND, REST, PAIR, POLYS = PAIR + 2 };

/* The search for small factors may save only powers modulo f itself. One modulo a rest is short. */
void fqf_graeffe_save(const fqf_graeffe *stage, fqf_record_writer *writer)
{
    if (!stage->context)
        return;
    if (stage->fallback.f == stage->f) {
        fqf_small_factors_save(&stage->fallback, writer);
        return;
    }
    const slong numbers[] = {stage->round, fqf_poly_degree(&stage->rest), stage->order,
                             (slong)stage->shift};
    const fqf_poly polys[POLYS] = {stage->found,
                                   stage->found.length > 0 ? stage->rest : (fqf_poly){0},
                                   stage->pair[0], stage->pair[1]};
    fqf_record_write(writer, FQF_RECORD_GRAEFFE, numbers, 4, polys, POLYS);
    if (stage->shape.size)
        fqf_record_write(writer, FQF_RECORD_SCAN,
                         (const slong[]){stage->shape.size, stage->shape.chirps, stage->blocks_done,
                                         stage->misses.collided, stage->misses.deep},
                         5, &stage->candidates, 1);
}

/* The sum of its multiplicities, or more than `most` if it is no root list or the sum is. */
static slong degree_of_list(const fqf_poly *list, slong most)
{
    slong degree = list->length % 2 ? most + 1 : 0;
    for (slong i = 1; i < list->length && degree <= most; i += 2)
        degree += fqf_is_between((slong)list->words[i], 1, most) ? (slong)list->words[i] : most + 1;
    return degree;
}

static bool restore_scan(fqf_graeffe *stage, fqf_record *record)
{
    const fqf_ring *ring = stage->context->ring;
    const slong *numbers = record->numbers, degree = fqf_poly_degree(&stage->rest);
    const fqf_sweep_shape shape = {.degree = degree,
                                   .order = fqf_max(1, stage->order),
                                   .size = numbers[0],
                                   .chirps = numbers[1] != 0};
    if (shape.size > 2 * fqf_direct_size_for(degree) || !fqf_sweep_is_possible(ring, shape))
        return false;
    const slong blocks = fqf_sweep_blocks(ring, shape);
    stage->shape = shape;
    stage->blocks_done = numbers[2];
    stage->misses = (fqf_scan_misses){.collided = numbers[3], .deep = numbers[4]};
    fqf_poly_swap(&stage->candidates, record->polys);
    return fqf_is_between(numbers[2], 0, blocks) && fqf_is_between(numbers[3], 0, degree) &&
           fqf_is_between(numbers[4], 0, degree) &&
           degree_of_list(&stage->candidates, degree) <= degree &&
           (!stage->order || stage->pair->length > 0 || numbers[2] == blocks);
}

/* As a step needs it. A scan that is over has dropped it. */
static bool is_pair_sound(const fqf_graeffe *stage, bool scans)
{
    const fqf_ring *ring = stage->context->ring;
    const fqf_poly *pair = stage->pair;
    if (stage->order == 0)
        return stage->shift == 0 && pair[0].length == 0 && pair[1].length == 0;
    const slong degree = fqf_poly_degree(&stage->rest);
    const fqf_sweep_shape widest = {.degree = degree,
                                    .order = stage->order,
                                    .size = 2 * fqf_direct_size_for(degree),
                                    .chirps = true};
    return fqf_sweep_is_possible(ring, widest) && fmpz_cmp_ui(ring->field.p, stage->shift) > 0 &&
           (pair[0].length == degree + 1 || (scans && pair[0].length == 0)) &&
           pair[1].length <= degree;
}

bool fqf_graeffe_restore(fqf_graeffe *stage, fqf_records *records)
{
    fqf_record *record = fqf_records_next(records, FQF_RECORD_GRAEFFE, NULL);
    fqf_record *scan = fqf_records_next(records, FQF_RECORD_SCAN, NULL);
    if (!record)
        return !scan;
    const fqf_ring *ring = stage->context->ring;
    const slong whole = fqf_poly_degree(&stage->rest);
    stage->round = record->numbers[0];
    stage->order = record->numbers[2];
    stage->shift = (fqf_word)record->numbers[3];
    fqf_poly_swap(&stage->found, record->polys + FOUND);
    if (stage->found.length > 0)
        fqf_poly_swap(&stage->rest, record->polys + REST);
    for (int i = 0; i < 2; i++)
        fqf_poly_swap(stage->pair + i, record->polys + PAIR + i);
    const slong degree = fqf_poly_degree(&stage->rest);
    return fqf_is_between(stage->round, 0, FQF_MAX_DEGREE) && record->numbers[1] == degree &&
           fqf_record_is_monic(ring, &stage->rest) && stage->rest.words[0] != 0 &&
           degree + degree_of_list(&stage->found, whole) == whole &&
           is_pair_sound(stage, scan != NULL) && (!scan || restore_scan(stage, scan));
}
