/* The accounts of lent cores. */
#include "job/tasks/lending.h"

#include <string.h>

void fqf_lending_init(fqf_lending *lending, fqf_heap *heap, const fqf_scheduler *scheduler,
                      const fqf_layout *layout, int total)
{
    int ranks = layout->ranks;
    int *numbers = fqf_alloc_zero(heap, 3 * (size_t)ranks, sizeof *numbers);
    *lending = (fqf_lending){
        scheduler, ranks, layout->domain_of, numbers, numbers + ranks, numbers + 2L * ranks, false};
    for (int rank = layout->first_worker; rank < ranks; rank++) {
        int *node = lending->total + layout->domain_of[rank];
        *node = total ? total : *node + 1;
    }
}

void fqf_lending_clear(fqf_lending *lending, fqf_heap *heap)
{
    fqf_free(heap, lending->shares);
    *lending = (fqf_lending){0};
}

static void count_tasks(fqf_lending *lending)
{
    memset(lending->busy, 0, (size_t)lending->ranks * sizeof *lending->busy);
    for (int rank = 0; rank < lending->ranks; rank++)
        lending->busy[lending->node_of[rank]] += fqf_scheduler_is_busy(lending->scheduler, rank);
}

/* While other tasks wait, idle workers are about to take them, and the next review will tell. */
int fqf_lending_begin(fqf_lending *lending, int rank)
{
    if (!lending->shares)
        return 1;
    int node = lending->node_of[rank];
    int shares = 1;
    if (!lending->suspended && fqf_scheduler_waiting(lending->scheduler) == 0) {
        count_tasks(lending);
        shares = lending->total[node] / lending->busy[node];
    }
    lending->shares[rank] = shares;
    return shares;
}

void fqf_lending_review(fqf_lending *lending, void (*tell)(void *context, int rank, int shares),
                        void *context)
{
    if (!lending->shares)
        return;
    count_tasks(lending);
    for (int rank = 0; rank < lending->ranks; rank++) {
        if (!fqf_scheduler_is_busy(lending->scheduler, rank))
            continue;
        int node = lending->node_of[rank];
        int shares = lending->suspended ? 1 : lending->total[node] / lending->busy[node];
        if (shares != lending->shares[rank])
            tell(context, rank, lending->shares[rank] = shares);
    }
}
