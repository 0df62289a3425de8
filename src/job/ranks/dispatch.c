/* Passing parcels to the coordinator, and its tasks to the workers. */
#include "job/ranks/dispatch.h"

bool fqf_dispatch_accept(fqf_context *context, fqf_parcel *parcel)
{
    if (parcel->message.type == FQF_MESSAGE_STORED)
        return fqf_directory_accept(&context->directory, parcel->message.stored);
    const fqf_task ended = {.header = parcel->message.task,
                            .labels = parcel->attached,
                            .label_bytes = parcel->attached_bytes};
    fqf_scheduler_finish(context->scheduler, &ended, &parcel->polys);
    /* A test's outcome is in its arguments. */
    return parcel->polys.count > 0 || ended.header.kind == FQF_TASK_COFACTOR ||
           ended.header.kind == FQF_TASK_RABIN;
}

static void tell_shares(void *owner, int rank, int shares)
{
    const fqf_context *context = owner;
    fqf_post_send(context->directory.post, context->ring, rank,
                  &(fqf_message){.type = FQF_MESSAGE_SHARES, .shares = shares}, NULL);
}

/* A task on any owner gets only the gaps between compositions, and there may be none. */
static bool owns_a_table(const fqf_context *context, int rank)
{
    const fqf_matrix_cut *cut = &context->cut;
    bool owns = fqf_scheduler_is_owner(context->scheduler, rank);
    for (slong owner = 0; owner < cut->owners && !fqf_has_dedicated_owners(cut); owner++)
        owns |= fqf_owner_rank(context->directory.post->layout, cut, owner) == rank;
    return owns;
}

void fqf_dispatch_tasks(fqf_context *context, fqf_coordinator *coordinator, fqf_lending *lending)
{
    const fqf_post *post = context->directory.post;
    lending->suspended = context->matrices > 0;
    /* Rank 0 is the last to get a task, unless there are so many that it takes the serial ones. */
    const int ranks = post->layout->ranks, first = fqf_gcd_workers(ranks) ? 0 : 1;
    for (int turn = 0; turn < 2 * ranks; turn++) {
        const int rank = (first + turn) % ranks;
        if (owns_a_table(context, rank) != (turn >= ranks))
            continue;
        const slong cancelled = fqf_scheduler_take_cancelled(context->scheduler, rank);
        fqf_task task;
        if (cancelled) {
            fqf_post_send(post, context->ring, rank,
                          &(fqf_message){.type = FQF_MESSAGE_CANCEL, .task = {.id = cancelled}},
                          NULL);
        } else if (fqf_coordinator_next(coordinator, rank, &task)) {
            fqf_parcel parcel = {.message = {.type = FQF_MESSAGE_TASK,
                                             .shares = fqf_lending_begin(lending, rank),
                                             .task = task.header},
                                 .polys = task.input,
                                 .attached = task.names,
                                 .attached_bytes = (size_t)task.name_count * sizeof *task.names};
            post->send(post->context, rank, &parcel);
        }
    }
    fqf_lending_review(lending, tell_shares, context);
}
