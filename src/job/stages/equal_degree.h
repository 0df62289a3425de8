/* The equal-degree stage: trials on every piece, the largest first. */
#ifndef FQF_JOB_STAGES_EQUAL_DEGREE_H
#define FQF_JOB_STAGES_EQUAL_DEGREE_H

#include "factor/trial.h"
#include "job/checkpoint/record.h"
#include "job/context.h"

typedef struct {
    fqf_context *context;
    fqf_factor_list *factors;      /* receives the irreducible ones */
    void (*advanced)(void *owner); /* called after each result */
    /* Gets a piece that does not split as it should. It may keep the polynomial. */
    void (*failed)(void *owner, fqf_poly *piece, slong multiplicity);
    void *owner;
    fqf_random random;
    struct fqf_piece *pieces; /* a list, the newest first */
    slong degree_given, degree_left;
} fqf_equal_degree;

void fqf_equal_degree_init(fqf_equal_degree *stage, fqf_context *context, fqf_factor_list *factors,
                           void (*advanced)(void *owner),
                           void (*failed)(void *owner, fqf_poly *piece, slong multiplicity),
                           void *owner);
/* Also stops it. */
void fqf_equal_degree_clear(fqf_equal_degree *stage);
/* Takes over the entry and the sums. Unless the factors are linear, frobenius is x^q modulo the
 * entry's. sums may be NULL. */
void fqf_equal_degree_add(fqf_equal_degree *stage, fqf_factor_entry *entry,
                          const fqf_poly *frobenius, fqf_step_sums *sums);
/* For a worker that has nothing else to do: submits one more trial on a piece that has some
 * already. False if none would help. */
bool fqf_equal_degree_spare_trial(fqf_equal_degree *stage);

/* The pieces that are being split. Resuming gives false if a record cannot be such a piece. */
void fqf_equal_degree_save(const fqf_equal_degree *stage, fqf_record_writer *writer);
bool fqf_equal_degree_resume(fqf_equal_degree *stage, fqf_records *records);

#endif
