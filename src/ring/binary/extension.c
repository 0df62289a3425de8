/* The back end for GF(2^k). Long products pack the coefficients into one polynomial over GF(2), far
 * enough apart that products do not overlap. Every sum of products is reduced only once. */
#include <string.h>

#include "ring/binary/binary.h"

enum {
    DENSE_PACKING = 16, /* up to this k, packing beats a word for each coefficient */
    LONG_ELEMENT = 2,   /* above this many words, packing gains from Karatsuba's method */
    FEW_TERMS = 8,      /* a shorter operand does not repay the packing */
    UNPACKED_AT_ONCE = 128
};

static void init(fqf_ring *ring)
{
    fqf_binary_init(ring);
    fqf_binary_state *state = fqf_binary_state_of(ring);
    const slong k = ring->field.k;
    const slong words = ring->element_words;
    state->scratch = fqf_binary_alloc(ring, FQF_BINARY_SCRATCH * words);
    state->modulus = fqf_binary_alloc_zero(ring, 2 * words);
    state->stride = k % 32 ? 2 * k - 1 : 2 * k;

    fqf_word *modulus = fqf_binary_alloc_zero(ring, 4 * words + 3);
    fqf_word *quotient = modulus + words + 1;
    fqf_word *power = quotient + words + 1;
    for (slong i = 0; i <= k; i++)
        modulus[i / 64] |= (fqf_word)fmpz_is_odd(ring->field.modulus + i) << i % 64;
    power[2 * k / 64] = UWORD(1) << 2 * k % 64;
    fqf_bits_divide(ring, quotient, power, 2 * k + 1, modulus, k + 1);
    fqf_word *tail = state->modulus;
    fqf_word *reciprocal = tail + words;
    fqf_bits_extract(tail, modulus, 0, k);
    fqf_bits_extract(reciprocal, quotient, 0, k);
    state->field = (fqf_binary_field){k,
                                      words,
                                      tail,
                                      reciprocal,
                                      fqf_bits_words(fqf_bits_degree(tail, k - 1) + 1),
                                      fqf_bits_words(fqf_bits_degree(reciprocal, k - 1) + 1)};
    fqf_free(ring->heap, modulus);
}

static bool packs_short_products(const fqf_ring *ring)
{
    return ring->field.k <= DENSE_PACKING || ring->element_words > LONG_ELEMENT;
}

static fqf_thresholds thresholds(const fqf_ring *ring)
{
    /* Direct products cost least, against packed ones, where an element fills one word. */
    const bool fills_word = ring->field.k > 32 && ring->field.k <= 64;
    fqf_thresholds limits = {
        .transform = fills_word ? 180 : 120, .prepared = 40, .division = 32, .euclid = 63};
    if (packs_short_products(ring)) {
        const fqf_thresholds bits = fqf_binary_backend.thresholds(ring);
        const slong stride = fqf_binary_state_of(ring)->stride;
        limits.transform = fqf_max(2, bits.transform / stride);
        limits.prepared = fqf_max(2, bits.prepared / stride / 2);
    }
    return limits;
}

static fqf_backend_costs costs(fqf_ring *ring, slong length)
{
    const fqf_binary_state *state = fqf_binary_state_of(ring);
    const double word_product = ring->kernels->binary->word_product;
    const double n = (double)length;
    const double words = (double)ring->element_words;
    const double product =
        word_product * (words == 2 ? 3 : words * words) + (words > 2 ? 0.7 * words : 0);
    const double reduction =
        words *
        (0.3 + word_product * (double)(state->field.tail_words + state->field.reciprocal_words));
    fqf_backend_costs unit = {.forward = 20 + 0.1 * n * words,
                              .pointwise = 60 + n * (n * product + 2 * reduction),
                              .inverse = 30};
    if (length >= thresholds(ring).prepared) {
        unit = fqf_bits_spectrum_costs(ring, length * state->stride);
        unit.forward += n * words;
        unit.inverse += n * (words + reduction);
    } else if (packs_short_products(ring)) {
        unit.pointwise =
            60 + fqf_bits_convolve_cost(ring, length * state->stride) + n * (4 + 2 * reduction);
    }
    unit.matrix_row = 1 + n * product / (double)fqf_binary_matrix_slots(ring);
    unit.matrix_result = 30 + n * (1 + reduction);
    unit.matrix_pack = 10 + n * words;
    unit.element = product + reduction / 2;
    return unit;
}

static void combine(fqf_ring *ring, fqf_word *r, const fqf_word *const *vectors,
                    const fqf_word *scalars, int terms, slong count)
{
    const fqf_binary_state *state = fqf_binary_state_of(ring);
    const fqf_binary_combination sum = {vectors, 0, scalars, terms};
    ring->kernels->binary->field->combine(&state->field, r, &sum, count, state->scratch);
}

/* Euclid's algorithm, a shift at a time. cofactors[i] * a = values[i] throughout, and the degrees
 * of a value and of the other cofactor add up to at most k. */
static void invert(fqf_ring *ring, fqf_word *r, const fqf_word *a)
{
    const fqf_binary_state *state = fqf_binary_state_of(ring);
    const slong k = ring->field.k;
    const slong room = ring->element_words + 1;
    fqf_word *values[2] = {state->scratch, state->scratch + room};
    fqf_word *cofactors[2] = {state->scratch + 2 * room, state->scratch + 3 * room};
    memset(state->scratch, 0, 4 * (size_t)room * sizeof *r);
    fqf_element_set(ring, values[0], state->field.tail);
    values[0][k / 64] |= UWORD(1) << k % 64;
    fqf_element_set(ring, values[1], a);
    cofactors[1][0] = 1;
    slong degrees[2] = {k, fqf_bits_degree(a, k - 1)};
    int low = 1;
    while (degrees[low] > 0) {
        const int high = !low;
        const slong shift = degrees[high] - degrees[low];
        fqf_bits_add_shifted(values[high], values[low], degrees[low] + 1, shift);
        fqf_bits_add_shifted(cofactors[high], cofactors[low], k - degrees[high] + 1, shift);
        degrees[high] = fqf_bits_degree(values[high], degrees[high]);
        low = degrees[high] < degrees[low] ? high : low;
    }
    fqf_element_set(ring, r, cofactors[low]);
}

static void conjugate(fqf_ring *ring, fqf_word *r, slong count, slong times)
{
    const fqf_binary_state *state = fqf_binary_state_of(ring);
    ring->kernels->binary->field->square(&state->field, r, count, times, state->scratch);
}

/* A new string of length * stride bits. */
static fqf_word *pack(const fqf_ring *ring, const fqf_word *a, slong length)
{
    const slong stride = fqf_binary_state_of(ring)->stride;
    const slong words = ring->element_words;
    fqf_word *packed = fqf_binary_alloc(ring, fqf_bits_words(length * stride) + 1);
    if (stride < 64) {
        fqf_word *next = packed;
        fqf_word word = 0;
        for (slong i = 0, shift = 0; i < length; i++) {
            word |= a[i] << shift;
            shift += stride;
            if (shift >= 64) {
                *next++ = word;
                shift -= 64;
                word = a[i] >> (stride - shift);
            }
        }
        *next = word;
        return packed;
    }
    memset(packed, 0, (size_t)fqf_bits_words(length * stride) * sizeof *a);
    for (slong j = 0; j < words; j++) {
        for (slong i = 0, at = 64 * j; i < length; i++, at += stride) {
            packed[at >> 6] |= a[i * words + j] << (at & 63);
            if (at & 63)
                packed[(at >> 6) + 1] |= a[i * words + j] >> (64 - (at & 63));
        }
    }
    return packed;
}

/* Reduces count coefficients of a packed product. */
static void unpack(const fqf_ring *ring, fqf_word *r, const fqf_word *packed, slong count)
{
    const fqf_binary_state *state = fqf_binary_state_of(ring);
    const fqf_binary_field_kernels *kernels = ring->kernels->binary->field;
    const slong stride = state->stride;
    const slong words = ring->element_words;
    if (stride == 128 * words) {
        kernels->reduce(&state->field, r, packed, count, state->scratch);
        return;
    }
    fqf_word *wide = fqf_binary_alloc_zero(ring, 2 * words * fqf_min(count, UNPACKED_AT_ONCE));
    for (slong done = 0; done < count; done += UNPACKED_AT_ONCE) {
        const slong taken = fqf_min(UNPACKED_AT_ONCE, count - done);
        for (slong j = 0; 64 * j < stride; j++) {
            const slong bits = fqf_min(64, stride - 64 * j);
            for (slong i = 0; i < taken; i++)
                wide[2 * words * i + j] =
                    fqf_bits_window(packed, (done + i) * stride + 64 * j, bits);
        }
        kernels->reduce(&state->field, r + done * words, wide, taken, state->scratch);
    }
    fqf_free(ring->heap, wide);
}

/* Combines shifts of a, padded with zeros, by the coefficients of b. */
static void convolve_directly(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong a_length,
                              const fqf_word *b, slong b_length, slong from, slong count)
{
    const fqf_binary_state *state = fqf_binary_state_of(ring);
    const slong words = ring->element_words;
    const slong lanes = FQF_BINARY_LANES;
    fqf_word *padded = fqf_elements_alloc(ring, a_length + 2 * lanes + b_length);
    const fqf_word **shifts = fqf_alloc(ring->heap, (size_t)b_length, sizeof *shifts);
    memcpy(padded + (b_length + lanes) * words, a, (size_t)(a_length * words) * sizeof *a);
    for (slong j = 0; j < b_length; j++)
        shifts[j] = padded + (b_length + lanes - j) * words;
    for (slong i = from; i < from + count; i += lanes) {
        const slong first = fqf_max(0, i - a_length + 1);
        const fqf_binary_combination sum = {shifts + first, i * words, b + first * words,
                                            fqf_min(b_length, i + lanes) - first};
        ring->kernels->binary->field->combine(&state->field, r + (i - from) * words, &sum,
                                              fqf_min(lanes, from + count - i), state->scratch);
    }
    fqf_free(ring->heap, padded);
    fqf_free(ring->heap, (void *)shifts);
}

static void convolve(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong a_length,
                     const fqf_word *b, slong b_length, slong from, slong count)
{
    if (a_length < b_length) {
        convolve(ring, r, b, b_length, a, a_length, from, count);
        return;
    }
    const slong stride = fqf_binary_state_of(ring)->stride;
    const slong fewest = ring->field.k <= DENSE_PACKING ? 4 * FEW_TERMS : FEW_TERMS;
    if (!packs_short_products(ring) || fqf_min(b_length, count) < fewest) {
        convolve_directly(ring, r, a, a_length, b, b_length, from, count);
        return;
    }
    fqf_word *left = pack(ring, a, a_length);
    fqf_word *right = pack(ring, b, b_length);
    fqf_word *product = fqf_binary_alloc(ring, fqf_bits_words(count * stride));
    fqf_bits_convolve(ring, product, left, a_length * stride, right, b_length * stride,
                      from * stride, count * stride);
    unpack(ring, r, product, count);
    fqf_free(ring->heap, left);
    fqf_free(ring->heap, right);
    fqf_free(ring->heap, product);
}

static fqf_shape shape_for(fqf_ring *ring, fqf_shape_request request)
{
    const slong stride = fqf_binary_state_of(ring)->stride;
    fqf_shape shape = fqf_bits_shape(ring, (fqf_shape_request){.length = request.length * stride});
    shape.size /= stride;
    return shape;
}

static void forward(fqf_ring *ring, fqf_spectrum *spectrum, const fqf_word *a, slong length)
{
    fqf_word *packed = pack(ring, a, length);
    fqf_bits_forward(ring, spectrum, packed, length * fqf_binary_state_of(ring)->stride);
    fqf_free(ring->heap, packed);
}

static void inverse(fqf_ring *ring, fqf_word *r, const fqf_shape *shape, const fqf_product_sum *sum,
                    slong from, slong count)
{
    const slong stride = fqf_binary_state_of(ring)->stride;
    fqf_word *packed = fqf_binary_alloc(ring, fqf_bits_words(count * stride));
    fqf_bits_inverse(ring, packed, shape, sum, from * stride, count * stride);
    unpack(ring, r, packed, count);
    fqf_free(ring->heap, packed);
}

const fqf_backend fqf_binary_extension_backend = {.init = init,
                                                  .clear = fqf_binary_clear,
                                                  .thresholds = thresholds,
                                                  .costs = costs,
                                                  .add = fqf_binary_add,
                                                  .sub = fqf_binary_add,
                                                  .neg = fqf_binary_neg,
                                                  .combine = combine,
                                                  .invert = invert,
                                                  .conjugate = conjugate,
                                                  .convolve = convolve,
                                                  .divide_short = fqf_schoolbook_divide,
                                                  .euclid_short = fqf_schoolbook_euclid,
                                                  .shape = shape_for,
                                                  .forward = forward,
                                                  .inverse = inverse,
                                                  .matrix_row_group = 1,
                                                  .matrix_bytes = fqf_binary_matrix_bytes,
                                                  .matrix_set_rows = fqf_binary_matrix_set_rows,
                                                  .matrix_apply = fqf_binary_matrix_apply};
