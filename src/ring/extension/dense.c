/* Reduction by a modulus of many terms, as a matrix product over GF(p).
 *
 * The upper k - 1 numbers of each wide element are multiplied into the generator's powers k ..
 * 2k - 2. The kernels want the packed side of a product to be wide: that is the powers for a few
 * elements, and the elements themselves, transposed, for many. */
#include "ring/extension/extension.h"

enum {
    PANEL = 64,             /* the columns that a kernel computes at least */
    ELEMENTS_AT_ONCE = 96,  /* as vectors */
    NUMBERS_AT_ONCE = 8192, /* as a matrix, unless that is fewer than LEAST_COLUMNS elements */
    LEAST_COLUMNS = 256
};

/* Rough nanoseconds for `results` vectors of k - 1 numbers and a matrix of that many columns. */
static double product_cost(const fqf_ring *ring, slong results, slong columns)
{
    double moduli = ring->limbs == 1 && fqf_extension_of(ring)->word.n < 4096
                        ? 1
                        : 2 + (double)fmpz_bits(ring->field.p) / 6;
    const fqf_slowness slowness = ring->kernels->slowness;
    double number = 0.7 + moduli * (0.25 * slowness.conversion +
                                    0.005 * slowness.matrix * (double)ring->field.k);
    return 400 + (double)results * ((double)fqf_round_up(columns, PANEL) + 0.5 * PANEL) * number;
}

static double cost_as_vectors(const fqf_ring *ring, slong count)
{
    return product_cost(ring, count, ring->field.k);
}

/* Packing the elements costs about as much as the results. */
static double cost_as_matrix(const fqf_ring *ring, slong count)
{
    return product_cost(ring, 2 * ring->field.k, count + ring->field.k / 2);
}

double fqf_dense_reduce_cost(const fqf_ring *ring, slong count)
{
    double vectors = cost_as_vectors(ring, count);
    double matrix = cost_as_matrix(ring, count);
    return vectors < matrix ? vectors : matrix;
}

static void make_high_powers(fqf_ring *ring)
{
    fqf_extension_state *state = fqf_extension_of(ring);
    fqf_ring *inner = fqf_extension_inner(ring);
    const slong k = ring->field.k;
    const slong limbs = ring->limbs;
    fqf_word *powers = fqf_elements_alloc(ring, k - 1);
    fqf_poly *rows = fqf_alloc(ring->heap, (size_t)k - 1, sizeof *rows);
    state->high_components = fqf_numbers_alloc(ring, k * (k - 1));
    fqf_element_set(ring, powers, state->top_power);
    for (slong i = 0; i < k - 1; i++) {
        fqf_word *power = powers + i * k * limbs;
        if (i > 0) {
            fqf_runs_copy(ring, power + limbs, power - k * limbs, (fqf_runs){1, k - 1, 0, 0});
            fqf_runs_add_scaled(ring, power, state->top_power, power - limbs,
                                (fqf_runs){1, k, 0, 0});
        }
        fqf_runs_copy(ring, state->high_components + i * limbs, power, (fqf_runs){k, 1, k - 1, 1});
        rows[i] = fqf_numbers_view(ring, power, k);
    }
    state->high_powers =
        (fqf_matrix){k - 1, k, fqf_alloc(ring->heap, fqf_matrix_bytes(inner, k - 1, k), 1)};
    fqf_matrix_set_rows(inner, &state->high_powers, 0, rows, k - 1);
    fqf_free(ring->heap, rows);
    fqf_free(ring->heap, powers);
}

/* Both add the image of each element's upper numbers to r. */

static void add_as_vectors(fqf_ring *ring, fqf_word *r, fqf_word *upper, slong stride, slong count)
{
    fqf_ring *inner = fqf_extension_inner(ring);
    fqf_poly vectors[ELEMENTS_AT_ONCE];
    fqf_poly *images = fqf_polys_alloc(inner, count);
    for (slong i = 0; i < count; i++)
        vectors[i] = fqf_numbers_view(ring, upper + i * stride * ring->limbs, ring->field.k - 1);
    fqf_matrix_apply(inner, images, &fqf_extension_of(ring)->high_powers, vectors, count);
    for (slong i = 0; i < count; i++) {
        fqf_word *element = r + i * ring->element_words;
        inner->backend->add(inner, element, element, images[i].words, images[i].length);
    }
    fqf_polys_free(inner, images, count);
}

static void add_as_matrix(fqf_ring *ring, fqf_word *r, fqf_word *upper, slong stride, slong count)
{
    const fqf_extension_state *state = fqf_extension_of(ring);
    fqf_ring *inner = fqf_extension_inner(ring);
    const slong k = ring->field.k;
    const slong limbs = ring->limbs;
    fqf_word *planes = fqf_numbers_alloc(ring, (k - 1) * count);
    fqf_poly *views = fqf_alloc(ring->heap, (size_t)k, sizeof *views);
    fqf_poly *images = fqf_polys_alloc(inner, k);
    fqf_matrix matrix = {k - 1, count,
                         fqf_alloc(ring->heap, fqf_matrix_bytes(inner, k - 1, count), 1)};
    for (slong i = 0; i < k - 1; i++) {
        fqf_word *plane = planes + i * count * limbs;
        fqf_runs_copy(ring, plane, upper + i * limbs, (fqf_runs){count, 1, 1, stride});
        views[i] = fqf_numbers_view(ring, plane, count);
    }
    fqf_matrix_set_rows(inner, &matrix, 0, views, k - 1);
    for (slong c = 0; c < k; c++)
        views[c] = fqf_numbers_view(ring, state->high_components + c * (k - 1) * limbs, k - 1);
    fqf_matrix_apply(inner, images, &matrix, views, k);
    for (slong c = 0; c < k; c++)
        fqf_runs_add_scaled(ring, r + c * limbs, images[c].words, state->one,
                            (fqf_runs){images[c].length, 1, k, 1});
    fqf_free(ring->heap, matrix.data);
    fqf_polys_free(inner, images, k);
    fqf_free(ring->heap, views);
    fqf_free(ring->heap, planes);
}

void fqf_dense_reduce(fqf_ring *ring, fqf_word *r, fqf_word *wide, slong stride, slong count)
{
    const slong k = ring->field.k;
    const bool transposed = cost_as_matrix(ring, count) < cost_as_vectors(ring, count);
    const slong batch =
        transposed
            ? fqf_round_up(fqf_max(LEAST_COLUMNS, NUMBERS_AT_ONCE / (k * ring->limbs)), PANEL)
            : ELEMENTS_AT_ONCE;
    if (!fqf_extension_of(ring)->high_powers.data)
        make_high_powers(ring);
    for (slong done = 0; done < count; done += batch) {
        slong taken = fqf_min(batch, count - done);
        fqf_word *target = r + done * ring->element_words;
        fqf_word *first = wide + done * stride * ring->limbs;
        fqf_runs_copy(ring, target, first, (fqf_runs){taken, k, k, stride});
        (transposed ? add_as_matrix : add_as_vectors)(ring, target, first + k * ring->limbs, stride,
                                                      taken);
    }
}
