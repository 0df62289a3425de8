/* The roots of unity of direct transforms, and the order of their passes. */
#include "ring/direct.h"

#include <math.h>

enum {
    LARGEST_SIZE_BITS = 30,
    TILES_A_POLL = 4096, /* of each thread */
    LEAST_THREAD_TILES = 16,
    LARGEST_PART = 1 << 19, /* of a transform, that one thread takes whole */
    LEAST_PART = 1 << 13
};

/* Fitted: a pass over a vector that the caches do not hold, and the scalars that start a pass. */
static const double memory_cost_per_byte = 0.035, cache_bytes = 8e6, pass_start_cost = 6e3;

static fqf_word prime_of(const fqf_ring *ring)
{
    return fmpz_get_ui(ring->field.p);
}

slong fqf_direct_largest_size(const fqf_ring *ring)
{
    if (ring->field.k > 1 || ring->limbs > 1)
        return 0;
    const slong bits = fqf_min(__builtin_ctzl(prime_of(ring) - 1), LARGEST_SIZE_BITS);
    return bits < FQF_TILE_BITS ? 0 : WORD(1) << bits;
}

const fqf_direct_kernels *fqf_direct_kernels_of(const fqf_ring *ring)
{
    return prime_of(ring) >> 31 ? ring->kernels->direct_64 : ring->kernels->direct_32;
}

slong fqf_direct_size_for(slong length)
{
    slong size = FQF_TILE;
    while (size < length)
        size *= 2;
    return size;
}

static double streaming_cost(const fqf_ring *ring, slong size, double passes, double products)
{
    const fqf_direct_kernels *kernels = fqf_direct_kernels_of(ring);
    const double bytes = (double)size * (double)kernels->residue_bytes;
    return (double)size * products * kernels->product_cost +
           passes * memory_cost_per_byte * fmax(0, bytes - cache_bytes);
}

double fqf_direct_transform_cost(const fqf_ring *ring, slong size)
{
    return streaming_cost(ring, size, 1 + fmax(0, log2((double)size / LARGEST_PART) / 2),
                          log2((double)size) / 2 + 1);
}

double fqf_direct_pass_cost(const fqf_ring *ring, slong size, double products)
{
    return pass_start_cost + streaming_cost(ring, size, 2, products);
}

fqf_word fqf_direct_invert(const fqf_direct *direct, fqf_word a)
{
    a %= direct->prime.p;
    return a ? n_invmod(a, direct->prime.p) : 0;
}

fqf_word fqf_direct_root_of_unity(const fqf_direct *direct, ulong order)
{
    return fqf_direct_pow(direct, direct->generator, (direct->prime.p - 1) / order);
}

/* FLINT 2's n_primitive_root_prime computes in doubles, which a prime of 64 bits is too long for.
 */
static void find_generator(fqf_direct *direct)
{
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, direct->prime.p - 1, 1);
    direct->generator = 2;
    for (int i = 0; i < factors.num;) {
        const bool passes = fqf_direct_root_of_unity(direct, factors.p[i]) != 1;
        direct->generator += !passes;
        i = passes ? i + 1 : 0;
    }
}

/* root(2^b) has the order 2^(b + 2), and root(i + j) = root(i) root(j) if i and j share no bit. The
 * entries that no transform reads are 1. */
static void fill_roots(fqf_direct *direct, bool back)
{
    const ulong largest = (ulong)fqf_direct_largest_size(direct->ring);
    for (int t = 0; t < FQF_DIRECT_ROOT_TABLES; t++) {
        fqf_word *table = direct->roots[back][t];
        table[0] = 1;
        for (ulong known = 1; known < FQF_TILE; known *= 2) {
            const ulong order = 4 * known << t * FQF_TILE_BITS;
            const fqf_word root = order <= largest ? fqf_direct_root_of_unity(direct, order) : 1;
            _nmod_vec_scalar_mul_nmod(table + known, table, (slong)known,
                                      back ? fqf_direct_invert(direct, root) : root, direct->mod);
        }
    }
    fqf_tile_load(direct, direct->first_roots + back, direct->roots[back][0], 1, NULL);
}

fqf_direct *fqf_direct_create(fqf_ring *ring)
{
    fqf_direct *direct = fqf_alloc(ring->heap, 1, sizeof *direct);
    const fqf_word p = prime_of(ring);
    direct->ring = ring;
    direct->kernels = fqf_direct_kernels_of(ring);
    direct->prime = (fqf_direct_prime){.p = p, .inverse = p};
    while (direct->prime.inverse * p != 1) /* Newton's iteration doubles the bits that are right */
        direct->prime.inverse *= 2 - direct->prime.inverse * p;
    nmod_init(&direct->mod, p);
    direct->radix = fqf_direct_pow(direct, 2, 8 * direct->kernels->residue_bytes);
    find_generator(direct);
    fill_roots(direct, false);
    fill_roots(direct, true);
    fqf_tile ones, counting;
    for (slong i = 0; i < FQF_TILE; i++) {
        ones.words[i] = 1;
        counting.words[i] = (fqf_word)i;
    }
    fqf_tile_load(direct, &direct->ones, ones.words, 1, NULL);
    fqf_tile_load(direct, &direct->counting, counting.words, 1, NULL);
    return direct;
}

static fqf_word in_form(const fqf_direct *direct, fqf_word a)
{
    return fqf_direct_mul(direct, a, direct->radix);
}

void fqf_tile_load(const fqf_direct *direct, void *r, const fqf_word *numbers, fqf_word factor,
                   const void *addend)
{
    direct->kernels->load(direct->prime, r, numbers, in_form(direct, in_form(direct, factor)),
                          addend);
}

void fqf_tile_store(const fqf_direct *direct, fqf_word *numbers, const void *a, fqf_word factor)
{
    direct->kernels->store(direct->prime, numbers, a, factor);
}

void fqf_tile_scale(const fqf_direct *direct, void *r, const void *a, fqf_word factor,
                    const void *addend)
{
    direct->kernels->scale(direct->prime, r, a, in_form(direct, factor), addend);
}

void fqf_tile_multiply(const fqf_direct *direct, void *r, const void *a, const void *b,
                       const void *addend)
{
    direct->kernels->multiply(direct->prime, r, a, b, addend);
}

void *fqf_direct_alloc(const fqf_direct *direct, slong size)
{
    return fqf_alloc(direct->ring->heap, (size_t)size, direct->kernels->residue_bytes);
}

typedef struct {
    void (*body)(const void *argument, fqf_range range);
    const void *argument;
    fqf_range range;
} slice;

static void run_share(void *argument, fqf_thread thread)
{
    const slice *self = argument;
    const slong first = self->range.first;
    const fqf_range share = fqf_thread_share(thread, self->range.end - first, 1);
    if (share.first < share.end)
        self->body(self->argument, (fqf_range){first + share.first, first + share.end});
}

void fqf_direct_each(const fqf_direct *direct, slong count, slong tiles,
                     void (*body)(const void *argument, fqf_range range), const void *argument)
{
    fqf_ring *ring = direct->ring;
    for (slong first = 0, end = 0; first < count && !ring->interrupted; first = end) {
        const slong left = count - first;
        const slong threads =
            fqf_max(1, fqf_min(fqf_min(ring->threads, left), left * tiles / LEAST_THREAD_TILES));
        end = first + fqf_min(left, threads * fqf_ceil_div(TILES_A_POLL, tiles));
        fqf_parallel(fqf_heap_team(ring->heap), (int)threads, run_share,
                     &(slice){.body = body, .argument = argument, .range = {first, end}});
        fqf_ring_poll(ring);
    }
}

typedef struct {
    const fqf_direct *direct;
    void *r;
    const void *a, *b; /* b is NULL if the factor takes its place */
    fqf_word factor;
} product;

static void multiply_tiles(const void *argument, fqf_range range)
{
    const product *self = argument;
    const fqf_direct *direct = self->direct;
    for (slong t = range.first; t < range.end; t++) {
        void *r = fqf_tile_at(direct, self->r, t);
        const void *a = fqf_tile_at(direct, self->a, t);
        if (self->b)
            fqf_tile_multiply(direct, r, a, fqf_tile_at(direct, self->b, t), NULL);
        else
            fqf_tile_scale(direct, r, a, self->factor, NULL);
    }
}

void fqf_direct_multiply(const fqf_direct *direct, void *r, const void *a, const void *b,
                         slong size)
{
    fqf_direct_each(direct, size / FQF_TILE, 1, multiply_tiles,
                    &(product){.direct = direct, .r = r, .a = a, .b = b});
}

void fqf_direct_scale(const fqf_direct *direct, void *r, const void *a, fqf_word factor, slong size)
{
    fqf_direct_each(direct, size / FQF_TILE, 1, multiply_tiles,
                    &(product){.direct = direct, .r = r, .a = a, .factor = factor});
}

/* Blocks of `tiles` tiles in a row, of which the first has that index. */
typedef struct {
    const fqf_direct *direct;
    void *data;
    slong tiles, index;
    bool back;
} blocks;

/* In Montgomery's form. */
static fqf_word root_at(const blocks *self, slong index)
{
    const fqf_direct *direct = self->direct;
    fqf_word root = direct->radix;
    for (int t = 0; index > 0; t++, index /= FQF_TILE)
        root = fqf_direct_mul(direct, root, direct->roots[self->back][t][index % FQF_TILE]);
    return root;
}

/* Of a block's first pass. A single level comes last, where the block is in the nearest cache. */
static int levels_of(const blocks *self)
{
    return self->tiles > 2 ? 2 : 1;
}

static blocks block_at(const blocks *self, slong place)
{
    blocks block = *self;
    block.data = fqf_tile_at(self->direct, self->data, place * self->tiles);
    block.index += place;
    return block;
}

static blocks parts_of(const blocks *self)
{
    blocks parts = *self;
    parts.tiles >>= levels_of(self);
    parts.index <<= levels_of(self);
    return parts;
}

/* An item is a column of tiles across the parts of one block. */
static void pass_columns(const void *argument, fqf_range range)
{
    const blocks *self = argument;
    const fqf_direct *direct = self->direct;
    const slong columns = parts_of(self).tiles;
    for (slong item = range.first; item < range.end;) {
        const blocks block = block_at(self, item / columns);
        const fqf_word roots[3] = {root_at(self, block.index), root_at(self, 2 * block.index),
                                   root_at(self, 2 * block.index + 1)};
        do
            direct->kernels->pass(direct->prime, fqf_tile_at(direct, block.data, item % columns),
                                  columns * FQF_TILE, levels_of(self), roots, self->back);
        while (++item < range.end && item % columns);
    }
}

/* Depth first, so that each block soon fits a cache. */
static void transform_blocks(const void *argument, fqf_range range)
{
    const blocks *self = argument;
    const fqf_direct *direct = self->direct;
    for (slong place = range.first; place < range.end; place++) {
        const blocks block = block_at(self, place), parts = parts_of(&block);
        if (block.tiles == 1) {
            direct->kernels->leaf(direct->prime, block.data, direct->first_roots + self->back,
                                  root_at(self, block.index * (FQF_TILE / 2)), self->back);
            continue;
        }
        if (!self->back)
            pass_columns(&block, (fqf_range){0, parts.tiles});
        transform_blocks(&parts, (fqf_range){0, block.tiles / parts.tiles});
        if (self->back)
            pass_columns(&block, (fqf_range){0, parts.tiles});
    }
}

/* Threads share the passes until there are enough blocks to deal out, and those are short enough to
 * go without a poll. */
static void transform(const blocks *self, slong count)
{
    const fqf_direct *direct = self->direct;
    const slong size = self->tiles * FQF_TILE, threads = direct->ring->threads;
    if (size <= LEAST_PART || (size <= LARGEST_PART && (threads == 1 || count >= 4 * threads))) {
        fqf_direct_each(direct, count, 8 * self->tiles, transform_blocks, self);
        return;
    }
    const blocks parts = parts_of(self);
    if (!self->back)
        fqf_direct_each(direct, count * parts.tiles, 4, pass_columns, self);
    transform(&parts, count << levels_of(self));
    if (self->back)
        fqf_direct_each(direct, count * parts.tiles, 4, pass_columns, self);
}

void fqf_direct_forward(const fqf_direct *direct, void *vector, slong size, bool negacyclic)
{
    transform(
        &(blocks){.direct = direct, .data = vector, .tiles = size / FQF_TILE, .index = negacyclic},
        1);
}

void fqf_direct_back(const fqf_direct *direct, void *vector, slong size)
{
    transform(&(blocks){.direct = direct, .data = vector, .tiles = size / FQF_TILE, .back = true},
              1);
}
