/* Loading, twisting and storing vectors, a tile at a time. */
#include "ring/direct_poly.h"

#include <string.h>

enum { CHECK_BITS = 40 };

static size_t tile_bytes(const fqf_direct *direct)
{
    return FQF_TILE * direct->kernels->residue_bytes;
}

void fqf_tile_of_poly(const fqf_direct *direct, void *r, fqf_derived a, slong tile, fqf_word factor,
                      const void *addend)
{
    fqf_tile padded, terms, places;
    const slong first = tile * FQF_TILE, count = a.poly->length - first;
    if (count < FQF_TILE)
        memset(&padded, 0, sizeof padded);
    if (count < FQF_TILE && count > 0)
        memcpy(&padded, a.poly->words + first, (size_t)count * sizeof(fqf_word));
    const fqf_word *numbers = count < FQF_TILE ? padded.words : a.poly->words + first;
    if (a.derivatives == 0) {
        fqf_tile_load(direct, r, numbers, factor, addend);
        return;
    }
    fqf_tile_load(direct, &terms, numbers, factor, NULL);
    fqf_tile_scale(direct, &places, &direct->ones, (fqf_word)first % direct->prime.p,
                   &direct->counting);
    for (slong exponent = a.derivatives; exponent > 1; exponent /= 2) {
        if (exponent % 2)
            fqf_tile_multiply(direct, &terms, &terms, &places, NULL);
        fqf_tile_multiply(direct, &places, &places, &places, NULL);
    }
    fqf_tile_multiply(direct, r, &terms, &places, addend);
}

static ulong pairs_below(slong i)
{
    return (ulong)(i * (i - 1) / 2);
}

/* The tile of the sequence's terms from number `first` on. */
static void tile_of_terms(const fqf_direct *direct, void *r, fqf_twist twist, slong first)
{
    enum { CHAINS = 8 }; /* of products that do not wait for each other */
    fqf_tile terms;
    fqf_word *term = terms.words;
    fqf_word ratio =
        fqf_direct_mul(direct, twist.ratio, fqf_direct_pow(direct, twist.chirp, (ulong)first));
    term[0] = fqf_direct_mul(direct, fqf_direct_pow(direct, twist.ratio, (ulong)first),
                             fqf_direct_pow(direct, twist.chirp, pairs_below(first)));
    slong known = 1;
    for (; known < (twist.chirp == 1 ? CHAINS : FQF_TILE); known++) {
        term[known] = fqf_direct_mul(direct, term[known - 1], ratio);
        ratio = fqf_direct_mul(direct, ratio, twist.chirp);
    }
    for (ratio = fqf_direct_pow(direct, ratio, CHAINS); known < FQF_TILE; known++)
        term[known] = fqf_direct_mul(direct, term[known - CHAINS], ratio);
    fqf_tile_load(direct, r, term, twist.first, NULL);
}

void fqf_tile_of_powers(const fqf_direct *direct, void *r, fqf_word ratio)
{
    tile_of_terms(direct, r, fqf_powers_of(ratio), 0);
}

/* A sequence, tile by tile. The ratios to the next tile's terms grow by a constant factor. Without
 * a chirp they are all the same, and `step` is that ratio. */
typedef struct {
    fqf_tile terms, ratios;
    fqf_word step;
    bool chirps;
} sequence;

static void start_sequence(const fqf_direct *direct, sequence *self, fqf_twist twist, slong tile)
{
    const fqf_word chirp = fqf_direct_pow(direct, twist.chirp, FQF_TILE);
    self->chirps = twist.chirp != 1;
    self->step = fqf_direct_pow(direct, twist.ratio, FQF_TILE);
    tile_of_terms(direct, &self->terms, twist, tile * FQF_TILE);
    if (!self->chirps)
        return;
    fqf_twist ratios = fqf_powers_of(chirp);
    ratios.first = fqf_direct_mul(direct, self->step,
                                  fqf_direct_pow(direct, twist.chirp, pairs_below(FQF_TILE)));
    tile_of_terms(direct, &self->ratios, ratios, tile * FQF_TILE);
    self->step = fqf_direct_pow(direct, chirp, FQF_TILE);
}

static void advance(const fqf_direct *direct, sequence *self)
{
    fqf_tile *scaled = self->chirps ? &self->ratios : &self->terms;
    if (self->chirps)
        fqf_tile_multiply(direct, &self->terms, &self->terms, &self->ratios, NULL);
    fqf_tile_scale(direct, scaled, scaled, self->step, NULL);
}

typedef struct {
    const fqf_direct *direct;
    void *vector;
    slong tiles;
    fqf_twist twist;
    bool fills;
    fqf_derived source; /* if it has a polynomial, that is folded into the vector first */
} twisting;

/* A thread folds its range from one stretch of the polynomial after another, so that a short vector
 * takes one pass over it in order. */
static void fold_tiles(const twisting *self, fqf_range range, fqf_word wrap)
{
    const fqf_direct *direct = self->direct;
    const slong filled = fqf_ceil_div(self->source.poly->length, FQF_TILE);
    fqf_word factor = 1;
    for (slong from = 0; from + range.first < filled; from += self->tiles) {
        for (slong t = range.first; t < range.end && from + t < filled; t++) {
            void *r = fqf_tile_at(direct, self->vector, t);
            fqf_tile_of_poly(direct, r, self->source, from + t, factor, from > 0 ? r : NULL);
        }
        factor = fqf_direct_mul(direct, factor, wrap);
    }
}

static void twist_tiles(const void *argument, fqf_range range)
{
    enum { STRETCH = 16 }; /* tiles, which stay in a near cache */
    const twisting *self = argument;
    const fqf_direct *direct = self->direct;
    const fqf_poly *poly = self->source.poly;
    const slong end = poly ? fqf_min(range.end, fqf_ceil_div(poly->length, FQF_TILE)) : range.end;
    const bool twists =
        self->fills || self->twist.first != 1 || self->twist.ratio != 1 || self->twist.chirp != 1;
    const fqf_word wrap = fqf_direct_pow(direct, self->twist.ratio, (ulong)self->tiles * FQF_TILE);
    sequence terms;
    slong t = range.first;
    if (twists && t < end)
        start_sequence(direct, &terms, self->twist, t);
    for (; t < end; t++) {
        void *r = fqf_tile_at(direct, self->vector, t);
        if (poly && (t - range.first) % STRETCH == 0)
            fold_tiles(self, (fqf_range){t, fqf_min(end, t + STRETCH)}, wrap);
        if (self->fills)
            memcpy(r, &terms.terms, tile_bytes(direct));
        else if (twists)
            fqf_tile_multiply(direct, r, r, &terms.terms, NULL);
        if (twists)
            advance(direct, &terms);
    }
    memset(fqf_tile_at(direct, self->vector, t), 0, (size_t)(range.end - t) * tile_bytes(direct));
}

void fqf_direct_twist(const fqf_direct *direct, void *vector, slong size, fqf_twist twist,
                      bool fills)
{
    const twisting work = {.direct = direct,
                           .vector = vector,
                           .tiles = size / FQF_TILE,
                           .twist = twist,
                           .fills = fills};
    fqf_direct_each(direct, work.tiles, 1, twist_tiles, &work);
}

void fqf_direct_load(const fqf_direct *direct, void *vector, slong size, fqf_derived a,
                     fqf_twist twist)
{
    const twisting work = {
        .direct = direct, .vector = vector, .tiles = size / FQF_TILE, .twist = twist, .source = a};
    fqf_direct_each(direct, work.tiles, 1 + a.poly->length / size, twist_tiles, &work);
}

typedef struct {
    const fqf_direct *direct;
    fqf_word *numbers;
    const char *vector;
    slong count, size, stride;
    fqf_word factor;
} storing;

static inline void gather(const storing *self, char *r, slong first, size_t bytes)
{
    for (slong i = 0, place = first * self->stride % self->size; i < FQF_TILE; i++) {
        memcpy(r + i * bytes, self->vector + place * bytes, bytes);
        place += self->stride;
        place -= place < self->size ? 0 : self->size;
    }
}

static void store_tiles(const void *argument, fqf_range range)
{
    const storing *self = argument;
    const fqf_direct *direct = self->direct;
    fqf_tile gathered, plain;
    for (slong first = range.first * FQF_TILE; first < range.end * FQF_TILE; first += FQF_TILE) {
        const void *tile = &gathered;
        if (self->stride == 1)
            tile = fqf_tile_at(direct, self->vector, first % self->size / FQF_TILE);
        else if (direct->kernels->residue_bytes == sizeof(uint32_t))
            gather(self, (char *)&gathered, first, sizeof(uint32_t));
        else
            gather(self, (char *)&gathered, first, sizeof(uint64_t));
        const slong count = self->count - first;
        fqf_tile_store(direct, count < FQF_TILE ? plain.words : self->numbers + first, tile,
                       self->factor);
        if (count < FQF_TILE)
            memcpy(self->numbers + first, &plain, (size_t)count * sizeof(fqf_word));
    }
}

void fqf_direct_store(const fqf_direct *direct, fqf_word *numbers, slong count, const void *vector,
                      slong size, slong stride, fqf_word factor)
{
    fqf_direct_each(direct, fqf_ceil_div(count, FQF_TILE), 1, store_tiles,
                    &(storing){.direct = direct,
                               .numbers = numbers,
                               .vector = vector,
                               .count = count,
                               .size = size,
                               .stride = stride % size,
                               .factor = factor});
}

void fqf_direct_fold(const fqf_direct *direct, fqf_word *numbers, slong period, fqf_derived a,
                     fqf_word point)
{
    const slong tiles =
        fqf_min(period % 2 ? period : 1, fqf_max(1, fqf_ceil_div(a.poly->length, FQF_TILE)));
    void *vector = fqf_direct_alloc(direct, tiles * FQF_TILE);
    fqf_tile plain;
    fqf_direct_load(direct, vector, tiles * FQF_TILE, a, fqf_powers_of(point));
    _nmod_vec_zero(numbers, period);
    for (slong t = 0, place = 0; t < tiles && !direct->ring->interrupted; t++) {
        fqf_tile_store(direct, plain.words, fqf_tile_at(direct, vector, t), 1);
        for (slong i = 0; i < FQF_TILE; i++, place = place + 1 < period ? place + 1 : 0)
            numbers[place] = nmod_add(numbers[place], plain.words[i], direct->mod);
    }
    fqf_free(direct->ring->heap, vector);
}

fqf_word fqf_direct_evaluate(const fqf_direct *direct, fqf_derived a, fqf_word point)
{
    fqf_word value = 0;
    fqf_direct_fold(direct, &value, 1, a, point);
    return value;
}

int fqf_direct_check_points(const fqf_direct *direct, fqf_word points[FQF_MOST_CHECK_POINTS])
{
    const fqf_word p = direct->prime.p;
    const int count = (int)fqf_ceil_div(CHECK_BITS, (slong)FLINT_BIT_COUNT(p) - 1);
    ulong exponent = 1;
    for (int i = 0; i < count; exponent++)
        if (n_gcd(p - 1, exponent) == 1)
            points[i++] = fqf_direct_pow(direct, direct->generator, exponent);
    return count;
}
