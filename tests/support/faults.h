/* Faults: flipped bits, and kernels that miscompute. */
#ifndef FQF_TESTS_SUPPORT_FAULTS_H
#define FQF_TESTS_SUPPORT_FAULTS_H

#include "support/context.h"

void test_flip_bit(test_context *t, void *bytes, size_t size);
/* In a coefficient of a, which is not zero. Its checksum stays as it was. */
void test_flip_poly(test_context *t, fqf_poly *a);

/* t's kernels, of which the products and transforms come out wrong from call `first` on, for
 * `count` calls. There is one such set, for one thread. This starts its count of calls anew. */
const fqf_kernels *test_faulty_kernels(test_context *t, slong first, slong count);
slong test_faulty_calls(void);

/* Runs the body as t does, but on those kernels, and in a heap of its own that may be left in any
 * state. The body may read t's polynomials, and borrows nothing. */
fqf_status test_run_apart(test_context *t, const fqf_kernels *kernels, test_body body,
                          const void *argument);

#endif
