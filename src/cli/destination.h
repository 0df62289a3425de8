/* Writing a file whole or not at all. */
#ifndef FQF_CLI_DESTINATION_H
#define FQF_CLI_DESTINATION_H

#include <stdio.h>

#include "base/heap.h"

/* In both, a path of NULL or "-" is standard output. */

/* Tells before a long job whether its result could be written, and leaves nothing behind. */
FQF_MUST_USE fqf_status fqf_destination_probe(const char *path, fqf_error *error);

/* Runs `print` under a guard of the heap. A regular file is replaced only once all is on disk.
 * One that cannot be replaced, such as a bind mount, is then overwritten. If that fails too, the
 * message names the whole copy that is left. */
FQF_MUST_USE fqf_status fqf_destination_write(const char *path, fqf_heap *heap,
                                              void (*print)(FILE *file, const void *context),
                                              const void *context, fqf_error *error);

#endif
