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

/* The lowest workers, that many, own no slab of the giant steps' table. They take the ranges' GCDs,
 * which its compositions would hold up. */
static inline slong fqf_gcd_workers(slong workers)
{
    return workers < 8 ? 0 : 1 + workers / 24;
}

/* The highest workers, over which that many owners are spread. */
static inline slong fqf_owner_span(slong workers, slong owners)
{
    return fqf_max(owners, workers - fqf_gcd_workers(workers));
}

/* A step or a product stays with a worker, under a name: a positive number that is never used
 * again. Successive names go to successive workers. */
static inline int fqf_holder_of(const fqf_layout *layout, slong name)
{
    return layout->first_worker + (int)(name % (layout->ranks - layout->first_worker));
}

/* How a table for composition is cut. Each of its `owners` holds a slab of the matrix, and makes
 * some of the rows. `joiners` of them also hold the powers that join some of the blocks. Both are
 * spread evenly over the workers, and so over the nodes. */
typedef struct {
    fqf_composition_shape shape;
    slong owners, joiners;
} fqf_matrix_cut;

/* With few owners a stage is long beside a product, and their tasks may fill the gaps. */
static inline bool fqf_cut_keeps_owners(const fqf_matrix_cut *cut)
{
    return cut->owners > 4;
}

/* The rows that an owner makes before it sends them. */
slong fqf_rows_at_once(const fqf_ring *ring, slong degree, const fqf_matrix_cut *cut);

int fqf_owner_rank(const fqf_layout *layout, const fqf_matrix_cut *cut, slong owner);

static inline slong fqf_joiner_owner(const fqf_matrix_cut *cut, slong joiner)
{
    return joiner * cut->owners / cut->joiners;
}

/* Share `index` of `count` of 0 .. total - 1. It starts at a multiple of `unit`, or is empty. */
static inline fqf_range fqf_share_of(slong total, slong unit, slong index, slong count)
{
    return fqf_thread_share((fqf_thread){.index = (int)index, .count = (int)count}, total, unit);
}

#endif
