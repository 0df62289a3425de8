/* The search for a period: the least d with x^(q^d) = x.
 *
 * The baby steps are planned for a random polynomial, and nearly all of those have a small factor.
 * One without is more likely to be irreducible, or to have factors of one degree. Fewer steps show
 * that, and need no interval polynomial, since equal steps have equal checksums. So after the first
 * baby steps a GCD screens f. If it finds nothing, the baby steps give way to a few giant steps,
 * and then to Rabin's test. A checkpoint holds none of this. */
#ifndef FQF_JOB_STAGES_DISTINCT_DEGREE_PERIOD_H
#define FQF_JOB_STAGES_DISTINCT_DEGREE_PERIOD_H

#include "job/plan/period_plan.h"
#include "job/stages/distinct_degree/certificate.h"
#include "job/stages/distinct_degree/chain.h"

typedef enum {
    FQF_PERIOD_SCREENED_OUT, /* f has a small factor. Only here have the baby steps not stopped */
    FQF_PERIOD_FOUND,        /* the last giant step equals a baby step */
    FQF_PERIOD_IRREDUCIBLE,
    FQF_PERIOD_REDUCIBLE
} fqf_period_outcome;

/* Set the members up to `owner`, and leave the others zero. It must not move. */
typedef struct {
    fqf_context *context;
    const fqf_poly *f; /* the baby steps' modulus */
    fqf_chain *baby;
    void (*finished)(void *owner, fqf_period_outcome outcome); /* it clears the search */
    void *owner;

    fqf_period_plan plan;
    bool screening;
    fqf_chain giant; /* its first step is a baby step */
    fqf_certificate test;
} fqf_period_search;

/* A checkpoint that holds the plan's baby steps gets no search, so every run comes further. */
void fqf_period_start(fqf_period_search *search, fqf_period_plan plan);
/* To be called as baby steps come. True if it asks for the next ones itself, or has them wait. */
bool fqf_period_follow(fqf_period_search *search);
/* Gives its giant steps to a stopped chain that has only the first. */
void fqf_period_hand_over(fqf_period_search *search, fqf_chain *giant);
/* Also stops it. */
void fqf_period_clear(fqf_period_search *search);

#endif
