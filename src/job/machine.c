/* What this process may use of its machine, as Linux tells it. */
#include "job/machine.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

int fqf_machine_cores(void)
{
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0)
        return 1;
    return CPU_COUNT(&cores);
}

/* Lowers limit to the number in the file, if there is one. */
static void lower_to_file(size_t *limit, const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file)
        return;
    char text[32];
    unsigned long long value = fgets(text, sizeof text, file) ? strtoull(text, NULL, 10) : 0;
    if (value > 0 && value < *limit)
        *limit = value;
    (void)fclose(file);
}

/* A limit may be set on the group or on any of its ancestors. Overwrites group. */
static void lower_to_group(size_t *limit, const char *root, char *group, const char *name)
{
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        char path[4200];
        *end = '\0';
        (void)snprintf(path, sizeof path, "%s%s/%s", root, group, name);
        lower_to_file(limit, path);
    }
}

static void lower_to_cgroups(size_t *limit)
{
    FILE *file = fopen("/proc/self/cgroup", "r");
    if (!file)
        return;
    char line[4096];
    while (fgets(line, sizeof line, file)) {
        char *first_version = strstr(line, ":memory:");
        if (strncmp(line, "0::", 3) == 0)
            lower_to_group(limit, "/sys/fs/cgroup", line + 3, "memory.max");
        else if (first_version)
            lower_to_group(limit, "/sys/fs/cgroup/memory", first_version + strlen(":memory:"),
                           "memory.limit_in_bytes");
    }
    (void)fclose(file);
}

size_t fqf_machine_memory(void)
{
    size_t limit = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur < limit)
        limit = space.rlim_cur;
    lower_to_cgroups(&limit);
    return limit;
}

/* getrusage would also count the peak of the program that started this one. */
uint64_t fqf_machine_peak_bytes(void)
{
    static const char key[] = "VmHWM:";
    FILE *file = fopen("/proc/self/status", "r");
    if (!file)
        return 0;
    uint64_t bytes = 0;
    for (char line[256]; !bytes && fgets(line, sizeof line, file);)
        if (strncmp(line, key, strlen(key)) == 0)
            bytes = 1024 * strtoull(line + strlen(key), NULL, 10);
    (void)fclose(file);
    return bytes;
}
