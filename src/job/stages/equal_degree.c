/* The equal-degree stage.
 *
 * Pieces form a tree. The first result on a piece replaces it by its parts. A later one, from a
 * trial that ran beside the first, refines whatever is left of those parts. */
#include "job/stages/equal_degree.h"

#include "factor/trial.h"
#include "job/result.h"
#include "job/stages/grants.h"
#include "job/tasks/worker.h"
#include "ring/checked.h"

/* A worker goes on splitting parts whose trial takes less than this, in nanoseconds. */
static const double least_trial = 3e6;
static const size_t least_threaded_words = 8000;

typedef struct fqf_piece {
    struct fqf_piece *next, *parent;
    fqf_equal_degree *stage;
    fqf_factor_entry entry; /* its polynomial is zero once it has been split */
    fqf_poly separator, frobenius;
    slong degree_left; /* in it or in its parts */
    slong trials;
    bool fresh; /* its first trial has only its own worker, and no result has come since */
} piece;

typedef struct {
    slong degree;
    uint64_t seed;
    fqf_trial_options options;
    slong rounds; /* of the sums */
    bool refines; /* it only splits the piece by the parts of another trial */
    bool stuck;   /* the result: it found no split */
} trial_arguments;

/* The kernel method comes here only with linear factors, where the kernel is the whole algebra. */
static fqf_trial_method method_of(const fqf_job_options *options)
{
    if (options->edf == FQF_EDF_SHOUP)
        return FQF_TRIAL_SHOUP;
    return options->edf == FQF_EDF_AUTO && !options->berlekamp ? FQF_TRIAL_TRACE : FQF_TRIAL_POWER;
}

/* A trial's input is a piece, a separator and x^q. Then come any fqf_step_sums, or the parts to
 * refine by. Its output is the same three for each part, of which the last two are zero unless it
 * needs them. A refinement that splits nothing gives nothing. */
enum { PIECE, SEPARATOR, FROBENIUS, PIECE_POLYS };

/* Appends pairs, as fqf_trial does. */
static void split_by_parts(fqf_ring *ring, fqf_bundle *pairs, const fqf_bundle *input, slong degree)
{
    fqf_poly rest = {0};
    fqf_poly common = {0};
    fqf_poly_set(ring, &rest, input->polys + PIECE);
    for (slong i = PIECE_POLYS; i < input->count && fqf_poly_degree(&rest) > degree; i++) {
        fqf_poly_gcd(ring, &common, &rest, input->polys + i);
        if (common.length > 1 && common.length < rest.length) {
            fqf_poly_divrem(ring, &rest, NULL, &rest, &common);
            fqf_bundle_take(ring, pairs, &common);
            fqf_bundle_add(ring, pairs, input->polys + SEPARATOR);
        }
    }
    if (pairs->count > 0) {
        fqf_bundle_take(ring, pairs, &rest);
        fqf_bundle_add(ring, pairs, input->polys + SEPARATOR);
    }
    fqf_poly_clear(ring, &rest);
    fqf_poly_clear(ring, &common);
}

/* Any split that multiplies back is right, so the arithmetic on the way to it goes unchecked. */
void fqf_run_trial(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    fqf_ring *ring = worker->ring;
    trial_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    fqf_poly *input = task->input.polys;
    fqf_bundle pairs = {0};
    fqf_separation separation = {.ring = ring,
                                 .degree = arguments.degree,
                                 .random = fqf_random_seeded(arguments.seed),
                                 .table_bytes = worker->setup.private_bytes,
                                 .sharing = worker->sharing};
    ring->checks = false;
    if (arguments.refines) {
        split_by_parts(ring, &pairs, &task->input, arguments.degree);
    } else {
        if (task->input.count > PIECE_POLYS)
            fqf_trace_of_x(&separation, input + SEPARATOR, input + PIECE, input + PIECE_POLYS,
                           arguments.rounds);
        fqf_trial(&separation, &pairs, input + PIECE, input + SEPARATOR, input + FROBENIUS,
                  arguments.options);
    }
    fqf_separation_clear(&separation);
    ring->checks = true;
    arguments.stuck = separation.stuck;
    fqf_task_set_arguments(task, &arguments, sizeof arguments);
    if (arguments.stuck)
        fqf_bundle_clear(ring, &pairs);
    else if (pairs.count > 0 || !arguments.refines)
        fqf_confirm_split(ring, input + PIECE, pairs.polys, pairs.count, 2);
    for (slong i = 0; i < pairs.count && !ring->interrupted; i += 2) {
        fqf_bundle_take(ring, output, pairs.polys + i);
        fqf_bundle_take(ring, output, pairs.polys + i + 1);
        fqf_poly *part = fqf_bundle_push(ring, output) - FROBENIUS;
        if (arguments.degree > 1 && fqf_poly_degree(part) > arguments.degree)
            fqf_poly_divrem(ring, NULL, part + FROBENIUS, input + FROBENIUS, part);
    }
    fqf_bundle_clear(ring, &pairs);
}

static fqf_task task_on(const piece *target, const trial_arguments *arguments)
{
    fqf_ring *ring = target->stage->context->ring;
    fqf_task task = fqf_task_of(FQF_TASK_TRIAL, arguments, sizeof *arguments);
    fqf_bundle_add(ring, &task.input, &target->entry.poly);
    fqf_bundle_add(ring, &task.input, &target->separator);
    fqf_bundle_add(ring, &task.input, &target->frobenius);
    return task;
}

static void trial_finished(void *owner, const fqf_task *task, fqf_bundle *output);

/* Takes over the polynomials in sums, which may be NULL. */
static void submit_trial(piece *target, fqf_step_sums *sums)
{
    fqf_equal_degree *stage = target->stage;
    fqf_context *context = stage->context;
    bool spare = target->trials++ > 0;
    bool one = fqf_wants_one_root(context->options);
    const double share = (double)target->degree_left / (double)stage->degree_left;
    const trial_arguments arguments = {
        .degree = target->entry.degree,
        .seed = fqf_random_word(&stage->random),
        .options = {.two_ways = spare,
                    .one_factor = one,
                    .finish = least_trial,
                    .method = method_of(context->options),
                    .halves = share * context->resources.workforce.workers > 1.5},
        .rounds = sums ? sums->rounds : 0};
    fqf_task task = task_on(target, &arguments);
    /* Smaller pieces gain more by running side by side. */
    if (!spare && target->entry.degree > 1 && share > 0.75 &&
        arguments.options.method != FQF_TRIAL_POWER)
        task.header.grant = fqf_grant_for(context, target->degree_left);
    target->fresh &= task.header.grant.bytes == 0;
    for (slong i = 0; sums && i < sums->polys.count; i++)
        fqf_bundle_take(context->ring, &task.input, sums->polys.polys + i);
    /* The smallest piece is the quickest way to one root. */
    double smallness = 1 / (double)target->entry.poly.length;
    double priority =
        spare ? FQF_PRIORITY_SPARE : FQF_PRIORITY_PIECE + (one ? smallness : 1 - smallness);
    fqf_submit(context->scheduler, &task,
               (fqf_submission){.owner = target, .finished = trial_finished, .priority = priority});
}

/* That much of a piece, which may be NULL, has left the stage. */
static void count_off(fqf_equal_degree *stage, piece *within, slong degree)
{
    stage->degree_left -= degree;
    for (; within; within = within->parent)
        within->degree_left -= degree;
}

static void give_up(fqf_equal_degree *stage, piece *within, fqf_factor_entry *entry)
{
    count_off(stage, within, fqf_poly_degree(&entry->poly));
    stage->failed(stage->owner, &entry->poly, entry->multiplicity);
    fqf_poly_clear(stage->context->ring, &entry->poly);
}

/* Takes over the entry's polynomial. The parent still counts its degree. */
static void add_piece(fqf_equal_degree *stage, piece *parent, fqf_factor_entry entry,
                      const fqf_poly *separator, const fqf_poly *frobenius, fqf_step_sums *sums)
{
    fqf_ring *ring = stage->context->ring;
    slong degree = fqf_poly_degree(&entry.poly);
    if (degree == entry.degree) {
        fqf_factors_take(ring, stage->factors, &entry.poly, entry.degree, entry.multiplicity);
        count_off(stage, parent, degree);
        return;
    }
    if (degree % entry.degree) {
        give_up(stage, parent, &entry);
        return;
    }
    piece *added = fqf_alloc(ring->heap, 1, sizeof *added);
    *added = (piece){.next = stage->pieces,
                     .parent = parent,
                     .stage = stage,
                     .entry = entry,
                     .degree_left = degree,
                     .fresh = true};
    stage->pieces = added;
    fqf_poly_set(ring, &added->separator, separator);
    if (entry.degree > 1)
        fqf_poly_set(ring, &added->frobenius, frobenius);
    submit_trial(added, sums);
}

static void clear_polys(fqf_ring *ring, piece *target)
{
    fqf_poly_clear(ring, &target->entry.poly);
    fqf_poly_clear(ring, &target->separator);
    fqf_poly_clear(ring, &target->frobenius);
}

static void replace(piece *target, fqf_bundle *parts)
{
    for (fqf_poly *part = parts->polys; part < parts->polys + parts->count; part += PIECE_POLYS) {
        fqf_factor_entry entry = {.poly = part[PIECE],
                                  .degree = target->entry.degree,
                                  .multiplicity = target->entry.multiplicity};
        part[PIECE] = (fqf_poly){0};
        add_piece(target->stage, target, entry, part + SEPARATOR, part + FROBENIUS, NULL);
    }
    clear_polys(target->stage->context->ring, target);
}

static bool descends(const piece *candidate, const piece *ancestor)
{
    while (candidate && candidate != ancestor)
        candidate = candidate->parent;
    return candidate != NULL;
}

/* Has a worker split a piece by every part of a later result on one of its ancestors. That is
 * quicker than a trial, and so goes first. */
static void submit_refinement(piece *target, const fqf_bundle *result)
{
    fqf_context *context = target->stage->context;
    fqf_task task =
        task_on(target, &(trial_arguments){.degree = target->entry.degree, .refines = true});
    for (slong i = 0; i + PIECE_POLYS < result->count; i += PIECE_POLYS)
        fqf_bundle_add(context->ring, &task.input, result->polys + i);
    target->trials++;
    fqf_submit(context->scheduler, &task,
               (fqf_submission){.owner = target,
                                .finished = trial_finished,
                                .priority = FQF_PRIORITY_PIECE + 1});
}

/* Frees the pieces that are fully factored, or all, and cancels the trials on them. */
static void sweep(fqf_equal_degree *stage, bool all)
{
    for (piece **link = &stage->pieces; *link;) {
        piece *target = *link;
        if (!all && target->degree_left > 0) {
            link = &target->next;
            continue;
        }
        *link = target->next;
        if (all || target->trials > 0)
            fqf_cancel(stage->context->scheduler, target);
        clear_polys(stage->context->ring, target);
        fqf_free(stage->context->ring->heap, target);
    }
}

static void trial_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    trial_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    piece *target = owner;
    fqf_equal_degree *stage = target->stage;
    target->trials--;
    for (piece *other = stage->pieces; other; other = other->next)
        other->fresh = false;
    if (arguments.stuck) {
        if (target->entry.poly.length > 0)
            give_up(stage, target, &target->entry);
    } else if (target->entry.poly.length > 0 && output->count > 0) {
        if (arguments.refines)
            fqf_cancel(stage->context->scheduler, target);
        replace(target, output);
    } else if (!arguments.refines) {
        for (piece *other = stage->pieces; other; other = other->next)
            if (other->entry.poly.length > 0 && descends(other, target))
                submit_refinement(other, output);
    }
    sweep(stage, false);
    stage->advanced(stage->owner);
}

void fqf_equal_degree_init(fqf_equal_degree *stage, fqf_context *context, fqf_factor_list *factors,
                           void (*advanced)(void *owner),
                           void (*failed)(void *owner, fqf_poly *piece, slong multiplicity),
                           void *owner)
{
    *stage = (fqf_equal_degree){.context = context,
                                .factors = factors,
                                .advanced = advanced,
                                .failed = failed,
                                .owner = owner,
                                .random = fqf_random_seeded(context->options->seed)};
}

void fqf_equal_degree_clear(fqf_equal_degree *stage)
{
    sweep(stage, true);
    stage->degree_left = 0;
}

static void add_root(fqf_equal_degree *stage, fqf_factor_entry *entry, const fqf_poly *separator,
                     const fqf_poly *frobenius, fqf_step_sums *sums)
{
    stage->degree_given += fqf_poly_degree(&entry->poly);
    stage->degree_left += fqf_poly_degree(&entry->poly);
    add_piece(stage, NULL, *entry, separator, frobenius, sums);
    entry->poly = (fqf_poly){0};
}

void fqf_equal_degree_add(fqf_equal_degree *stage, fqf_factor_entry *entry,
                          const fqf_poly *frobenius, fqf_step_sums *sums)
{
    bool traces = method_of(stage->context->options) == FQF_TRIAL_TRACE;
    add_root(stage, entry, &(const fqf_poly){0}, frobenius, traces ? sums : NULL);
}

/* The separator of Shoup's method is a place in its search, and no fact about the piece. */
void fqf_equal_degree_save(const fqf_equal_degree *stage, fqf_record_writer *writer)
{
    bool traces = method_of(stage->context->options) == FQF_TRIAL_TRACE;
    for (const piece *target = stage->pieces; target; target = target->next) {
        const fqf_factor_entry *entry = &target->entry;
        const fqf_poly polys[] = {entry->poly, target->frobenius,
                                  traces ? target->separator : (fqf_poly){0}};
        if (entry->poly.length > 0)
            fqf_record_write(writer, FQF_RECORD_PIECE,
                             (const slong[]){entry->degree, entry->multiplicity}, 2, polys, 3);
    }
}

bool fqf_equal_degree_resume(fqf_equal_degree *stage, fqf_records *records)
{
    for (fqf_record *record = NULL;
         (record = fqf_records_next(records, FQF_RECORD_PIECE, record));) {
        fqf_factor_entry entry = {.poly = record->polys[0],
                                  .degree = record->numbers[0],
                                  .multiplicity = record->numbers[1]};
        if (!fqf_record_is_monic(stage->context->ring, &entry.poly) || entry.degree < 1 ||
            fqf_poly_degree(&entry.poly) % entry.degree)
            return false;
        record->polys[0] = (fqf_poly){0};
        add_root(stage, &entry, record->polys + 2, record->polys + 1, NULL);
    }
    return true;
}

/* Whether an idle worker's core does more inside the first trial's products than on a second trial.
 * A split by a trace hardly ever fails, and long products have work for threads. */
static bool has_threads(const piece *target)
{
    const fqf_context *context = target->stage->context;
    return context->resources.lending && method_of(context->options) == FQF_TRIAL_TRACE &&
           fqf_ring_words(context->ring, target->entry.poly.length) >= least_threaded_words;
}

/* A trial that starts long after the first would end when the piece is long gone. And r factors
 * are told apart by about 2 log2(r) splits in two. A deterministic trial would only repeat. */
bool fqf_equal_degree_spare_trial(fqf_equal_degree *stage)
{
    if (method_of(stage->context->options) == FQF_TRIAL_SHOUP)
        return false;
    piece *best = NULL;
    for (piece *target = stage->pieces; target; target = target->next) {
        slong factors = target->degree_left / target->entry.degree;
        if (target->fresh && !has_threads(target) &&
            target->trials < (slong)FLINT_BIT_COUNT((ulong)factors) &&
            (!best || target->degree_left * best->trials > best->degree_left * target->trials))
            best = target;
    }
    if (best)
        submit_trial(best, NULL);
    return best != NULL;
}
