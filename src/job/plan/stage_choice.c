/* When the search for small factors pays, and when Berlekamp's stage is asked for. */
#include "job/plan/stage_choice.h"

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
                 (limit <= FQF_FEW_DEGREES && 2 * limit < degree &&
                  fqf_count_terms(ring, f, FEW_TERMS) <= FEW_TERMS);
    return suits ? limit : 0;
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
