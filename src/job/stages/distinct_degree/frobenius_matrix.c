/* Orders to the owners of a table. */
#include "job/stages/distinct_degree/frobenius_matrix.h"

static void tell_owners(const fqf_frobenius_matrix *matrix, fqf_message message,
                        const fqf_poly *poly)
{
    message.matrix = matrix->id;
    fqf_post_to_owners(matrix->context->directory.post, matrix->context->ring, &matrix->cut,
                       &message, poly, poly != NULL);
}

static void count_in_use(const fqf_frobenius_matrix *matrix, int change)
{
    fqf_context *context = matrix->context;
    const fqf_layout *layout = context->directory.post->layout;
    context->matrices += change;
    context->cut = change > 0 ? matrix->cut : (fqf_matrix_cut){0};
    for (slong owner = 0; owner < matrix->cut.owners && fqf_has_dedicated_owners(&matrix->cut);
         owner++)
        fqf_scheduler_count_owner(context->scheduler, fqf_owner_rank(layout, &matrix->cut, owner),
                                  change);
}

/* A task on the only owner would wait for all of the filling, which has no gaps. */
static void reserve_owner(fqf_frobenius_matrix *matrix, bool reserved)
{
    const fqf_context *context = matrix->context;
    if (matrix->is_reserved != reserved)
        fqf_scheduler_count_owner(context->scheduler,
                                  fqf_owner_rank(context->directory.post->layout, &matrix->cut, 0),
                                  reserved ? 1 : -1);
    matrix->is_reserved = reserved;
}

void fqf_frobenius_matrix_note_result(fqf_frobenius_matrix *matrix)
{
    reserve_owner(matrix, false);
}

fqf_frobenius_matrix fqf_frobenius_matrix_order(fqf_context *context, const fqf_poly *modulus,
                                                fqf_matrix_order order)
{
    const fqf_matrix_cut cut = order.cut;
    fqf_frobenius_matrix matrix = {
        .context = context,
        .id = fqf_matrix_id(context->directory.post->layout, -1, ++context->orders),
        .cut = cut};
    fqf_job_stats *stats = context->stats;
    uint64_t bytes = fqf_composition_bytes(context->ring, fqf_poly_degree(modulus), cut.shape);
    stats->matrix_rows = fqf_max(stats->matrix_rows, cut.shape.rows);
    stats->table_bytes = bytes > stats->table_bytes ? bytes : stats->table_bytes;
    stats->table_copies = (int)fqf_max(1, stats->table_copies);
    count_in_use(&matrix, 1);
    reserve_owner(&matrix, cut.owners == 1);
    tell_owners(&matrix, (fqf_message){.type = FQF_MESSAGE_MATRIX, .order = order}, modulus);
    return matrix;
}

slong fqf_frobenius_matrix_run(const fqf_frobenius_matrix *matrix, slong source, slong count,
                               fqf_listener listener)
{
    fqf_directory *directory = &matrix->context->directory;
    const fqf_run_order run = {
        .source = source, .first = fqf_directory_names(directory, count), .count = count};
    fqf_directory_expect(directory, run.first, count, listener);
    tell_owners(matrix, (fqf_message){.type = FQF_MESSAGE_RUN, .run = run}, NULL);
    return run.first;
}

void fqf_frobenius_matrix_drop(fqf_frobenius_matrix *matrix)
{
    if (!matrix->context)
        return;
    tell_owners(matrix, (fqf_message){.type = FQF_MESSAGE_DROP}, NULL);
    count_in_use(matrix, -1);
    reserve_owner(matrix, false);
    *matrix = (fqf_frobenius_matrix){0};
}
