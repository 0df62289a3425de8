/* What the files of the two back ends of characteristic 2 share. */
#ifndef FQF_RING_BINARY_BINARY_H
#define FQF_RING_BINARY_BINARY_H

#include "kernel/binary.h"
#include "ring/backend.h"

/* ring->state. GF(2) has only the twiddles. */
typedef struct {
    fqf_binary_twiddles twiddles;
    fqf_binary_field field;
    fqf_word *modulus; /* the tail, then the reciprocal, in field.words each */
    fqf_word *scratch; /* for the field's kernels */
    slong stride;      /* bits between coefficients that are packed into GF(2)[x] */
} fqf_binary_state;

static inline fqf_binary_state *fqf_binary_state_of(const fqf_ring *ring)
{
    return ring->state;
}

static inline fqf_word *fqf_binary_alloc(const fqf_ring *ring, slong words)
{
    return fqf_alloc(ring->heap, (size_t)words, sizeof(fqf_word));
}

static inline fqf_word *fqf_binary_alloc_zero(const fqf_ring *ring, slong words)
{
    return fqf_alloc_zero(ring->heap, (size_t)words, sizeof(fqf_word));
}

/* Strings of bits, and their arithmetic in GF(2)[x] in a ring of either back end (bits.c). */

static inline slong fqf_bits_words(slong bits)
{
    return (bits + 63) >> 6;
}

/* The degree of a, given that it is at most `bound`; -1 for zero. */
static inline slong fqf_bits_degree(const fqf_word *a, slong bound)
{
    for (slong i = fqf_bits_words(bound + 1) - 1; i >= 0; i--)
        if (a[i])
            return 64 * i + 63 - __builtin_clzl(a[i]);
    return -1;
}

/* Bits from .. from + count - 1 of a, which must exist, for 0 < count <= 64. */
static inline fqf_word fqf_bits_window(const fqf_word *a, slong from, slong count)
{
    const slong shift = from & 63;
    fqf_word word = a[from >> 6] >> shift;
    if (shift + count > 64)
        word |= a[(from >> 6) + 1] << 1 << (63 - shift);
    return word & ~UWORD(0) >> (-count & 63);
}

/* The same for any count > 0, into r. */
void fqf_bits_extract(fqf_word *r, const fqf_word *a, slong from, slong count);
/* r += a x^shift, for a of length > 0 bits. Touches no word past the sum's. */
void fqf_bits_add_shifted(fqf_word *r, const fqf_word *a, slong length, slong shift);
/* As `convolve` in backend.h. */
void fqf_bits_convolve(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong a_length,
                       const fqf_word *b, slong b_length, slong from, slong count);
/* Rough nanoseconds for two operands of that length. */
double fqf_bits_convolve_cost(const fqf_ring *ring, slong length);
/* quotient = a div b, for a_length >= b_length and b's last bit set. */
void fqf_bits_divide(fqf_ring *ring, fqf_word *quotient, const fqf_word *a, slong a_length,
                     const fqf_word *b, slong b_length);

/* As `euclid_short` in backend.h, over GF(2) (euclid.c). */
void fqf_bits_euclid(fqf_ring *ring, fqf_poly m[4], const fqf_poly *a, const fqf_poly *b,
                     slong drop);

/* Spectra of strings of bits, as in backend.h (spectrum.c). A shape's size is the caller's own. */

fqf_shape fqf_bits_shape(fqf_ring *ring, fqf_shape_request request);
void fqf_bits_forward(fqf_ring *ring, fqf_spectrum *spectrum, const fqf_word *a, slong length);
void fqf_bits_inverse(fqf_ring *ring, fqf_word *r, const fqf_shape *shape,
                      const fqf_product_sum *sum, slong from, slong count);
/* Only the costs of the spectra, for operands of that many bits. */
fqf_backend_costs fqf_bits_spectrum_costs(const fqf_ring *ring, slong length);

/* Matrices, as in backend.h, over GF(2) and over GF(2^k) (matrix.c). */

size_t fqf_bits_matrix_bytes(fqf_ring *ring, slong rows, slong columns);
void fqf_bits_matrix_set_rows(fqf_ring *ring, const fqf_matrix *matrix, slong first,
                              const fqf_poly *rows, slong count);
void fqf_bits_matrix_apply(fqf_ring *ring, fqf_poly *results, const fqf_matrix *matrix,
                           const fqf_poly *vectors, slong count);
/* The columns that share a word of a matrix over GF(2^k). */
slong fqf_binary_matrix_slots(const fqf_ring *ring);
size_t fqf_binary_matrix_bytes(fqf_ring *ring, slong rows, slong columns);
void fqf_binary_matrix_set_rows(fqf_ring *ring, const fqf_matrix *matrix, slong first,
                                const fqf_poly *rows, slong count);
void fqf_binary_matrix_apply(fqf_ring *ring, fqf_poly *results, const fqf_matrix *matrix,
                             const fqf_poly *vectors, slong count);

/* The entries that both back ends have in common (backend.c). */

void fqf_binary_init(fqf_ring *ring);
void fqf_binary_clear(fqf_ring *ring);
void fqf_binary_add(fqf_ring *ring, fqf_word *r, const fqf_word *a, const fqf_word *b, slong count);
void fqf_binary_neg(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong count);

#endif
