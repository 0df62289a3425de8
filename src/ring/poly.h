/* Polynomials over the field of a ring. Results may alias arguments. */
#ifndef FQF_RING_POLY_H
#define FQF_RING_POLY_H

#include "ring/ring.h"

/* Of a polynomial's first `length` coefficients. It has none if that is 0. */
typedef struct {
    uint64_t hash;
    slong length;
} fqf_checksum;

/* Coefficients in a row, lowest power first, the last one not zero. Over GF(2) they are bits, and
 * the last word's spare bits are zero. {0} is the zero polynomial. */
typedef struct {
    fqf_word *words;
    slong length;
    size_t capacity; /* in words; 0 in a view */
    fqf_checksum checksum;
} fqf_poly;

static inline slong fqf_poly_degree(const fqf_poly *a)
{
    return a->length - 1;
}

static inline void fqf_poly_swap(fqf_poly *a, fqf_poly *b)
{
    fqf_poly t = *a;
    *a = *b;
    *b = t;
}

/* Checksums (checksum.c), which guard a polynomial against faults of memory. One that has a
 * checksum passes it on to its copies, and is checked when it is next changed or cleared, so after
 * all its uses. A mismatch unwinds, through fqf_check_failed. */

uint64_t fqf_poly_hash(const fqf_ring *ring, const fqf_poly *a);
/* Keeps the checksum that a has, if it has one. */
void fqf_poly_set_checksum(const fqf_ring *ring, fqf_poly *a);
/* False on a mismatch. */
bool fqf_poly_is_intact(const fqf_ring *ring, const fqf_poly *a);
void fqf_poly_check(const fqf_ring *ring, const fqf_poly *a);

/* The checksum for a copy of a. */
static inline fqf_checksum fqf_poly_checksum(const fqf_poly *a)
{
    return a->checksum.length == a->length ? a->checksum : (fqf_checksum){0};
}

/* Comes before any writing to a's words. Reserving and resizing call it. */
static inline void fqf_poly_drop_checksum(const fqf_ring *ring, fqf_poly *a)
{
    if (a->checksum.length) {
        fqf_poly_check(ring, a);
        a->checksum = (fqf_checksum){0};
    }
}

/* Storage and single coefficients (poly.c). */

void fqf_poly_clear(const fqf_ring *ring, fqf_poly *a);
/* count zero polynomials, and their release. */
fqf_poly *fqf_polys_alloc(const fqf_ring *ring, slong count);
void fqf_polys_free(const fqf_ring *ring, fqf_poly *polys, slong count);
/* Makes room for length coefficients, keeping the value. */
void fqf_poly_reserve(const fqf_ring *ring, fqf_poly *a, slong length);
/* Sets the length, cutting or padding with zeros. Write the words, then normalise. */
void fqf_poly_resize(const fqf_ring *ring, fqf_poly *a, slong length);
/* Drops leading zeros. */
void fqf_poly_normalise(const fqf_ring *ring, fqf_poly *a);
void fqf_poly_set(const fqf_ring *ring, fqf_poly *r, const fqf_poly *a);
/* r = x^exponent. */
void fqf_poly_set_monomial(const fqf_ring *ring, fqf_poly *r, slong exponent);
void fqf_poly_set_constant(const fqf_ring *ring, fqf_poly *r, const fqf_word *c);
/* Any i >= 0. Setting coefficients one by one takes linear time in all. */
void fqf_poly_get_coefficient(const fqf_ring *ring, fqf_word *c, const fqf_poly *a, slong i);
void fqf_poly_set_coefficient(const fqf_ring *ring, fqf_poly *a, slong i, const fqf_word *c);
/* The highest power below `below` with a non-zero coefficient, or -1. */
slong fqf_poly_previous_term(const fqf_ring *ring, const fqf_poly *a, slong below);
bool fqf_poly_equal(const fqf_ring *ring, const fqf_poly *a, const fqf_poly *b);
/* Orders by degree, then by coefficients from the highest power down. */
int fqf_poly_compare(const fqf_ring *ring, const fqf_poly *a, const fqf_poly *b);
/* Uniform among the polynomials of degree below length. */
void fqf_poly_random(const fqf_ring *ring, fqf_poly *r, slong length, fqf_random *random);

/* Polynomials in memory that is not their own (view.c). A view is only read, or cleared. */

/* Of a itself, with its checksum. */
static inline fqf_poly fqf_poly_borrowed(const fqf_poly *a)
{
    return (fqf_poly){.words = a->words, .length = a->length, .checksum = fqf_poly_checksum(a)};
}

/* Of `length` coefficients, the highest of which may be zero. */
fqf_poly fqf_poly_view(const fqf_ring *ring, const fqf_word *words, slong length);
/* Of (a div x^from) mod x^count. Over GF(2), both ends are at a whole word or past a's end. */
fqf_poly fqf_poly_window(const fqf_ring *ring, const fqf_poly *a, slong from, slong count);
/* Writes `length` coefficients, which are at least as many as a has. */
void fqf_poly_store(const fqf_ring *ring, fqf_word *words, const fqf_poly *a, slong length);

/* Moving coefficients (rearrange.c). */

/* r = (a div x^from) mod x^count. */
void fqf_poly_slice(const fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong from, slong count);
/* r = a x^shift. */
void fqf_poly_shift(const fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong shift);
/* r = x^(length - 1) a(1/x), for length >= a's. */
void fqf_poly_reverse(const fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong length);
/* r = a(x^factor), and its inverse, which ignores the other coefficients. */
void fqf_poly_inflate(const fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong factor);
void fqf_poly_deflate(const fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong factor);

/* Operations in linear time (linear.c). */

void fqf_poly_add(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
void fqf_poly_sub(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
void fqf_poly_neg(fqf_ring *ring, fqf_poly *r, const fqf_poly *a);
void fqf_poly_scale(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_word *c);
/* r += c x^shift a, in time linear in a's length. r must not be a. */
void fqf_poly_add_scaled(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_word *c,
                         slong shift);
/* Zero stays zero. */
void fqf_poly_make_monic(fqf_ring *ring, fqf_poly *r, const fqf_poly *a);
void fqf_poly_derivative(fqf_ring *ring, fqf_poly *r, const fqf_poly *a);
/* r = a mod (x^period - 1). */
void fqf_poly_fold(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong period);
/* Raises each coefficient to the power p^times, for times >= 0. */
void fqf_poly_conjugate(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong times);

/* Products (multiply.c). */

/* Checks itself. */
void fqf_poly_mul(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
/* r = (a b div x^from) mod x^count. */
void fqf_poly_mul_slice(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b,
                        slong from, slong count);
void fqf_poly_pow(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, ulong exponent);
/* The product of count >= 0 polynomials, by a tree balanced on degree. */
void fqf_poly_product(fqf_ring *ring, fqf_poly *r, const fqf_poly *factors, slong count);

/* Division (divide.c). */

/* r = 1 / a mod x^length; a's constant term must not be zero. */
void fqf_poly_invert_series(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, slong length);
/* Either result may be NULL. Checks itself. b is zero only after a fault, and that unwinds. */
void fqf_poly_divrem(fqf_ring *ring, fqf_poly *quotient, fqf_poly *remainder, const fqf_poly *a,
                     const fqf_poly *b);

/* Euclid's algorithm (gcd.c). */

/* The monic greatest common divisor; zero if both are zero. An interruption makes it 1. Checks
 * itself. */
void fqf_poly_gcd(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
/* r = 1 / a mod b, for deg a < deg b. False if there is none, or after an interruption. */
bool fqf_poly_invert_mod(fqf_ring *ring, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
/* The minimal polynomial of a linear recurrence of order at most `order`, from its first 2 order
 * terms. The first term is the coefficient of x^(2 order - 1). */
void fqf_poly_recurrence(fqf_ring *ring, fqf_poly *r, const fqf_poly *terms, slong order);

#endif
