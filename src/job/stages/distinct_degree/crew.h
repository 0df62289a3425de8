/* Some blocks of one composition, done by a crew: workers that share memory.
 *
 * Shared out by blocks alone, every piece would read the whole matrix. A crew goes through four
 * stages instead, which meet on a bench in the table's memory. One worker lays the input out. Each
 * takes all the blocks through its own slab of the matrix. Each joins the images of some blocks.
 * And one adds up the results. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_CREW_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_CREW_H

#include "job/tasks/scheduler.h"
#include "ring/composition.h"

typedef struct {
    slong degree;
    fqf_composition_shape shape;
    fqf_range blocks;
    slong hands;  /* the most tasks that join */
    size_t bench; /* its offset from the start of the table */
    slong tag;    /* of the result */
} fqf_crew_order;

/* The caller sets the first four members. It must not move while it works. */
typedef struct {
    fqf_scheduler *scheduler;
    fqf_crew_order order;
    int number;                /* as in fqf_workforce */
    fqf_submission submission; /* gets the result. Releasing its table stops the crew */
    slong stage, lacking;
} fqf_crew;

/* For orders of at most that many blocks; a multiple of 64. */
size_t fqf_crew_bench_bytes(const fqf_ring *ring, slong degree, slong rows, slong blocks,
                            slong hands);

/* The source may be reduced modulo any multiple of the modulus. */
void fqf_crew_start(fqf_crew *crew, fqf_ring *ring, const fqf_poly *modulus,
                    const fqf_poly *source);

#endif
