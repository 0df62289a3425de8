/* Having the tables of the interval polynomial made, and dropping them. */
#include "job/stages/distinct_degree/interval_tables.h"

static fqf_portion portion_of(const fqf_interval_tables *tables, slong index)
{
    return fqf_portion_of(&tables->plan, tables->steps.baby_count, index);
}

static fqf_task part_task(const fqf_interval_tables *tables, slong portion, slong part,
                          fqf_interval_work work)
{
    return fqf_interval_task(tables->context->ring, tables->modulus, &tables->steps,
                             portion_of(tables, portion), part, work, tables->first_name);
}

/* A worker's own window is freed with its table, and a shared one stays in memory. */
static fqf_task fill_task(void *owner, slong portion, slong part)
{
    const fqf_interval_tables *tables = owner;
    fqf_resources *resources = &tables->context->resources;
    if (resources->workforce.largest_domain > 1 && tables->plan.bytes > resources->window_used)
        resources->window_used = tables->plan.bytes;
    return part_task(tables, portion, part,
                     tables->first_name ? FQF_INTERVAL_LOAD : FQF_INTERVAL_FILL);
}

void fqf_interval_tables_init(fqf_interval_tables *tables, fqf_context *context,
                              const fqf_poly *modulus, fqf_stored_steps steps,
                              const fqf_interval_plan *plan)
{
    *tables = (fqf_interval_tables){
        .context = context,
        .modulus = modulus,
        .steps = steps,
        .plan = *plan,
        .portions = fqf_alloc(context->ring->heap, (size_t)plan->portions, sizeof(fqf_table *))};
    for (slong i = 0; i < plan->portions; i++)
        tables->portions[i] = fqf_table_create(
            context->scheduler,
            (fqf_table_request){.portion = i,
                                .portions = plan->portions,
                                .copies = fqf_max(1, plan->copies),
                                .spared = plan->spared,
                                .slices = fqf_evaluation_parts(portion_of(tables, i).shape),
                                .owner = tables,
                                .fill = fill_task});
}

static void coefficient_stored(void *owner, fqf_stored coefficient)
{
    fqf_interval_tables *tables = owner;
    tables->coefficients[coefficient.name - tables->first_name] = coefficient;
}

/* A task that loads them waits for them at its worker, so these are handed out before any. */
static void ask_for_coefficients(fqf_interval_tables *tables)
{
    fqf_context *context = tables->context;
    const slong count = tables->steps.baby_count;
    tables->first_name = fqf_directory_names(&context->directory, count);
    tables->coefficients = fqf_alloc(context->ring->heap, (size_t)count, sizeof(fqf_stored));
    for (slong i = 0; i < count; i++)
        tables->coefficients[i] = (fqf_stored){.name = tables->first_name + i};
    fqf_directory_expect(&context->directory, tables->first_name, count,
                         (fqf_listener){tables, coefficient_stored});
    for (slong part = 0; part < fqf_evaluation_parts(tables->plan.shape); part++) {
        for (slong i = 0; i < tables->plan.portions; i++) {
            if (part >= fqf_evaluation_parts(portion_of(tables, i).shape))
                continue;
            fqf_task task = part_task(tables, i, part, FQF_INTERVAL_STORE);
            fqf_submit(context->scheduler, &task,
                       (fqf_submission){.owner = tables,
                                        .priority = FQF_PRIORITY_URGENT,
                                        .for_evaluators = true});
        }
    }
}

fqf_table *fqf_interval_table(fqf_interval_tables *tables, slong portion)
{
    if (tables->plan.copies > 1 && !tables->first_name)
        ask_for_coefficients(tables);
    return tables->portions[portion];
}

void fqf_interval_tables_drop(fqf_interval_tables *tables)
{
    fqf_context *context = tables->context;
    if (!context)
        return;
    const fqf_post *post = context->directory.post;
    fqf_cancel(context->scheduler, tables);
    fqf_directory_cancel(&context->directory, tables);
    for (slong i = 0; i < tables->steps.baby_count && tables->coefficients; i++)
        fqf_directory_forget(&context->directory, tables->coefficients + i);
    for (slong i = 0; i < tables->plan.portions; i++)
        fqf_table_release(context->scheduler, tables->portions[i]);
    for (int rank = post->layout->first_worker; rank < post->layout->ranks; rank++)
        fqf_post_send(post, context->ring, rank, &(fqf_message){.type = FQF_MESSAGE_CLOSE_WINDOW},
                      NULL);
    fqf_free(context->ring->heap, tables->coefficients);
    fqf_free(context->ring->heap, tables->portions);
    *tables = (fqf_interval_tables){0};
}
