/* Which tasks may cut their tables across the workers, and in how much memory. */
#include "job/stages/grants.h"

#include "job/plan/sharing_model.h"

fqf_table_grant fqf_grant_for(const fqf_context *context, slong degree)
{
    if (context->matrices > 0)
        return (fqf_table_grant){0};
    return fqf_task_grant(context->ring, &context->resources, degree);
}
