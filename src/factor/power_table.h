/* A table of the powers of one polynomial, for composition or power projection. Its user holds it
 * alone, or has it cut across other workers where that is quicker. */
#ifndef FQF_FACTOR_POWER_TABLE_H
#define FQF_FACTOR_POWER_TABLE_H

#include "factor/costs.h"

typedef struct {
    double uses;
    slong length; /* of the arguments of compositions, or of the results of projections */
    bool projects;
} fqf_table_use;

typedef struct {
    fqf_matrix_cut cut;
    double time; /* on the clock, of filling it and of all uses */
} fqf_table_plan;

/* The other workers. Whoever only plans needs just the first two members. */
typedef struct fqf_sharing {
    /* The best cut of several owners. Its time is infinite if there is none. */
    fqf_table_plan (*plan)(void *model, const fqf_costs *costs, fqf_table_use use);
    void *model;
    /* One table at a time. `apply` is fqf_compose. */
    void (*order)(void *client, const fqf_modulus *modulus, const fqf_matrix_cut *cut,
                  const fqf_poly *h);
    void (*apply)(void *client, fqf_poly *r, const fqf_poly *g);
    void (*drop)(void *client);
    void *client;
} fqf_sharing;

fqf_table_plan fqf_plan_table(const fqf_costs *costs, fqf_table_use use);
/* Its time for compositions of reduced arguments. */
double fqf_compositions_cost(const fqf_costs *costs, double uses);
/* For that many owners with `bytes` each, without the time of their messages. */
fqf_table_plan fqf_plan_projection(const fqf_costs *costs, slong length, slong owners,
                                   size_t bytes);

/* {0} is none. */
typedef struct {
    const fqf_sharing *sharing; /* NULL if it is held here */
    fqf_composition own;
} fqf_power_table;

/* These end early if the ring is interrupted. */

fqf_power_table fqf_power_table_create(const fqf_modulus *modulus, const fqf_costs *costs,
                                       fqf_table_use use, const fqf_poly *h);
/* For that many compositions of reduced arguments. */
static inline fqf_power_table fqf_power_table_for(const fqf_modulus *modulus,
                                                  const fqf_costs *costs, slong uses,
                                                  const fqf_poly *h)
{
    return fqf_power_table_create(modulus, costs,
                                  (fqf_table_use){(double)uses, modulus->degree, false}, h);
}
/* As fqf_compose. */
void fqf_power_table_apply(fqf_power_table *table, fqf_poly *r, const fqf_poly *g);
void fqf_power_table_destroy(fqf_power_table *table);

/* g = g(h), through a table made for the purpose. h may be g. */
void fqf_compose_once(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *g,
                      const fqf_poly *h);
/* Coefficient i < count of r is coefficient n - 1 of g h^i mod f. Not over GF(2), and not checked.
 */
void fqf_project_powers(const fqf_modulus *modulus, const fqf_costs *costs, fqf_poly *r,
                        const fqf_poly *g, const fqf_poly *h, slong count);

#endif
