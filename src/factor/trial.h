/* One trial of equal-degree splitting, on a product of irreducibles of one degree. */
#ifndef FQF_FACTOR_TRIAL_H
#define FQF_FACTOR_TRIAL_H

#include "factor/separate.h"

typedef enum {
    FQF_TRIAL_TRACE, /* a random trace is the separator */
    FQF_TRIAL_POWER, /* Cantor and Zassenhaus's original, which has no separator */
    FQF_TRIAL_SHOUP  /* deterministic */
} fqf_trial_method;

typedef struct {
    bool two_ways;   /* one GCD only, as another trial is making the finer split */
    bool one_factor; /* stop at the first irreducible factor */
    double finish;   /* goes on splitting parts while a trial costs less than this */
    fqf_trial_method method;
} fqf_trial_options;

/* Appends parts whose product is the piece, each followed by a separator for it, which is constant
 * if none is known. Irreducible parts are tagged 1. separator may be constant. frobenius is x^q,
 * unused for linear factors. Both may be reduced modulo a multiple of the piece. */
void fqf_trial(fqf_separation *separation, fqf_bundle *results, const fqf_poly *piece,
               const fqf_poly *separator, const fqf_poly *frobenius, fqf_trial_options options);

#endif
