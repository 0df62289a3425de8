/* The linker's --wrap puts this in malloc's place. */
#include "mpi/scarcity.h"

#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>

static atomic_long successes_left, failures_left, failures;

void scarcity_after(long calls)
{
    successes_left = calls;
    failures_left = LONG_MAX;
}

void scarcity_once_after(long calls)
{
    successes_left = calls;
    failures_left = 1;
}

long scarcity_end(void)
{
    failures_left = 0;
    return atomic_exchange(&failures, 0);
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_malloc(size_t bytes);
void *__wrap_malloc(size_t bytes);

void *__wrap_malloc(size_t bytes)
{
    if (successes_left-- > 0 || failures_left-- <= 0)
        return __real_malloc(bytes);
    failures++;
    return NULL;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
