/* The polynomials of `generate`. A family, a degree and a seed give the same one in every release.
 */
#ifndef FQF_CLI_FAMILIES_H
#define FQF_CLI_FAMILIES_H

#include "cli/command_line.h"

/* Sets up the input's field and polynomial. Needs a guard. */
FQF_MUST_USE fqf_status fqf_generate(fqf_heap *heap, const fqf_kernels *kernels,
                                     const fqf_command_line *line, fqf_input *input,
                                     fqf_error *error);

#endif
