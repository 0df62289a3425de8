/* Sweeping blocks, and the check on it.
 *
 * With g the subgroup's generator, place k of block t has the point g^(start(t) + stride step(k)).
 * For cosets, start(t) = t, the stride is the number of blocks, and step(k) has k's bits in
 * reverse. For chirps, start(t) counts the points before, the stride is 1, and step(k) = k.
 *
 * The check adds up all values with the weights z^(start(t) + step(k)). For each power of x that
 * sum is a geometric series, or a product of two, so one pass over the coefficients gives it too.
 */
#include "factor/graeffe/sweep.h"

#include <string.h>

enum { MOST_STRIPES = 64, LEAST_STRIPE_TILES = 64 };

static ulong subgroup_order(const fqf_ring *ring, fqf_sweep_shape shape)
{
    return (fmpz_get_ui(ring->field.p) - 1) / (ulong)shape.order;
}

/* A chirp's product wraps round into the places before this. */
static slong first_place(fqf_sweep_shape shape)
{
    return shape.chirps ? fqf_round_up(shape.degree, FQF_TILE) : 0;
}

static slong block_points(fqf_sweep_shape shape)
{
    return shape.size - first_place(shape);
}

/* The check divides by z g^j - 1 and multiplies by z^size - 1, for generators z of F_p^*. Neither
 * is zero if the degree is below p / 2, and the size below p - 1. */
bool fqf_sweep_is_possible(const fqf_ring *ring, fqf_sweep_shape shape)
{
    if (shape.size < FQF_TILE || shape.size > fqf_direct_largest_size(ring) ||
        shape.size != fqf_direct_size_for(shape.size))
        return false;
    const ulong units = fmpz_get_ui(ring->field.p) - 1;
    if (shape.order < 1 || units % (ulong)shape.order || shape.degree < 1 ||
        (ulong)shape.degree > units / 2 || (ulong)shape.size == units)
        return false;
    return shape.chirps ? block_points(shape) > 0
                        : subgroup_order(ring, shape) % (ulong)shape.size == 0;
}

slong fqf_sweep_blocks(const fqf_ring *ring, fqf_sweep_shape shape)
{
    return (slong)((subgroup_order(ring, shape) - 1) / (ulong)block_points(shape) + 1);
}

double fqf_sweep_cost(const fqf_ring *ring, fqf_sweep_shape shape, slong blocks)
{
    const double transform = fqf_direct_transform_cost(ring, shape.size);
    const double loading = fqf_direct_pass_cost(ring, shape.degree, 1);
    const double checks = fmpz_bits(ring->field.p) > 40 ? 1 : 2;
    const double block =
        (shape.chirps ? 2 : 1) * (transform + fqf_direct_pass_cost(ring, shape.size, 2 + checks));
    return (double)blocks * (block + loading) + (shape.chirps ? 1.2 * transform : 0) +
           checks * (fqf_direct_pass_cost(ring, shape.degree, 10) + 5e4);
}

size_t fqf_sweep_bytes(const fqf_ring *ring, fqf_sweep_shape shape)
{
    return (shape.chirps ? 2 : 1) * (size_t)shape.size * fqf_direct_kernels_of(ring)->residue_bytes;
}

static ulong start_of(fqf_sweep_shape shape, slong block)
{
    return (ulong)block * (ulong)(shape.chirps ? block_points(shape) : 1);
}

static ulong stride_of(const fqf_ring *ring, fqf_sweep_shape shape)
{
    return shape.chirps ? 1 : (ulong)fqf_sweep_blocks(ring, shape);
}

static ulong step_of(fqf_sweep_shape shape, slong place)
{
    return shape.chirps ? (ulong)place : n_revbin((ulong)place, __builtin_ctzl((ulong)shape.size));
}

fqf_word fqf_sweep_element(const fqf_direct *direct, fqf_sweep_shape shape, fqf_sweep_point point)
{
    const ulong exponent =
        start_of(shape, point.block) + stride_of(direct->ring, shape) * step_of(shape, point.place);
    if (exponent >= subgroup_order(direct->ring, shape))
        return 0;
    return fqf_direct_pow(direct, direct->generator, exponent * (ulong)shape.order);
}

/* Threads take stripes of a block's tiles, and each stripe has its own sums. */
typedef struct {
    const fqf_direct *direct;
    fqf_sweep_shape shape;
    fqf_derived source;
    fqf_range blocks;
    fqf_word generator; /* g */
    void *work, *chirp; /* the second is transformed */
    void *values;       /* of the block in hand, within `work` */
    slong tiles, stripes;
    bool *has_zero; /* for each tile of those */

    int checks;
    fqf_word points[FQF_MOST_CHECK_POINTS], block_weights[FQF_MOST_CHECK_POINTS];
    fqf_word *tile_weights; /* by tile, and then by check */
    fqf_tile *sums;         /* by stripe, and then by check */
} sweep;

static slong stripes_of(slong tiles)
{
    return fqf_min(MOST_STRIPES, fqf_ceil_div(tiles, LEAST_STRIPE_TILES));
}

/* z^step(k spacing) for k < count, at every `gap`-th word. step adds up over the bits of a place.
 */
static void fill_weights(const sweep *self, fqf_word *weights, slong gap, slong count,
                         slong spacing, fqf_word z)
{
    weights[0] = 1;
    for (slong known = 1; known < count; known *= 2) {
        const fqf_word factor =
            fqf_direct_pow(self->direct, z, step_of(self->shape, known * spacing));
        for (slong k = known; k < fqf_min(count, 2 * known); k++)
            weights[k * gap] = fqf_direct_mul(self->direct, weights[(k - known) * gap], factor);
    }
}

static sweep start_sweep(const fqf_direct *direct, fqf_sweep_shape shape, fqf_range blocks,
                         fqf_derived source)
{
    fqf_heap *heap = direct->ring->heap;
    sweep self = {.direct = direct,
                  .shape = shape,
                  .source = source,
                  .blocks = blocks,
                  .generator = fqf_direct_pow(direct, direct->generator, (ulong)shape.order),
                  .work = fqf_direct_alloc(direct, shape.size),
                  .tiles = block_points(shape) / FQF_TILE};
    self.values = fqf_tile_at(direct, self.work, first_place(shape) / FQF_TILE);
    self.stripes = stripes_of(self.tiles);
    self.has_zero = fqf_alloc(heap, (size_t)self.tiles, sizeof(bool));
    self.checks = fqf_direct_check_points(direct, self.points);
    self.tile_weights = fqf_alloc(heap, (size_t)(self.tiles * self.checks), sizeof(fqf_word));
    self.sums = fqf_alloc_zero(heap, (size_t)(self.stripes * self.checks), sizeof(fqf_tile));
    for (int c = 0; c < self.checks; c++)
        fill_weights(&self, self.tile_weights + c, self.checks, self.tiles, FQF_TILE,
                     self.points[c]);
    if (shape.chirps) {
        self.chirp = fqf_direct_alloc(direct, shape.size);
        fqf_direct_twist(
            direct, self.chirp, shape.size,
            (fqf_twist){.first = 1, .ratio = 1, .chirp = fqf_direct_invert(direct, self.generator)},
            true);
        fqf_direct_forward(direct, self.chirp, shape.size, false);
    }
    return self;
}

static void weigh_stripes(const void *argument, fqf_range range)
{
    const sweep *self = argument;
    const fqf_direct *direct = self->direct;
    for (slong stripe = range.first; stripe < range.end; stripe++) {
        const fqf_range tiles = fqf_share_of(self->tiles, 1, stripe, self->stripes);
        for (slong t = tiles.first; t < tiles.end; t++) {
            const void *values = fqf_tile_at(direct, self->values, t);
            self->has_zero[t] = direct->kernels->has_zero(values);
            for (int c = 0; c < self->checks; c++) {
                fqf_tile *sum = self->sums + stripe * self->checks + c;
                fqf_tile_scale(direct, sum, values,
                               fqf_direct_mul(direct, self->block_weights[c],
                                              self->tile_weights[t * self->checks + c]),
                               sum);
            }
        }
    }
}

/* With C(i) = i (i - 1) / 2, i j = C(i) + C(j + 1) - C(i - j). So the value at c g^i is g^C(i)
 * times a coefficient of a product with the chirp. The block starts at i = first_place. */
static void evaluate_block(sweep *self, slong block)
{
    const fqf_direct *direct = self->direct;
    const fqf_sweep_shape shape = self->shape;
    const fqf_word g = self->generator, start = fqf_direct_pow(direct, g, start_of(shape, block));
    const fqf_word skipped = fqf_direct_pow(direct, g, (ulong)first_place(shape));
    const fqf_word c = fqf_direct_mul(direct, start, fqf_direct_invert(direct, skipped));
    fqf_direct_load(direct, self->work, shape.size, self->source,
                    shape.chirps
                        ? (fqf_twist){.first = 1, .ratio = fqf_direct_mul(direct, c, g), .chirp = g}
                        : fqf_powers_of(c));
    fqf_direct_forward(direct, self->work, shape.size, false);
    if (shape.chirps) {
        const ulong first = (ulong)first_place(shape);
        const fqf_word factor =
            fqf_direct_mul(direct, fqf_direct_pow(direct, g, first * (first - 1) / 2),
                           fqf_direct_invert(direct, (fqf_word)shape.size));
        fqf_direct_multiply(direct, self->work, self->work, self->chirp, shape.size);
        fqf_direct_back(direct, self->work, shape.size);
        fqf_direct_twist(direct, self->values, block_points(shape),
                         (fqf_twist){.first = factor, .ratio = skipped, .chirp = g}, false);
    }
    for (int i = 0; i < self->checks; i++)
        self->block_weights[i] = fqf_direct_pow(direct, self->points[i], start_of(shape, block));
    fqf_direct_each(direct, self->stripes, self->tiles / self->stripes, weigh_stripes, self);
}

static fqf_word sum_of_values(const sweep *self, int check)
{
    const fqf_direct *direct = self->direct;
    fqf_tile sum = self->sums[check], plain, weights;
    for (slong stripe = 1; stripe < self->stripes; stripe++)
        fqf_tile_scale(direct, &sum, self->sums + stripe * self->checks + check, 1, &sum);
    fqf_tile_store(direct, plain.words, &sum, 1);
    fill_weights(self, weights.words, 1, FQF_TILE, 1, self->points[check]);
    fqf_word total = 0;
    for (slong i = 0; i < FQF_TILE; i++)
        total =
            nmod_add(total, fqf_direct_mul(direct, plain.words[i], weights.words[i]), direct->mod);
    return total;
}

/* With y = z g^j, the coefficient of x^j counts (y^end - y^first) / (y - 1) times, for the starts
 * of the blocks' ends. For cosets there is the further factor (z^size - 1) / (z g^(stride j) - 1).
 * Each of those four powers is geometric in j. */
enum { AT_END, AT_FIRST, ACROSS, WITHIN, POWERS };

typedef struct {
    fqf_tile ratios[POWERS], minus_ones;
    const sweep *owner;
    fqf_word firsts[POWERS], tile_ratios[POWERS];
    slong tiles, stripes;
    fqf_word (*fractions)[2]; /* for each stripe, a numerator and a denominator */
} series;

static void add_fraction(const fqf_direct *direct, fqf_word sum[2], fqf_word top, fqf_word bottom)
{
    sum[0] = nmod_add(fqf_direct_mul(direct, sum[0], bottom), fqf_direct_mul(direct, sum[1], top),
                      direct->mod);
    sum[1] = fqf_direct_mul(direct, sum[1], bottom);
}

static void add_series(const series *self, fqf_range tiles, fqf_word sum[2])
{
    const fqf_direct *direct = self->owner->direct;
    fqf_tile top = {{0}}, bottom = direct->ones, term, divisor, other;
    fqf_word factors[POWERS];
    for (int i = 0; i < POWERS; i++)
        factors[i] =
            fqf_direct_mul(direct, self->firsts[i],
                           fqf_direct_pow(direct, self->tile_ratios[i], (ulong)tiles.first));
    for (slong t = tiles.first; t < tiles.end; t++) {
        fqf_tile_scale(direct, &other, self->ratios + AT_FIRST, factors[AT_FIRST], NULL);
        fqf_tile_scale(direct, &other, self->ratios + AT_END, factors[AT_END], &other);
        fqf_tile_of_poly(direct, &term, self->owner->source, t, 1, NULL);
        fqf_tile_multiply(direct, &term, &term, &other, NULL);
        fqf_tile_scale(direct, &divisor, self->ratios + ACROSS, factors[ACROSS], &self->minus_ones);
        if (!self->owner->shape.chirps) {
            fqf_tile_scale(direct, &other, self->ratios + WITHIN, factors[WITHIN],
                           &self->minus_ones);
            fqf_tile_multiply(direct, &divisor, &divisor, &other, NULL);
        }
        fqf_tile_multiply(direct, &term, &term, &bottom, NULL);
        fqf_tile_multiply(direct, &top, &top, &divisor, &term);
        fqf_tile_multiply(direct, &bottom, &bottom, &divisor, NULL);
        for (int i = 0; i < POWERS; i++)
            factors[i] = fqf_direct_mul(direct, factors[i], self->tile_ratios[i]);
    }
    fqf_tile_store(direct, term.words, &top, 1);
    fqf_tile_store(direct, divisor.words, &bottom, 1);
    sum[0] = 0;
    sum[1] = 1;
    for (slong i = 0; i < FQF_TILE; i++)
        add_fraction(direct, sum, term.words[i], divisor.words[i]);
}

static void add_series_stripes(const void *argument, fqf_range range)
{
    const series *self = argument;
    for (slong stripe = range.first; stripe < range.end; stripe++)
        add_series(self, fqf_share_of(self->tiles, 1, stripe, self->stripes),
                   self->fractions[stripe]);
}

static bool is_sum_right(const sweep *self, int check)
{
    const fqf_direct *direct = self->direct;
    const fqf_sweep_shape shape = self->shape;
    const fqf_word z = self->points[check];
    const ulong exponents[POWERS] = {[AT_END] = start_of(shape, self->blocks.end),
                                     [AT_FIRST] = start_of(shape, self->blocks.first),
                                     [ACROSS] = 1,
                                     [WITHIN] = stride_of(direct->ring, shape)};
    fqf_word fractions[MOST_STRIPES][2] = {{0}}, sum[2] = {0, 1};
    series terms = {.owner = self,
                    .tiles = fqf_ceil_div(self->source.poly->length, FQF_TILE),
                    .fractions = fractions};
    terms.stripes = stripes_of(terms.tiles);
    for (int i = 0; i < POWERS; i++) {
        const fqf_word ratio = fqf_direct_pow(direct, self->generator, exponents[i]);
        fqf_tile_of_powers(direct, terms.ratios + i, ratio);
        terms.tile_ratios[i] = fqf_direct_pow(direct, ratio, FQF_TILE);
        terms.firsts[i] = fqf_direct_pow(direct, z, i == WITHIN ? 1 : exponents[i]);
    }
    terms.firsts[AT_FIRST] = nmod_neg(terms.firsts[AT_FIRST], direct->mod);
    fqf_tile_scale(direct, &terms.minus_ones, &direct->ones, direct->prime.p - 1, NULL);
    fqf_direct_each(direct, terms.stripes, 1 + 8 * terms.tiles / MOST_STRIPES, add_series_stripes,
                    &terms);
    for (slong stripe = 0; stripe < terms.stripes; stripe++)
        add_fraction(direct, sum, fractions[stripe][0], fractions[stripe][1]);
    const fqf_word factor = shape.chirps ? 1 : fqf_direct_pow(direct, z, (ulong)shape.size) - 1;
    return sum[1] != 0 && fqf_direct_mul(direct, sum[0], factor) ==
                              fqf_direct_mul(direct, sum[1], sum_of_values(self, check));
}

static void finish_sweep(sweep *self)
{
    fqf_ring *ring = self->direct->ring;
    for (int check = 0; check < self->checks && !ring->interrupted; check++)
        if (!is_sum_right(self, check) && !ring->interrupted)
            fqf_check_failed(ring->heap, "the values of a polynomial came out wrong");
    fqf_free(ring->heap, self->work);
    fqf_free(ring->heap, self->chirp);
    fqf_free(ring->heap, self->has_zero);
    fqf_free(ring->heap, self->tile_weights);
    fqf_free(ring->heap, self->sums);
}

fqf_sweep_point *fqf_sweep_zeros(const fqf_direct *direct, fqf_sweep_shape shape, fqf_range blocks,
                                 const fqf_poly *a, slong *count)
{
    const fqf_ring *ring = direct->ring;
    sweep self = start_sweep(direct, shape, blocks, (fqf_derived){.poly = a});
    fqf_sweep_point *zeros = fqf_alloc(ring->heap, 1, sizeof *zeros);
    fqf_tile plain;
    *count = 0;
    for (slong block = blocks.first; block < blocks.end && !ring->interrupted; block++) {
        evaluate_block(&self, block);
        for (slong t = 0; t < self.tiles && !ring->interrupted; t++) {
            if (!self.has_zero[t])
                continue;
            const slong before = *count;
            zeros = fqf_grow(ring->heap, zeros, (size_t)(before + FQF_TILE), sizeof *zeros);
            fqf_tile_store(direct, plain.words, fqf_tile_at(direct, self.values, t), 1);
            for (slong i = 0; i < FQF_TILE; i++)
                if (plain.words[i] == 0)
                    zeros[(*count)++] = (fqf_sweep_point){block, t * FQF_TILE + i};
            if (*count == before)
                fqf_check_failed(ring->heap, "a value changed in memory");
        }
    }
    finish_sweep(&self);
    return zeros;
}

void fqf_sweep_values(const fqf_direct *direct, fqf_sweep_shape shape, fqf_derived a,
                      const fqf_sweep_point *points, slong count, fqf_word *values)
{
    const fqf_ring *ring = direct->ring;
    const fqf_range blocks = {points[0].block, points[count - 1].block + 1};
    sweep self = start_sweep(direct, shape, blocks, a);
    fqf_tile plain;
    for (slong block = blocks.first, i = 0; block < blocks.end && !ring->interrupted; block++) {
        evaluate_block(&self, block);
        for (slong tile = -1; i < count && points[i].block == block && !ring->interrupted; i++) {
            if (tile != points[i].place / FQF_TILE) {
                tile = points[i].place / FQF_TILE;
                fqf_tile_store(direct, plain.words, fqf_tile_at(direct, self.values, tile), 1);
            }
            values[i] = plain.words[points[i].place % FQF_TILE];
        }
    }
    finish_sweep(&self);
}
