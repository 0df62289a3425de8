/* Modular composition and power projection. */
#include "ring/checks.h"
#include "ring/composition.h"

/* Some have runs of zero blocks, which are skipped. */
static fqf_poly *sampled_outer(test_context *t, slong degree, slong count)
{
    fqf_word *zero = test_elements(t, 1);
    fqf_poly *polys = test_polys(t, count);
    for (slong i = 0; i < count; i++) {
        test_sample_up_to(t, polys + i, degree);
        for (slong j = test_between(t, 0, degree); i % 2 && j < test_between(t, 0, 9 * degree); j++)
            fqf_poly_set_coefficient(t->ring, polys + i, j, zero);
    }
    return polys;
}

static fqf_composition_shape shape_of(test_context *t, slong degree, slong rows)
{
    const slong blocks = fqf_ceil_div(degree, rows);
    return (fqf_composition_shape){rows, blocks, test_between(t, 1, blocks), 0};
}

static void check_composition(test_context *t, slong degree, slong rows, slong count)
{
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, sampled_modulus(t, degree));
    fqf_poly *h = test_polys(t, 2);
    test_sample_up_to(t, h, degree);
    fqf_composition composition =
        fqf_composition_create(&modulus, fqf_uncut(shape_of(t, degree, rows)), h);
    fqf_poly *polys = sampled_outer(t, degree, count);
    fqf_poly *results = test_between(t, 0, 1) ? polys : sampled_outer(t, degree, count);
    for (slong i = 0; i < count; i++) {
        oracle_compose(t, h + 1, polys + i, h, &modulus.f);
        fqf_compose(&composition, results + i, polys + i);
        test_check_equal(t, results + i, h + 1);
    }
    fqf_composition_destroy(&composition);
    fqf_modulus_clear(&modulus);
}

static void any_shape(test_context *t)
{
    for (slong round = test_scaled(8); round > 0; round--) {
        slong degree = test_length(t, 10 + test_affordable(t, 120));
        check_composition(t, degree, test_length(t, round % 2 ? degree : (degree + 3) / 4),
                          test_between(t, 1, 2));
    }
}

static void the_whole_matrix(test_context *t)
{
    for (slong round = 0; round < 4; round++) {
        slong degree = round == 1 ? 1 : test_length(t, 10 + test_affordable(t, 80));
        check_composition(t, degree, degree, 3 - round % 2);
    }
}

static void more_blocks_than_one_product_takes(test_context *t)
{
    check_composition(t, 100 + test_affordable(t, 100), 1, 2);
}

enum { MOST_OWNERS = 5 };

static void deliver(void *context, slong owner, fqf_exchange exchange, fqf_bundle *polys)
{
    fqf_composition_accept((fqf_composition *)context + owner, exchange, polys);
}

/* In a random order, until no owner has a stage. */
static void work_together(test_context *t, fqf_composition *tables, slong owners)
{
    for (bool any = true; any;) {
        any = false;
        for (slong i = 0, first = test_between(t, 0, owners - 1); i < owners && !any; i++)
            any = fqf_composition_work(tables + (first + i) % owners);
    }
}

static void check_projection(test_context *t, slong degree, fqf_composition_shape shape)
{
    fqf_modulus modulus;
    fqf_modulus_init(&modulus, t->ring, sampled_modulus(t, degree));
    fqf_matrix_cut cut = {shape, .owners = test_between(t, 1, MOST_OWNERS), .projects = true};
    cut.joiners = test_between(t, 1, fqf_min(cut.owners, shape.blocks));
    fqf_poly *h = test_polys(t, 3), *g = h + 1, *expected = h + 2;
    fqf_poly *results = test_polys(t, cut.owners);
    fqf_word *c = test_elements(t, 1);
    fqf_composition tables[MOST_OWNERS];
    test_sample_up_to(t, h, degree);
    for (slong i = 0; i < cut.owners; i++)
        fqf_composition_init(tables + i, &modulus, cut, (fqf_owner_link){i, deliver, tables}, h);
    work_together(t, tables, cut.owners);
    for (int use = 0; use < 2; use++) {
        test_sample_up_to(t, g, degree);
        for (slong i = 0; i < cut.owners; i++)
            fqf_composition_begin(tables + i, results + i, g);
        work_together(t, tables, cut.owners);
        for (slong i = 0; i < shape.rows * shape.blocks; i++) {
            fqf_poly_get_coefficient(t->ring, c, g, degree - 1);
            fqf_poly_set_coefficient(t->ring, expected, i, c);
            oracle_mul(t, g, g, h);
            oracle_divrem(t, NULL, g, g, &modulus.f);
        }
        test_check_equal(t, results, expected);
    }
    for (slong i = 0; i < cut.owners; i++)
        fqf_composition_destroy(tables + i);
    fqf_modulus_clear(&modulus);
}

/* The last two have several rounds of blocks, and more columns than are transposed at once. */
static void any_cut_projects(test_context *t)
{
    if (t->ring->bit_packed)
        return;
    for (slong round = test_scaled(3); round > 0; round--)
        check_projection(
            t, test_length(t, 10 + test_affordable(t, 200)),
            (fqf_composition_shape){test_between(t, 1, 9), test_between(t, 1, 5), 1, 0});
    check_projection(t, test_between(t, 2, 9), (fqf_composition_shape){2, 40, 1, 0});
    check_projection(t, 2 + test_affordable(t, 1100), (fqf_composition_shape){3, 2, 1, 0});
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST_ON_USUAL_FIELDS(any_shape),
                                       TEST_ON_USUAL_FIELDS(the_whole_matrix),
                                       TEST_ON_USUAL_FIELDS(any_cut_projects),
                                       TEST_ON_USUAL_FIELDS(more_blocks_than_one_product_takes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
