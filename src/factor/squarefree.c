/* Square-free decomposition: Yun's algorithm finds the multiplicities modulo p, and what is left is
 * a p-th power. */
#include "factor/squarefree.h"

#include "factor/sparse.h"
#include "ring/checked.h"

/* If c is a constant times `slope`, gives that constant, which is then an integer below p. */
static bool constant_ratio(fqf_ring *ring, slong *ratio, const fqf_poly *c, const fqf_poly *slope)
{
    if (c->length != slope->length)
        return false;
    fqf_poly quotient = {0};
    fqf_poly remainder = {0};
    fqf_poly_divrem(ring, &quotient, &remainder, c, slope);
    bool constant = remainder.length == 0;
    if (constant)
        *ratio = (slong)quotient.words[0];
    fqf_poly_clear(ring, &quotient);
    fqf_poly_clear(ring, &remainder);
    return constant;
}

/* radical is the product of the factors g whose multiplicity m is not 0 modulo p, and c is the sum
 * of (m - done) g' radical / g. So the factors with m = done + 1 are those that divide c -
 * radical', and if c is a multiple of radical', one multiplicity is left and need not be counted up
 * to. */
static void yun(fqf_ring *ring, fqf_factor_list *parts, fqf_poly *radical, fqf_poly *c)
{
    fqf_poly slope = {0};
    fqf_poly part = {0};
    for (slong done = 0, changed = 1; radical->length > 1 && !ring->interrupted; done++) {
        slong ratio = 0;
        if (changed)
            fqf_checked_derivative(ring, &slope, radical);
        if (changed && constant_ratio(ring, &ratio, c, &slope)) {
            fqf_factors_take(ring, parts, radical, 0, done + ratio);
            break;
        }
        fqf_checked_sub(ring, c, c, &slope);
        fqf_poly_gcd(ring, &part, radical, c);
        changed = part.length > 1;
        if (changed) {
            fqf_poly_divrem(ring, radical, NULL, radical, &part);
            fqf_poly_divrem(ring, c, NULL, c, &part);
            fqf_factors_take(ring, parts, &part, 0, done + 1);
        }
    }
    fqf_poly_clear(ring, &slope);
    fqf_poly_clear(ring, &part);
}

/* Merges in the parts of the p-th root: a factor in both has the sum of the multiplicities. */
static void merge_root(fqf_ring *ring, fqf_factor_list *parts, fqf_factor_list *root_parts)
{
    slong p = fmpz_get_si(ring->field.p);
    slong residues = parts->count;
    fqf_poly common = {0};
    for (slong j = 0; j < root_parts->count; j++) {
        fqf_factor_entry *high = root_parts->entries + j;
        for (slong i = 0; i < residues && high->poly.length > 1; i++) {
            fqf_factor_entry *low = parts->entries + i;
            fqf_poly_gcd(ring, &common, &low->poly, &high->poly);
            if (common.length == 1)
                continue;
            fqf_poly_divrem(ring, &low->poly, NULL, &low->poly, &common);
            fqf_poly_divrem(ring, &high->poly, NULL, &high->poly, &common);
            fqf_factors_take(ring, parts, &common, 0, low->multiplicity + p * high->multiplicity);
        }
        fqf_factors_take(ring, parts, &high->poly, 0, p * high->multiplicity);
    }
    fqf_poly_clear(ring, &common);
    slong kept = 0;
    for (slong i = 0; i < parts->count; i++) {
        if (parts->entries[i].poly.length > 1)
            parts->entries[kept++] = parts->entries[i];
        else
            fqf_poly_clear(ring, &parts->entries[i].poly);
    }
    parts->count = kept;
}

/* The check goes back the other way. */
static void take_pth_root(fqf_ring *ring, fqf_poly *a)
{
    const slong p = fmpz_get_si(ring->field.p);
    fqf_poly root = {0};
    fqf_poly power = {0};
    fqf_poly_deflate(ring, &root, a, p);
    fqf_poly_set_checksum(ring, &root);
    fqf_poly_inflate(ring, &power, &root, p);
    if (!fqf_poly_equal(ring, &power, a) && !ring->interrupted)
        fqf_check_failed(ring->heap, "the square-free decomposition left no p-th power");
    fqf_poly_clear(ring, &power);
    fqf_checked_conjugate(ring, a, &root, ring->field.k - 1);
    fqf_poly_clear(ring, &root);
}

void fqf_squarefree(fqf_ring *ring, fqf_factor_list *parts, const fqf_poly *f)
{
    if (f->length <= 1)
        return;
    fqf_poly c = {0};
    fqf_poly rest = {0};
    fqf_poly radical = {0};
    fqf_checked_derivative(ring, &c, f);
    fqf_poly_gcd(ring, &rest, f, &c);
    if (rest.length == 1) {
        fqf_factors_add(ring, parts, f, 0, 1);
    } else {
        fqf_poly_divrem(ring, &radical, NULL, f, &rest);
        fqf_poly_divrem(ring, &c, NULL, &c, &rest);
        yun(ring, parts, &radical, &c);
    }
    slong missing = fqf_poly_degree(f);
    for (slong i = 0; i < parts->count; i++)
        missing -= parts->entries[i].multiplicity * fqf_poly_degree(&parts->entries[i].poly);
    if (missing > 0 && !ring->interrupted) {
        fqf_factor_list root_parts = {0};
        fqf_factors_expand(ring, &rest, parts);
        fqf_poly_divrem(ring, &rest, NULL, f, &rest);
        take_pth_root(ring, &rest);
        fqf_squarefree(ring, &root_parts, &rest);
        merge_root(ring, parts, &root_parts);
        fqf_factors_clear(ring, &root_parts);
    }
    fqf_poly_clear(ring, &c);
    fqf_poly_clear(ring, &rest);
    fqf_poly_clear(ring, &radical);
}

void fqf_radical(fqf_ring *ring, fqf_poly *r, const fqf_poly *f)
{
    fqf_factor_list parts = {0};
    fqf_squarefree(ring, &parts, f);
    for (slong i = 0; i < parts.count; i++)
        parts.entries[i].multiplicity = 1;
    fqf_factors_expand(ring, r, &parts);
    fqf_factors_clear(ring, &parts);
}

/* gcd(f, w^2) doubles each multiplicity in w that f has room for. */
void fqf_squarefree_within(fqf_ring *ring, fqf_factor_list *parts, const fqf_poly *f,
                           const fqf_poly *divisor)
{
    fqf_poly whole = {0};
    fqf_poly remainder = {0};
    fqf_poly_set(ring, &whole, divisor);
    for (slong before = 1;
         before < whole.length && whole.length < f->length && !ring->interrupted;) {
        before = whole.length;
        fqf_poly_mul(ring, &whole, &whole, &whole);
        fqf_sparse_remainder(ring, &remainder, f, &whole);
        fqf_poly_gcd(ring, &whole, &whole, &remainder);
    }
    fqf_poly_clear(ring, &remainder);
    if (whole.length > divisor->length)
        fqf_squarefree(ring, parts, &whole);
    else if (whole.length > 1)
        fqf_factors_take(ring, parts, &whole, 0, 1);
    fqf_poly_clear(ring, &whole);
}
