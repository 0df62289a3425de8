/* The floating-point states that a caller may have. */
#ifndef FQF_TESTS_SUPPORT_FLOATS_H
#define FQF_TESTS_SUPPORT_FLOATS_H

#include <fenv.h>
#include <stdint.h>

#if defined(__x86_64__)
#include <fpu_control.h>
#include <xmmintrin.h>
#endif

enum { TEST_FLOAT_STATES = 6 };

/* Changes the default state in one of those ways. With traps, any inexact result ends the test. */
static inline void test_disturb_floats(int way)
{
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    (void)fesetenv(FE_DFL_ENV);
    if (way < 3)
        (void)fesetround(modes[way]);
    if (way == 3)
        (void)feenableexcept(FE_ALL_EXCEPT);
    if (way == 4)
        (void)feraiseexcept(FE_DIVBYZERO);
#if defined(__x86_64__)
    if (way == 5) {
        _mm_setcsr(_mm_getcsr() | 0x8040); /* subnormal results and operands count as zero */
        fpu_control_t single = (_FPU_DEFAULT & ~_FPU_EXTENDED) | _FPU_SINGLE;
        _FPU_SETCW(single);
    }
#endif
}

/* A number that differs between any two states. */
static inline uint64_t test_float_state(void)
{
    const uint64_t flags = (uint64_t)fetestexcept(FE_ALL_EXCEPT);
#if defined(__x86_64__)
    fpu_control_t control = 0;
    _FPU_GETCW(control);
    return flags << 32 | (uint64_t)control << 16 | _mm_getcsr();
#else
    return flags << 48 | (uint64_t)(uint16_t)fegetexcept() << 32 | (uint64_t)fegetround();
#endif
}

#endif
