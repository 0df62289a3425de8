/* Counting the multiplicities of zeros, and undoing the steps. */
#include "factor/graeffe/scan.h"

#include <math.h>
#include <stdlib.h>

#include "ring/bundle.h"

/* What counting multiplicities may take: that many sweeps, and that many values at one point. */
enum { SWEEPS_ALLOWED = 8, VALUES_ALLOWED = 64 };

void fqf_root_list_add(const fqf_ring *ring, fqf_poly *list, fqf_word root, slong multiplicity)
{
    fqf_poly_reserve(ring, list, list->length + 2);
    list->words[list->length++] = root;
    list->words[list->length++] = (fqf_word)multiplicity;
}

static int by_root(const void *left, const void *right)
{
    const fqf_word a = *(const fqf_word *)left, b = *(const fqf_word *)right;
    return (a > b) - (a < b);
}

void fqf_root_list_factors(const fqf_ring *ring, fqf_factor_list *factors, fqf_poly *list)
{
    if (list->length == 0)
        return;
    fqf_poly_drop_checksum(ring, list);
    qsort(list->words, (size_t)fqf_root_count(list), 2 * sizeof(fqf_word), by_root);
    fqf_poly_set_checksum(ring, list);
    const fqf_word p = fmpz_get_ui(ring->field.p);
    for (const fqf_word *entry = list->words; entry < list->words + list->length; entry += 2) {
        fqf_word coefficients[2] = {entry[0] ? p - entry[0] : 0, 1};
        fqf_factors_add(ring, factors, &(fqf_poly){.words = coefficients, .length = 2}, 0,
                        (slong)entry[1]);
    }
    fqf_poly_check(ring, list);
}

/* Zeros of A, in order, with the value there of what was last evaluated. */
typedef struct {
    fqf_sweep_point *points;
    fqf_word *values;
    slong count;
} zeros;

typedef struct {
    const fqf_direct *direct;
    fqf_sweep_shape shape;
    double sweep_cost, value_cost;
} evaluator;

static double evaluation_cost(const evaluator *self, slong count)
{
    return fmin(self->sweep_cost, (double)count * self->value_cost);
}

/* A single value is checked by a second fold, of another length. */
static void evaluate(const evaluator *self, fqf_derived a, const zeros *at, fqf_word *values)
{
    const fqf_direct *direct = self->direct;
    if (evaluation_cost(self, at->count) == self->sweep_cost) {
        fqf_sweep_values(direct, self->shape, a, at->points, at->count, values);
        return;
    }
    for (slong i = 0; i < at->count; i++) {
        const fqf_word point = fqf_sweep_element(direct, self->shape, at->points[i]);
        fqf_word thirds[3];
        values[i] = fqf_direct_evaluate(direct, a, point);
        fqf_direct_fold(direct, thirds, 3, a, point);
        if (nmod_add(nmod_add(thirds[0], thirds[1], direct->mod), thirds[2], direct->mod) !=
                values[i] &&
            !direct->ring->interrupted)
            fqf_check_failed(direct->ring->heap, "the value of a polynomial came out wrong");
    }
}

/* Leaves those open whose value is zero, and moves the others to `settled`. */
static void settle(zeros *open, zeros *settled)
{
    const slong count = open->count;
    open->count = settled->count = 0;
    for (slong i = 0; i < count; i++) {
        zeros *to = open->values[i] ? settled : open;
        to->points[to->count] = open->points[i];
        to->values[to->count++] = open->values[i];
    }
}

/* For zeros of one multiplicity, with the values of D^m A and of D^(m - 1) B. Returns how many have
 * collided. */
static slong recover(const evaluator *self, fqf_poly *list, const zeros *found,
                     const fqf_word *tangents, slong multiplicity, fqf_word shift)
{
    const fqf_direct *direct = self->direct;
    const ulong order = (ulong)self->shape.order;
    slong collided = 0;
    for (slong i = 0; i < found->count && !direct->ring->interrupted; i++) {
        const fqf_word zero = fqf_sweep_element(direct, self->shape, found->points[i]);
        const fqf_word root =
            order == 1 ? zero
                       : fqf_direct_mul(direct, fqf_direct_mul(direct, order, found->values[i]),
                                        fqf_direct_invert(direct, tangents[i]));
        if (fqf_direct_pow(direct, root, order) == zero)
            fqf_root_list_add(direct->ring, list, nmod_add(root, shift, direct->mod), multiplicity);
        else if (multiplicity > 1)
            collided++;
        else
            fqf_check_failed(direct->ring->heap, "a root does not follow from its power");
        if (i % FQF_TILE == 0)
            fqf_ring_poll(direct->ring);
    }
    return collided;
}

fqf_scan_misses fqf_scan(const fqf_direct *direct, fqf_poly *list, const fqf_poly pair[2],
                         fqf_word shift, fqf_sweep_shape shape, fqf_range blocks)
{
    fqf_ring *ring = direct->ring;
    const evaluator self = {.direct = direct,
                            .shape = shape,
                            .sweep_cost = fqf_sweep_cost(ring, shape, blocks.end - blocks.first),
                            .value_cost = 2 * fqf_direct_pass_cost(ring, shape.degree, 3)};
    zeros open = {0};
    open.points = fqf_sweep_zeros(direct, shape, blocks, pair, &open.count);
    while (open.count > 0 && !fqf_sweep_element(direct, shape, open.points[open.count - 1]))
        open.count--;
    const size_t most = (size_t)open.count;
    open.values = fqf_alloc_zero(ring->heap, most, sizeof(fqf_word));
    zeros settled = {.points = fqf_alloc(ring->heap, most, sizeof(fqf_sweep_point)),
                     .values = fqf_alloc(ring->heap, most, sizeof(fqf_word))};
    fqf_scan_misses misses = {0};
    double allowance = SWEEPS_ALLOWED * self.sweep_cost + VALUES_ALLOWED * self.value_cost;
    for (slong m = 1; open.count > 0 && allowance > 0 && m < FQF_TILE && !ring->interrupted; m++) {
        allowance -= evaluation_cost(&self, open.count);
        evaluate(&self, (fqf_derived){pair, m}, &open, open.values);
        settle(&open, &settled);
        fqf_word *tangents = open.values + open.count; /* where the settled ones have left room */
        if (shape.order > 1 && settled.count > 0)
            evaluate(&self, (fqf_derived){pair + 1, m - 1}, &settled, tangents);
        misses.collided += recover(&self, list, &settled, tangents, m, shift);
        /* Among many simple zeros the others are mostly collisions. Any that are not will stand out
         * in the next round, which is shorter. */
        if (m == 1 && shape.order > 1 && open.count < settled.count &&
            evaluation_cost(&self, open.count) == self.sweep_cost) {
            misses.collided += open.count;
            open.count = 0;
        }
    }
    misses.deep = open.count;
    fqf_poly_set_checksum(ring, list);
    fqf_poly_check(ring, pair);
    fqf_poly_check(ring, pair + 1);
    fqf_free(ring->heap, open.points);
    fqf_free(ring->heap, open.values);
    fqf_free(ring->heap, settled.points);
    fqf_free(ring->heap, settled.values);
    return misses;
}

/* The product of the list's factors, in short parts. A polynomial for each root would take more
 * time and memory than all the rest. Only the division checks this. */
static void multiply_out(fqf_ring *ring, fqf_bundle *parts, const fqf_poly *list)
{
    enum { PART_DEGREE = 24 };
    nmod_t mod;
    nmod_init(&mod, fmpz_get_ui(ring->field.p));
    fqf_poly *part = NULL;
    for (slong i = 0; i < list->length; i += 2) {
        for (fqf_word copy = 0; copy < list->words[i + 1]; copy++) {
            if (!part || part->length > PART_DEGREE) {
                part = fqf_bundle_push(ring, parts);
                fqf_poly_reserve(ring, part, PART_DEGREE + 1);
                fqf_poly_set_monomial(ring, part, 0);
            }
            fqf_word *c = part->words;
            c[part->length] = 1;
            for (slong k = part->length++ - 1; k >= 0; k--)
                c[k] = nmod_sub(k > 0 ? c[k - 1] : 0, nmod_mul(c[k], list->words[i], mod), mod);
        }
    }
    fqf_poly_check(ring, list);
}

static bool divides(fqf_ring *ring, fqf_poly *quotient, const fqf_poly *f, const fqf_poly *list)
{
    fqf_bundle parts = {0};
    fqf_poly divisor = {0}, remainder = {0};
    multiply_out(ring, &parts, list);
    fqf_poly_product(ring, &divisor, parts.polys, parts.count);
    fqf_bundle_clear(ring, &parts);
    if (!ring->interrupted)
        fqf_poly_divrem(ring, quotient, &remainder, f, &divisor);
    const bool exact = remainder.length == 0 || ring->interrupted;
    fqf_poly_clear(ring, &divisor);
    fqf_poly_clear(ring, &remainder);
    return exact;
}

void fqf_divide_by_roots(fqf_ring *ring, fqf_poly *quotient, const fqf_poly *f, fqf_poly *list)
{
    if (divides(ring, quotient, f, list))
        return;
    fqf_poly simple = {0};
    for (slong i = 0; i < list->length; i += 2)
        if (list->words[i + 1] == 1)
            fqf_root_list_add(ring, &simple, list->words[i], 1);
    fqf_poly_set_checksum(ring, &simple);
    fqf_poly_swap(list, &simple);
    fqf_poly_clear(ring, &simple);
    if (!divides(ring, quotient, f, list))
        fqf_check_failed(ring->heap, "the roots that were found do not divide the polynomial");
}
