/* The memory of one computation: tracked blocks, reuse by size class, and unwinding on failure. */
#include "base/heap.h"

#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "base/floats.h"
#include "base/pages.h"

enum {
    ALIGNMENT = 64,
    CLASSES_PER_OCTAVE = 8,
    CLASSES = 64 * CLASSES_PER_OCTAVE,
    LEAST_CACHE = 32 << 20,
    LEAST_TABLE = 64 << 20,
    /* Faulting in small pages is a large part of a short job, so a heap with room to spare cuts
     * even blocks of a few pages from huge ones. */
    LEAST_PAGES = 8,
    LEAST_USE_FOR_PAGES = 512 << 10,
    LEAST_ROOMY_TARGET = 512 << 20,
    RESTING_FREES = 256 /* a class that took no part in so many is no longer in a loop */
};

typedef struct block {
    _Alignas(ALIGNMENT) struct block *next;
    struct block *previous;
    size_t bytes; /* after this header */
    int size_class;
    bool paged; /* from the stock of pages, and not from malloc */
} block;

struct fqf_heap {
    block *live;
    block *cache[CLASSES];
    uint64_t frees, last_free[CLASSES]; /* a count of all, and its value at each class's latest */
    fqf_pages stock;
    size_t page_bytes, runs_cut;
    size_t in_use, cached, peak, limit, target, refused;
    jmp_buf *guard;
    const char *failed_check; /* the cause of an unwinding, unless that is `refused` */
    fqf_error refusal;        /* if not empty, what to say in place of `refused` */
    fqf_team *team;
};

/* Rounds bytes up to its class. */
static int classify(size_t *bytes)
{
    if (FQF_EXACT_BLOCKS)
        return 0;
    size_t last = (*bytes < ALIGNMENT ? ALIGNMENT : *bytes) - 1;
    int shift = 63 - __builtin_clzll(last) - 3;
    size_t top = last >> shift;
    *bytes = (top + 1) << shift;
    return shift * CLASSES_PER_OCTAVE + (int)(top % CLASSES_PER_OCTAVE);
}

static size_t round_up(size_t bytes, size_t unit)
{
    return (bytes + unit - 1) / unit * unit;
}

static size_t run_bytes(const fqf_heap *heap, size_t bytes)
{
    return round_up(sizeof(block) + bytes, heap->page_bytes);
}

static void release(fqf_heap *heap, block *b)
{
    if (b->paged)
        fqf_pages_give(&heap->stock, (char *)b - (uintptr_t)b % heap->page_bytes,
                       run_bytes(heap, b->bytes));
    else
        free(b);
}

/* Returns the bytes that they had. */
static size_t release_list(fqf_heap *heap, block *b)
{
    size_t bytes = 0;
    while (b) {
        block *next = b->next;
        bytes += b->bytes;
        release(heap, b);
        b = next;
    }
    return bytes;
}

/* Empties the cache of the class that has rested longest, if that is at least `rest` frees. */
static bool release_class(fqf_heap *heap, uint64_t rest)
{
    int oldest = -1;
    for (int i = 0; i < CLASSES; i++)
        if (heap->cache[i] && (oldest < 0 || heap->last_free[i] < heap->last_free[oldest]))
            oldest = i;
    if (oldest < 0 || heap->frees - heap->last_free[oldest] < rest)
        return false;
    heap->cached -= release_list(heap, heap->cache[oldest]);
    heap->cache[oldest] = NULL;
    return true;
}

static size_t idle_bytes(const fqf_heap *heap)
{
    return heap->cached + heap->stock.bytes;
}

/* Returns idle memory to the system until at most keep bytes are left. */
static void trim(fqf_heap *heap, size_t keep)
{
    do
        fqf_pages_trim(&heap->stock, keep > heap->cached ? keep - heap->cached : 0);
    while (idle_bytes(heap) > keep && release_class(heap, 0));
}

fqf_heap *fqf_heap_create(void)
{
    fqf_heap *heap = calloc(1, sizeof *heap);
    if (!heap || !(heap->team = fqf_team_create())) {
        free(heap);
        return NULL;
    }
    heap->page_bytes = (size_t)sysconf(_SC_PAGESIZE);
    return heap;
}

fqf_team *fqf_heap_team(const fqf_heap *heap)
{
    return heap->team;
}

void fqf_heap_destroy(fqf_heap *heap)
{
    if (!heap)
        return;
    fqf_team_destroy(heap->team);
    for (int i = 0; i < CLASSES; i++)
        release_list(heap, heap->cache[i]);
    release_list(heap, heap->live);
    fqf_pages_clear(&heap->stock);
    free(heap);
}

void fqf_heap_set_limit(fqf_heap *heap, size_t limit)
{
    heap->limit = limit;
}

size_t fqf_heap_limit(const fqf_heap *heap)
{
    return heap->limit;
}

void fqf_heap_set_target(fqf_heap *heap, size_t target)
{
    heap->target = target;
}

size_t fqf_heap_in_use(const fqf_heap *heap)
{
    return heap->in_use;
}

size_t fqf_heap_peak(const fqf_heap *heap)
{
    return heap->peak;
}

static fqf_status report_exhaustion(const fqf_heap *heap, fqf_error *error)
{
    if (heap->refusal.message[0])
        return fqf_fail(error, FQF_NO_RESOURCE, "%s", heap->refusal.message);
    char cause[96] = "";
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
        snprintf(cause, sizeof cause, "; ulimit -v allows this process %.0f MiB of address space",
                 (double)space.rlim_cur / 0x1p20);
    return fqf_fail(error, FQF_NO_RESOURCE,
                    "not enough memory: %.1f MiB more needed, with %.1f MiB in use%s",
                    (double)heap->refused / 0x1p20, (double)heap->in_use / 0x1p20, cause);
}

static fqf_status run_or_unwind(fqf_heap *heap, fqf_status (*body)(void *), void *argument,
                                fqf_error *error)
{
    jmp_buf here;
    jmp_buf *outer = heap->guard;
    heap->guard = &here;
    if (setjmp(here)) {
        heap->guard = outer;
        return heap->failed_check ? fqf_fail(error, FQF_CHECK_FAILED, "%s", heap->failed_check)
                                  : report_exhaustion(heap, error);
    }
    fqf_status status = body(argument);
    heap->guard = outer;
    return status;
}

fqf_status fqf_guard(fqf_heap *heap, fqf_status (*body)(void *), void *argument, fqf_error *error)
{
    const fqf_float_state before = fqf_floats_reset();
    fqf_status status = run_or_unwind(heap, body, argument, error);
    fqf_floats_restore(&before);
    return status;
}

static _Noreturn void unwind(fqf_heap *heap, const char *failed_check)
{
    heap->failed_check = failed_check;
    if (!heap->guard)
        abort(); /* a fault of the caller: every entry point sets a guard */
    longjmp(*heap->guard, 1);
}

void fqf_heap_exhausted(fqf_heap *heap, size_t bytes)
{
    heap->refused = bytes;
    heap->refusal.message[0] = '\0';
    unwind(heap, NULL);
}

void fqf_heap_refuse(fqf_heap *heap, const fqf_error *error)
{
    heap->refusal = *error;
    unwind(heap, NULL);
}

void fqf_check_failed(fqf_heap *heap, const char *message)
{
    unwind(heap, message);
}

/* The memory that may lie idle once that many more bytes are in use: it may hold the process a
 * quarter above its peak of use. */
static size_t idle_allowance(const fqf_heap *heap, size_t bytes)
{
    size_t after = heap->in_use + bytes;
    size_t peak = after > heap->peak ? after : heap->peak;
    size_t ceiling = peak + (peak / 4 > LEAST_CACHE ? peak / 4 : LEAST_CACHE);
    if (heap->limit && ceiling > heap->limit)
        ceiling = heap->limit;
    if (heap->target && ceiling > heap->target)
        ceiling = heap->target > after ? heap->target : after;
    return ceiling - after;
}

void fqf_heap_trim(fqf_heap *heap)
{
    trim(heap, idle_allowance(heap, 0));
}

void fqf_heap_release_small_blocks(fqf_heap *heap)
{
    while (release_class(heap, 0))
        continue;
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

static bool is_paged(const fqf_heap *heap, size_t bytes)
{
    bool roomy = !heap->limit && (!heap->target || heap->target >= LEAST_ROOMY_TARGET);
    return !FQF_EXACT_BLOCKS &&
           (bytes >= FQF_HUGE_PAGE || (roomy && heap->in_use >= LEAST_USE_FOR_PAGES &&
                                       bytes >= LEAST_PAGES * heap->page_bytes));
}

/* Pages that the heap already has. The classes of a loop keep their blocks while there is room, as
 * each thread then finds its own part of them in its cache. */
static char *idle_run(fqf_heap *heap, size_t bytes, size_t allowance)
{
    char *run = fqf_pages_take(&heap->stock, bytes);
    while (!run && release_class(heap, idle_bytes(heap) > allowance ? 0 : RESTING_FREES))
        run = fqf_pages_take(&heap->stock, bytes);
    return run;
}

/* Takes whole huge pages if their rest may lie idle. A run that is to stay untouched cannot take
 * in the rest of earlier ones. */
static char *new_run(fqf_heap *heap, size_t bytes, size_t allowance, bool untouched)
{
    size_t whole = round_up(bytes, FQF_HUGE_PAGE);
    size_t rest = whole - bytes <= allowance ? whole - bytes : 0;
    /* Idle pieces that are too small for a table become parts of it. */
    char *mapped =
        bytes >= LEAST_TABLE && !untouched ? fqf_pages_gather(&heap->stock, bytes + rest) : NULL;
    trim(heap, allowance - rest);
    if (!mapped)
        mapped = fqf_pages_map(bytes + rest);
    if (!mapped)
        return NULL;
    fqf_pages_give(&heap->stock, mapped, untouched ? rest : rest + bytes);
    return untouched ? mapped + rest : fqf_pages_take(&heap->stock, bytes);
}

/* Blocks start at different places in their first page, or the entries that a loop takes from
 * each would compete for the same cache sets. Clears *zero if the block is known to hold zeros. */
static block *paged_block(fqf_heap *heap, size_t bytes, size_t allowance, bool *zero)
{
    size_t whole = run_bytes(heap, bytes);
    char *run = idle_run(heap, whole, allowance);
    if (!run) {
        bool untouched = *zero && bytes >= FQF_HUGE_PAGE;
        if (!(run = new_run(heap, whole, allowance, untouched)))
            return NULL;
        *zero = *zero && !untouched;
    }
    size_t places = (whole - sizeof(block) - bytes) / ALIGNMENT + 1;
    return (block *)(void *)run + 11 * heap->runs_cut++ % places;
}

/* A block that is not from the cache of its class. NULL if the system refuses it. */
static block *fresh_block(fqf_heap *heap, size_t bytes, size_t allowance, bool *zero)
{
    bool paged = is_paged(heap, bytes);
    void *memory = NULL;
    if (paged) {
        memory = paged_block(heap, bytes, allowance, zero);
    } else {
        trim(heap, allowance);
        if (posix_memalign(&memory, ALIGNMENT, sizeof(block) + bytes) != 0)
            return NULL;
    }
    if (memory)
        ((block *)memory)->paged = paged;
    return memory;
}

static size_t checked_product(fqf_heap *heap, size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes))
        fqf_heap_exhausted(heap, SIZE_MAX);
    if (bytes > SIZE_MAX / 4)
        fqf_heap_exhausted(heap, bytes);
    return bytes;
}

static void *allocate(fqf_heap *heap, size_t wanted, bool zero)
{
    size_t bytes = wanted;
    int size_class = classify(&bytes);
    if (heap->limit && heap->in_use + bytes > heap->limit)
        fqf_heap_exhausted(heap, wanted);
    block *b = heap->cache[size_class];
    if (b) {
        heap->cache[size_class] = b->next;
        heap->cached -= bytes;
    } else if (!(b = fresh_block(heap, bytes, idle_allowance(heap, bytes), &zero)) &&
               !(b = fresh_block(heap, bytes, 0, &zero))) {
        fqf_heap_exhausted(heap, bytes);
    }
    *b = (block){heap->live, NULL, bytes, size_class, b->paged};
    if (heap->live)
        heap->live->previous = b;
    heap->live = b;
    heap->in_use += bytes;
    if (heap->in_use > heap->peak)
        heap->peak = heap->in_use;
    if (zero)
        memset(b + 1, 0, wanted);
    return b + 1;
}

void *fqf_alloc(fqf_heap *heap, size_t count, size_t size)
{
    return allocate(heap, checked_product(heap, count, size), false);
}

void *fqf_alloc_zero(fqf_heap *heap, size_t count, size_t size)
{
    return allocate(heap, checked_product(heap, count, size), true);
}

void *fqf_grow(fqf_heap *heap, void *memory, size_t count, size_t size)
{
    size_t bytes = checked_product(heap, count, size);
    if (!memory)
        return allocate(heap, bytes, false);
    size_t old = ((block *)memory - 1)->bytes;
    if (bytes <= old)
        return memory;
    void *larger = allocate(heap, bytes > old + old / 4 ? bytes : old + old / 4, false);
    memcpy(larger, memory, old);
    fqf_free(heap, memory);
    return larger;
}

void fqf_free(fqf_heap *heap, void *memory)
{
    if (!memory)
        return;
    block *b = (block *)memory - 1;
    if (b->previous)
        b->previous->next = b->next;
    else
        heap->live = b->next;
    if (b->next)
        b->next->previous = b->previous;
    heap->in_use -= b->bytes;
    if (FQF_EXACT_BLOCKS) {
        release(heap, b);
        return;
    }
    heap->last_free[b->size_class] = ++heap->frees;
    b->next = heap->cache[b->size_class];
    heap->cache[b->size_class] = b;
    heap->cached += b->bytes;
}

/* The stock hands a run out from the top, and a block may be larger than was asked for. */
void fqf_heap_warm(fqf_heap *heap, size_t bytes, bool (*enough)(void *context), void *context)
{
    volatile char *memory = allocate(heap, bytes, false);
    const block *b = (block *)memory - 1;
    const int size_class = b->size_class;
    for (size_t done = 0; done < bytes; done += heap->page_bytes) {
        if (done % FQF_HUGE_PAGE == 0 && enough(context))
            break;
        memory[b->bytes - 1 - done] = 0;
    }
    fqf_free(heap, (void *)memory);
    heap->cached -= release_list(heap, heap->cache[size_class]);
    heap->cache[size_class] = NULL;
}

/* The list of live blocks has the newest first. */
void fqf_free_since(fqf_heap *heap, void *memory)
{
    for (bool last = false; !last;) {
        last = heap->live + 1 == memory;
        fqf_free(heap, heap->live + 1);
    }
}
