/* When the search for small factors pays, and when Berlekamp's stage is asked for. */
#include "job/plan/stage_choice.h"

#include <math.h>

#include "factor/advance.h"
#include "factor/sparse.h"

enum { FEW_TERMS = 64 };

slong fqf_small_factor_degree(const fqf_ring *ring, const fqf_poly *f,
                              const fqf_job_options *options, slong *bound)
{
    slong degree = fqf_poly_degree(f);
    bool limited =
        options->command == FQF_COMMAND_FACTOR || options->command == FQF_COMMAND_DEGREES;
    slong limit = limited ? options->max_degree : options->command == FQF_COMMAND_ROOTS;
    bool folds = limit > 0 && limit <= fqf_folding_reach(ring, degree);
    /* The irreducibles of degree d have at most q^d roots between them. */
    if (bound)
        *bound = folds ? fqf_min(degree, 2 * (slong)n_pow(fmpz_get_ui(ring->order), (ulong)limit))
                       : degree;
    bool suits = folds || limit <= 1 ||
                 (limit <= FQF_FEW_DEGREES && 2 * limit < degree && f->words &&
                  fqf_count_terms(ring, f, FEW_TERMS) <= FEW_TERMS);
    return suits ? limit : 0;
}

/* A random polynomial has no factor up to degree d with probability about 1 / (1.78 d), so the
 * search and what it leaves to Rabin's test balance at the square root of their ratio. */
slong fqf_search_limit(const fqf_costs *costs)
{
    const slong degree = costs->degree;
    double each = fqf_stepper_cost(costs, 8) / 8 + costs->mul;
    double limit = sqrt(fqf_frobenius_advance_cost(costs, degree, 1) / each);
    slong folded = fqf_folding_reach(costs->ring, degree / FQF_GCD_SPACING);
    return fqf_min(degree / 2, fqf_max(folded, 1 + (slong)limit));
}

bool fqf_berlekamp_is_used(const fqf_job_options *options)
{
    if (options->command == FQF_COMMAND_FACTOR)
        return options->berlekamp || options->edf == FQF_EDF_KERNEL;
    return options->command == FQF_COMMAND_DEGREES && options->berlekamp;
}

/* The rows as the pending tasks keep them, in their tasks, and coming back. */
double fqf_berlekamp_bytes(const fqf_ring *ring, slong degree)
{
    return 3 * (double)degree * (double)(fqf_ring_words(ring, degree) * sizeof(fqf_word));
}
