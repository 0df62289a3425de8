/* The choice of a kernel set at run time. */
#include "kernel/kernel.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

extern const fqf_kernels fqf_kernels_portable, fqf_kernels_portable512;

#if defined(__x86_64__)
extern const fqf_kernels fqf_kernels_avx2, fqf_kernels_avx512;

static bool has_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
           __builtin_cpu_supports("pclmul") && __builtin_cpu_supports("bmi2");
}

static bool has_avx512(void)
{
    return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
           __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
           __builtin_cpu_supports("avx512ifma") && __builtin_cpu_supports("avx512vnni") &&
           __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("gfni") &&
           __builtin_cpu_supports("vpclmulqdq");
}
#endif

const fqf_kernels *fqf_kernels_available(int index)
{
#if defined(__x86_64__)
    if (index == 2 && has_avx2())
        return &fqf_kernels_avx2;
    if (index == 3 && has_avx512())
        return &fqf_kernels_avx512;
#endif
    if (index == 1)
        return &fqf_kernels_portable512;
    return index == 0 ? &fqf_kernels_portable : NULL;
}

fqf_status fqf_kernels_select(const fqf_kernels **kernels, fqf_error *error)
{
    const char *wanted = getenv("FQFACTOR_KERNELS");
    const fqf_kernels *set = NULL;
    const fqf_kernels *last = &fqf_kernels_portable;
    *kernels = &fqf_kernels_portable;
    for (int i = 0; (set = fqf_kernels_available(i)); i++) {
        bool named = wanted && strcmp(wanted, set->name) == 0;
        if (named || set != &fqf_kernels_portable512)
            *kernels = set;
        if (named)
            return FQF_OK;
        last = set;
    }
    if (!wanted || !*wanted)
        return FQF_OK;
    return fqf_fail(error, FQF_BAD_INPUT,
                    "FQFACTOR_KERNELS is '%s'; the sets are portable, portable512, avx2 and "
                    "avx512, and this CPU runs those up to %s",
                    wanted, last->name);
}
