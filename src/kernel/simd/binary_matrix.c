/* Products of vectors with a panel of a matrix over GF(2): by 8 x 8 blocks, as GFNI multiplies
 * them, or else by the method of the Four Russians. */
#include "kernel/simd/binary_vector.h"

enum { PANEL = FQF_BINARY_PANEL, GROUP_WORDS = 8 * PANEL };

#if AVX512_LAYOUTS

#define EVERY_BYTE UWORD(0x0101010101010101)

/* Byte j of word i becomes byte i of word j, or byte 7 - i if `flipped`. */
KERNEL_INLINE bits transpose_bytes(bits v, bool flipped)
{
#if defined(FQF_SET_AVX512)
    const bits words = {0, 1, 2, 3, 4, 5, 6, 7};
    const fqf_word bytes = flipped ? UWORD(0x0008101820283038) : UWORD(0x3830282018100800);
    return (bits)_mm512_permutexvar_epi8((__m512i)(words * EVERY_BYTE + bytes), (__m512i)v);
#else
    bits r = {0};
    for (int i = 0; i < 8; i++)
        for (int j = 0; j < 8; j++)
            r[j] |= (v[i] >> 8 * j & 0xff) << 8 * (flipped ? 7 - i : i);
    return r;
#endif
}

/* In each lane, bit i of a byte becomes the parity of that byte of x and byte 7 - i of the block.
 */
KERNEL_INLINE bits times_blocks(bits x, bits blocks)
{
#if defined(FQF_SET_AVX512)
    return (bits)_mm512_gf2p8affine_epi64_epi8((__m512i)x, (__m512i)blocks, 0);
#else
    bits r = {0};
    for (int i = 0; i < 8; i++) {
        bits both = x & (blocks >> 8 * (7 - i) & 0xff) * EVERY_BYTE;
        both ^= both >> 4;
        both ^= both >> 2;
        r |= ((both ^ both >> 1) & EVERY_BYTE) << i;
    }
    return r;
#endif
}

/* Vector w gets the eight 8 x 8 blocks of word w of the rows, as times_blocks reads them:
 * column i of a block in byte 7 - i. */
static void pack(fqf_word *group)
{
    fqf_word rows[GROUP_WORDS];
    memcpy(rows, group, sizeof rows);
    const bits units = broadcast(UWORD(0x0102040810204080));
    for (slong w = 0; w < PANEL; w++) {
        bits column = {0};
        UNROLLED
        for (slong i = 0; i < 8; i++)
            column[i] = rows[i * PANEL + w];
        store(group + 8 * w, times_blocks(units, transpose_bytes(column, true)));
    }
}

KERNEL_INLINE void apply_octets(fqf_word *r, const fqf_word *panel, slong groups,
                                const fqf_word *selectors, const slong octets)
{
    bits sums[2][PANEL] = {{{0}}};
    for (slong g = 0; g < groups; g++) {
        UNROLLED
        for (slong w = 0; w < PANEL; w++) {
            bits blocks = load(panel + g * GROUP_WORDS + 8 * w);
            UNROLLED
            for (slong o = 0; o < octets; o++)
                sums[o][w] ^= times_blocks(broadcast(selectors[o * groups + g]), blocks);
        }
    }
    UNROLLED
    for (slong i = 0; i < octets * PANEL; i++) {
        fqf_word column[8];
        store(column, transpose_bytes(sums[i / PANEL][i % PANEL], false));
        for (slong v = 0; v < 8; v++)
            r[i / PANEL * GROUP_WORDS + v * PANEL + i % PANEL] = column[v];
    }
}

static void apply(fqf_word *r, const fqf_word *panel, slong groups, const fqf_word *selectors,
                  slong octets)
{
    slong o = 0;
    for (; o + 2 <= octets; o += 2)
        apply_octets(r + o * GROUP_WORDS, panel, groups, selectors + o * groups, 2);
    if (o < octets)
        apply_octets(r + o * GROUP_WORDS, panel, groups, selectors + o * groups, 1);
}

#else

enum { PARTS = PANEL / PART };
typedef part row_part __attribute__((aligned(8)));

/* The rows serve as they are. */
static void pack(fqf_word *group) /* NOLINT(readability-non-const-parameter) */
{
    (void)group;
}

/* All sums of four rows. */
KERNEL_INLINE void tabulate(row_part table[16][PARTS], const row_part *rows)
{
    for (slong p = 0; p < PARTS; p++) {
        row_part sum = {0};
        table[0][p] = sum;
        UNROLLED
        for (int i = 1; i < 16; i++) {
            sum ^= rows[__builtin_ctz(i) * (slong)PARTS + p];
            table[i ^ i >> 1][p] = sum;
        }
    }
}

static void apply(fqf_word *r, const fqf_word *panel, slong groups, const fqf_word *selectors,
                  slong octets)
{
    _Alignas(64) row_part tables[2][16][PARTS];
    memset(r, 0, (size_t)octets * GROUP_WORDS * sizeof *r);
    for (slong g = 0; g < groups; g++) {
        for (slong i = 0; i < 2; i++)
            tabulate(tables[i], (const row_part *)(panel + g * GROUP_WORDS + 4 * i * PANEL));
        for (slong o = 0; o < octets; o++) {
            row_part *sum = (row_part *)(r + o * GROUP_WORDS);
            for (fqf_word bytes = selectors[o * groups + g]; bytes; bytes >>= 8, sum += PARTS) {
                UNROLLED
                for (slong p = 0; p < PARTS; p++)
                    sum[p] ^= tables[0][bytes & 15][p] ^ tables[1][bytes >> 4 & 15][p];
            }
        }
    }
}

#endif

const fqf_binary_matrix_kernels KERNEL(binary_matrix) = {pack, apply};
