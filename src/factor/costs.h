/* A model of the time that arithmetic modulo one polynomial takes, in nanoseconds on one core.
 * It only ever chooses between methods, so its errors cost time and nothing else. */
#ifndef FQF_FACTOR_COSTS_H
#define FQF_FACTOR_COSTS_H

#include "ring/backend.h"
#include "ring/composition.h"

typedef struct {
    fqf_ring *ring;
    slong degree;
    size_t table_bytes; /* the most that one table may take */
    size_t spectrum_bytes, slot_bytes;
    bool sparse;
    fqf_backend_costs unit;
    double sum; /* reducing a sum of products, beyond its pointwise work */
    double mul, square, prepared, gcd;
    double power_p, power_q;           /* raising to those powers */
    const struct fqf_sharing *sharing; /* NULL, or the workers that may hold its tables */
} fqf_costs;

typedef struct {
    fqf_composition_shape shape;
    size_t bytes;
    double fill, apply;
} fqf_composition_cost;

fqf_costs fqf_costs_for(fqf_ring *ring, slong degree, bool sparse, size_t table_bytes);
fqf_costs fqf_costs_of(const fqf_modulus *modulus, size_t table_bytes);

/* The first write to that much memory. */
double fqf_touch_cost(size_t bytes);
/* One pass over a table of that size, beyond the arithmetic. */
double fqf_stream_cost(size_t bytes);

/* Joining the images of one composition. */
double fqf_join_cost(const fqf_costs *costs, fqf_composition_shape shape);
/* For m = 1. */
fqf_composition_cost fqf_composition_cost_of(const fqf_costs *costs, fqf_composition_shape shape);
/* For arguments of that length, the shape that makes fill + uses * apply least within table_bytes,
 * or else the smallest. */
fqf_composition_cost fqf_best_composition(const fqf_costs *costs, double uses, slong length);

#endif
