/* Sets of CPUs, written as bits. */
#ifndef FQF_TESTS_SUPPORT_CPUS_H
#define FQF_TESTS_SUPPORT_CPUS_H

#include <sched.h>

static inline cpu_set_t cpus_of(unsigned bits)
{
    cpu_set_t cpus;
    CPU_ZERO(&cpus);
    for (int cpu = 0; bits; cpu++, bits >>= 1)
        if (bits & 1)
            CPU_SET(cpu, &cpus);
    return cpus;
}

#endif
