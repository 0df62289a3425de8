/* The tangent Graeffe transform (Grenet, van der Hoeven and Lecerf), over a prime field that has
 * direct transforms.
 *
 * A *pair* is two polynomials A and B, which stand for A + eps B with eps^2 = 0. That of order 1 is
 * f(x + shift + eps). A step of order r turns the pair P into the Q with Q(x^r) = the product of
 * P(w x) over the r-th roots of unity w. So the roots of the pair of order R are the R-th powers of
 * the first one's, and those from F_p lie in the subgroup of order (p - 1) / R.
 *
 * Both functions check themselves, and give their results checksums. The ring must have transforms
 * of twice fqf_direct_size_for the degree. */
#ifndef FQF_FACTOR_GRAEFFE_STEPS_H
#define FQF_FACTOR_GRAEFFE_STEPS_H

#include "ring/direct_poly.h"

/* A step's check takes time in the square of its order. */
enum { FQF_LARGEST_EVEN_STEP = 256, FQF_LARGEST_ODD_STEP = 1021 };

/* Makes the pair of order 1 from a monic f of degree between 1 and p / 2. Returns the shift, which
 * it draws so that A(0) is not 0. */
fqf_word fqf_graeffe_start(const fqf_direct *direct, fqf_poly pair[2], const fqf_poly *f,
                           fqf_random *random);
/* The order divides p - 1, and is odd or a power of two. The pair may be views, and is replaced. */
void fqf_graeffe_step(const fqf_direct *direct, fqf_poly pair[2], slong order);

/* In nanoseconds. */
double fqf_graeffe_start_cost(const fqf_ring *ring, slong degree);
double fqf_graeffe_step_cost(const fqf_ring *ring, slong degree, slong order);

#endif
