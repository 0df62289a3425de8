/* The model of a table that composes through a basis of relations (ring/composition.h). */
#ifndef FQF_JOB_PLAN_BIVARIATE_PLAN_H
#define FQF_JOB_PLAN_BIVARIATE_PLAN_H

#include "factor/costs.h"

/* Offers the shapes with m > 1 that are worth trying within that memory. Their bytes include what
 * they need in passing beyond a table with m = 1, and their `fill` the search for the relations. */
void fqf_offer_bivariate_tables(const fqf_costs *costs, size_t bytes,
                                void (*offer)(void *context, const fqf_composition_cost *cost),
                                void *context);

#endif
