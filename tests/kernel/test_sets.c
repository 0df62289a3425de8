/* The choice of a kernel set, and that portable512 stands in for avx512. */
#include <stdlib.h>
#include <string.h>

#include "ring/backend.h"
#include "support/samples.h"

static const fqf_kernels *set_named(const char *name)
{
    for (int i = 0; fqf_kernels_available(i); i++)
        if (strcmp(fqf_kernels_available(i)->name, name) == 0)
            return fqf_kernels_available(i);
    return NULL;
}

static void portable512_is_chosen_only_by_name(void **state)
{
    (void)state;
    const fqf_kernels *chosen = NULL;
    assert_int_equal(setenv("FQFACTOR_KERNELS", "portable512", 1), 0);
    assert_int_equal(fqf_kernels_select(&chosen, NULL), FQF_OK);
    assert_string_equal(chosen->name, "portable512");
    assert_int_equal(unsetenv("FQFACTOR_KERNELS"), 0);
    assert_int_equal(fqf_kernels_select(&chosen, NULL), FQF_OK);
    const char *const fastest_first[] = {"avx512", "avx512f", "avx2", "neon", "portable"};
    size_t i = 0;
    while (i + 1 < TEST_COUNT(fastest_first) && !set_named(fastest_first[i]))
        i++;
    assert_string_equal(chosen->name, fastest_first[i]);
}

static void check_same_figures(test_context *t, fqf_ring *other)
{
    fqf_ring *ring = t->ring;
    const fqf_thresholds own = ring->backend->thresholds(ring);
    const fqf_thresholds theirs = other->backend->thresholds(other);
    test_check(t, memcmp(&own, &theirs, sizeof own) == 0);
    for (slong n = 1; n < 200000; n += 1 + n / 2) {
        const fqf_shape_request request = {2 * n, n % 2 ? n : 2 * n, n, 1 + n % 7, false};
        const fqf_shape a = fqf_shape_for(ring, request);
        const fqf_shape b = fqf_shape_for(other, request);
        test_check(t, a.size == b.size && a.bytes == b.bytes && a.capacity == b.capacity);
        test_check(t, a.plain == b.plain && a.cyclic == b.cyclic);
        test_check(t, memcmp(a.detail, b.detail, sizeof a.detail) == 0);
        test_check(t,
                   fqf_matrix_bytes(ring, 1 + n / 40, n) == fqf_matrix_bytes(other, 1 + n / 40, n));
        const fqf_backend_costs x = ring->backend->costs(ring, n);
        const fqf_backend_costs y = other->backend->costs(other, n);
        test_check(t,
                   x.forward == y.forward && x.pointwise == y.pointwise && x.inverse == y.inverse);
        test_check(t, x.matrix_row == y.matrix_row && x.element == y.element);
    }
}

/* One operand is transformed by each set. */
static void check_shared_spectrum(test_context *t, fqf_ring *other)
{
    const slong length = 2 * t->ring->backend->thresholds(t->ring).transform + 3;
    fqf_poly *polys = test_polys(t, 4);
    const fqf_shape_request request = {2 * length, 2 * length, length, 1, false};
    const fqf_shape shape = fqf_shape_for(t->ring, request);
    test_check(t, !shape.plain && fqf_shape_for(other, request).bytes == shape.bytes);
    fqf_spectrum spectra[2];
    for (int i = 0; i < 2; i++) {
        test_patterned(t, polys + i, length, TEST_RANDOM);
        spectra[i] = (fqf_spectrum){shape, test_bytes(t, shape.bytes)};
        fqf_spectrum_set(i ? other : t->ring, spectra + i, polys + i);
    }
    const fqf_product_sum product = {.left = spectra, .right = spectra + 1, .count = 1};
    fqf_spectrum_sum(t->ring, polys + 2, &shape, &product, 0, 2 * length);
    fqf_poly_mul(t->ring, polys + 3, polys, polys + 1);
    test_check_equal(t, polys + 2, polys + 3);
}

/* The other set packs the matrix that this one applies. */
static void check_shared_matrix(test_context *t, fqf_ring *other, slong rows)
{
    const slong columns = 70;
    fqf_poly *entries = test_polys(t, rows);
    fqf_poly *polys = test_polys(t, 3);
    for (slong i = 0; i < rows; i++)
        test_patterned(t, entries + i, columns, TEST_RANDOM);
    test_patterned(t, polys, rows, TEST_RANDOM);
    for (int i = 0; i < 2; i++) {
        fqf_ring *packer = i ? other : t->ring;
        const fqf_matrix matrix = {rows, columns,
                                   test_bytes(t, fqf_matrix_bytes(packer, rows, columns))};
        fqf_matrix_set_rows(packer, &matrix, 0, entries, rows);
        fqf_matrix_apply(t->ring, polys + 1 + i, &matrix, polys, 1);
    }
    test_check_equal(t, polys + 2, polys + 1);
}

static void check_against_other_set(test_context *t)
{
    fqf_ring *other = fqf_ring_create(t->ring->heap, &t->ring->field, t->argument);
    check_same_figures(t, other);
    check_shared_spectrum(t, other);
    check_shared_matrix(t, other, 5);
    check_shared_matrix(t, other, t->ring->field.k > 2 ? 40 : 600); /* enough rows for bytes */
    fqf_ring_destroy(other);
}

static void portable512_has_the_layouts_of_avx512(void **state)
{
    (void)state;
    const fqf_kernels *sets[] = {set_named("portable512"), set_named("avx512")};
    if (!sets[1])
        skip();
    const test_fields fields = test_usual_fields();
    for (size_t i = 0; i < fields.count; i++) {
        fqf_field field;
        test_field_init(&field, fields.fields[i]);
        for (int own = 0; own < 2; own++)
            test_run_in(&field, sets[own], 1, check_against_other_set, sets[1 - own]);
        fqf_field_clear(&field);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(portable512_is_chosen_only_by_name),
                                       cmocka_unit_test(portable512_has_the_layouts_of_avx512)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
