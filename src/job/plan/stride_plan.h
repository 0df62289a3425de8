/* Planning the steps of one stride: the shape of their table, and how workers share each of them.
 * Times are nanoseconds on the clock. */
#ifndef FQF_JOB_PLAN_STRIDE_PLAN_H
#define FQF_JOB_PLAN_STRIDE_PLAN_H

#include "factor/costs.h"
#include "job/context.h"

/* Handing out a task and getting its result. */
static const double fqf_task_latency = 1e5;

typedef struct {
    bool powering;
    fqf_composition_shape shape;
    size_t bytes; /* of the table, which ends in the crews' benches */
    slong lanes;
    slong pieces; /* each composition is shared out in this many runs of blocks */
    slong hands;  /* if not 0, a piece is the work of a crew of this size, and else one task */
    size_t bench_bytes;
    slong run; /* consecutive steps of a lane in one task */
    double setup, step;
} fqf_stride_plan;

/* Rank 0's time for one task: it copies the modulus and a step out, and adds a result in. */
double fqf_plan_handling(const fqf_costs *costs);

/* `steps` compositions, `lanes` at a time, with one table of at most `bytes`. If no table fits, the
 * plan has the smallest. With `sharing`, the workers beyond the lanes take part in them. */
fqf_stride_plan fqf_plan_stride(const fqf_costs *costs, const fqf_resources *resources, slong steps,
                                slong lanes, bool sharing, size_t bytes);
/* The same for whole waves of steps on all workers, each step a run of its own. */
fqf_stride_plan fqf_plan_round(const fqf_costs *costs, const fqf_resources *resources, slong steps,
                               slong lanes, size_t bytes);
/* One lane, with the whole Frobenius matrix. */
fqf_stride_plan fqf_plan_whole_matrix(const fqf_costs *costs, const fqf_resources *resources);
/* One lane, whose steps are `unit` powers of q apart. */
fqf_stride_plan fqf_plan_powering(const fqf_costs *costs, slong unit);

#endif
