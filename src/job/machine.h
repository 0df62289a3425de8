/* What this process may use of its machine. */
#ifndef FQF_JOB_MACHINE_H
#define FQF_JOB_MACHINE_H

#include <stddef.h>
#include <stdint.h>

/* The cores that it may run on, at least 1. */
int fqf_machine_cores(void);
/* The least of the machine's memory, its cgroup's limit and its limit on address space. */
size_t fqf_machine_memory(void);
/* The most memory that it has had resident. */
uint64_t fqf_machine_peak_bytes(void);

#endif
