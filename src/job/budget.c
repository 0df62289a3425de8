/* Dividing a node's memory between the shared tables and the ranks. */
#include "job/budget.h"

#include "job/machine.h"

fqf_resources fqf_budget(fqf_ring *ring, const fqf_poly *f, const fqf_job_options *options,
                         const fqf_layout *nodes)
{
    (void)ring;
    (void)f;
    size_t memory = options->memory ? options->memory : fqf_machine_memory() / 5 * 4;
    fqf_workforce force = fqf_workforce_of(nodes);
    return (fqf_resources){force, memory / 2, memory / 5 / (size_t)force.largest_domain, false};
}
