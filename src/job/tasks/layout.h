/* Which ranks work, which of them share memory, and who holds what. */
#ifndef FQF_JOB_TASKS_LAYOUT_H
#define FQF_JOB_TASKS_LAYOUT_H

#include "ring/composition.h"

/* A domain is the ranks that share one window of memory: a node, unless that has no room for it. */
typedef struct {
    int ranks;
    const int *domain_of; /* for each rank, the lowest rank of its domain */
    int first_worker;     /* 1 if rank 0 only coordinates, else 0 */
} fqf_layout;

/* What the planner needs to know of a layout. The sizes count workers. */
typedef struct {
    int workers;
    int domains, largest_domain;
    int nodes, largest_node;
} fqf_workforce;

/* With each domain taken for a node. */
fqf_workforce fqf_workforce_of(const fqf_layout *layout);

/* The lowest workers, that many, own no slab of the giant steps' table and hold no window of their
 * own. They take the ranges' GCDs. */
static inline slong fqf_gcd_workers(slong workers)
{
    return workers < 8 ? 0 : 1 + workers / 24;
}

/* The highest workers, over which a table's owners are spread evenly. */
static inline slong fqf_owner_span(slong workers, const fqf_matrix_cut *cut)
{
    return cut->adjacent ? cut->owners : fqf_max(cut->owners, workers - fqf_gcd_workers(workers));
}

int fqf_owner_rank(const fqf_layout *layout, const fqf_matrix_cut *cut, slong owner);

/* Each stage of a composition waits for the slowest owner. With few, a stage is long beside a
 * product, and their tasks may fill the gaps. More are dedicated: they leave tasks to the others.
 */
static inline bool fqf_has_dedicated_owners(const fqf_matrix_cut *cut)
{
    return cut->owners > 4;
}

/* A table's id tells who ordered it: a task on the rank `client`, or with -1 the coordinator. Each
 * of them counts its own orders from 1. */
static inline slong fqf_matrix_id(const fqf_layout *layout, int client, slong serial)
{
    return serial * (layout->ranks + 1) + client + 1;
}

static inline int fqf_matrix_client(const fqf_layout *layout, slong id)
{
    return (int)(id % (layout->ranks + 1)) - 1;
}

/* A step or a product stays with a worker, under a name: a positive number that is never used
 * again. Successive names go to successive workers. */
static inline int fqf_holder_of(const fqf_layout *layout, slong name)
{
    return layout->first_worker + (int)(name % (layout->ranks - layout->first_worker));
}

#endif
