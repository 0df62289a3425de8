/* What this process may use of its machine, as Linux tells it. */
#include "job/machine.h"

#include <ctype.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "job/cgroup.h"
#include "job/system_file.h"

/* The CPU and the other hardware threads of its core, from a list such as "0-1" or "3,67". */
static cpu_set_t threads_of_core(const char *root, int cpu)
{
    cpu_set_t threads;
    CPU_ZERO(&threads);
    CPU_SET(cpu, &threads);
    char name[128], list[FQF_SYSTEM_LINE];
    (void)snprintf(name, sizeof name, "sys/devices/system/cpu/cpu%d/topology/thread_siblings_list",
                   cpu);
    if (!fqf_system_line(list, root, name, ""))
        return threads;
    for (char *next = list; isdigit((unsigned char)*next); next += *next == ',') {
        unsigned long first = strtoul(next, &next, 10);
        unsigned long last = *next == '-' ? strtoul(next + 1, &next, 10) : first;
        for (unsigned long thread = first; thread <= last && thread < CPU_SETSIZE; thread++)
            CPU_SET(thread, &threads);
    }
    return threads;
}

cpu_set_t fqf_machine_cores_of(const char *root, const cpu_set_t *cpus)
{
    cpu_set_t cores, seen;
    CPU_ZERO(&cores);
    CPU_ZERO(&seen);
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) {
        if (!CPU_ISSET(cpu, cpus) || CPU_ISSET(cpu, &seen))
            continue;
        cpu_set_t threads = threads_of_core(root, cpu);
        CPU_OR(&seen, &seen, &threads);
        int lowest = 0;
        while (!CPU_ISSET(lowest, &threads))
            lowest++;
        CPU_SET(lowest, &cores);
    }
    return cores;
}

int fqf_machine_cores(void)
{
    cpu_set_t cpus;
    if (sched_getaffinity(0, sizeof cpus, &cpus) != 0)
        return 1;
    cpu_set_t cores = fqf_machine_cores_of("", &cpus);
    fqf_cpu_quotas quotas = fqf_cgroup_cpu_quotas("");
    return fqf_cores_within_quotas(CPU_COUNT(&cores), &quotas);
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static size_t status_bytes(const char *key)
{
    return 1024 * fqf_system_number("/proc/self", "status", key);
}

/* A limit on mappings, less those that count towards it without being resident: libraries, stacks
 * and malloc's arenas. `key` names their total. */
static size_t memory_under(int resource, const char *key)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return SIZE_MAX;
    size_t mapped = status_bytes(key);
    size_t reserved = mapped - smaller(mapped, fqf_machine_resident_bytes());
    return limit.rlim_cur - smaller(limit.rlim_cur, reserved);
}

size_t fqf_machine_mapping_limit(void)
{
    return smaller(memory_under(RLIMIT_AS, "VmSize:"), memory_under(RLIMIT_DATA, "VmData:"));
}

size_t fqf_machine_memory(void)
{
    size_t physical = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    return smaller(physical, smaller(fqf_machine_mapping_limit(), fqf_cgroup_memory("")));
}

/* glibc reserves 64 MiB for an arena for each thread that allocates, unless it is told not to. */
static size_t thread_address_space(void)
{
    size_t stack = 8 << 20;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        (void)pthread_attr_getstacksize(&attributes, &stack);
        pthread_attr_destroy(&attributes);
    }
    const char *arenas = getenv("MALLOC_ARENA_MAX");
    return stack + (arenas && strtol(arenas, NULL, 10) == 1 ? 0 : 64 << 20);
}

/* A job plans for 80% of the memory, so the further threads may reserve an eighth. */
int fqf_machine_most_workers(void)
{
    return (int)smaller(INT_MAX, 1 + fqf_machine_mapping_limit() / 8 / thread_address_space());
}

size_t fqf_machine_resident_bytes(void)
{
    return status_bytes("VmRSS:");
}

/* getrusage would also count the peak of the program that started this one. */
uint64_t fqf_machine_peak_bytes(void)
{
    return status_bytes("VmHWM:");
}
