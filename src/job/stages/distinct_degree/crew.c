/* A crew's stages: their tasks, and the passage from one to the next. */
#include "job/stages/distinct_degree/crew.h"

#include "job/tasks/worker.h"

enum { LAYING_OUT, MULTIPLYING, JOINING, ADDING };

typedef struct {
    fqf_crew_order order;
    slong stage, index;
} crew_arguments;

/* Where things lie on a bench, in words. The modulus comes first. */
typedef struct {
    size_t source, sums, images, end;
} bench_layout;

static bench_layout layout_of(const fqf_ring *ring, slong degree, slong rows, slong blocks,
                              slong hands)
{
    bench_layout at = {.source = fqf_ring_words(ring, degree + 1)};
    at.sums = at.source + fqf_ring_words(ring, blocks * rows);
    at.images = (at.sums + (size_t)hands * fqf_ring_words(ring, degree) + 7) / 8 * 8;
    at.end = (at.images + (size_t)blocks * fqf_ring_words(ring, degree) + 7) / 8 * 8;
    return at;
}

size_t fqf_crew_bench_bytes(const fqf_ring *ring, slong degree, slong rows, slong blocks,
                            slong hands)
{
    return layout_of(ring, degree, rows, blocks, hands).end * sizeof(fqf_word);
}

static slong block_count(const fqf_crew_order *order)
{
    return order->blocks.end - order->blocks.first;
}

static slong task_count(const fqf_crew_order *order, slong stage)
{
    return stage == MULTIPLYING ? fqf_composition_slabs(order->degree, order->shape)
           : stage == JOINING   ? fqf_min(order->hands, block_count(order))
                                : 1;
}

/* Input, of the first stage only: the modulus and the source. Output, of the last only: the sum. */
void fqf_run_crew(fqf_worker *worker, fqf_task *task, fqf_bundle *output)
{
    crew_arguments arguments;
    fqf_task_arguments(task, &arguments, sizeof arguments);
    const fqf_crew_order *order = &arguments.order;
    fqf_ring *ring = worker->ring;
    const slong degree = order->degree, rows = order->shape.rows, blocks = block_count(order);
    const slong hands = task_count(order, JOINING);
    const size_t stride = fqf_ring_words(ring, degree);
    bench_layout at = layout_of(ring, degree, rows, blocks, hands);
    char *memory = fqf_worker_table(worker, task);
    fqf_word *bench = (fqf_word *)(void *)(memory + order->bench);

    if (arguments.stage == LAYING_OUT) {
        fqf_poly *source = task->input.polys + 1;
        fqf_poly_store(ring, bench, &fqf_worker_modulus(worker, task, 1)->f, degree + 1);
        fqf_poly_slice(ring, source, source, order->blocks.first * rows, blocks * rows);
        fqf_poly_store(ring, bench + at.source, source, blocks * rows);
        return;
    }
    if (arguments.stage == ADDING) {
        fqf_poly *total = fqf_bundle_push(ring, output, order->tag);
        for (slong i = 0; i < hands; i++) {
            fqf_poly sum = fqf_poly_view(ring, bench + at.sums + (size_t)i * stride, degree);
            fqf_poly_add(ring, total, total, &sum);
        }
        return;
    }
    fqf_poly f = fqf_poly_view(ring, bench, degree + 1);
    fqf_composition table =
        fqf_composition_view(fqf_worker_prepare(worker, &f), order->shape, memory);
    if (arguments.stage == MULTIPLYING) {
        fqf_poly source = fqf_poly_view(ring, bench + at.source, blocks * rows);
        fqf_compose_slab(&table, bench + at.images, &source, blocks, arguments.index);
        return;
    }
    slong first = blocks * arguments.index / hands;
    slong end = blocks * (arguments.index + 1) / hands;
    fqf_poly sum = {0};
    fqf_compose_images(&table, &sum, bench + at.images + (size_t)first * stride,
                       (fqf_range){order->blocks.first + first, order->blocks.first + end});
    if (!ring->interrupted)
        fqf_poly_store(ring, bench + at.sums + (size_t)arguments.index * stride, &sum, degree);
    fqf_poly_clear(ring, &sum);
}

static fqf_task task_of(const fqf_crew *crew, slong index)
{
    crew_arguments arguments = {crew->order, crew->stage, index};
    fqf_task task = fqf_task_of(FQF_TASK_CREW, &arguments, sizeof arguments);
    task.crew = crew->number;
    return task;
}

static void task_finished(void *owner, const fqf_task *task, fqf_bundle *output);

static void submit(fqf_crew *crew, fqf_task *task)
{
    fqf_submission submission = crew->submission;
    if (crew->stage != ADDING) {
        submission.owner = crew;
        submission.finished = task_finished;
    }
    crew->lacking++;
    fqf_submit(crew->scheduler, task, submission);
}

static void task_finished(void *owner, const fqf_task *task, fqf_bundle *output)
{
    (void)task, (void)output;
    fqf_crew *crew = owner;
    if (--crew->lacking > 0)
        return;
    crew->stage++;
    for (slong i = 0; i < task_count(&crew->order, crew->stage); i++) {
        fqf_task next = task_of(crew, i);
        submit(crew, &next);
    }
}

void fqf_crew_start(fqf_crew *crew, fqf_ring *ring, const fqf_poly *modulus, const fqf_poly *source)
{
    crew->stage = LAYING_OUT;
    crew->lacking = 0;
    fqf_task task = task_of(crew, 0);
    fqf_bundle_lend(ring, &task.input, modulus, 0);
    fqf_bundle_add(ring, &task.input, source, 0);
    submit(crew, &task);
}
