/* The modular matrix product.
 *
 * A narrow panel is ordered by prime, strip of STRIP columns, pair of rows, column, and row of the
 * pair: the order in which a tile reads it. A narrow vector is ordered by prime. */
#include "kernel/matrix.h"

#include "kernel/simd/vector.h"

/* `pairs` holds PAIR_LANES pairs of 16-bit entries, or as many 32-bit sums. */
#if LANES > 1
#define PAIR_LANES (2 * LANES)
typedef int32_t pairs __attribute__((vector_size(8 * LANES)));
typedef int32_t half_pairs __attribute__((vector_size(4 * LANES)));
#define CONVERT(v, type) __builtin_convertvector(v, type)
#else
#define PAIR_LANES 1L
typedef int32_t pairs;
typedef int32_t half_pairs;
#define CONVERT(v, type) ((type)(v))
#endif

/* A tile of sums fills three quarters of the registers. */
#define TILE_HEIGHT 6L
#define TILE_WIDTH (LANES == 8 ? 4L : 2L)
#define STRIP (TILE_WIDTH * PAIR_LANES)

typedef const fqf_matrix_modulus *modulus_ref;

KERNEL_INLINE pairs add_pair_products(pairs sum, pairs a, pairs b)
{
#if LANES == 8
    /* Written out: around the intrinsic, GCC copies every accumulator in every round. */
    __asm__("vpdpwssd %2, %1, %0" : "+v"(sum) : "v"(a), "v"(b));
    return sum;
#elif LANES == 4
    return sum + (pairs)_mm256_madd_epi16((__m256i)a, (__m256i)b);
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

static void pack_rows(modulus_ref modulus, void *panel, long rows, long row, const double *residues)
{
    if (modulus->primes == 0) {
        ring_of_residues z = residues_of(modulus->modulus);
        for (long j = 0; j < 2L * FQF_PANEL_COLUMNS; j += LANES)
            reals_store((double *)panel + row * FQF_PANEL_COLUMNS + j,
                        reduce(reals_load(residues + j), z));
        return;
    }
    const bool little_endian = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
    for (long k = 0; k < modulus->primes; k++) {
        ring_of_residues z = residues_of(modulus->prime[k]);
        int32_t *out = (int32_t *)panel + (k * rows * FQF_PANEL_COLUMNS + row * STRIP) / 2;
        for (long j = 0; j < FQF_PANEL_COLUMNS; j += LANES) {
            words first = bits_of(reduce(reals_load(residues + j), z) + ROUNDER) & 0xffff;
            words second =
                bits_of(reduce(reals_load(residues + FQF_PANEL_COLUMNS + j), z) + ROUNDER) & 0xffff;
            half_pairs packed =
                CONVERT(little_endian ? first | second << 16 : second | first << 16, half_pairs);
            memcpy(out + j / STRIP * STRIP * (rows / 2) + j % STRIP, &packed, sizeof packed);
        }
    }
}

static double nearest_residue(double a, double m, double inverse)
{
    return a - (a * inverse + ROUNDER - ROUNDER) * m;
}

/* The factor of the Chinese remainder theorem goes into the vector, which is the small operand. */
static void pack_vector(modulus_ref modulus, void *vector, const double *residues, long length)
{
    for (long j = 0; j < length && modulus->primes == 0; j++)
        ((double *)vector)[j] = residues[j];
    for (long k = 0; k < modulus->primes; k++) {
        double prime = modulus->prime[k];
        double inverse = 1 / prime;
        double factor = modulus->cofactor_inverse[k];
        int16_t *out = (int16_t *)vector + k * length;
        for (long j = 0; j < length; j++)
            out[j] = (int16_t)nearest_residue(nearest_residue(residues[j], prime, inverse) * factor,
                                              prime, inverse);
    }
}

/* Where a tile reads, and what it prefetches meanwhile. */
typedef struct {
    const int16_t *vectors;
    long vector_stride;
    const int16_t *strip;
    long length;
    uintptr_t ahead, ahead_step;
} tile_input;

KERNEL_INLINE void multiply_tile(int32_t *sums, const tile_input *in, long height)
{
    pairs tile[TILE_HEIGHT][TILE_WIDTH];
    UNROLLED
    for (long i = 0; i < height; i++) {
        UNROLLED
        for (long j = 0; j < TILE_WIDTH; j++)
            tile[i][j] = (pairs){0};
    }
    uintptr_t ahead = in->ahead;
    for (long row = 0; row < in->length; row += 2, ahead += in->ahead_step) {
        __builtin_prefetch((const void *)ahead, 0, 2); /* NOLINT(performance-no-int-to-ptr) */
        pairs entries[TILE_WIDTH];
        UNROLLED
        for (long j = 0; j < TILE_WIDTH; j++)
            memcpy(entries + j, in->strip + row * STRIP + 2 * j * PAIR_LANES, sizeof(pairs));
        UNROLLED
        for (long i = 0; i < height; i++) {
            int32_t pair = 0;
            memcpy(&pair, in->vectors + i * in->vector_stride + row, sizeof pair);
            UNROLLED
            for (long j = 0; j < TILE_WIDTH; j++)
                tile[i][j] = add_pair_products(tile[i][j], pair + (pairs){0}, entries[j]);
        }
    }
    UNROLLED
    for (long i = 0; i < height; i++) {
        UNROLLED
        for (long j = 0; j < TILE_WIDTH; j++) {
            pairs sum = tile[i][j];
            memcpy(sums + i * STRIP + j * PAIR_LANES, &sum, sizeof sum);
        }
    }
}

static void multiply_any_tile(int32_t *sums, const tile_input *in, long height)
{
    switch (height) {
    case 1:
        multiply_tile(sums, in, 1);
        break;
    case 2:
        multiply_tile(sums, in, 2);
        break;
    case 3:
        multiply_tile(sums, in, 3);
        break;
    case 4:
        multiply_tile(sums, in, 4);
        break;
    case 5:
        multiply_tile(sums, in, 5);
        break;
    default:
        multiply_tile(sums, in, TILE_HEIGHT);
    }
}

/* results += (sums mod prime) * (modulus / prime). Each term is about modulus / 2 at most. */
KERNEL_INLINE void add_tile(double *results, const int32_t *sums, long height,
                            ring_of_residues prime, reals cofactor)
{
    for (long i = 0; i < height; i++) {
        for (long j = 0; j < STRIP; j += LANES) {
            half_pairs sum;
            memcpy(&sum, sums + i * STRIP + j, sizeof sum);
            double *at = results + i * FQF_PANEL_COLUMNS + j;
            reals_store(at,
                        multiply_add(reduce(CONVERT(sum, reals), prime), cofactor, reals_load(at)));
        }
    }
}

/* Rows from .. from + length - 1, for one prime. The first tile brings the strip into cache for the
 * others, and all of them share the prefetching of the next one. */
static void multiply_span(modulus_ref modulus, long k, double *results, tile_input in, long count,
                          long rows)
{
    ring_of_residues prime = residues_of(modulus->prime[k]);
    reals cofactor = reals_all(modulus->modulus / modulus->prime[k]);
    long tiles = (count + TILE_HEIGHT - 1) / TILE_HEIGHT;
    const int16_t *vectors = in.vectors;
    in.ahead_step = (uintptr_t)((4 * STRIP + tiles - 1) / tiles);
    for (long column = 0; column < FQF_PANEL_COLUMNS; column += STRIP) {
        in.ahead = (uintptr_t)in.strip + (uintptr_t)(2 * rows * STRIP);
        for (long tile = 0, first = 0; tile < tiles; tile++) {
            long height = (count - first) / (tiles - tile);
            _Alignas(64) int32_t sums[TILE_HEIGHT * STRIP];
            in.vectors = vectors + first * in.vector_stride;
            multiply_any_tile(sums, &in, height);
            add_tile(results + first * FQF_PANEL_COLUMNS + column, sums, height, prime, cofactor);
            in.ahead += in.ahead_step * (uintptr_t)(in.length / 2);
            first += height;
        }
        if (column + STRIP < FQF_PANEL_COLUMNS)
            in.strip += rows * STRIP;
    }
}

/* Entries are at most (prime + 1) / 2 <= 2047 in size, and 512 * 2047^2 < 2^31. */
static void multiply_narrow(modulus_ref modulus, double *results, const int16_t *vectors,
                            long count, long length, const int16_t *panel, long rows)
{
    const long span = modulus->prime[0] < 128 ? 1 << 19 : 512;
    ring_of_residues z = residues_of(modulus->modulus);
    memset(results, 0, sizeof(double) * (size_t)(count * FQF_PANEL_COLUMNS));
    long terms = 0;
    for (long k = 0; k < modulus->primes; k++) {
        for (long from = 0; from < length; from += span) {
            tile_input in = {.vectors = vectors + k * length + from,
                             .vector_stride = modulus->primes * length,
                             .strip = panel + k * rows * FQF_PANEL_COLUMNS + from * STRIP,
                             .length = length - from < span ? length - from : span};
            multiply_span(modulus, k, results, in, count, rows);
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
        multiply_narrow(modulus, results, vectors, count, length, panel, rows);
    else
        multiply_wide(modulus, results, vectors, count, length, panel);
}

const fqf_matrix_kernels KERNEL(matrix) = {pack_rows, pack_vector, multiply};
