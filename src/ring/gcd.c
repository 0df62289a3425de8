/* The greatest common divisor, by the half-GCD.
 *
 * A matrix m, by rows, takes a pair of Euclid's remainders to a later pair, up to a scalar on each.
 * The degree of m[3] is the degree that the first of the pair has lost. Quotients whose degrees add
 * up to at most `drop` depend only on the top 2 drop + 1 coefficients.
 *
 * The check has two halves. Fingerprints show each pair to be a combination of the one before, so
 * the GCD divides the result, whatever the matrices were. And the result divides both operands. */
#include "ring/backend.h"
#include "ring/fingerprint.h"

static const char wrong_gcd[] = "a greatest common divisor came out wrong";

static void clear_matrix(fqf_ring *ring, fqf_poly m[4])
{
    for (int i = 0; i < 4; i++)
        fqf_poly_clear(ring, m + i);
}

/* Multiplies m into `columns` columns, in place: entry i of column j is at v[i * columns + j]. The
 * results are known to have at most `end` coefficients; those below `from` are cut off. Each
 * operand is transformed once. */
static void transform_columns(fqf_ring *ring, const fqf_poly m[4], fqf_poly *v, slong columns,
                              slong from, slong end)
{
    slong matrix_length = m[3].length;
    slong vector_length = 1;
    for (slong i = 0; i < 2 * columns; i++)
        vector_length = fqf_max(vector_length, v[i].length);
    slong length = matrix_length + vector_length - 1;
    fqf_shape shape =
        fqf_shape_for(ring, (fqf_shape_request){length, fqf_min(end, length),
                                                fqf_min(matrix_length, vector_length), 2, false});
    /* A row of m, the column, the other row: a thread then sums mostly its own transforms. */
    fqf_spectrum spectra[6];
    for (int i = 0; i < 6; i++)
        spectra[i] = fqf_spectrum_alloc(ring, &shape);
    fqf_product_sum rows[2] = {{.left = spectra, .right = spectra + 2, .count = 2},
                               {.left = spectra + 4, .right = spectra + 2, .count = 2}};
    for (slong j = 0; j < columns; j++) {
        fqf_poly operands[6] = {m[0], m[1], v[j], v[columns + j], m[2], m[3]};
        fqf_poly *column = operands + 2;
        if (j == 0)
            fqf_spectra_set(ring, spectra, operands, 6);
        else
            fqf_spectra_set(ring, spectra + 2, column, 2);
        for (int i = 0; i < 2 && j == columns - 1; i++)
            rows[i].spent = rows[i].left->data;
        fqf_spectra_sum(ring, column, &shape, rows, 2, from, end - from);
        v[j] = column[0];
        v[columns + j] = column[1];
        fqf_ring_poll(ring);
    }
    for (int i = 5; i >= 0; i--)
        fqf_spectrum_clear(ring, spectra + i);
}

/* One division, for a quotient too long for the recursion to reach. m may be NULL. */
static void euclid_step(fqf_ring *ring, fqf_poly *m, fqf_poly pair[2])
{
    fqf_poly quotient = {0};
    fqf_poly product = {0};
    fqf_poly_divrem(ring, &quotient, pair, pair, pair + 1);
    fqf_poly_swap(pair, pair + 1);
    for (int j = 0; m && j < 2; j++) {
        fqf_poly_mul(ring, &product, &quotient, m + 2 + j);
        fqf_poly_sub(ring, m + j, m + j, &product);
        fqf_poly_swap(m + j, m + 2 + j);
    }
    fqf_poly_clear(ring, &quotient);
    fqf_poly_clear(ring, &product);
}

/* The largest of threshold * 2^j that is at most limit, and the threshold if none is. With a
 * threshold just below a power of two, all products then fill their transforms. */
static slong aligned_drop(slong threshold, slong limit)
{
    slong drop = threshold;
    while (2 * drop <= limit)
        drop *= 2;
    return drop;
}

/* After a fault the degrees may break the bounds on which the recursion and its sizes rest. */
static void require_degree(fqf_ring *ring, const fqf_poly *lost, slong drop)
{
    if (!ring->interrupted && (lost->length == 0 || fqf_poly_degree(lost) > drop))
        fqf_check_failed(ring->heap, wrong_gcd);
}

static void require_progress(fqf_ring *ring, const fqf_poly pair[2], slong degree_before)
{
    if (pair[1].length >= pair[0].length || fqf_poly_degree(pair) >= degree_before)
        fqf_check_failed(ring->heap, wrong_gcd);
}

/* The matrix to the first pair whose second has degree below deg pair[0] - drop. */
static void half_gcd(fqf_ring *ring, fqf_poly m[4], const fqf_poly pair[2], slong drop)
{
    slong threshold = ring->backend->thresholds(ring).euclid;
    slong ignored = fqf_max(0, fqf_poly_degree(pair) - 2 * drop);
    fqf_poly top[2] = {{0}};
    for (int i = 0; i < 2; i++)
        fqf_poly_slice(ring, top + i, pair + i, ignored, WORD_MAX);
    slong degree = fqf_poly_degree(top);
    if (fqf_poly_degree(top + 1) < degree - drop || ring->interrupted) {
        fqf_poly_set_monomial(ring, m, 0);
        fqf_poly_set_monomial(ring, m + 3, 0);
        m[1].length = m[2].length = 0;
    } else if (drop <= threshold) {
        ring->backend->euclid_short(ring, m, top, top + 1, drop);
    } else {
        half_gcd(ring, m, top, aligned_drop(threshold, drop - 1));
        require_degree(ring, m + 3, drop);
        slong done = ring->interrupted ? 0 : fqf_poly_degree(m + 3);
        slong cut = fqf_max(0, degree - 2 * drop + done);
        if (done > 0)
            transform_columns(ring, m, top, 1, cut, degree - done + 1);
        slong goal = degree - drop - cut;
        if (4 * done < drop && fqf_poly_degree(top + 1) >= goal && !ring->interrupted)
            euclid_step(ring, m, top);
        if (fqf_poly_degree(top + 1) >= goal && !ring->interrupted) {
            fqf_poly later[4] = {{0}};
            require_progress(ring, top, goal + drop);
            half_gcd(ring, later, top, fqf_poly_degree(top) - goal);
            require_degree(ring, later + 3, drop);
            transform_columns(ring, later, m, 2, 0, later[3].length + m[3].length - 1);
            clear_matrix(ring, later);
        }
    }
    fqf_poly_clear(ring, top);
    fqf_poly_clear(ring, top + 1);
}

static void apply_half_gcd(fqf_ring *ring, fqf_poly m[4], fqf_poly pair[2], slong drop)
{
    const bool checks = ring->checks;
    ring->checks = false;
    half_gcd(ring, m, pair, drop);
    ring->checks = checks;
    if (ring->interrupted)
        return;
    require_degree(ring, m + 3, drop);
    if (m[3].length == 1)
        fqf_check_failed(ring->heap, wrong_gcd);
    fqf_poly *prints = checks ? fqf_polys_alloc(ring, 6) : NULL;
    for (int i = 0; checks && i < 6; i++)
        fqf_fingerprint(ring, prints + i, i < 4 ? m + i : pair + i - 4);
    transform_columns(ring, m, pair, 1, 0, pair[0].length - fqf_poly_degree(m + 3));
    for (int i = 0; checks && i < 2; i++) {
        fqf_fingerprint_dot(ring, prints + 2 * i, prints + 2 * i, prints + 4, 2);
        fqf_fingerprint_confirm(ring, pair + i, prints + 2 * i, wrong_gcd);
    }
    fqf_polys_free(ring, prints, 6);
}

static void check_divides(fqf_ring *ring, const fqf_poly *divisor, const fqf_poly *a)
{
    fqf_poly remainder = {0};
    fqf_poly_divrem(ring, NULL, &remainder, a, divisor);
    if (remainder.length > 0 && !ring->interrupted)
        fqf_check_failed(ring->heap, wrong_gcd);
    fqf_poly_clear(ring, &remainder);
}

void fqf_poly_gcd(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    slong threshold = ring->backend->thresholds(ring).euclid;
    fqf_poly pair[2] = {{0}};
    fqf_poly m[4] = {{0}};
    fqf_poly_set(ring, pair, a->length >= b->length ? a : b);
    fqf_poly_set(ring, pair + 1, a->length >= b->length ? b : a);
    while (pair[1].length > 1 && !ring->interrupted) {
        /* Going less than half way saves the largest product of matrices. */
        slong degree = fqf_poly_degree(pair);
        slong drop = fqf_min(degree, aligned_drop(threshold, 2 * degree / 5));
        slong gap = pair[0].length - pair[1].length;
        if (gap <= 0 || 2 * gap > drop)
            euclid_step(ring, NULL, pair);
        else
            apply_half_gcd(ring, m, pair, drop);
    }
    if (pair[1].length > 0)
        fqf_poly_set_monomial(ring, pair, 0);
    else
        fqf_poly_make_monic(ring, pair, pair);
    if (ring->checks && pair[0].length > 1) {
        fqf_poly_set_checksum(ring, pair);
        check_divides(ring, pair, a);
        check_divides(ring, pair, b);
    }
    fqf_poly_swap(r, pair);
    fqf_poly_clear(ring, pair);
    fqf_poly_clear(ring, pair + 1);
    clear_matrix(ring, m);
}

bool fqf_poly_invert_mod(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    const fqf_poly pair[2] = {*b, *a};
    fqf_poly m[4] = {{0}};
    half_gcd(ring, m, pair, fqf_poly_degree(b));
    /* The first row gives the GCD, which is a constant if b has lost all its degree. */
    const bool coprime = m[3].length == b->length && !ring->interrupted;
    if (coprime) {
        fqf_poly_mul_slice(ring, m, m, b, 0, 1);
        fqf_poly_mul_slice(ring, m + 2, m + 1, a, 0, 1);
        fqf_poly_add(ring, m, m, m + 2);
        fqf_poly_divrem(ring, r, NULL, m + 1, m);
    }
    clear_matrix(ring, m);
    return coprime;
}

void fqf_poly_recurrence(fqf_ring *ring, fqf_poly *r, const fqf_poly *terms, slong order)
{
    fqf_poly pair[2] = {{0}, *terms};
    fqf_poly m[4] = {{0}};
    fqf_poly_set_monomial(ring, pair, 2 * order);
    half_gcd(ring, m, pair, order);
    fqf_poly_make_monic(ring, r, m + 3);
    fqf_poly_clear(ring, pair);
    clear_matrix(ring, m);
}
