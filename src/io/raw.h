/* The raw format: no header, the lowest power first, and each number in the fewest little-endian
 * 64-bit words that hold p. An element of GF(p^k) is k numbers. */
#ifndef FQF_IO_RAW_H
#define FQF_IO_RAW_H

#include "io/read.h"

/* Reads a file into `poly`, which is zero; "-" is standard input. Of the request, this uses the
 * name and the memory. */
FQF_MUST_USE fqf_status fqf_raw_read(fqf_ring *ring, fqf_poly *poly, const char *path,
                                     const fqf_read_request *request, fqf_error *error);
void fqf_raw_write(FILE *file, const fqf_ring *ring, const fqf_poly *poly);

#endif
