/* The memory that a command's matrices need. The rows of the kernel stage come out of the tables'
 * share of the budget, and are counted for a piece as large as the whole polynomial. */
#include "job/needs.h"

#include <math.h>

#include "job/kernel.h"
#include "job/sieve.h"

fqf_status fqf_coordinator_tables(fqf_ring *ring, const fqf_poly *f, const fqf_job_options *options,
                                  const fqf_resources *resources, size_t *wanted, size_t *least,
                                  fqf_error *error)
{
    *wanted = *least = 0;
    slong degree = 0;
    if ((options->command != FQF_COMMAND_FACTOR && options->command != FQF_COMMAND_DEGREES) ||
        fqf_sieve_degree(ring, f, options, &degree) == 1 || degree < 2)
        return FQF_OK;
    double rows = fqf_kernel_is_used(options) ? fqf_kernel_bytes(ring, degree) : 0;
    if (!options->berlekamp) {
        bool sparse = degree == fqf_poly_degree(f) && fqf_modulus_is_sparse(ring, f);
        fqf_costs costs = fqf_costs_for(ring, degree, sparse, resources->private_bytes);
        fqf_distinct_plan plan = fqf_plan_distinct(&costs, resources, options);
        *wanted = fqf_plan_bytes(&plan);
        *least = options->ddf == FQF_DDF_MATRIX ? *wanted : *wanted / 8;
    }
    double needed = rows + (options->ddf == FQF_DDF_MATRIX ? (double)*least : 0);
    if (needed > (double)resources->table_bytes)
        return fqf_fail(error, FQF_NO_RESOURCE,
                        "the whole Frobenius matrix%s needs %.0f MiB, and the memory budget leaves "
                        "%.0f MiB for it",
                        rows > 0 ? " with its elimination" : "", ceil(needed / 0x1p20),
                        floor((double)resources->table_bytes / 0x1p20));
    /* A smaller cofactor may take a longer search, and pages that are not touched cost nothing. */
    if (options->ddf == FQF_DDF_BSGS) {
        *wanted = (size_t)fmin((double)resources->table_bytes - rows, 1.25 * (double)*wanted);
        *least = *least < *wanted ? *least : *wanted;
    }
    return FQF_OK;
}
