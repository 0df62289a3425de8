/* The memory of one computation.
 *
 * Allocation does not return on failure: it unwinds to the innermost fqf_guard, which reports
 * FQF_NO_RESOURCE. The heap knows every block, so destroying it frees what the unwinding skipped,
 * and the arithmetic needs no error paths. After a failure, objects that were being changed are
 * good only for destruction with the heap. One thread at a time may use a heap. */
#ifndef FQF_BASE_HEAP_H
#define FQF_BASE_HEAP_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"
#include "base/parallel.h"

/* Under AddressSanitizer no block has slack or is reused, as that would hide faults. */
#if defined(__SANITIZE_ADDRESS__)
#define FQF_EXACT_BLOCKS 1
#elif defined(__has_feature)
#define FQF_EXACT_BLOCKS __has_feature(address_sanitizer)
#else
#define FQF_EXACT_BLOCKS 0
#endif

typedef struct fqf_heap fqf_heap;

/* NULL when out of memory. */
fqf_heap *fqf_heap_create(void);
void fqf_heap_destroy(fqf_heap *heap);

/* The computation's threads. They end with the heap, since an unwinding may skip any other owner.
 */
fqf_team *fqf_heap_team(const fqf_heap *heap);

/* An allocation that would take the bytes in use above limit fails. 0 means no limit. */
void fqf_heap_set_limit(fqf_heap *heap, size_t limit);
size_t fqf_heap_limit(const fqf_heap *heap);
/* Blocks kept for reuse never take the heap above target, if it is not 0. Nothing fails for it. */
void fqf_heap_set_target(fqf_heap *heap, size_t target);
/* Returns to the system the blocks kept for reuse that are above the target. */
void fqf_heap_trim(fqf_heap *heap);
/* After very many small blocks have been freed for good: returns their memory to the system. The C
 * library would keep it for other small ones, beyond the reach of the target. */
void fqf_heap_release_small_blocks(fqf_heap *heap);
/* Touches the pages of that many bytes, in the order in which later blocks will get them, and keeps
 * them. Between pages it asks `enough`, which may use the heap, whether to end there. */
void fqf_heap_warm(fqf_heap *heap, size_t bytes, bool (*enough)(void *context), void *context);
size_t fqf_heap_in_use(const fqf_heap *heap);
size_t fqf_heap_peak(const fqf_heap *heap);

/* Runs body, which may allocate from heap, and returns its status. Guards nest. The body has the
 * default floating-point state, and the caller gets its own back however the body ends. */
FQF_MUST_USE fqf_status fqf_guard(fqf_heap *heap, fqf_status (*body)(void *), void *argument,
                                  fqf_error *error);

/* Fails as an allocation of that many bytes would. */
_Noreturn void fqf_heap_exhausted(fqf_heap *heap, size_t bytes);

/* The same with a message of the caller's, for memory that it knows better than to ask for. */
_Noreturn void fqf_heap_refuse(fqf_heap *heap, const fqf_error *error);

/* Unwinds in the same way, to a status of FQF_CHECK_FAILED: memory has changed by itself, or the
 * arithmetic has gone wrong. The message must outlast the guard. */
_Noreturn void fqf_check_failed(fqf_heap *heap, const char *message);
/* Frees a block and all that were allocated after it, which an unwinding may have left behind. */
void fqf_free_since(fqf_heap *heap, void *memory);

/* Blocks of count * size bytes, aligned to 64. Freed blocks are kept for reuse, so a temporary in
 * a loop costs neither a system call nor a page fault. */
void *fqf_alloc(fqf_heap *heap, size_t count, size_t size) __attribute__((returns_nonnull));
void *fqf_alloc_zero(fqf_heap *heap, size_t count, size_t size) __attribute__((returns_nonnull));
/* Grows a block, which may be NULL, keeping its contents. Repeated growth takes linear time. */
void *fqf_grow(fqf_heap *heap, void *memory, size_t count, size_t size)
    __attribute__((returns_nonnull));
void fqf_free(fqf_heap *heap, void *memory);

#endif
