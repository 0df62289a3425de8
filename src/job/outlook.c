/* Asking the models about a running job. Its state is what it would save. */
#include "job/outlook.h"

#include <math.h>

#include "job/plan/forecast.h"

static fqf_summary summary_of(const fqf_job_model *model, const fqf_coordinator *coordinator,
                              const fqf_job_result *result)
{
    fqf_summary summary = fqf_summary_start(model->ring, model->options, model->size->degree);
    fqf_coordinator_save(
        coordinator,
        &(fqf_record_writer){.ring = model->ring, .look = fqf_summary_add, .context = &summary});
    fqf_summary_close(&summary);
    if (model->options->command == FQF_COMMAND_VERIFY)
        fqf_summary_add_claim(&summary, result);
    return summary;
}

fqf_outlook fqf_outlook_of(const fqf_job_model *model, const fqf_coordinator *coordinator,
                           const fqf_job_result *result)
{
    fqf_summary state = summary_of(model, coordinator, result);
    fqf_outlook outlook = {
        .seconds_expected = fqf_seconds_left(model, &state, FQF_LIKE_RANDOM),
        .searched_degree = fqf_summary_searched(&state),
        .factors = model->options->command == FQF_COMMAND_VERIFY ? 0 : state.factor_count,
        .open_degree = state.decomposed ? 0 : state.degree};
    outlook.seconds_left =
        fmax(outlook.seconds_expected, fqf_seconds_left(model, &state, FQF_LONGEST_SEARCH));
    for (slong i = 0; i < state.divisor_count; i++)
        if (state.divisors[i].kind == FQF_DIVISOR_PART ||
            state.divisors[i].kind == FQF_DIVISOR_COFACTOR)
            outlook.open_degree += state.divisors[i].degree;
    fqf_summary_clear(&state);
    return outlook;
}

void fqf_notify_of_idle_ranks(const fqf_job_model *model, const fqf_coordinator *coordinator,
                              const fqf_job_result *result, int ranks)
{
    fqf_summary state = summary_of(model, coordinator, result);
    const fqf_rank_advice advice = fqf_advise_ranks(model, &state, ranks);
    fqf_summary_clear(&state);
    if (!advice.ranks)
        return;
    char unless[80] = "";
    if (advice.split_ranks > advice.ranks)
        snprintf(unless, sizeof unless, ", or for %d if most of its roots lie in the field",
                 advice.split_ranks);
    fqf_notify(model->options,
               "this job cannot use its %d ranks: ask for %d%s. It is expected to take %.1f s on "
               "%d, and %.1f s on %d",
               ranks, advice.ranks, unless, advice.seconds, advice.ranks, advice.seconds_now,
               ranks);
}
