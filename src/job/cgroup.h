/* The limits that this process's control groups and their ancestors set, in versions 1 and 2.
 * `root` goes before every path: it is empty but in tests. */
#ifndef FQF_JOB_CGROUP_H
#define FQF_JOB_CGROUP_H

#include <stddef.h>
#include <stdint.h>

enum { FQF_MOST_QUOTAS = 8 };

/* A limit on CPU time, which all the processes of a group draw on together. */
typedef struct {
    uint64_t group; /* the same for all the processes of a machine that are under this quota */
    int cores;      /* that it keeps busy, rounded up */
} fqf_cpu_quota;

typedef struct {
    int count;
    fqf_cpu_quota entries[FQF_MOST_QUOTAS]; /* the innermost first */
} fqf_cpu_quotas;

/* The least limit on memory, or SIZE_MAX. */
size_t fqf_cgroup_memory(const char *root);
fqf_cpu_quotas fqf_cgroup_cpu_quotas(const char *root);
/* The least of `cores` and those of the quotas. */
int fqf_cores_within_quotas(int cores, const fqf_cpu_quotas *quotas);

#endif
