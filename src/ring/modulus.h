/* Arithmetic in F_q[x]/f with f prepared. Operands are reduced unless said otherwise, and results
 * may alias them. Every product polls the ring. */
#ifndef FQF_RING_MODULUS_H
#define FQF_RING_MODULUS_H

#include "ring/fingerprint.h"
#include "ring/spectrum.h"

/* What montgomery.h adds to a modulus, once its powers have repaid that. */
typedef struct {
    slong products;       /* that have been asked for */
    bool impossible;      /* f has no inverse */
    fqf_spectrum inverse; /* of f, in a negacyclic shape; no data until it is made */
} fqf_montgomery_state;

typedef struct {
    fqf_ring *ring;
    fqf_poly f; /* monic, of degree n >= 1 */
    slong degree;
    fqf_shape full, half;             /* for products of length 2n - 1, and for remainders */
    fqf_spectrum reciprocal;          /* x^(2n - 1) div f, in the full shape */
    fqf_spectrum negated;             /* -f, in the half shape */
    fqf_montgomery_state *montgomery; /* NULL if f is sparse */
    slong *sparse_powers;             /* the lower terms of a sparse f, ended by -1; else NULL */
    fqf_poly *quotients;              /* NULL, or adds up the fingerprints of the quotients by f */
} fqf_modulus;

/* A fixed factor b of many products. Each then costs half a general one. */
typedef struct {
    fqf_spectrum value;    /* b */
    fqf_spectrum quotient; /* b x^(n - 1) div f; unused if f is sparse */
} fqf_multiplier;

void fqf_modulus_init(fqf_modulus *modulus, fqf_ring *ring, const fqf_poly *f);
void fqf_modulus_clear(fqf_modulus *modulus);
/* Whether reducing by f needs no transform. */
bool fqf_modulus_is_sparse(fqf_ring *ring, const fqf_poly *f);
/* The full shape of any modulus of that degree. */
fqf_shape fqf_modulus_shape(fqf_ring *ring, slong degree);
/* Its bytes, or those under any other kernel set if they are more. */
size_t fqf_modulus_most_bytes(fqf_ring *ring, slong degree);

/* For the ways of reducing: tells of x^shift times a part of the quotient. */
static inline void fqf_modulus_report_quotient(const fqf_modulus *modulus, const fqf_poly *part,
                                               slong shift)
{
    if (modulus->quotients)
        fqf_fingerprint_add(modulus->ring, modulus->quotients, part, shift);
}

/* a may have any degree. */
void fqf_mod_reduce(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a);
void fqf_mod_mul(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a, const fqf_poly *b);
/* The sum of left[i] * right[i], for any count >= 0 of reduced operands in the full shape. */
void fqf_mod_sum(const fqf_modulus *modulus, fqf_poly *r, const fqf_spectrum *left,
                 const fqf_spectrum *right, slong count);
/* The same, transforming the left operands a few at a time. r is not one of them. */
void fqf_mod_sum_polys(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *left,
                       const fqf_spectrum *right, slong count);

void fqf_multiplier_init(fqf_multiplier *multiplier, const fqf_modulus *modulus, const fqf_poly *b);
void fqf_multiplier_clear(fqf_multiplier *multiplier, const fqf_modulus *modulus);
/* r = a * multiplier, from a in the full shape or from its coefficients. */
void fqf_mod_mul_spectrum(const fqf_modulus *modulus, fqf_poly *r, const fqf_spectrum *a,
                          const fqf_multiplier *multiplier);
void fqf_mod_mul_prepared(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a,
                          const fqf_multiplier *multiplier);

/* r = a^p, as p - 1 reductions of a(x^p). That is the quickest way up to this p. */
enum { FQF_LARGEST_SPREAD = 7 };
void fqf_mod_spread(const fqf_modulus *modulus, fqf_poly *r, const fqf_poly *a);

#endif
