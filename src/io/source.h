/* Turning a file, as people save it, into text. */
#ifndef FQF_IO_SOURCE_H
#define FQF_IO_SOURCE_H

#include <stdint.h>

#include "base/heap.h"

/* `length` bytes of a heap, and a zero after them. */
typedef struct {
    char *bytes;
    size_t length;
    size_t hashed; /* the bytes that `hash` covers; all of them, once the text is loaded */
    uint64_t hash;
} fqf_text;

/* Reads and decodes a file; "-" is standard input. text starts as {0}, and its bytes are the
 * caller's to free, whatever the status. */
FQF_MUST_USE fqf_status fqf_text_load(fqf_heap *heap, fqf_text *text, const char *path,
                                      fqf_error *error);

/* Undoes gzip, UTF-16 and UTF-32 in place. The result has no zero byte and no byte-order mark. */
FQF_MUST_USE fqf_status fqf_text_decode(fqf_heap *heap, fqf_text *text, const char *name,
                                        fqf_error *error);

/* NULL unless the bytes start as those of a common archive do; else a name such as "xz". */
const char *fqf_packing_of(const void *bytes, size_t length);
/* With the reason that errno gives. */
FQF_MUST_USE fqf_status fqf_fail_to_read(const char *name, fqf_error *error);

/* Frees a text that has been used, and unwinds through fqf_check_failed if it has changed. */
void fqf_text_release(fqf_heap *heap, fqf_text *text);

#endif
