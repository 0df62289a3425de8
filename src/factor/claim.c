/* Checking a claimed factorisation, and naming its fault. */
#include "factor/claim.h"

#include "factor/reference.h"
#include "factor/sparse.h"

fqf_status fqf_claim_fault(const fqf_factor_list *factors, slong index, const char *fault,
                           fqf_error *error)
{
    const fqf_factor_entry *entry = factors->entries + index;
    return fqf_fail(error, FQF_WRONG_RESULT, "factor %ld (degree %ld, multiplicity %ld) %s",
                    index + 1, fqf_max(0, fqf_poly_degree(&entry->poly)), entry->multiplicity,
                    fault);
}

/* NULL if the entry could be a factor of f. */
static const char *fault_of_entry(fqf_ring *ring, const fqf_factor_entry *entry, const fqf_poly *f)
{
    slong degree = fqf_poly_degree(&entry->poly);
    if (degree < 1)
        return "is constant";
    if (entry->degree && entry->degree != degree)
        return "is listed with another degree";
    if (entry->multiplicity < 1)
        return "has a multiplicity below 1";
    if (entry->multiplicity > fqf_poly_degree(f) / degree)
        return "exceeds the degree of the input with that multiplicity";
    fqf_word *c = fqf_elements_alloc(ring, 1);
    fqf_poly_get_coefficient(ring, c, &entry->poly, degree);
    bool monic = fqf_element_is_one(ring, c);
    fqf_free(ring->heap, c);
    return monic ? NULL : "is not monic";
}

static fqf_status check_distinct(fqf_ring *ring, const fqf_factor_list *factors, fqf_error *error)
{
    fqf_factor_list sorted = fqf_factors_ranking(ring, factors);
    fqf_status status = FQF_OK;
    for (slong i = 1; i < sorted.count && status == FQF_OK; i++) {
        const fqf_factor_entry *pair = sorted.entries + i - 1;
        if (fqf_poly_equal(ring, &pair[0].poly, &pair[1].poly))
            status = fqf_fail(error, FQF_WRONG_RESULT, "factor %ld repeats factor %ld",
                              pair[1].degree + 1, pair[0].degree + 1);
    }
    fqf_free(ring->heap, sorted.entries);
    return status;
}

static bool divides(fqf_ring *ring, const fqf_factor_list *factors, const fqf_poly *f)
{
    if (fqf_factors_degree(factors, f->length) >= f->length)
        return false;
    fqf_poly product = {0};
    fqf_poly remainder = {0};
    fqf_factors_expand(ring, &product, factors);
    fqf_sparse_remainder(ring, &remainder, f, &product);
    bool exact = remainder.length == 0;
    fqf_poly_clear(ring, &product);
    fqf_poly_clear(ring, &remainder);
    return exact;
}

/* The whole product does not divide f. Finds by halving the first factor that spoils it. */
static fqf_status name_excess(fqf_ring *ring, const fqf_poly *f, const fqf_factor_list *factors,
                              fqf_error *error)
{
    slong good = 0;
    for (slong bad = factors->count; bad - good > 1;) {
        slong middle = (good + bad) / 2;
        if (divides(ring, &(fqf_factor_list){.entries = factors->entries, .count = middle}, f))
            good = middle;
        else
            bad = middle;
    }
    fqf_factor_entry once = {.poly = factors->entries[good].poly, .multiplicity = 1};
    const char *fault = "does not divide the input";
    if (divides(ring, &(fqf_factor_list){.entries = factors->entries + good, .count = 1}, f))
        fault = "has a divisor in common with an earlier factor";
    else if (divides(ring, &(fqf_factor_list){.entries = &once, .count = 1}, f))
        fault = "divides the input fewer times than its multiplicity";
    return fqf_claim_fault(factors, good, fault, error);
}

/* The index of a factor that divides `rest`, or -1. */
static slong find_divisor(fqf_ring *ring, const fqf_factor_list *factors, const fqf_poly *rest)
{
    for (slong i = 0; i < factors->count; i++) {
        fqf_factor_entry once = {.poly = factors->entries[i].poly, .multiplicity = 1};
        if (divides(ring, &(fqf_factor_list){.entries = &once, .count = 1}, rest))
            return i;
    }
    return -1;
}

/* The product divides f, and leaves another degree than the cofactor's. */
static fqf_status name_shortfall(fqf_ring *ring, const fqf_poly *f, const fqf_factor_list *factors,
                                 slong cofactor_degree, fqf_error *error)
{
    slong left = fqf_poly_degree(f) - fqf_factors_degree(factors, f->length);
    if (cofactor_degree)
        return fqf_fail(error, FQF_WRONG_RESULT,
                        "the factors leave a cofactor of degree %ld, not %ld", left,
                        cofactor_degree);
    fqf_poly rest = {0};
    fqf_factors_expand(ring, &rest, factors);
    fqf_poly_divrem(ring, &rest, NULL, f, &rest);
    slong index = find_divisor(ring, factors, &rest);
    fqf_poly_clear(ring, &rest);
    if (index >= 0)
        return fqf_claim_fault(factors, index, "divides the input more times than its multiplicity",
                               error);
    return fqf_fail(error, FQF_WRONG_RESULT,
                    "a factor is missing: the product leaves a divisor of degree %ld", left);
}

fqf_status fqf_claim_check(fqf_ring *ring, const fqf_poly *f, const fqf_poly *unit,
                           const fqf_factor_list *factors, slong cofactor_degree, fqf_error *error)
{
    fqf_poly leading = {0};
    fqf_poly_slice(ring, &leading, f, fqf_poly_degree(f), 1);
    bool same_unit = fqf_poly_equal(ring, &leading, unit);
    fqf_poly_clear(ring, &leading);
    if (!same_unit)
        return fqf_fail(error, FQF_WRONG_RESULT,
                        "the unit is not the leading coefficient of the input");
    for (slong i = 0; i < factors->count; i++) {
        const char *fault = fault_of_entry(ring, factors->entries + i, f);
        if (fault)
            return fqf_claim_fault(factors, i, fault, error);
    }
    fqf_status status = check_distinct(ring, factors, error);
    if (status != FQF_OK)
        return status;
    slong left = fqf_poly_degree(f) - fqf_factors_degree(factors, f->length);
    if (left < 0 || !fqf_reference_divides(ring, factors, f))
        return name_excess(ring, f, factors, error);
    return left == cofactor_degree ? FQF_OK
                                   : name_shortfall(ring, f, factors, cofactor_degree, error);
}
