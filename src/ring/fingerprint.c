/* Taking fingerprints, and computing with them. */
#include "ring/fingerprint.h"

#include <string.h>

#include "kernel/binary.h"
#include "ring/backend.h"

enum { LEAST_ROW = 48 };

/* The words are taken as rows of one width, and added up by columns, four rows at a time. A sum is
 * kept as its low word, and the sum of its terms' upper halves: these loops have no carries, so the
 * compiler can use vectors. There are fewer than 2^32 rows. */
static void add_columns(fqf_word *restrict low, fqf_word *restrict upper,
                        const fqf_word *restrict words, size_t count, size_t width)
{
    for (; count >= 4 * width; count -= 4 * width, words += 4 * width) {
        const fqf_word *b = words + width, *c = b + width, *d = c + width;
        for (size_t i = 0; i < width && !upper; i++)
            low[i] += words[i] + b[i] + c[i] + d[i];
        for (size_t i = 0; i < width && upper; i++) {
            low[i] += words[i] + b[i] + c[i] + d[i];
            upper[i] += (words[i] >> 32) + (b[i] >> 32) + (c[i] >> 32) + (d[i] >> 32);
        }
    }
    for (size_t done = 0; done < count; done += width) {
        for (size_t i = 0; i < width && done + i < count; i++) {
            low[i] += words[done + i];
            if (upper)
                upper[i] += words[done + i] >> 32;
        }
    }
}

static void xor_columns(const fqf_ring *ring, fqf_word *sums, const fqf_word *words, size_t count,
                        size_t width)
{
    ring->kernels->binary->add_rows(sums, words, (slong)count, (slong)width);
}

/* word x^shift modulo x^m - 1. */
static fqf_word fold_word(fqf_word word, int shift, int m)
{
    const fqf_word mask = (UWORD(1) << m) - 1;
    word = (word & mask) ^ word >> m; /* as m > 32 */
    return (word << shift & mask) | word >> (m - shift);
}

static void add_bits(fqf_ring *ring, fqf_word *sum, const fqf_poly *a, slong shift)
{
    const int m = (int)ring->fingerprint_period;
    const size_t count = fqf_ring_words(ring, a->length);
    fqf_word columns[64];
    memset(columns, 0, sizeof columns);
    const size_t width = (size_t)m * FQF_BINARY_LANES; /* whole vectors */
    if (count >= 4 * width) {
        _Alignas(64) fqf_word wide[64 * FQF_BINARY_LANES];
        memcpy(wide, a->words, width * sizeof *wide);
        xor_columns(ring, wide, a->words + width, count - width, width);
        xor_columns(ring, columns, wide, width, (size_t)m);
    } else {
        xor_columns(ring, columns, a->words, count, (size_t)m);
    }
    int place = (int)(shift % m);
    for (int i = 0; i < m && (size_t)i < count; i++) {
        *sum ^= fold_word(columns[i], place, m);
        place += 64 - m - (place + 64 >= 2 * m ? m : 0);
    }
}

/* The sums of the columns, each reduced to a number modulo p. */
static void reduce_columns(fqf_ring *ring, fqf_word *r, const fqf_word *low, const fqf_word *upper,
                           size_t words, fqf_word *space)
{
    const slong limbs = ring->limbs;
    fqf_word *p = space, *number = p + limbs, *quotient = number + limbs + 1;
    fmpz_get_ui_array(p, limbs, ring->field.p);
    for (size_t first = 0; first < words; first += (size_t)limbs) {
        fqf_double_word sum = 0;
        for (slong i = 0; i < limbs; i++) {
            fqf_word high = upper ? upper[first + (size_t)i] : 0;
            sum += ((fqf_double_word)high << 32) + (low[first + (size_t)i] - (high << 32));
            number[i] = (fqf_word)sum;
            sum >>= 64;
        }
        number[limbs] = (fqf_word)sum;
        if (limbs == 1 && sum == 0)
            r[first] = number[0] % p[0];
        else
            mpn_tdiv_qr(quotient, r + first, 0, number, limbs + 1, p, limbs);
    }
}

static void add_elements(fqf_ring *ring, fqf_word *sum, const fqf_poly *a, slong shift)
{
    const slong m = ring->fingerprint_period;
    const size_t words = fqf_ring_words(ring, m), count = fqf_ring_words(ring, a->length);
    const size_t width = count <= LEAST_ROW ? words : (size_t)fqf_round_up(LEAST_ROW, (slong)words);
    fqf_word *low =
        fqf_alloc_zero(ring->heap, 2 * width + words + 2 * (size_t)ring->limbs + 3, sizeof *low);
    fqf_word *upper = fmpz_bits(ring->field.p) > 32 ? low + width : NULL;
    fqf_word *print = low + 2 * width;
    if (fmpz_is_even(ring->field.p)) {
        xor_columns(ring, low, a->words, count, width);
        xor_columns(ring, print, low, width, words);
    } else {
        add_columns(low, upper, a->words, count, width);
        add_columns(low, NULL, low + words, width - words, words);
        if (upper)
            add_columns(upper, NULL, upper + words, width - words, words);
        reduce_columns(ring, print, low, upper, words, print + words);
    }
    slong wrapped = shift % m;
    fqf_word *shifted = sum + fqf_ring_words(ring, wrapped);
    ring->backend->add(ring, shifted, shifted, print, m - wrapped);
    ring->backend->add(ring, sum, sum, print + fqf_ring_words(ring, m - wrapped), wrapped);
    fqf_free(ring->heap, low);
}

void fqf_fingerprint_add(fqf_ring *ring, fqf_poly *sum, const fqf_poly *a, slong shift)
{
    if (a->length == 0)
        return;
    const slong t = ring->fingerprint_length - ring->fingerprint_period;
    const slong low = fqf_min(a->length, fqf_max(0, t - shift));
    const fqf_poly rest = {.words = a->words + fqf_ring_words(ring, low),
                           .length = a->length - low};
    fqf_poly_resize(ring, sum, ring->fingerprint_length);
    if (low > 0) {
        fqf_word *place = sum->words + fqf_ring_words(ring, shift);
        ring->backend->add(ring, place, place, a->words, low);
    }
    if (rest.length > 0)
        (ring->bit_packed ? add_bits : add_elements)(ring, sum->words + fqf_ring_words(ring, t),
                                                     &rest, shift + low - t);
    fqf_poly_normalise(ring, sum);
}

void fqf_fingerprint_reduce(fqf_ring *ring, fqf_poly *a, slong shift)
{
    fqf_poly print = {0};
    fqf_fingerprint_add(ring, &print, a, shift);
    fqf_poly_swap(a, &print);
    fqf_poly_clear(ring, &print);
}

/* Of a product of fingerprints, in place. That takes no division, unlike the sums of columns. */
static void fold_product(fqf_ring *ring, fqf_word *product, slong length)
{
    const slong m = ring->fingerprint_period;
    for (slong end = length; end > ring->fingerprint_length;) {
        const slong count = fqf_min(m, end - ring->fingerprint_length);
        end -= count;
        fqf_word *place = product + fqf_ring_words(ring, end - m);
        ring->backend->add(ring, place, place, product + fqf_ring_words(ring, end), count);
    }
}

void fqf_fingerprint_dot(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b,
                         slong count)
{
    const slong length = 2 * ring->fingerprint_length - 1;
    const size_t words = fqf_ring_words(ring, length);
    fqf_word *sum = fqf_alloc_zero(ring->heap, 2 * words, sizeof *sum);
    fqf_word *term = sum + words;
    for (slong i = 0; i < count; i++) {
        if (a[i].length == 0 || b[i].length == 0)
            continue;
        slong own = a[i].length + b[i].length - 1;
        ring->backend->convolve(ring, term, a[i].words, a[i].length, b[i].words, b[i].length, 0,
                                own);
        ring->backend->add(ring, sum, sum, term, own);
    }
    if (!ring->bit_packed)
        fold_product(ring, sum, length);
    const fqf_poly whole =
        fqf_poly_view(ring, sum, ring->bit_packed ? length : ring->fingerprint_length);
    fqf_poly_fold(ring, r, &whole, ring->fingerprint_length);
    fqf_free(ring->heap, sum);
}

void fqf_fingerprint_mul(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b)
{
    fqf_fingerprint_dot(ring, r, a, b, 1);
}

/* sums = 2 sums / (1 + y) modulo x^m - 1, where y = x^step has the odd order m. The inverse of
 * (1 + y) / 2 is 1 - y + ... + y^(m - 1). That gives one place, and each place gives the next. */
static void divide_places(fqf_ring *ring, fqf_word *sums, slong step)
{
    const slong m = ring->fingerprint_period, width = ring->element_words;
    const fqf_backend *backend = ring->backend;
    for (slong j = 1; j < m; j++)
        (j % 2 ? backend->sub : backend->add)(ring, sums, sums, sums + (m - j) * step % m * width,
                                              1);
    for (slong j = 1; j < m; j++) {
        fqf_word *place = sums + j * step % m * width;
        backend->add(ring, place, place, place, 1);
        backend->sub(ring, place, place, sums + (j - 1) * step % m * width, 1);
    }
}

void fqf_fingerprint_divide(fqf_ring *ring, fqf_poly *print, slong period, slong shift,
                            const fqf_poly *r)
{
    const slong m = ring->fingerprint_period, t = ring->fingerprint_length - m;
    const slong width = ring->element_words;
    const fqf_backend *backend = ring->backend;
    fqf_poly_resize(ring, print, t + m);
    fqf_word *lowest = print->words, *others = lowest + t * width;
    /* The remainder by x^m - 1, over x^(shift + t). */
    fqf_word *sums = fqf_elements_alloc(ring, m);
    for (slong i = 0; i < t + m; i++) {
        fqf_word *place = sums + (i + (m - 1) * (shift + t)) % m * width;
        backend->add(ring, place, place, lowest + i * width, 1);
    }
    divide_places(ring, sums, period % m);
    memcpy(others, sums, sizeof *sums * (size_t)(m * width));
    for (slong i = 0; i < t; i++) {
        fqf_word *own = lowest + i * width, *place = others + (i + (m - 1) * t) % m * width;
        if (shift > 0)
            fqf_poly_get_coefficient(ring, own, r, i);
        else
            backend->add(ring, own, own, own, 1);
        backend->sub(ring, place, place, own, 1);
    }
    fqf_poly_normalise(ring, print);
    fqf_free(ring->heap, sums);
}

void fqf_fingerprint(fqf_ring *ring, fqf_poly *print, const fqf_poly *a)
{
    if (!ring->checks)
        return;
    print->length = 0;
    fqf_fingerprint_add(ring, print, a, 0);
    fqf_poly_check(ring, a);
}

void fqf_fingerprint_confirm(fqf_ring *ring, fqf_poly *a, const fqf_poly *print,
                             const char *message)
{
    if (!ring->checks || ring->interrupted)
        return;
    fqf_poly actual = {0};
    fqf_poly_set_checksum(ring, a);
    fqf_fingerprint_add(ring, &actual, a, 0);
    if (!fqf_poly_equal(ring, &actual, print))
        fqf_check_failed(ring->heap, message);
    fqf_poly_clear(ring, &actual);
}
