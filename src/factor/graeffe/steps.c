/* The shift and the steps. Each holds four vectors of the size N, the least power of two that is at
 * least the degree n. If n = N, the leading coefficient of A is 1, and wraps round to x^0. */
#include "factor/graeffe/steps.h"

#include <math.h>

enum { A, B, MOST_DRAWS = 200, SCALARS_A_POLL = 1 << 16 };

static const double shift_cost_per_coefficient = 14; /* fitted: the factorials */

static fqf_derived plain(const fqf_poly *poly)
{
    return (fqf_derived){.poly = poly};
}

static void require(const fqf_direct *direct, bool holds, const char *message)
{
    if (!holds && !direct->ring->interrupted)
        fqf_check_failed(direct->ring->heap, message);
}

/* For a loop over coefficients. */
static bool goes_on(fqf_ring *ring, slong i)
{
    if (i % SCALARS_A_POLL == 0)
        fqf_ring_poll(ring);
    return !ring->interrupted;
}

/* Of the coefficients that have been written; an interruption may have left some unwritten. */
static void finish_poly(const fqf_ring *ring, fqf_poly *poly, slong length)
{
    poly->length = ring->interrupted ? 0 : length;
    fqf_poly_normalise(ring, poly);
    fqf_poly_set_checksum(ring, poly);
}

/* A's coefficient of x^(n - i) = i! f_i, and B's of x^i = 1 / i!. */
static void weigh(const fqf_direct *direct, fqf_poly pair[2], const fqf_poly *f)
{
    fqf_ring *ring = direct->ring;
    const slong n = fqf_poly_degree(f);
    fqf_word factorial = 1;
    fqf_poly_reserve(ring, pair + A, n + 1);
    fqf_poly_reserve(ring, pair + B, n + 1);
    pair[A].length = pair[B].length = n + 1;
    for (slong i = 0; i <= n && goes_on(ring, i); i++) {
        factorial = fqf_direct_mul(direct, factorial, (fqf_word)fqf_max(1, i));
        pair[A].words[n - i] = fqf_direct_mul(direct, f->words[i], factorial);
    }
    fqf_word inverse = fqf_direct_invert(direct, factorial);
    for (slong i = n; i >= 0 && goes_on(ring, i); i--) {
        pair[B].words[i] = inverse;
        inverse = fqf_direct_mul(direct, inverse, (fqf_word)i);
    }
}

/* k! times the coefficient of x^k in f(x + shift) is the sum of (k + j)! f_(k + j) shift^j / j!,
 * which is one product (Aho, Steiglitz and Ullman). */
static void shift_pair(const fqf_direct *direct, fqf_poly pair[2], const fqf_poly *f,
                       fqf_word shift)
{
    fqf_ring *ring = direct->ring;
    const slong n = fqf_poly_degree(f), size = 2 * fqf_direct_size_for(n);
    void *vectors[2];
    weigh(direct, pair, f);
    for (int i = A; i <= B; i++) {
        vectors[i] = fqf_direct_alloc(direct, size);
        fqf_direct_load(direct, vectors[i], size, plain(pair + i),
                        fqf_powers_of(i == A ? 1 : shift));
        fqf_direct_forward(direct, vectors[i], size, false);
    }
    fqf_direct_multiply(direct, vectors[A], vectors[A], vectors[B], size);
    fqf_direct_back(direct, vectors[A], size);
    fqf_word *a = pair[A].words, *b = pair[B].words;
    fqf_direct_store(direct, a, n + 1, vectors[A], size, 1,
                     fqf_direct_invert(direct, (fqf_word)size));
    fqf_free(ring->heap, vectors[A]);
    fqf_free(ring->heap, vectors[B]);
    for (slong i = 0; 2 * i <= n && goes_on(ring, i); i++) {
        const fqf_word high = fqf_direct_mul(direct, a[i], b[n - i]);
        a[i] = fqf_direct_mul(direct, a[n - i], b[i]);
        a[n - i] = high;
    }
    a[n] = 1;
    for (slong i = 0; i < n && goes_on(ring, i); i++)
        b[i] = fqf_direct_mul(direct, a[i + 1], (fqf_word)i + 1);
    finish_poly(ring, pair + A, n + 1);
    finish_poly(ring, pair + B, n);
}

fqf_word fqf_graeffe_start(const fqf_direct *direct, fqf_poly pair[2], const fqf_poly *f,
                           fqf_random *random)
{
    static const char wrong[] = "the shift of a polynomial came out wrong";
    fqf_word shift = 0, points[FQF_MOST_CHECK_POINTS];
    int draws = 0;
    do
        fqf_element_random(direct->ring, &shift, random);
    while (fqf_direct_evaluate(direct, plain(f), shift) == 0 && ++draws < MOST_DRAWS);
    shift_pair(direct, pair, f, shift);
    require(direct, pair[A].length == f->length && pair[A].words[0] != 0, wrong);
    for (int i = fqf_direct_check_points(direct, points) - 1; i >= 0; i--) {
        const fqf_word point = nmod_add(points[i], shift, direct->mod);
        const fqf_word slope = fqf_direct_evaluate(direct, plain(pair + B), points[i]);
        require(direct,
                fqf_direct_evaluate(direct, plain(pair + A), points[i]) ==
                        fqf_direct_evaluate(direct, plain(f), point) &&
                    fqf_direct_mul(direct, slope, point) ==
                        fqf_direct_evaluate(direct, (fqf_derived){f, 1}, point),
                wrong);
    }
    return shift;
}

/* (a + eps b) *= (c + eps d), on tiles. */
static void multiply_pairs(const fqf_direct *direct, void *a, void *b, const void *c, const void *d)
{
    fqf_tile_multiply(direct, b, b, c, NULL);
    fqf_tile_multiply(direct, b, a, d, b);
    fqf_tile_multiply(direct, a, a, c, NULL);
}

typedef struct {
    const fqf_direct *direct;
    void *values[2], *factors[2]; /* when a step ends, values[B] lies in the block of values[A] */
    slong first_tile;
} pair_product;

static void multiply_by_factors(const void *argument, fqf_range range)
{
    const pair_product *self = argument;
    const fqf_direct *direct = self->direct;
    for (slong t = range.first; t < range.end; t++)
        multiply_pairs(direct, fqf_tile_at(direct, self->values[A], t),
                       fqf_tile_at(direct, self->values[B], t),
                       fqf_tile_at(direct, self->factors[A], t),
                       fqf_tile_at(direct, self->factors[B], t));
}

/* The values at x and -x are neighbours, and their product goes to half their place. */
static void multiply_neighbours(const void *argument, fqf_range range)
{
    const pair_product *self = argument;
    const fqf_direct *direct = self->direct;
    fqf_tile even[2], odd[2];
    for (slong t = self->first_tile + range.first; t < self->first_tile + range.end; t++) {
        for (int i = A; i <= B; i++)
            direct->kernels->unzip(even + i, odd + i, fqf_tile_at(direct, self->values[i], 2 * t));
        void *b = fqf_tile_at(direct, self->values[B], t);
        fqf_tile_multiply(direct, b, even + B, odd + A, NULL);
        fqf_tile_multiply(direct, b, even + A, odd + B, b);
        fqf_tile_multiply(direct, fqf_tile_at(direct, self->values[A], t), even + A, odd + A, NULL);
    }
}

/* From the values at the N-th roots of unity, those at the other 2N-th roots, which follow them. */
static void double_values(const fqf_direct *direct, void *values, slong size, bool wraps)
{
    void *others = fqf_tile_at(direct, values, size / FQF_TILE);
    fqf_direct_scale(direct, others, values, fqf_direct_invert(direct, (fqf_word)size), size);
    fqf_direct_back(direct, others, size);
    if (wraps && !direct->ring->interrupted) { /* x^N was 1, and is now -1 */
        const fqf_poly two = {.words = &(fqf_word){2}, .length = 1};
        fqf_tile_of_poly(direct, others, plain(&two), 0, direct->prime.p - 1, others);
    }
    fqf_direct_forward(direct, others, size, true);
}

/* A step of order 2 takes the values at the 2N-th roots of unity to the next pair's at the N-th. So
 * it costs two transforms of size N for each polynomial (van der Hoeven and Monagan). */
static void take_even_step(pair_product *work, fqf_poly pair[2], slong order)
{
    const fqf_direct *direct = work->direct;
    const slong n = fqf_poly_degree(pair), size = fqf_direct_size_for(n);
    for (int i = A; i <= B; i++) {
        work->values[i] = fqf_direct_alloc(direct, 2 * size);
        fqf_direct_load(direct, work->values[i], 2 * size, plain(pair + i), fqf_powers_of(1));
        fqf_poly_clear(direct->ring, pair + i);
        fqf_direct_forward(direct, work->values[i], 2 * size, false);
    }
    for (; order > 1; order /= 2) {
        /* Each round writes over what the one before has read. */
        for (slong end = 1; end <= size / FQF_TILE; end *= 2) {
            work->first_tile = end / 2;
            fqf_direct_each(direct, end - end / 2, 4, multiply_neighbours, work);
        }
        for (int i = A; i <= B && order > 2; i++)
            double_values(direct, work->values[i], size, i == A && n == size);
    }
    /* B's values move into the half that A's no longer need, which leaves room for the results. */
    void *moved = fqf_tile_at(direct, work->values[A], size / FQF_TILE);
    fqf_direct_scale(direct, moved, work->values[B], 1, size);
    fqf_free(direct->ring->heap, work->values[B]);
    work->values[B] = moved;
}

/* The values of Q(x^r) at the N-th roots of unity, one factor P(w x) at a time. */
static void take_odd_step(pair_product *work, fqf_poly pair[2], slong order)
{
    const fqf_direct *direct = work->direct;
    const slong size = fqf_direct_size_for(fqf_poly_degree(pair));
    const fqf_word root = fqf_direct_root_of_unity(direct, (ulong)order);
    work->values[A] = fqf_direct_alloc(direct, 2 * size);
    work->values[B] = fqf_tile_at(direct, work->values[A], size / FQF_TILE);
    work->factors[A] = fqf_direct_alloc(direct, 2 * size);
    work->factors[B] = fqf_tile_at(direct, work->factors[A], size / FQF_TILE);
    for (slong j = 0; j < order; j++) {
        for (int i = A; i <= B; i++) {
            void *vector = j == 0 ? work->values[i] : work->factors[i];
            fqf_direct_load(direct, vector, size, plain(pair + i),
                            fqf_powers_of(fqf_direct_pow(direct, root, (ulong)j)));
            fqf_direct_forward(direct, vector, size, false);
        }
        if (j > 0)
            fqf_direct_each(direct, size / FQF_TILE, 4, multiply_by_factors, work);
    }
    fqf_free(direct->ring->heap, work->factors[A]);
    fqf_poly_clear(direct->ring, pair + A);
    fqf_poly_clear(direct->ring, pair + B);
}

/* What the next pair must be at point^order. The pair modulo x^order - point^order tells that. */
static void foretell(const fqf_direct *direct, fqf_word next[2], const fqf_poly pair[2],
                     slong order, fqf_word point)
{
    const nmod_t mod = direct->mod;
    const fqf_word root = fqf_direct_root_of_unity(direct, (ulong)order);
    fqf_word *folded = fqf_alloc(direct->ring->heap, 2 * (size_t)order, sizeof *folded);
    for (int i = A; i <= B; i++)
        fqf_direct_fold(direct, folded + i * order, order, plain(pair + i), point);
    next[A] = 1;
    next[B] = 0;
    for (fqf_word j = 0, w = 1; j < (fqf_word)order; j++, w = nmod_mul(w, root, mod)) {
        fqf_word a = 0, b = 0;
        for (slong k = order - 1; k >= 0; k--) {
            a = nmod_add(nmod_mul(a, w, mod), folded[k], mod);
            b = nmod_add(nmod_mul(b, w, mod), folded[order + k], mod);
        }
        next[B] = nmod_add(nmod_mul(next[B], a, mod), nmod_mul(next[A], b, mod), mod);
        next[A] = nmod_mul(next[A], a, mod);
    }
    fqf_free(direct->ring->heap, folded);
}

void fqf_graeffe_step(const fqf_direct *direct, fqf_poly pair[2], slong order)
{
    static const char wrong[] = "a step of Graeffe's method came out wrong";
    fqf_ring *ring = direct->ring;
    const slong n = fqf_poly_degree(pair), size = fqf_direct_size_for(n);
    fqf_word points[FQF_MOST_CHECK_POINTS], expected[FQF_MOST_CHECK_POINTS][2];
    const int count = fqf_direct_check_points(direct, points);
    for (int k = 0; k < count; k++)
        foretell(direct, expected[k], pair, order, points[k]);
    fqf_poly_check(ring, pair + A);
    fqf_poly_check(ring, pair + B);
    if (ring->interrupted)
        return;
    pair_product work = {.direct = direct};
    (order % 2 ? take_odd_step : take_even_step)(&work, pair, order);
    for (int i = A; i <= B; i++) {
        const slong length = i == A ? n + 1 : n;
        fqf_direct_back(direct, work.values[i], size);
        fqf_poly_reserve(ring, pair + i, n + 1);
        fqf_direct_store(direct, pair[i].words, length, work.values[i], size, order % 2 ? order : 1,
                         fqf_direct_invert(direct, (fqf_word)size));
        if (length > size && !ring->interrupted) {
            pair[i].words[0] = nmod_sub(pair[i].words[0], 1, direct->mod);
            pair[i].words[n] = 1;
        }
        finish_poly(ring, pair + i, length);
        for (int k = 0; k < count; k++)
            require(direct,
                    fqf_direct_evaluate(direct, plain(pair + i),
                                        fqf_direct_pow(direct, points[k], (ulong)order)) ==
                        expected[k][i],
                    wrong);
    }
    fqf_free(ring->heap, work.values[A]);
    require(direct, fqf_poly_degree(pair) == n, wrong);
}

/* Of a pair: its checksums, its values at the check points, and its way into and out of vectors. */
static double handling_cost(const fqf_ring *ring, slong degree)
{
    return 16 * fqf_direct_pass_cost(ring, degree, 1) + 4 * (double)degree;
}

double fqf_graeffe_start_cost(const fqf_ring *ring, slong degree)
{
    return 3 * fqf_direct_transform_cost(ring, 2 * fqf_direct_size_for(degree)) +
           shift_cost_per_coefficient * (double)degree + handling_cost(ring, degree);
}

double fqf_graeffe_step_cost(const fqf_ring *ring, slong degree, slong order)
{
    const slong size = fqf_direct_size_for(degree);
    const double transform = fqf_direct_transform_cost(ring, size), r = (double)order;
    const double steps =
        order % 2 ? r * (2 * transform + 3 * fqf_direct_pass_cost(ring, size, 3))
                  : log2(r) * (4 * transform + 2 * fqf_direct_pass_cost(ring, size, 2.5));
    return steps + 2 * transform + handling_cost(ring, degree) + 6 * r * r;
}
