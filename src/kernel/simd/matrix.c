/* The modular matrix product.
 *
 * A cell is 32 bits: the entries of two rows, or the bytes of four. A narrow panel is ordered by
 * prime, strip of STRIP columns, cell down the rows, and column: the order in which a tile reads
 * it. A narrow vector is ordered by prime. */
#include "kernel/matrix.h"

#include "kernel/simd/numbers.h"

/* `cells` holds CELL_LANES cells, or as many 32-bit sums. */
#if LANES > 1
#define CELL_LANES (2 * LANES)
typedef int32_t cells __attribute__((vector_size(8 * LANES)));
typedef int32_t half_cells __attribute__((vector_size(4 * LANES)));
#else
#define CELL_LANES 1L
typedef int32_t cells;
typedef int32_t half_cells;
#endif

/* On x86 a tile of sums fills three quarters of the registers. */
#define TILE_HEIGHT 6L
#define TILE_WIDTH (LANES == 8 ? 4L : 2L)
#define STRIP (TILE_WIDTH * CELL_LANES)

#define HAS_BYTES AVX512_LAYOUTS

typedef const fqf_matrix_modulus *modulus_ref;

KERNEL_INLINE bool is_bytes(modulus_ref modulus)
{
    return HAS_BYTES && modulus->bytes;
}

KERNEL_INLINE long cells_in(modulus_ref modulus, long entries)
{
    return is_bytes(modulus) ? entries / 4 : entries / 2;
}

#if defined(WITH_AVX512F)
#define multiply_pairs(a, b) _mm512_madd_epi16((__m512i)(a), (__m512i)(b))
#elif defined(WITH_AVX2)
#define multiply_pairs(a, b) _mm256_madd_epi16((__m256i)(a), (__m256i)(b))
#endif

/* Bytes of `a` are unsigned, and everything else is signed. */
KERNEL_INLINE cells add_cell_products(cells sum, cells a, cells b, bool bytes)
{
    (void)bytes;
    /* Written out for x86: around the intrinsics, GCC copies or spills sums in every round. */
#if defined(FQF_SET_AVX512)
    if (bytes)
        __asm__("vpdpbusd %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));
    else
        __asm__("vpdpwssd %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));
    return sum;
#elif defined(WITH_AVX2)
    __asm__("vpaddd %1, %0, %0" : "+v"(sum) : "v"(multiply_pairs(a, b)));
    return sum;
#elif defined(FQF_SET_NEON)
    sum = vmlal_s16(sum, vmovn_s32(a), vmovn_s32(b));
    return vmlal_s16(sum, vshrn_n_s32(a, 16), vshrn_n_s32(b, 16));
#elif LANES > 1
    const int width = bytes ? 8 : 16;
    const int32_t mask = (1 << width) - 1;
    const int32_t sign = 1 << (width - 1);
    const int32_t a_sign = bytes ? 0 : sign;
    for (int shift = 0; shift < 32; shift += width)
        sum += (((a >> shift & mask) ^ a_sign) - a_sign) * (((b >> shift & mask) ^ sign) - sign);
    return sum;
#else
    int16_t x[2];
    int16_t y[2];
    memcpy(x, &a, sizeof x);
    memcpy(y, &b, sizeof y);
    return sum + x[0] * y[0] + x[1] * y[1];
#endif
}

KERNEL_INLINE ring_of_residues residues_of(double m)
{
    return residues_modulo(m, 1 / m);
}

/* Stores the low bits of two rows' residues, in one vector of columns. */
KERNEL_INLINE void store_rows(modulus_ref modulus, int32_t *out, long row, words first,
                              words second)
{
#if defined(FQF_SET_AVX512)
    if (modulus->bytes) {
        half_cells both = CONVERT((first & 0xff) | (second & 0xff) << 8, half_cells);
        _mm256_mask_storeu_epi16(out, row % 4 ? 0xaaaa : 0x5555, (__m256i)(both | both << 16));
        return;
    }
#elif HAS_BYTES
    if (modulus->bytes) {
        for (long j = 0; j < LANES; j++) {
            uint8_t *pair = (uint8_t *)(out + j) + row % 4;
            pair[0] = (uint8_t)first[j];
            pair[1] = (uint8_t)second[j];
        }
        return;
    }
#endif
    (void)modulus;
    (void)row;
    words low = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? first : second;
    half_cells both = CONVERT((low & 0xffff) | ((first ^ second ^ low) & 0xffff) << 16, half_cells);
    STORE(half_cells, out, both);
}

static void pack_rows(modulus_ref modulus, void *panel, long rows, long row, const double *residues)
{
    if (modulus->primes == 0) {
        ring_of_residues z = residues_of(modulus->modulus);
        for (long j = 0; j < 2L * FQF_PANEL_COLUMNS; j += LANES)
            reals_store((double *)panel + row * FQF_PANEL_COLUMNS + j,
                        reduce(reals_load(residues + j), z));
        return;
    }
    long depth = cells_in(modulus, rows);
    for (long k = 0; k < modulus->primes; k++) {
        ring_of_residues z = residues_of(modulus->prime[k]);
        int32_t *out =
            (int32_t *)panel + k * depth * FQF_PANEL_COLUMNS + cells_in(modulus, row) * STRIP;
        for (long j = 0; j < FQF_PANEL_COLUMNS; j += LANES)
            store_rows(modulus, out + j / STRIP * STRIP * depth + j % STRIP, row,
                       bits_of(reduce(reals_load(residues + j), z) + ROUNDER),
                       bits_of(reduce(reals_load(residues + FQF_PANEL_COLUMNS + j), z) + ROUNDER));
    }
}

/* Stores the low bits of `count` lanes. */
KERNEL_INLINE void store_entries(void *vector, long index, long count, bool bytes, words entries)
{
#if defined(WITH_AVX512F)
    __mmask8 wanted = (__mmask8)((1U << count) - 1);
    if (bytes)
        _mm_mask_storeu_epi8((uint8_t *)vector + index, wanted,
                             _mm512_cvtepi64_epi8((__m512i)entries));
    else
        _mm_mask_storeu_epi16((uint16_t *)vector + index, wanted,
                              _mm512_cvtepi64_epi16((__m512i)entries));
#else
    uint64_t lanes[LANES];
    words_store(lanes, entries);
    for (long i = 0; i < count; i++) {
        if (bytes)
            ((uint8_t *)vector)[index + i] = (uint8_t)lanes[i];
        else
            ((uint16_t *)vector)[index + i] = (uint16_t)lanes[i];
    }
#endif
}

/* The factor of the Chinese remainder theorem goes into the vector, which is the small operand. */
static void pack_vector(modulus_ref modulus, void *vector, const double *residues, long length)
{
    if (modulus->primes == 0)
        memcpy(vector, residues, sizeof(double) * (size_t)length);
    const bool bytes = is_bytes(modulus);
    for (long k = 0; k < modulus->primes; k++) {
        ring_of_residues z = residues_of(modulus->prime[k]);
        double factor = modulus->cofactor_inverse[k];
        for (long j = 0; j < length; j += LANES) {
            long count = length - j < LANES ? length - j : LANES;
            reals value = reals_of_bits(load_numbers(residues + j, count));
            value = reduce(reduce(value, z) * factor, z);
            store_entries(vector, k * length + j, count, bytes,
                          bits_of((bytes ? raise_negative(value, z.m) : value) + ROUNDER));
        }
    }
}

/* Where a tile reads, and what it prefetches meanwhile. */
typedef struct {
    const int32_t *vectors;
    long vector_stride;
    const int32_t *strip;
    long depth;
    uintptr_t ahead, ahead_step;
} tile_input;

KERNEL_INLINE void multiply_tile(int32_t *sums, const tile_input *in, long height, bool bytes)
{
    cells tile[TILE_HEIGHT][TILE_WIDTH];
    UNROLLED
    for (long i = 0; i < height; i++) {
        UNROLLED
        for (long j = 0; j < TILE_WIDTH; j++)
            tile[i][j] = (cells){0};
    }
    uintptr_t ahead = in->ahead;
#pragma GCC unroll 2
    for (long down = 0; down < in->depth; down++, ahead += in->ahead_step) {
        __builtin_prefetch((const void *)ahead, 0, 2); /* NOLINT(performance-no-int-to-ptr) */
        cells entries[TILE_WIDTH];
        UNROLLED
        for (long j = 0; j < TILE_WIDTH; j++)
            entries[j] = LOAD(cells, in->strip + down * STRIP + j * CELL_LANES);
        UNROLLED
        for (long i = 0; i < height; i++) {
            int32_t cell = 0;
            memcpy(&cell, in->vectors + i * in->vector_stride + down, sizeof cell);
            UNROLLED
            for (long j = 0; j < TILE_WIDTH; j++)
                tile[i][j] = add_cell_products(tile[i][j], cell + (cells){0}, entries[j], bytes);
        }
    }
    UNROLLED
    for (long i = 0; i < height; i++) {
        UNROLLED
        for (long j = 0; j < TILE_WIDTH; j++)
            STORE(cells, sums + i * STRIP + j * CELL_LANES, tile[i][j]);
    }
}

KERNEL_INLINE void multiply_any_height(int32_t *sums, const tile_input *in, long height, bool bytes)
{
    switch (height) {
    case 1:
        multiply_tile(sums, in, 1, bytes);
        break;
    case 2:
        multiply_tile(sums, in, 2, bytes);
        break;
    case 3:
        multiply_tile(sums, in, 3, bytes);
        break;
    case 4:
        multiply_tile(sums, in, 4, bytes);
        break;
    case 5:
        multiply_tile(sums, in, 5, bytes);
        break;
    default:
        multiply_tile(sums, in, TILE_HEIGHT, bytes);
    }
}

/* Inlined, it would lose registers to its caller's constants. */
__attribute__((noinline)) static void multiply_any_tile(int32_t *sums, const tile_input *in,
                                                        long height, bool bytes)
{
    if (HAS_BYTES && bytes)
        multiply_any_height(sums, in, height, true);
    else
        multiply_any_height(sums, in, height, false);
}

KERNEL_INLINE reals load_sums(const int32_t *sums)
{
    const half_cells loaded = LOAD(half_cells, sums);
#if defined(WITH_AVX512F) /* GCC would convert each half by itself */
    return _mm512_cvtepi32_pd((__m256i)loaded);
#elif defined(FQF_SET_AVX2)
    return _mm256_cvtepi32_pd((__m128i)loaded);
#else
    return CONVERT(loaded, reals);
#endif
}

/* results += (sums mod prime) * (modulus / prime), or = for the first term. Each term is about
 * modulus / 2 at most. */
KERNEL_INLINE void add_tile(double *results, const int32_t *sums, long height,
                            ring_of_residues prime, reals cofactor, bool first)
{
    for (long i = 0; i < height; i++) {
        for (long j = 0; j < STRIP; j += LANES) {
            reals term = reduce(load_sums(sums + i * STRIP + j), prime);
            double *at = results + i * FQF_PANEL_COLUMNS + j;
            reals_store(at, multiply_add(term, cofactor, first ? reals_all(0) : reals_load(at)));
        }
    }
}

/* Some cells down a panel of that depth, for one prime. The first tile brings the strip into cache
 * for the others, and all of them share the prefetching of the next one. */
static void multiply_span(modulus_ref modulus, long k, double *results, tile_input in, long count,
                          long depth, bool first_term)
{
    ring_of_residues prime = residues_of(modulus->prime[k]);
    reals cofactor = reals_all(modulus->modulus / modulus->prime[k]);
    long tiles = (count + TILE_HEIGHT - 1) / TILE_HEIGHT;
    const int32_t *vectors = in.vectors;
    in.ahead_step = (uintptr_t)((4 * STRIP + tiles - 1) / tiles);
    for (long column = 0; column < FQF_PANEL_COLUMNS; column += STRIP) {
        in.ahead = (uintptr_t)in.strip + (uintptr_t)(4 * depth * STRIP);
        for (long tile = 0, first = 0; tile < tiles; tile++) {
            long height = (count - first) / (tiles - tile);
            _Alignas(64) int32_t sums[TILE_HEIGHT * STRIP];
            in.vectors = vectors + first * in.vector_stride;
            multiply_any_tile(sums, &in, height, modulus->bytes);
            add_tile(results + first * FQF_PANEL_COLUMNS + column, sums, height, prime, cofactor,
                     first_term);
            in.ahead += in.ahead_step * (uintptr_t)in.depth;
            first += height;
        }
        if (column + STRIP < FQF_PANEL_COLUMNS)
            in.strip += depth * STRIP;
    }
}

/* Entries are at most (prime + 1) / 2 <= 2047 in size, and 2 * 256 * 2047^2 < 2^31. Modulo up to
 * 256, a cell adds at most 4 * 255 * 128 < 2^17. */
static void multiply_narrow(modulus_ref modulus, double *results, const int32_t *vectors,
                            long count, long length, const int32_t *panel, long depth)
{
    const long span = modulus->prime[0] <= FQF_BYTE_LIMIT ? 1 << 14 : 256;
    ring_of_residues z = residues_of(modulus->modulus);
    long terms = 0;
    for (long k = 0; k < modulus->primes; k++) {
        for (long from = 0; from < length; from += span) {
            tile_input in = {.vectors = vectors + k * length + from,
                             .vector_stride = modulus->primes * length,
                             .strip = panel + k * depth * FQF_PANEL_COLUMNS + from * STRIP,
                             .depth = length - from < span ? length - from : span};
            multiply_span(modulus, k, results, in, count, depth, terms == 0);
            /* At most 13 terms of 2^47 pile up. */
            if (++terms % 12 == 0)
                for (long j = 0; j < count * FQF_PANEL_COLUMNS; j += LANES)
                    reals_store(results + j, reduce(reals_load(results + j), z));
        }
    }
}

/* A product is below 0.6 m, so the sum needs reducing only after every eight. */
static void multiply_wide(modulus_ref modulus, double *results, const double *vectors, long count,
                          long length, const double *panel)
{
    ring_of_residues z = residues_of(modulus->modulus);
    for (long i = 0; i < count; i++) {
        for (long column = 0; column < FQF_PANEL_COLUMNS; column += 8 * LANES) {
            reals sums[8];
            memset(sums, 0, sizeof sums);
            for (long row = 0; row < length; row++) {
                reals factor = reals_all(vectors[i * length + row]);
                const double *entries = panel + row * FQF_PANEL_COLUMNS + column;
                UNROLLED
                for (long j = 0; j < 8; j++) {
                    sums[j] += mulmod(factor, reals_load(entries + j * LANES), z);
                    if (row % 8 == 7)
                        sums[j] = reduce(sums[j], z);
                }
            }
            memcpy(results + i * FQF_PANEL_COLUMNS + column, sums, sizeof sums);
        }
    }
}

static void multiply(modulus_ref modulus, double *results, const void *vectors, long count,
                     long length, const void *panel, long rows)
{
    if (modulus->primes)
        multiply_narrow(modulus, results, vectors, count, cells_in(modulus, length), panel,
                        cells_in(modulus, rows));
    else
        multiply_wide(modulus, results, vectors, count, length, panel);
}

const fqf_matrix_kernels KERNEL(matrix) = {HAS_BYTES, pack_rows, pack_vector, multiply};
