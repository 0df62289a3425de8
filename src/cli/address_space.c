/* Under `ulimit -v`, keeps threads from reserving the address space that the job needs. These are
 * settings of the whole process, so the library leaves them to its caller. */
#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>

#include "job/machine.h"

enum { STACK_BYTES = 2 << 20 };

/* Runs before main, as it must precede the first thread, which may be MPI's. */
__attribute__((constructor)) static void spare_address_space(void)
{
    if (fqf_machine_mapping_limit() == SIZE_MAX)
        return;
#ifdef __GLIBC__
    /* glibc has read the variable by now; it is set for fqf_machine_most_workers. */
    if (mallopt(M_ARENA_MAX, 1))
        setenv("MALLOC_ARENA_MAX", "1", 1);
#endif
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return;
    if (pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0)
        (void)pthread_setattr_default_np(&attributes);
    pthread_attr_destroy(&attributes);
}
