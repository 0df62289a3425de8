/* Seeded lengths, elements and polynomials, with the extreme ones well represented. */
#include "support/samples.h"

#include "ring/backend.h"
#include "support/oracle.h"

slong test_affordable(const test_context *t, slong words)
{
    const fqf_ring *ring = t->ring;
    if (ring->bit_packed)
        return 4 * words;
    slong number = ring->limbs == 1 ? 1 : 2 * ring->limbs;
    return fqf_max(4, words / (ring->field.k == 1 ? number : number * (4 + ring->field.k)));
}

static slong near_a_switch(test_context *t, slong limit)
{
    const fqf_thresholds at = t->ring->backend->thresholds(t->ring);
    const slong thresholds[] = {at.transform, at.prepared, at.division, at.euclid};
    slong size = test_between(t, 0, 2) ? 2 * test_between(t, 0, 2) + 1
                                       : fqf_max(1, thresholds[test_between(t, 0, 3)]);
    slong doublings = (slong)FLINT_BIT_COUNT((ulong)(limit / size));
    return (size << test_between(t, 0, fqf_max(0, doublings - 1))) + test_between(t, -1, 1);
}

slong test_length(test_context *t, slong limit)
{
    slong kind = test_between(t, 0, 3);
    slong length = kind < 2 ? near_a_switch(t, limit) : test_between(t, 1, limit);
    if (kind == 3)
        length >>= test_between(t, 0, 6);
    return fqf_max(1, fqf_min(length, limit));
}

void test_nonzero_element(test_context *t, fqf_word *r)
{
    do
        fqf_element_random(t->ring, r, &t->random);
    while (fqf_element_is_zero(t->ring, r));
}

static void edge_element(test_context *t, fqf_word *r, test_pattern pattern)
{
    const fmpz *p = t->ring->field.p;
    fmpz_t value;
    fmpz_init(value);
    for (slong i = 0; i < t->ring->field.k; i++) {
        slong choice = pattern == TEST_EDGES ? test_between(t, 0, TEST_EDGES) : (slong)pattern;
        if (choice == TEST_BELOW_HALF)
            fmpz_fdiv_q_2exp(value, p, 1);
        else if (choice == TEST_ABOVE_HALF)
            fmpz_cdiv_q_2exp(value, p, 1);
        else
            fmpz_set_si(value, choice == TEST_LARGEST ? -1 : choice == TEST_EDGES);
        fqf_element_set_component(t->ring, r, i, value);
    }
    fmpz_clear(value);
}

void test_patterned(test_context *t, fqf_poly *r, slong length, test_pattern pattern)
{
    fqf_ring *ring = t->ring;
    fqf_word *c = fqf_elements_alloc(ring, 1);
    r->length = 0;
    if (pattern == TEST_RANDOM) {
        fqf_poly_random(ring, r, length, &t->random);
    } else if (pattern == TEST_FEW_TERMS) {
        for (slong terms = test_between(t, 0, 4); length > 0 && terms > 0; terms--) {
            test_nonzero_element(t, c);
            fqf_poly_set_coefficient(ring, r, test_between(t, 0, length - 1), c);
        }
    } else {
        for (slong i = length - 1; i >= 0; i--) {
            if (i == length - 1 || pattern == TEST_EDGES)
                edge_element(t, c, pattern);
            fqf_poly_set_coefficient(ring, r, i, c);
        }
    }
    if (r->length < length) {
        test_nonzero_element(t, c);
        fqf_poly_set_coefficient(ring, r, length - 1, c);
    }
    fqf_free(ring->heap, c);
}

void test_sample(test_context *t, fqf_poly *r, slong length)
{
    slong pattern = test_between(t, 0, 1) ? TEST_RANDOM : test_between(t, 1, TEST_PATTERNS - 1);
    test_patterned(t, r, length, (test_pattern)pattern);
}

void test_sample_up_to(test_context *t, fqf_poly *r, slong limit)
{
    slong kind = test_between(t, 0, 15);
    test_sample(t, r, kind == 0 ? 0 : kind < 5 ? limit : test_length(t, limit));
}

void test_monic(test_context *t, fqf_poly *r, slong degree, test_pattern pattern)
{
    if (pattern == TEST_RANDOM)
        fqf_poly_random(t->ring, r, degree, &t->random);
    else
        test_patterned(t, r, degree, pattern);
    test_add_term(t, r, 1, degree);
}

void test_irreducible(test_context *t, fqf_poly *r, slong degree)
{
    do
        test_monic(t, r, degree, TEST_RANDOM);
    while (!oracle_is_irreducible(t, r));
}

void test_add_term(test_context *t, fqf_poly *r, slong value, slong power)
{
    fqf_word *c = fqf_elements_alloc(t->ring, 1);
    fmpz_t constant;
    fmpz_init(constant);
    fqf_poly_get_coefficient(t->ring, c, r, power);
    fqf_element_get_component(t->ring, constant, c, 0);
    fmpz_add_si(constant, constant, value);
    fqf_element_set_component(t->ring, c, 0, constant);
    fqf_poly_set_coefficient(t->ring, r, power, c);
    fmpz_clear(constant);
    fqf_free(t->ring->heap, c);
}
