/* Giving a task leave to cut its tables across the workers. */
#ifndef FQF_JOB_STAGES_GRANTS_H
#define FQF_JOB_STAGES_GRANTS_H

#include "job/context.h"

/* With that much of each node's memory. */
fqf_table_grant fqf_grant_of(const fqf_context *context, size_t bytes);
/* For a task modulo a polynomial of that degree, in the memory that the budget has for a table of
 * its own. There is none if a search has its tables, or if sharing would gain little. */
fqf_table_grant fqf_grant_for(const fqf_context *context, slong degree);

#endif
