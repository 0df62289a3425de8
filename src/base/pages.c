/* A stock of free pages. The system puts a new mapping below the last, so runs are cut from the
 * top: what is left of one mapping then joins the next. */
#include "base/pages.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static void unmap(void *start, size_t bytes)
{
    if (bytes > 0)
        (void)munmap(start, bytes);
}

static void remove_run(fqf_pages *stock, fqf_page_run *run)
{
    stock->count--;
    memmove(run, run + 1, (size_t)(stock->runs + stock->count - run) * sizeof *run);
}

static void *cut_top(fqf_pages *stock, fqf_page_run *run, size_t bytes)
{
    run->bytes -= bytes;
    stock->bytes -= bytes;
    char *top = run->start + run->bytes;
    if (run->bytes == 0)
        remove_run(stock, run);
    return top;
}

void *fqf_pages_take(fqf_pages *stock, size_t bytes)
{
    fqf_page_run *best = NULL;
    for (size_t i = 0; i < stock->count; i++) {
        fqf_page_run *run = stock->runs + i;
        if (run->bytes >= bytes && (!best || run->bytes <= best->bytes))
            best = run;
    }
    return best ? cut_top(stock, best, bytes) : NULL;
}

static bool make_room(fqf_pages *stock)
{
    if (stock->count < stock->room)
        return true;
    size_t room = 2 * stock->room + 16;
    fqf_page_run *runs = realloc(stock->runs, room * sizeof *runs);
    if (!runs)
        return false;
    stock->runs = runs;
    stock->room = room;
    return true;
}

static void join_with_next(fqf_pages *stock, size_t index)
{
    fqf_page_run *run = stock->runs + index;
    if (index + 1 < stock->count && run->start + run->bytes == run[1].start) {
        run->bytes += run[1].bytes;
        remove_run(stock, run + 1);
    }
}

void fqf_pages_give(fqf_pages *stock, void *start, size_t bytes)
{
    if (bytes == 0 || !make_room(stock)) {
        unmap(start, bytes);
        return;
    }
    size_t index = stock->count++;
    for (; index > 0 && (uintptr_t)stock->runs[index - 1].start > (uintptr_t)start; index--)
        stock->runs[index] = stock->runs[index - 1];
    stock->runs[index] = (fqf_page_run){start, bytes};
    stock->bytes += bytes;
    join_with_next(stock, index);
    if (index > 0)
        join_with_next(stock, index - 1);
}

void *fqf_pages_map(size_t bytes)
{
    char *mapped = mmap(NULL, bytes + FQF_HUGE_PAGE, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED)
        return NULL;
    size_t below = FQF_HUGE_PAGE - (uintptr_t)mapped % FQF_HUGE_PAGE;
    unmap(mapped, below);
    unmap(mapped + below + bytes, FQF_HUGE_PAGE - below);
#ifdef MADV_HUGEPAGE
    (void)madvise(mapped + below, bytes, MADV_HUGEPAGE);
#endif
    return mapped + below;
}

static fqf_page_run *largest_run(const fqf_pages *stock)
{
    fqf_page_run *largest = stock->runs;
    for (size_t i = 1; i < stock->count; i++)
        if (stock->runs[i].bytes > largest->bytes)
            largest = stock->runs + i;
    return largest;
}

/* Takes whole huge pages, up to *bytes, from the largest run. That is what *bytes becomes. */
static char *take_huge_pages(fqf_pages *stock, size_t *bytes)
{
    fqf_page_run *run = largest_run(stock);
    const size_t above =
        stock->count > 0 ? ((uintptr_t)run->start + run->bytes) % FQF_HUGE_PAGE : 0;
    const size_t below = stock->count > 0 && run->bytes > above ? run->bytes - above : 0;
    *bytes = (below < *bytes ? below : *bytes) / FQF_HUGE_PAGE * FQF_HUGE_PAGE;
    if (*bytes == 0)
        return NULL;
    char *taken = cut_top(stock, run, above + *bytes);
    fqf_pages_give(stock, taken + *bytes, above);
    return taken;
}

/* One huge page at a time, since a run may span several mappings. Gives the bytes moved. */
static size_t move_pages(char *to, char *from, size_t bytes)
{
    size_t moved = 0;
    while (moved < bytes && mremap(from + moved, FQF_HUGE_PAGE, FQF_HUGE_PAGE,
                                   MREMAP_MAYMOVE | MREMAP_FIXED, to + moved) != MAP_FAILED)
        moved += FQF_HUGE_PAGE;
    unmap(from + moved, bytes - moved);
    return moved;
}

/* A failed move may leave a hole, which another thread may then map. So that page is let be. */
void *fqf_pages_gather(fqf_pages *stock, size_t bytes)
{
    char *mapped = fqf_pages_map(bytes);
    for (size_t filled = 0, count = 1; mapped && count > 0; filled += count) {
        count = bytes - filled;
        char *pages = take_huge_pages(stock, &count);
        const size_t moved = pages ? move_pages(mapped + filled, pages, count) : 0;
        if (moved < count) {
            const size_t above = filled + moved + FQF_HUGE_PAGE;
            unmap(mapped, filled + moved);
            unmap(mapped + above, bytes - above);
            return fqf_pages_map(bytes);
        }
    }
    return mapped;
}

/* The largest runs go first, and are cut between huge pages. */
void fqf_pages_trim(fqf_pages *stock, size_t keep)
{
    while (stock->bytes > keep) {
        fqf_page_run *largest = largest_run(stock);
        size_t bytes = stock->bytes - keep;
        bytes += ((uintptr_t)largest->start + largest->bytes - bytes) % FQF_HUGE_PAGE;
        bytes = bytes < largest->bytes ? bytes : largest->bytes;
        unmap(cut_top(stock, largest, bytes), bytes);
    }
}

void fqf_pages_clear(fqf_pages *stock)
{
    for (size_t i = 0; i < stock->count; i++)
        unmap(stock->runs[i].start, stock->runs[i].bytes);
    free(stock->runs);
    *stock = (fqf_pages){0};
}
