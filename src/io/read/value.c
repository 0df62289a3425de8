/* The values that an expression passes through, as lists of terms or as dense polynomials. */
#include "io/read/value.h"

#include <math.h>
#include <string.h>

/* A list of terms takes at most this fraction of the dense form's memory. So going to the dense
 * form costs a bounded number of words for each term. */
#define SPARSE_FRACTION 0.125

static fqf_word *term(const fqf_ring *ring, const fqf_value *a, slong i)
{
    return a->terms + i * (ring->element_words + 1);
}

static slong power_of(const fqf_word *term)
{
    return (slong)term[0];
}

/* Bounds on the number of terms and on the degree. */
static double size(const fqf_value *a)
{
    return (double)(a->count ? a->count : a->dense.length);
}

static slong highest(const fqf_value *a)
{
    return a->count ? a->highest : fqf_max(a->dense.length - 1, 0);
}

static bool is_sparse(const fqf_ring *ring, double terms, slong degree)
{
    return terms <= 1 || terms * (double)(ring->element_words + 1) <=
                             SPARSE_FRACTION * (double)fqf_ring_words(ring, degree + 1);
}

static void swap(fqf_value *a, fqf_value *b)
{
    fqf_value t = *a;
    *a = *b;
    *b = t;
}

/* Returns the new term's coefficient, which is not set. */
static fqf_word *append(const fqf_ring *ring, fqf_value *a, slong power)
{
    if (a->count == a->room)
        a->terms =
            fqf_grow(ring->heap, a->terms, ++a->room * (ring->element_words + 1), sizeof(fqf_word));
    a->highest = a->count ? fqf_max(a->highest, power) : power;
    fqf_word *last = term(ring, a, a->count++);
    last[0] = (fqf_word)power;
    return last + 1;
}

void fqf_value_clear(const fqf_ring *ring, fqf_value *a)
{
    fqf_free(ring->heap, a->terms);
    fqf_poly_clear(ring, &a->dense);
    *a = (fqf_value){0};
}

fqf_word *fqf_value_set_term(const fqf_ring *ring, fqf_value *a, slong power)
{
    a->count = 0;
    return memset(append(ring, a, power), 0, (size_t)ring->element_words * sizeof(fqf_word));
}

/* Leading zeros stay, or each term that cancels the leading one would cost a search for the next.
 */
static void add_terms(fqf_ring *ring, fqf_poly *sum, const fqf_value *a)
{
    slong length = sum->length;
    for (slong i = 0; i < a->count; i++)
        if (!fqf_element_is_zero(ring, term(ring, a, i) + 1))
            length = fqf_max(length, power_of(term(ring, a, i)) + 1);
    if (length > sum->length)
        fqf_poly_resize(ring, sum, length);
    for (slong i = 0; i < a->count; i++) {
        const fqf_word *next = term(ring, a, i);
        slong power = power_of(next);
        if (power >= length)
            continue;
        if (ring->bit_packed) {
            sum->words[power / 64] ^= next[1] << (power % 64);
        } else {
            fqf_word *coefficient = sum->words + power * ring->element_words;
            fqf_element_add(ring, coefficient, coefficient, next + 1);
        }
    }
}

fqf_poly *fqf_value_dense(fqf_ring *ring, fqf_value *a)
{
    if (a->count) {
        a->dense.length = 0;
        if (a->highest > 4096)
            fqf_poly_clear(ring, &a->dense); /* fresh pages need no zeroing */
        add_terms(ring, &a->dense, a);
        a->count = 0;
    }
    fqf_poly_normalise(ring, &a->dense);
    return &a->dense;
}

static void list_terms(const fqf_ring *ring, fqf_value *a)
{
    if (a->count)
        return;
    const fqf_poly *poly = &a->dense;
    for (slong i = fqf_max(poly->length - 1, 0); i >= 0; i = fqf_poly_previous_term(ring, poly, i))
        fqf_poly_get_coefficient(ring, append(ring, a, i), poly, i);
}

/* Whether the terms show a degree above 0 without being added up. */
static bool has_lone_leading_term(const fqf_ring *ring, const fqf_value *a)
{
    slong found = 0;
    for (slong i = 0; a->highest > 0 && i < a->count; i++)
        found += power_of(term(ring, a, i)) == a->highest &&
                 !fqf_element_is_zero(ring, term(ring, a, i) + 1);
    return found == 1;
}

fqf_word *fqf_value_constant(fqf_ring *ring, fqf_value *a)
{
    if (a->count == 1 && a->highest == 0)
        return a->terms + 1;
    if (has_lone_leading_term(ring, a))
        return NULL;
    if (a->count == 1)
        return fqf_value_set_term(ring, a, 0);
    if (fqf_value_dense(ring, a)->length > 1)
        return NULL;
    list_terms(ring, a);
    return a->terms + 1;
}

void fqf_value_negate(fqf_ring *ring, fqf_value *a)
{
    if (!a->count)
        fqf_poly_neg(ring, &a->dense, fqf_value_dense(ring, a));
    for (slong i = 0; i < a->count; i++)
        fqf_element_neg(ring, term(ring, a, i) + 1, term(ring, a, i) + 1);
}

void fqf_value_add(fqf_ring *ring, fqf_value *a, fqf_value *b)
{
    if (a->count == 1 && b->count == 1 && a->highest == b->highest) {
        fqf_element_add(ring, a->terms + 1, a->terms + 1, b->terms + 1);
        return;
    }
    if (size(a) < size(b))
        swap(a, b);
    if (is_sparse(ring, size(a) + size(b), fqf_max(highest(a), highest(b)))) {
        list_terms(ring, a);
        list_terms(ring, b);
        for (slong i = 0; i < b->count; i++)
            fqf_element_set(ring, append(ring, a, power_of(term(ring, b, i))),
                            term(ring, b, i) + 1);
    } else if (b->count) {
        add_terms(ring, a->count ? fqf_value_dense(ring, a) : &a->dense, b);
    } else {
        const fqf_poly *addend = fqf_value_dense(ring, b);
        fqf_word *one = fqf_value_set_term(ring, b, 0); /* which leaves the addend as it is */
        fqf_element_set_ui(ring, one, 1);
        fqf_poly_add_scaled(ring, fqf_value_dense(ring, a), addend, one, 0);
    }
}

static void multiply_by_term(fqf_ring *ring, fqf_value *a, const fqf_word *factor)
{
    bool scales = !fqf_element_is_one(ring, factor + 1);
    if (!a->count && scales)
        fqf_poly_scale(ring, &a->dense, fqf_value_dense(ring, a), factor + 1);
    if (!a->count && power_of(factor) > 0)
        fqf_poly_shift(ring, &a->dense, fqf_value_dense(ring, a), power_of(factor));
    for (slong i = 0; i < a->count; i++) {
        fqf_word *next = term(ring, a, i);
        next[0] += factor[0];
        if (scales)
            fqf_element_mul(ring, next + 1, next + 1, factor + 1);
    }
    a->highest += power_of(factor);
}

/* Of two lists, each term with each. b stays as it is. */
static void multiply_terms(fqf_ring *ring, fqf_value *a, const fqf_value *b)
{
    fqf_value product = {0};
    for (slong i = 0; i < a->count; i++) {
        for (slong j = 0; j < b->count; j++) {
            const fqf_word *left = term(ring, a, i);
            const fqf_word *right = term(ring, b, j);
            fqf_element_mul(ring, append(ring, &product, power_of(left) + power_of(right)),
                            left + 1, right + 1);
        }
    }
    swap(a, &product);
    fqf_value_clear(ring, &product);
}

void fqf_value_multiply(fqf_ring *ring, fqf_value *a, fqf_value *b)
{
    if (a->count == 1 && b->count != 1)
        swap(a, b);
    bool sparse = is_sparse(ring, size(a) * size(b), highest(a) + highest(b));
    if (sparse) {
        list_terms(ring, a);
        list_terms(ring, b);
    }
    if (b->count == 1)
        multiply_by_term(ring, a, b->terms);
    else if (sparse)
        multiply_terms(ring, a, b);
    else
        fqf_poly_mul(ring, &a->dense, fqf_value_dense(ring, a), fqf_value_dense(ring, b));
}

/* Of a list; 0 for the dense form. */
static slong lowest(const fqf_ring *ring, const fqf_value *a)
{
    slong power = a->count ? a->highest : 0;
    for (slong i = 0; i < a->count; i++)
        power = fqf_min(power, power_of(term(ring, a, i)));
    return power;
}

/* Divides a list by x^power, which divides each of its terms. */
static void lower(const fqf_ring *ring, fqf_value *a, slong power)
{
    for (slong i = 0; i < a->count; i++)
        term(ring, a, i)[0] -= (fqf_word)power;
    a->highest -= power;
}

bool fqf_value_divide(fqf_ring *ring, fqf_value *a, fqf_value *b)
{
    /* b cannot take more than its degree out of a's power of x. The rest is set aside. */
    slong spare = lowest(ring, a) - highest(b);
    if (spare >= 0 && b->count == 1) {
        lower(ring, a, b->highest);
        lower(ring, b, b->highest);
        fqf_element_invert(ring, b->terms + 1, b->terms + 1);
        multiply_by_term(ring, a, b->terms);
        return true;
    }
    spare = fqf_max(spare, 0);
    lower(ring, a, spare);
    fqf_poly quotient = {0};
    fqf_poly remainder = {0};
    fqf_poly_divrem(ring, &quotient, &remainder, fqf_value_dense(ring, a),
                    fqf_value_dense(ring, b));
    bool exact = remainder.length == 0;
    fqf_poly_swap(&a->dense, &quotient);
    fqf_poly_clear(ring, &quotient);
    fqf_poly_clear(ring, &remainder);
    fqf_element_set_ui(ring, fqf_value_set_term(ring, b, spare), 1);
    fqf_value_multiply(ring, a, b);
    return exact;
}

void fqf_value_raise(fqf_ring *ring, fqf_value *a, slong exponent)
{
    if (a->count == 1) {
        const fmpz small = exponent;
        if (!fqf_element_is_one(ring, a->terms + 1))
            fqf_element_pow(ring, a->terms + 1, a->terms + 1, &small);
        a->highest *= exponent;
        a->terms[0] = (fqf_word)a->highest;
    } else if (a->count && is_sparse(ring, pow(size(a), (double)exponent), a->highest * exponent)) {
        fqf_value base = {0};
        swap(a, &base);
        fqf_element_set_ui(ring, fqf_value_set_term(ring, a, 0), 1);
        for (; exponent > 0; exponent--)
            multiply_terms(ring, a, &base);
        fqf_value_clear(ring, &base);
    } else {
        fqf_poly_pow(ring, &a->dense, fqf_value_dense(ring, a), (ulong)exponent);
    }
}
