/* The choice of a kernel set at run time. */
#include "kernel/kernel.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

extern const fqf_kernels fqf_kernels_portable, fqf_kernels_portable512;

/* A CPU runs the first runnable_sets() of the sets. */
#if defined(__x86_64__)
extern const fqf_kernels fqf_kernels_avx2, fqf_kernels_avx512f, fqf_kernels_avx512;
static const fqf_kernels *const sets[] = {&fqf_kernels_portable, &fqf_kernels_portable512,
                                          &fqf_kernels_avx2, &fqf_kernels_avx512f,
                                          &fqf_kernels_avx512};
#define SET_NAMES "portable, portable512, avx2, avx512f and avx512"

static int runnable_sets(void)
{
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("pclmul") && __builtin_cpu_supports("bmi2");
    const bool avx512f = avx2 && __builtin_cpu_supports("avx512f") &&
                         __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
                         __builtin_cpu_supports("avx512vl");
    const bool avx512 = avx512f && __builtin_cpu_supports("avx512ifma") &&
                        __builtin_cpu_supports("avx512vnni") &&
                        __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("gfni") &&
                        __builtin_cpu_supports("vpclmulqdq");
    return 2 + avx2 + avx512f + avx512;
}
#elif defined(__AARCH64EL__)
#include <sys/auxv.h>

extern const fqf_kernels fqf_kernels_neon;
static const fqf_kernels *const sets[] = {&fqf_kernels_portable, &fqf_kernels_portable512,
                                          &fqf_kernels_neon};
#define SET_NAMES "portable, portable512 and neon"

static int runnable_sets(void)
{
    const unsigned long needed = HWCAP_ASIMD | HWCAP_PMULL;
    return 2 + ((getauxval(AT_HWCAP) & needed) == needed);
}
#else
static const fqf_kernels *const sets[] = {&fqf_kernels_portable, &fqf_kernels_portable512};
#define SET_NAMES "portable and portable512"

static int runnable_sets(void)
{
    return 2;
}
#endif

const fqf_kernels *fqf_kernels_available(int index)
{
    return index >= 0 && index < runnable_sets() ? sets[index] : NULL;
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
                    "FQFACTOR_KERNELS is '%s'; the sets are " SET_NAMES
                    ", and this CPU runs those up to %s",
                    wanted, last->name);
}
