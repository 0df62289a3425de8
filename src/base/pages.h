/* Runs of whole pages from the system. A run that is given back stays in memory, joins its free
 * neighbours and serves later requests of any size, since a fresh page costs far more than a pass
 * over it. All sizes are multiples of the page size. */
#ifndef FQF_BASE_PAGES_H
#define FQF_BASE_PAGES_H

#include <stddef.h>

enum { FQF_HUGE_PAGE = 2 << 20 };

typedef struct {
    char *start;
    size_t bytes;
} fqf_page_run;

/* All zero is an empty stock. */
typedef struct {
    fqf_page_run *runs; /* the free ones, by address */
    size_t count, room;
    size_t bytes; /* in them */
} fqf_pages;

/* From the smallest free run that is large enough. NULL if there is none. */
void *fqf_pages_take(fqf_pages *stock, size_t bytes);
void fqf_pages_give(fqf_pages *stock, void *start, size_t bytes);
/* Fresh zeros, which begin at a huge page. NULL if the system refuses. */
void *fqf_pages_map(size_t bytes);
/* The same, but the stock's huge pages move into it as far as they go, and so are not faulted in
 * again. They keep their contents. */
void *fqf_pages_gather(fqf_pages *stock, size_t bytes);
/* Returns free runs to the system until at most `keep` bytes are left. */
void fqf_pages_trim(fqf_pages *stock, size_t keep);
void fqf_pages_clear(fqf_pages *stock);

#endif
