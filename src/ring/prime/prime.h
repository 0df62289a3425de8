/* The back end for GF(p) with p odd: what its files share. */
#ifndef FQF_RING_PRIME_PRIME_H
#define FQF_RING_PRIME_PRIME_H

#include "kernel/matrix.h"
#include "kernel/montgomery.h"
#include "kernel/residue.h"
#include "kernel/transform.h"
#include "ring/backend.h"

typedef struct {
    fqf_transform_prime kernel;
    nmod_t modulus;
    ulong root;       /* of order 2^FQF_TRANSFORM_WIDTH_BITS */
    slong root_count; /* in kernel.roots */
    double bits;      /* log2 of the product of the primes up to this one */
} fqf_prime_channel;

/* An entry of a list of small coprime moduli, which is ended by a modulus of 0. */
typedef struct {
    ulong modulus;
    double bits; /* log2 of the product of the list up to here */
} fqf_small_modulus;

/* A set of moduli, made on first use. */
typedef struct fqf_prime_basis {
    struct fqf_prime_basis *next;
    slong key; /* the count of transform primes, or negative for small moduli */
    fqf_residue_basis residues;
    double *scales; /* for `join`, dividing by scaled_size */
    slong scaled_size;
    fqf_matrix_modulus *matrix;
} fqf_prime_basis;

typedef struct {
    fqf_word *p;
    nmod_t word;        /* p, if it has one limb */
    double square_bits; /* log2 of the largest product of two numbers, as `split` takes them */
    fqf_word *scratch;  /* for one sum of products: FQF_PRIME_SCRATCH limbs of p, and 8 words */

    fqf_montgomery_form montgomery;
    void *montgomery_scratch;
    fqf_word *radix; /* R mod p, then space for the scalars of `combine` times that */

    fqf_prime_channel *channels;
    slong channel_count;
    fqf_small_modulus *narrow, *bytes;
    fqf_prime_basis *bases;
} fqf_prime_state;

enum { FQF_PRIME_SCRATCH = 6 };

static inline fqf_prime_state *fqf_prime_of(const fqf_ring *ring)
{
    return ring->state;
}

/* Threads worth starting for that many products of doubles. */
static inline int fqf_prime_threads(const fqf_ring *ring, slong work)
{
    return (int)fqf_max(1, fqf_min(ring->threads, work >> 15));
}

/* A spectrum has two transforms for each prime. The main one has the N points of the shape. If the
 * shape's `low` is positive, a short one comes before it, which multiplies that many of the lowest
 * coefficients without wrapping. */

/* Doubles before the transforms of each prime: the conversions run over their ends, and those of
 * different primes fall in different cache sets. */
enum { FQF_PRIME_PADDING = FQF_RESIDUE_BLOCK + 8 };

static inline slong fqf_prime_primes(const fqf_shape *shape)
{
    return shape->detail[0];
}

static inline slong fqf_prime_period(const fqf_shape *shape)
{
    return shape->size - shape->low;
}

static inline slong fqf_prime_low_points(const fqf_shape *shape)
{
    return shape->detail[2];
}

/* The doubles from one prime's transforms to the next one's. */
static inline slong fqf_prime_stride(const fqf_shape *shape)
{
    return FQF_PRIME_PADDING + fqf_prime_low_points(shape) + fqf_prime_period(shape);
}

/* moduli.c */

/* log2 of the product of moduli that sums of that many products need. */
double fqf_prime_bits_for(const fqf_ring *ring, double products);
/* The fewest transform primes that hold sums of that many products, and the most that they hold. */
slong fqf_prime_channels_for(fqf_ring *ring, double products, double *capacity);
/* Extends the roots of the first `count` primes to transforms of that width. */
void fqf_prime_prepare_roots(fqf_ring *ring, slong count, slong width);
fqf_prime_basis *fqf_prime_transform_basis(fqf_ring *ring, slong count);
/* NULL if it has not been made. */
fqf_prime_basis *fqf_prime_find_basis(const fqf_ring *ring, slong key);
/* Frees `moduli`. */
fqf_prime_basis *fqf_prime_add_basis(fqf_ring *ring, slong key, ulong *moduli, slong count);
void fqf_prime_moduli_clear(fqf_ring *ring);

/* small_moduli.c */

/* The moduli for a matrix product with that many rows. */
fqf_prime_basis *fqf_prime_matrix_basis(fqf_ring *ring, slong rows);
/* The bytes of one entry in that basis. */
size_t fqf_prime_matrix_entry_bytes(fqf_ring *ring, slong rows);
bool fqf_prime_matrix_is_wide(fqf_ring *ring, slong rows);
/* The rows stored for that many, or the length of a packed vector with that many entries. */
slong fqf_prime_matrix_padded(fqf_ring *ring, slong rows, slong count);

/* basis.c */

fqf_prime_basis *fqf_prime_basis_create(fqf_ring *ring, const ulong *moduli, slong count);
void fqf_prime_basis_destroy(fqf_ring *ring, fqf_prime_basis *basis);
void fqf_prime_montgomery_init(fqf_ring *ring);
void fqf_prime_montgomery_clear(fqf_ring *ring);
/* The residue of a that is least in size. */
double fqf_prime_centred(ulong a, ulong modulus);

/* The entries of the table in backend.h: word.c and limbs.c, shape.c, spectrum.c, matrix.c. */

typedef struct {
    void (*add)(fqf_ring *ring, fqf_word *r, const fqf_word *a, const fqf_word *b, slong count);
    void (*sub)(fqf_ring *ring, fqf_word *r, const fqf_word *a, const fqf_word *b, slong count);
    void (*neg)(fqf_ring *ring, fqf_word *r, const fqf_word *a, slong count);
    fqf_combination *combine;
    void (*invert)(fqf_ring *ring, fqf_word *r, const fqf_word *a);
    /* r = the sum of a[i] * b[-i] for i < count. */
    void (*dot)(fqf_ring *ring, fqf_word *r, const fqf_word *a, const fqf_word *b, slong count);
} fqf_prime_scalars;

extern const fqf_prime_scalars fqf_prime_word_scalars, fqf_prime_limb_scalars;

fqf_shape fqf_prime_shape(fqf_ring *ring, fqf_shape_request request);
fqf_shape fqf_prime_trimmed_shape(fqf_ring *ring, fqf_shape_request request);
fqf_shape fqf_prime_half_shape(fqf_ring *ring, const fqf_shape *shape);
void fqf_prime_forward(fqf_ring *ring, fqf_spectrum *spectrum, const fqf_word *a, slong length);
void fqf_prime_inverse(fqf_ring *ring, fqf_word *r, const fqf_shape *shape,
                       const fqf_product_sum *sum, slong from, slong count);
bool fqf_prime_forward_several(fqf_ring *ring, fqf_spectrum *spectra, const fqf_poly *polys,
                               slong several);
bool fqf_prime_inverse_several(fqf_ring *ring, fqf_poly *r, const fqf_shape *shape,
                               const fqf_product_sum *sums, slong several, slong from, slong count);

size_t fqf_prime_matrix_bytes(fqf_ring *ring, slong rows, slong columns);
void fqf_prime_matrix_set_rows(fqf_ring *ring, const fqf_matrix *matrix, slong first,
                               const fqf_poly *rows, slong count);
void fqf_prime_matrix_apply(fqf_ring *ring, fqf_poly *results, const fqf_matrix *matrix,
                            const fqf_poly *vectors, slong count);

#endif
