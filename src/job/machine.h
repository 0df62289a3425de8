/* What this process may use of its machine. */
#ifndef FQF_JOB_MACHINE_H
#define FQF_JOB_MACHINE_H

#include <sched.h>
#include <stddef.h>
#include <stdint.h>

/* The cores that it may run on and that its CPU quota keeps busy, at least 1. The hardware threads
 * of a core count as one, since they share its vector units and caches. */
int fqf_machine_cores(void);
/* The cores that the CPUs belong to, each as its lowest CPU. root goes before every path. */
cpu_set_t fqf_machine_cores_of(const char *root, const cpu_set_t *cpus);
/* The most memory that `ulimit -v` and `ulimit -d` let it have resident, or SIZE_MAX. */
size_t fqf_machine_mapping_limit(void);
/* The least of that, the machine's memory and its cgroup's limit. */
size_t fqf_machine_memory(void);
/* How many threads with default stacks and their own allocations those two limits leave room for,
 * beside a job. Counts the caller's, so at least 1. */
int fqf_machine_most_workers(void);
/* The memory that it has resident now. */
size_t fqf_machine_resident_bytes(void);
/* The most memory that it has had resident. */
uint64_t fqf_machine_peak_bytes(void);

#endif
