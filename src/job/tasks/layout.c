/* Counting a layout's workers, and placing a matrix's owners among them. */
#include "job/tasks/layout.h"

fqf_workforce fqf_workforce_of(const fqf_layout *layout)
{
    fqf_workforce workforce = {.workers = layout->ranks - layout->first_worker};
    for (int leader = 0; leader < layout->ranks; leader++) {
        if (layout->domain_of[leader] != leader)
            continue;
        int size = 0;
        for (int rank = layout->first_worker; rank < layout->ranks; rank++)
            size += layout->domain_of[rank] == leader;
        workforce.domains += size > 0;
        workforce.largest_domain = (int)fqf_max(workforce.largest_domain, size);
    }
    workforce.nodes = workforce.domains;
    workforce.largest_node = workforce.largest_domain;
    return workforce;
}

/* From the last rank down, so that rank 0 is the first to be spared. */
int fqf_owner_rank(const fqf_layout *layout, const fqf_matrix_cut *cut, slong owner)
{
    const slong span = fqf_owner_span(layout->ranks - layout->first_worker, cut);
    return layout->ranks - 1 - (int)(owner * span / cut->owners);
}
