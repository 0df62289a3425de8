/* Berlekamp's stage and its tasks. */
#include "job/stages/berlekamp.h"

#include <math.h>

#include "factor/berlekamp.h"
#include "factor/nullspace.h"
#include "job/tasks/worker.h"
#include "ring/checked.h"

/* A worker goes on splitting parts that take less than this, in nanoseconds. */
static const double least_split = 3e6;

typedef struct {
    slong first, count;
} rows_arguments;

typedef struct {
    slong first; /* the index of its first row */
} panel_arguments;

typedef struct {
    slong width, next_width, pivots;
    slong first; /* the index of the first later row */
} eliminate_arguments;

typedef struct {
    slong degree; /* of the factors, or 0 */
    uint64_t seed;
} split_arguments;

typedef struct {
    slong kernel_count; /* 0: the part is irreducible */
} part_label;

/* Input: the piece and x^q. Output: rows. */
void fqf_run_rows(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    rows_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const fqf_modulus *modulus = fqf_worker_modulus(worker, task, 1);
    for (slong i = 0; i < arguments.count; i++)
        fqf_bundle_push(worker->ring, output);
    fqf_kernel_rows(modulus, output->polys, arguments.first, arguments.count,
                    task->input.polys + 1);
}

/* Input and output: the rows of a panel. */
void fqf_run_panel(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    panel_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    *output = task->input;
    task->input = (fqf_bundle){0};
    fqf_reduce_panel(worker->ring, output->polys, output->count, arguments.first);
}

/* Input: pivot rows, then later rows. Output: those later rows. */
void fqf_run_eliminate(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    eliminate_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    fqf_bundle *input = &task->input;
    for (slong i = arguments.pivots; i < input->count; i++)
        fqf_bundle_take(worker->ring, output, input->polys + i);
    fqf_eliminate(worker->ring, output->polys, output->count, input->polys, arguments.pivots,
                  arguments.width, arguments.next_width);
}

/* Input: a piece and its kernel. Output: its parts, then the kernel of each in turn. */
void fqf_run_split(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    split_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    fqf_ring *ring = worker->ring;
    ring->checks = false;
    fqf_separation separation = {.ring = ring,
                                 .degree = fqf_max(1, arguments.degree),
                                 .random = fqf_random_seeded(arguments.seed)};
    fqf_kernel_parts parts = {0};
    fqf_split_by_kernel(
        &separation, &parts, task->input.polys, task->input.polys + 1, task->input.count - 1,
        (fqf_kernel_options){.every_value = arguments.degree == 0, .finish = least_split});
    fqf_separation_clear(&separation);
    part_label *labels = fqf_task_make_labels(ring, task, parts.count, sizeof *labels);
    for (slong i = 0; i < parts.count; i++) {
        labels[i] = (part_label){.kernel_count = parts.items[i].kernel.count};
        fqf_poly_set_checksum(ring, &parts.items[i].poly);
        fqf_bundle_take(ring, output, &parts.items[i].poly);
    }
    fqf_confirm_split(ring, task->input.polys, output->polys, output->count, 1);
    for (slong i = 0; i < parts.count; i++)
        for (slong j = 0; j < labels[i].kernel_count; j++)
            fqf_bundle_take(ring, output, parts.items[i].kernel.polys + j);
    fqf_kernel_parts_clear(ring, &parts);
}

static fqf_costs costs_of_rows(const fqf_berlekamp *stage)
{
    return fqf_costs_for(stage->context->ring, stage->rows.count, false, 0);
}

/* How many of `count` rows go in one task, if each costs that much. */
static slong rows_at_once(const fqf_berlekamp *stage, slong count, double each)
{
    slong share = fqf_ceil_div(count, stage->context->resources.workforce.workers);
    return fqf_max(16, (slong)fmin((double)share, fqf_task_length(stage->context->options) / each));
}

static void submit_rows_task(fqf_berlekamp *stage, fqf_task *task)
{
    stage->eliminations++;
    fqf_pending_add(&stage->pending, task, FQF_PRIORITY_RANGE);
}

static void begin_piece(fqf_berlekamp *stage)
{
    fqf_context *context = stage->context;
    const fqf_poly *piece = &stage->pieces.entries[stage->pieces.count - 1].poly;
    slong degree = fqf_poly_degree(piece);
    for (slong i = 0; i < degree; i++)
        fqf_bundle_push(context->ring, &stage->rows);
    stage->width = 0;
    slong run = rows_at_once(stage, degree, costs_of_rows(stage).mul);
    for (slong first = 0; first < degree; first += run) {
        rows_arguments arguments = {.first = first, .count = fqf_min(run, degree - first)};
        fqf_task task = fqf_task_of(FQF_TASK_ROWS, &arguments, sizeof arguments);
        fqf_bundle_add(context->ring, &task.input, piece);
        fqf_bundle_add(context->ring, &task.input, stage->frobenius);
        submit_rows_task(stage, &task);
    }
}

static void move_rows(fqf_berlekamp *stage, fqf_task *task, slong first, slong count)
{
    for (slong i = first; i < fqf_min(first + count, stage->rows.count); i++)
        fqf_bundle_take(stage->context->ring, &task->input, stage->rows.polys + i);
}

/* A panel of b rows takes b^2 row operations, and then a pass over all later rows whose overhead is
 * that of several row operations each. Their sum is least near this size. */
static void submit_panel(fqf_berlekamp *stage)
{
    double passes = stage->context->ring->bit_packed ? 16 : 4;
    const panel_arguments arguments = {.first = stage->width};
    fqf_task task = fqf_task_of(FQF_TASK_PANEL, &arguments, sizeof arguments);
    move_rows(stage, &task, stage->width, 1 + (slong)sqrt(passes * (double)stage->rows.count));
    submit_rows_task(stage, &task);
}

static void panel_finished(fqf_berlekamp *stage, fqf_bundle *panel)
{
    fqf_ring *ring = stage->context->ring;
    eliminate_arguments arguments = {.width = stage->width,
                                     .next_width = stage->width + panel->count};
    stage->width = arguments.next_width;
    for (slong i = 0; i < panel->count; i++) {
        if (panel->polys[i].length > stage->width)
            fqf_poly_swap(panel->polys + arguments.pivots++, panel->polys + i);
        else
            fqf_bundle_add(ring, &stage->kernel, panel->polys + i);
    }
    fqf_backend_costs unit = costs_of_rows(stage).unit;
    slong run = rows_at_once(stage, stage->rows.count - stage->width,
                             (double)panel->count * unit.matrix_row + unit.matrix_result);
    for (slong first = stage->width; first < stage->rows.count; first += run) {
        arguments.first = first;
        fqf_task task = fqf_task_of(FQF_TASK_ELIMINATE, &arguments, sizeof arguments);
        for (slong i = 0; i < arguments.pivots; i++)
            fqf_bundle_add(ring, &task.input, panel->polys + i);
        move_rows(stage, &task, first, run);
        submit_rows_task(stage, &task);
    }
}

/* Takes over the polynomials. */
static void submit_split(fqf_berlekamp *stage, fqf_poly *piece, slong degree, fqf_poly *kernel,
                         slong count)
{
    fqf_ring *ring = stage->context->ring;
    split_arguments arguments = {.degree = degree, .seed = fqf_random_word(&stage->random)};
    fqf_task task = fqf_task_of(FQF_TASK_SPLIT, &arguments, sizeof arguments);
    double priority = FQF_PRIORITY_PIECE + 1 - 1 / (double)piece->length;
    fqf_bundle_take(ring, &task.input, piece);
    for (slong i = 0; i < count; i++)
        fqf_bundle_take(ring, &task.input, kernel + i);
    fqf_pending_add(&stage->pending, &task, priority);
}

static void split_finished(fqf_berlekamp *stage, const fqf_task *task, fqf_bundle *output)
{
    split_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const part_label *labels = task->labels;
    const slong count = (slong)(task->label_bytes / sizeof *labels);
    fqf_poly *kernel = output->polys + count;
    for (slong i = 0; i < count; i++) {
        fqf_poly *part = output->polys + i;
        if (labels[i].kernel_count > 0) {
            submit_split(stage, part, arguments.degree, kernel, labels[i].kernel_count);
            kernel += labels[i].kernel_count;
        } else {
            stage->degree_left -= fqf_poly_degree(part);
            stage->sink.found(stage->sink.owner, part, fqf_poly_degree(part), NULL);
        }
    }
}

/* The last call that any event makes, as the sink may clear the stage. */
static void go_on(fqf_berlekamp *stage)
{
    fqf_ring *ring = stage->context->ring;
    if (stage->eliminations > 0)
        return;
    if (stage->rows.count > 0 && stage->width == stage->rows.count) {
        fqf_factor_entry *piece = stage->pieces.entries + --stage->pieces.count;
        submit_split(stage, &piece->poly, piece->degree, stage->kernel.polys, stage->kernel.count);
        fqf_bundle_clear(ring, &stage->kernel);
        fqf_bundle_clear(ring, &stage->rows);
    }
    if (stage->rows.count > 0)
        submit_panel(stage);
    else if (stage->pieces.count > 0)
        begin_piece(stage);
    else if (stage->pending.count == 0)
        stage->sink.finished(stage->sink.owner);
}

/* Of the output of a task that makes rows, or eliminates in them. */
static slong first_row_of(const fqf_task *task)
{
    if (task->header.kind == FQF_TASK_ROWS) {
        rows_arguments arguments;
        fqf_task_arguments(task, &arguments, sizeof arguments);
        return arguments.first;
    }
    eliminate_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    return arguments.first;
}

static void task_finished(void *owner, fqf_task *task, fqf_bundle *output)
{
    fqf_berlekamp *stage = owner;
    stage->eliminations -= task->header.kind != FQF_TASK_SPLIT;
    if (task->header.kind == FQF_TASK_SPLIT) {
        split_finished(stage, task, output);
    } else if (task->header.kind == FQF_TASK_PANEL) {
        panel_finished(stage, output);
    } else {
        fqf_poly *rows = stage->rows.polys + first_row_of(task);
        for (slong i = 0; i < output->count; i++)
            fqf_poly_swap(rows + i, output->polys + i);
    }
    go_on(stage);
}

void fqf_berlekamp_init(fqf_berlekamp *stage, fqf_context *context, const fqf_poly *part,
                        const fqf_poly *frobenius, fqf_distinct_sink sink)
{
    *stage =
        (fqf_berlekamp){.context = context,
                        .sink = sink,
                        .part = part,
                        .frobenius = frobenius,
                        .pending = {.context = context, .finished = task_finished, .owner = stage},
                        .random = fqf_random_seeded(context->options->seed)};
}

void fqf_berlekamp_add(fqf_berlekamp *stage, const fqf_poly *piece, slong degree)
{
    fqf_factors_add(stage->context->ring, &stage->pieces, piece, degree, 1);
    stage->degree_left += fqf_poly_degree(piece);
}

void fqf_berlekamp_run(fqf_berlekamp *stage)
{
    go_on(stage);
}

void fqf_berlekamp_save(const fqf_berlekamp *stage, fqf_record_writer *writer)
{
    for (slong i = 0; i < stage->pieces.count; i++)
        fqf_record_write(writer, FQF_RECORD_KERNEL, &stage->pieces.entries[i].degree, 1,
                         &stage->pieces.entries[i].poly, 1);
    for (const fqf_pending_task *item = stage->pending.items; item; item = item->next) {
        split_arguments arguments;
        fqf_task_arguments(&item->task, &arguments, sizeof arguments);
        if (item->task.header.kind == FQF_TASK_SPLIT)
            fqf_record_write(writer, FQF_RECORD_KERNEL, &arguments.degree, 1,
                             item->task.input.polys, item->task.input.count);
    }
}

bool fqf_berlekamp_resume(fqf_berlekamp *stage, fqf_records *records)
{
    bool searching = fqf_records_next(records, FQF_RECORD_BABY_STEPS, NULL) != NULL;
    for (fqf_record *record = NULL;
         (record = fqf_records_next(records, FQF_RECORD_KERNEL, record));) {
        fqf_poly *piece = record->polys;
        if (!fqf_record_is_monic(stage->context->ring, piece) ||
            piece->length > stage->part->length ||
            !fqf_is_between(record->numbers[0], 0, fqf_poly_degree(piece)) ||
            (searching && record->poly_count > 1))
            return false;
        /* Nothing has checked a saved kernel, so after a fault it is found again. */
        if (record->poly_count == 1 || stage->context->stats->failed_checks > 0)
            fqf_berlekamp_add(stage, piece, record->numbers[0]);
        else
            submit_split(stage, piece, record->numbers[0], piece + 1, record->poly_count - 1);
    }
    return true;
}

void fqf_berlekamp_clear(fqf_berlekamp *stage)
{
    fqf_context *context = stage->context;
    if (!context)
        return;
    fqf_pending_clear(&stage->pending);
    fqf_factors_clear(context->ring, &stage->pieces);
    fqf_bundle_clear(context->ring, &stage->rows);
    fqf_bundle_clear(context->ring, &stage->kernel);
    *stage = (fqf_berlekamp){0};
}

void fqf_berlekamp_progress(const fqf_berlekamp *stage, fqf_job_progress *progress)
{
    double left = stage->rows.count ? 1 - (double)stage->width / (double)stage->rows.count : 0;
    progress->phase = FQF_PHASE_EQUAL_DEGREES;
    progress->fraction = 1 - left * left;
}
